/** A plan in words: what `forestwave check` prints. */
import { fileURLToPath } from 'node:url';
import { SIDES } from '../../amr/index.js';
import { MEMORY_BYTES } from '../../workers/threads/memory.js';
import { centreOf, Places } from '../case/places.js';
import type { ModelDescription } from '../model/presentation.js';
import { brief, showBox, showMetres, showPoint } from '../show.js';
import { finestLevel } from './make-plan.js';
import { estimateMemory } from './memory.js';
import type { Plan, Prepared } from './plan.js';

const LISTED_GAUGES = 50;

function showAngle(degrees: number): string {
  if (degrees >= 1) return `${brief(degrees, 4)}°`;
  return degrees >= 1 / 60
    ? `${brief(60 * degrees, 4)} arcmin`
    : `${brief(3600 * degrees, 4)} arcsec`;
}

const showBytes = (bytes: number): string =>
  bytes < 2 ** 30 ? `${brief(bytes / 2 ** 20, 3)} MiB` : `${brief(bytes / 2 ** 30, 3)} GiB`;

function domainLines({ domain, end }: Plan, places: Places, own: ModelDescription): string[] {
  const { shape, blocks, patch, boundaries } = domain;
  const sides = boundaries.map(
    (kind, side) => own.side?.(side) ?? (kind === 'forced' ? 'custom' : kind),
  );
  const patches = `patches of ${patch} × ${patch} cells`;
  const time = `for ${brief(end)} s`;
  if (shape === 'globe')
    return [
      `the globe, of radius ${showMetres(domain.radius as number)}, ${time}`,
      `6 blocks, ${patches}`,
    ];
  if (shape === 'disk')
    return [
      `a disk of radius ${showMetres(domain.x[1])}, ${time}`,
      `5 blocks, ${patches}`,
      `rim ${sides[0]}`,
    ];
  return [
    `${showBox(domain)} ${places.geographic ? 'degrees' : 'metres'}, ${time}`,
    `${blocks.join(' × ')} blocks, ${patches}`,
    SIDES.map((side, k) => `${side} ${sides[k]}`).join(', '),
  ];
}

function levelLines(plan: Plan, places: Places): string[] {
  const { geometry } = places;
  const scale = places.scaleAt(centreOf(plan.domain).y);
  const { minLevel, maxLevel } = plan.levels;
  return Array.from({ length: finestLevel(plan) + 1 }, (_, level) => {
    const [dx, dy] = [geometry.dx(level), geometry.dy(level)];
    const metres = `${showMetres(dx * scale.x)} × ${showMetres(dy * scale.y)}`;
    const size = places.geographic ? `${showAngle(dx)} × ${showAngle(dy)} (${metres})` : metres;
    const about = plan.domain.shape ? 'about ' : '';
    const marks = [level === minLevel && 'minLevel', level === maxLevel && 'maxLevel'];
    return [`level ${String(level).padStart(2)}: ${about}${size}`, ...marks.filter(Boolean)].join(
      ', ',
    );
  });
}

function gaugeLines({ gauges }: Plan, own: ModelDescription): string[] {
  const lines = gauges
    .slice(0, LISTED_GAUGES)
    .map((gauge) => `${gauge.name} at ${showPoint(gauge)}${own.gauge?.(gauge) ?? ''}`);
  const more = gauges.length - lines.length;
  return more > 0 ? [...lines, `and ${more} more`] : lines;
}

function maximaLines({ maxima }: Plan, own: ModelDescription): string[] {
  return maxima.map((grid) => {
    const { columns, rows, level } = grid.cells;
    return `${grid.name}: ${columns} × ${rows} pixels of level ${level}${own.grid?.(grid) ?? ''}`;
  });
}

function memoryLines({ plan, geometry, layout }: Prepared): string[] {
  const { leastPatches, mostPatches, bytesPerPatch } = estimateMemory(plan, geometry, layout, true);
  const show = (patches: number): string =>
    `${showBytes(patches * bytesPerPatch)} (${brief(patches, 3)} patch${patches > 1 ? 'es' : ''})`;
  const mayOverflow = mostPatches * bytesPerPatch > MEMORY_BYTES;
  return [
    `at least ${show(leastPatches)}`,
    `${show(Math.max(mostPatches, leastPatches))} if all that may be refined is, at one time`,
    ...(mayOverflow ? [`the run stops if it needs more than ${showBytes(MEMORY_BYTES)}`] : []),
  ];
}

export async function describePlan(prepared: Prepared): Promise<string[]> {
  const { plan, geometry, layout, model } = prepared;
  const { levels, solverIdentity, solverUrl } = plan;
  const own = (await model.present(plan, geometry, layout)).describe();
  const solver = typeof solverIdentity === 'string' ? solverIdentity : fileURLToPath(solverUrl);
  const places = new Places(geometry);
  const sections: Record<string, string[]> = {
    Domain: domainLines(plan, places, own),
    Equations: [solver, ...own.equations],
    Cells: levelLines(plan, places),
    Regions: levels.regions.map(
      (region) =>
        `${region.outline ? 'a polygon in ' : ''}${showBox(region)}: levels ${region.minLevel} to ${region.maxLevel}, ` +
        `from ${brief(region.from)} to ${brief(Math.max(region.from, Math.min(region.until, plan.end)))} s`,
    ),
    ...own.sections,
    Gauges: gaugeLines(plan, own),
    Maxima: maximaLines(plan, own),
    Memory: memoryLines(prepared),
  };
  return [
    plan.name,
    ...Object.entries(sections).flatMap(([title, lines]) =>
      lines.length > 0 ? [title, ...lines.map((line) => `  ${line}`)] : [],
    ),
  ];
}
