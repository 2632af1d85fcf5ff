/** The changes to a case, as for `--set`, that give it a coarser mesh. */
import { boxIntersection, type Domain, type Region } from '../../amr/index.js';
import type { Comparison, Thresholds } from '../model/comparison.js';
import type { Plan } from '../plan/plan.js';
import type { Coarsening } from './meshes.js';

function placeOf(region: Region, domain: Domain): object {
  if (region.outline) return { polygon: region.outline };
  const { x, y } = boxIntersection(region, domain);
  return domain.radius === undefined ? { x, y } : { lon: x, lat: y };
}

/** Limits come from the plan, where defaults and resolutions have become levels. */
export function settingsFor(mesh: Coarsening, plan: Plan, comparison: Comparison): string[] {
  const { domain, levels, maxima, parameters } = plan;
  const lowered = (level: number): number => Math.max(level - mesh.levelsLowered, 0);
  const regions = levels.regions.map((region) => ({
    ...placeOf(region, domain),
    minLevel: lowered(region.raisesOnly ? levels.minLevel : region.minLevel),
    maxLevel: lowered(region.maxLevel),
    from: region.from,
    until: region.until === Infinity ? undefined : region.until,
  }));
  const { error, wavelet } = comparison.thresholds(parameters.refine as Thresholds, mesh.ratio);
  const changes: [key: string, value: unknown][] = [
    ['domain.patch', mesh.patch],
    ['domain.blocks', domain.shape ? undefined : mesh.blocks],
    ['refine.minLevel', lowered(levels.minLevel)],
    ['refine.maxLevel', lowered(levels.maxLevel)],
    ['refine.resolution', null],
    ['refine.regions', regions],
    ['refine.buffer', Math.max((plan.bufferCells * mesh.patch) / domain.patch, 1)],
    ['refine.error', error],
    ['refine.wavelet', wavelet],
    ...maxima.flatMap(({ cells }, k): [string, unknown][] => [
      [`maxima[${k}].level`, lowered(cells.level)],
      [`maxima[${k}].resolution`, null],
    ]),
    ['frames', null],
    // A run that asks for checkpoints saves one at its end, so a resumed study need not repeat it.
    ['checkpoint', plan.checkpoint.isAskedFor ? undefined : {}],
  ];
  return changes
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${JSON.stringify(value)}`);
}
