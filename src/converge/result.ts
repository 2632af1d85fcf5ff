/** `convergence.json`, which `converge` also returns. */
import type { Summary } from '../output/summary.js';
import { estimate, type Estimate } from './estimate.js';
import type { Coarsening } from './meshes.js';
import type { Readings } from './readings.js';

const FORMAT = 1;
/** Level 0 is worth a warning if it took this share of the work, and could not be coarsened. */
const NOTABLE_WORK = 0.05;

/** By the name of a gauge or grid, and then of the quantity. */
type Estimates = Record<string, Record<string, Estimate>>;

export interface Convergence {
  format: number;
  name: string;
  /** From the coarsest to the case's own. `set` holds what was changed in the case. */
  runs: { folder: string; cellRatio: number; cellUpdates: number; set: string[] }[];
  gauges: Estimates;
  maxima: Estimates;
  /** Such as `gauges.harbour.maxSpeed`. */
  notConverged: string[];
  warnings: string[];
}

export interface FinishedRun {
  folder: string;
  mesh: Coarsening;
  set: string[];
  summary: Summary;
  readings: Readings;
}

function estimatesOf(runs: FinishedRun[], kind: keyof Readings): Estimates {
  const ratios = runs.map(({ mesh }) => mesh.ratio);
  const entries = [...runs[2].readings[kind]].map(([name, own]) => {
    const quantities = own.measured.flatMap(({ name: quantity, units }, k) => {
      const readings = runs.map(({ mesh, readings }) => {
        const { measured, level } = readings[kind].get(name) ?? own;
        return { ...measured[k], cell: mesh.ratio / 2 ** (level + mesh.levelsLowered) };
      });
      // Such as the run-up of a grid that has no land.
      if (readings.every(({ value }) => value === null)) return [];
      return [[quantity, estimate(readings, ratios, units)]];
    });
    return [name, Object.fromEntries(quantities)];
  });
  return Object.fromEntries(entries);
}

/** Each estimate with its whole name. */
export function listOf(result: Pick<Convergence, 'gauges' | 'maxima'>): [string, Estimate][] {
  return (['gauges', 'maxima'] as const).flatMap((kind) =>
    Object.entries(result[kind]).flatMap(([name, quantities]) =>
      Object.entries(quantities).map(([quantity, found]): [string, Estimate] => [
        `${kind}.${name}.${quantity}`,
        found,
      ]),
    ),
  );
}

/** Of meshes that are not the case's own with larger cells throughout. */
export function meshWarnings([{ mesh }, , { summary }]: FinishedRun[]): string[] {
  const remedy = 'A domain.patch of 32 avoids this.';
  const uncoarsened = summary.levels
    .filter(({ level }) => level < mesh.levelsLowered)
    .reduce((sum, { cellUpdates }) => sum + cellUpdates, 0);
  const warnings = [];
  if (mesh.isStretched)
    warnings.push(
      `The blocks could not be halved along both axes, so the coarser runs have cells of another shape, and the estimates are rough. ${remedy}`,
    );
  if (uncoarsened > NOTABLE_WORK * summary.cellUpdates)
    warnings.push(
      `The lowest levels could not be coarsened with the rest, so the estimates may leave out their error. ${remedy}`,
    );
  return warnings;
}

export function resultOf(runs: FinishedRun[]): Convergence {
  const { name, warnings } = runs[2].summary;
  const estimates = { gauges: estimatesOf(runs, 'gauges'), maxima: estimatesOf(runs, 'maxima') };
  return {
    format: FORMAT,
    name,
    runs: runs.map(({ folder, mesh, summary: { cellUpdates }, set }) => ({
      folder,
      cellRatio: mesh.ratio,
      cellUpdates,
      set,
    })),
    ...estimates,
    notConverged: listOf(estimates).flatMap(([key, { converged }]) => (converged ? [] : [key])),
    warnings: [...warnings, ...meshWarnings(runs)],
  };
}
