// From subfaults to the vertical displacement of the seabed.
import { InputError } from '../../errors.js';
import { MAX_DEFORMATION_VALUES } from '../../formats/deformation/limits.js';
import { checkSubfault, checkSubfaultCount } from '../../formats/faults/check.js';
import { nearest, pointsOf, type Ground, type Subfault } from '../../formats/faults/subfault.js';
import type { Deformation, Extent, Lattice } from '../../grids/grid.js';
import type { Steps } from '../../steps.js';
import { placeSubfault, type Dislocation } from './dislocation.js';
import { alignExtent, chooseExtent, chooseSpacing, latticeOn, taperRim } from './lattice.js';
import { slipShare, snapshotTimes } from './rupture.js';
import { superpose } from './superpose.js';

/** The most values, over all snapshots, that a deformation may hold. */

export interface DeformOptions extends Ground {
  /** `instant`, the default, gives one snapshot at t = 0. */
  rupture?: 'instant' | 'kinematic';
  /** Degrees or metres: one for both axes, or x and y. It shrinks to fit a given extent. */
  spacing?: number | readonly [number, number];
  extent?: Extent;
  /** Whether the rim goes smoothly to zero. By default it does unless `extent` is given. */
  taper?: boolean;
  /** The snapshots' times, for a kinematic rupture. */
  times?: readonly number[];
  poisson?: number;
  /** The result is expressed in the longitudes nearest this one, unless `extent` is given. */
  centreLongitude?: number;
}

function checkOptions({ spacing, extent, times, poisson, geographic }: DeformOptions): void {
  const refuse = (key: string, rule: string): never => {
    throw new InputError(`must ${rule}`, { key });
  };
  const ascends = (values: readonly number[]): boolean =>
    values.every((value, k) => Number.isFinite(value) && (k === 0 || value > values[k - 1]));
  if (![spacing ?? 1].flat().every((value) => ascends([0, value])))
    refuse('spacing', 'be positive');
  if (extent && !(ascends(extent.x) && ascends(extent.y))) refuse('extent', 'run from low to high');
  if (extent && geographic && extent.y.some((y) => Math.abs(y) > 90)) {
    refuse('extent', 'have latitudes within -90 to 90');
  }
  if (times && !(times.length > 0 && ascends(times))) refuse('times', 'be ascending seconds');
  if (poisson !== undefined && !(poisson > -1 && poisson <= 0.5)) {
    refuse('poisson', 'lie in -1 to 0.5');
  }
}

function* latticeFor(
  sources: Dislocation[],
  snapshots: number,
  options: DeformOptions,
): Steps<Lattice> {
  const extent = options.extent ?? (yield* chooseExtent(sources, options));
  const spacing = options.spacing ?? chooseSpacing(sources, extent, snapshots, options);
  const [dx, dy] = typeof spacing === 'number' ? [spacing, spacing] : spacing;
  const aligned = { x: alignExtent(extent, dx, options).x, y: alignExtent(extent, dy, options).y };
  const lattice = latticeOn(options.extent ?? aligned, dx, dy);
  if (lattice.columns * lattice.rows * snapshots > MAX_DEFORMATION_VALUES) {
    throw new InputError(
      `${lattice.columns} × ${lattice.rows} nodes at ${snapshots} time(s) exceed the limit of ${MAX_DEFORMATION_VALUES} values`,
      { key: 'spacing' },
      'Use a larger spacing, a smaller extent or fewer times.',
    );
  }
  return lattice;
}

export function* deformInSteps(
  subfaults: readonly Subfault[],
  options: DeformOptions,
): Steps<Deformation> {
  checkOptions(options);
  checkSubfaultCount(subfaults.length, { key: 'fault' });
  subfaults.forEach((subfault, k) => checkSubfault(subfault, options, { key: `fault[${k}]` }));
  const slipping = subfaults.filter(({ slip }) => slip !== 0);
  if (slipping.length === 0) {
    throw new InputError('no subfault slips', { key: 'fault' }, 'Give at least one a slip.');
  }

  // All subfaults go to the same side of the date line as the first.
  const { extent, poisson = 0.25, taper = !extent } = options;
  const first = pointsOf(slipping[0])[0].x;
  const wanted = extent ? (extent.x[0] + extent.x[1]) / 2 : (options.centreLongitude ?? first);
  const medium = { ...options, poisson, centreLongitude: nearest(options, first, wanted) };
  const sources = slipping.map((subfault) => placeSubfault(subfault, medium));

  const kinematic = options.rupture === 'kinematic';
  const times = kinematic ? [...(options.times ?? snapshotTimes(slipping))] : [0];
  const lattice = yield* latticeFor(sources, times.length, options);
  const sharesOf = (k: number): number[] =>
    kinematic ? times.map((t) => slipShare(slipping[k], t)) : [1];
  const task = `summing the uplift of ${sources.length} subfaults`;
  const snapshots = yield* superpose(task, sources, sharesOf, times.length, lattice, options);
  if (taper) for (const snapshot of snapshots) taperRim(snapshot, lattice);
  return { ...lattice, times, snapshots };
}

/** The same, without a pause. */
export function deformSeabed(subfaults: readonly Subfault[], options: DeformOptions): Deformation {
  const steps = deformInSteps(subfaults, options);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
