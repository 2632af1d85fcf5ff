// The sum of many subfaults' uplift on a lattice, at a cost per subfault that grows only with the
// logarithm of the lattice's size.
//
// A subfault's uplift is smooth on the scale of the distance to it. So it is evaluated everywhere
// on a very coarse lattice only. Each finer one records, near the subfault, what interpolation from
// the coarser one misses. These details are summed over the subfaults and interpolated once.
import { eastScale, northScale, type Ground } from '../../formats/faults/subfault.js';
import { sharedFloat32, sharedFloat64, type Lattice } from '../../grids/grid.js';
import type { Steps } from '../../steps.js';
import type { Dislocation } from './dislocation.js';
import {
  addInterpolated,
  addScaled,
  nodesOf,
  stencilOf,
  union,
  windowOn,
  type Box,
  type Window,
} from './window.js';

/** Interpolation is trusted this many of its own spacings away from a subfault. */
const REACH = 4;
/** Depth counts for less than level distance, because the uplift is largest overhead. */
const DEPTH_CREDIT = 0.7;
/** The coarsest lattice has no more nodes than this. */
const COARSEST_NODES = 400;
/** Subfaults in one step, which takes a small part of a second. */
const STEP_TERMS = 64;

interface Level {
  box: Box;
  lattice: Lattice;
}

function levelsOf(lattice: Lattice): Level[] {
  let box = { west: 0, east: lattice.columns - 1, south: 0, north: lattice.rows - 1 };
  const levels = [{ box, lattice }];
  while (nodesOf(box) > COARSEST_NODES) {
    box = stencilOf(box);
    lattice = { ...lattice, dx: 2 * lattice.dx, dy: 2 * lattice.dy };
    levels.push({ box, lattice });
  }
  return levels;
}

/** The nodes too close to the subfault to be interpolated from the next coarser level. */
function nearNodes(source: Dislocation, { box, lattice }: Level, ground: Ground): Box | undefined {
  const { x0, y0, dx, dy } = lattice;
  const { x, y } = source.footprint;
  const metresX = dx * eastScale(ground, (y[0] + y[1]) / 2);
  const metresY = dy * northScale(ground);
  const reach = 2 * REACH * Math.max(metresX, metresY);
  const top = DEPTH_CREDIT * source.top;
  if (reach <= top) return undefined;
  const radius = Math.sqrt(reach ** 2 - top ** 2);
  const west = Math.max(box.west, Math.ceil((x[0] - x0) / dx - radius / metresX));
  const east = Math.min(box.east, Math.floor((x[1] - x0) / dx + radius / metresX));
  const south = Math.max(box.south, Math.ceil((y[0] - y0) / dy - radius / metresY));
  const north = Math.min(box.north, Math.floor((y[1] - y0) / dy + radius / metresY));
  return west <= east && south <= north ? { west, east, south, north } : undefined;
}

/** For each level, the nodes to evaluate: those near the subfault, and those a finer level reads. */
function boxesFor(source: Dislocation, levels: Level[], ground: Ground): (Box | undefined)[] {
  let finer: Box | undefined;
  return levels.map((level, index) => {
    if (index === levels.length - 1) return level.box;
    const near = nearNodes(source, level, ground);
    const needed = finer && stencilOf(finer);
    return (finer = near && needed ? union(near, needed) : (near ?? needed));
  });
}

/** The exact uplift on `box`, and what it adds to the interpolant of `coarse`. */
function evaluate(
  source: Dislocation,
  { box, lattice }: Level,
  ground: Ground,
  coarse?: Window,
): { exact: Window; detail: Window } {
  const exact = windowOn(box);
  const detail = windowOn(box);
  if (coarse) addInterpolated(coarse, exact);
  for (let j = box.south, at = 0; j <= box.north; j++) {
    const y = lattice.y0 + j * lattice.dy;
    const metresPerX = eastScale(ground, y);
    for (let i = box.west; i <= box.east; i++, at++) {
      if (coarse && ((i | j) & 1) === 0) continue;
      const value = source.uplift(lattice.x0 + i * lattice.dx, y, metresPerX);
      detail.values[at] = value - exact.values[at];
      exact.values[at] = value;
    }
  }
  return { exact, detail };
}

/**
 * One field for each of `count` snapshots, in shared memory; single precision if they are many.
 * `sharesOf` gives the share of a source's slip that has happened by each snapshot.
 */
export function* superpose(
  task: string,
  sources: readonly Dislocation[],
  sharesOf: (index: number) => ArrayLike<number>,
  count: number,
  lattice: Lattice,
  ground: Ground,
): Steps<Window['values'][]> {
  const levels = levelsOf(lattice);
  const allocate = count > 1 ? sharedFloat32 : sharedFloat64;
  // Each pyramid takes the change since the snapshot before, which few subfaults take part in.
  const pyramids = Array.from({ length: count }, () =>
    levels.map(({ box }) => windowOn(box, allocate(nodesOf(box)))),
  );
  for (const [index, source] of sources.entries()) {
    if (index > 0 && index % STEP_TERMS === 0) yield { task, share: index / sources.length };
    const shares = sharesOf(index);
    const boxes = boxesFor(source, levels, ground);
    let coarse: Window | undefined;
    for (let level = levels.length - 1, box; (box = boxes[level]); level--) {
      const { exact, detail } = evaluate(source, { ...levels[level], box }, ground, coarse);
      for (let k = 0; k < count; k++) {
        const change = shares[k] - (k > 0 ? shares[k - 1] : 0);
        if (change !== 0) addScaled(detail, change, pyramids[k][level]);
      }
      coarse = exact;
    }
  }
  if (sources.length > STEP_TERMS) yield { task, share: 1 };
  return pyramids.map((pyramid, k) => {
    for (let level = levels.length - 1; level > 0; level--) {
      addInterpolated(pyramid[level], pyramid[level - 1]);
    }
    if (k > 0) addScaled(pyramids[k - 1][0], 1, pyramid[0]);
    return pyramid[0].values;
  });
}
