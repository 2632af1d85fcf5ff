// Where, and how finely, a fault's uplift is sampled.
import { eastScale, northScale, type Ground } from '../../formats/faults/subfault.js';
import type { Extent, Lattice } from '../../grids/grid.js';
import type { Steps } from '../../steps.js';
import type { Dislocation } from './dislocation.js';
import { superpose } from './superpose.js';

/** Uplift below this share of the peak may be tapered away. */
const NEGLIGIBLE = 0.005;
/** The width of the taper on each side, as a share of the lattice's. */
const TAPER = 0.08;
const SURVEY_CELLS = 40;
const FEWEST_CELLS = 200;
const MOST_NODES = 2 ** 21;
const MOST_VALUES = 2 ** 25;
const ROUND_SPACINGS = [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 10];

const span = ([low, high]: Extent['x']): number => high - low;

function hull(extents: Extent[]): Extent {
  const range = (axis: keyof Extent): [number, number] => [
    extents.reduce((low, extent) => Math.min(low, extent[axis][0]), Infinity),
    extents.reduce((high, extent) => Math.max(high, extent[axis][1]), -Infinity),
  ];
  return { x: range('x'), y: range('y') };
}

function widen({ x, y }: Extent, byX: number, byY: number, ground: Ground): Extent {
  const pole = ground.geographic ? 90 : Infinity;
  if (ground.geographic) byX = Math.min(byX, Math.max(0, 179 - span(x) / 2));
  return {
    x: [x[0] - byX, x[1] + byX],
    y: [Math.max(y[0] - byY, -pole), Math.min(y[1] + byY, pole)],
  };
}

/** The lattice that fills `extent` exactly, with spacings no larger than those given. */
export function latticeOn({ x, y }: Extent, dx: number, dy: number): Lattice {
  const cells = (range: Extent['x'], spacing: number): number =>
    Math.max(1, Math.ceil(span(range) / spacing - 1e-6));
  const [nx, ny] = [cells(x, dx), cells(y, dy)];
  return { columns: nx + 1, rows: ny + 1, x0: x[0], y0: y[0], dx: span(x) / nx, dy: span(y) / ny };
}

/** Moves the sides out to multiples of the spacing. */
export function alignExtent({ x, y }: Extent, spacing: number, ground: Ground): Extent {
  const align = ([low, high]: Extent['x'], limit: number): [number, number] => [
    Math.max(Math.floor(low / spacing), -limit) * spacing,
    Math.min(Math.ceil(high / spacing), limit) * spacing,
  ];
  const toPole = ground.geographic ? Math.floor(90 / spacing) : Infinity;
  return { x: align(x, Infinity), y: align(y, toPole) };
}

/** The cells of a coarse survey of `area` in which the uplift is not negligible. */
function* survey(sources: Dislocation[], area: Extent, ground: Ground): Steps<Extent[]> {
  const lattice = latticeOn(area, span(area.x) / SURVEY_CELLS, span(area.y) / SURVEY_CELLS);
  const { x0, y0, dx, dy, columns } = lattice;
  const task = `finding where ${sources.length} subfaults move the seabed`;
  const [uplift] = yield* superpose(task, sources, () => [1], 1, lattice, ground);
  const sizes = Array.from(uplift, Math.abs);
  const peak = Math.max(...sizes);
  return sizes.flatMap((size, k): Extent[] => {
    const [x, y] = [x0 + (k % columns) * dx, y0 + Math.floor(k / columns) * dy];
    return size > NEGLIGIBLE * peak ? [{ x: [x - dx, x + dx], y: [y - dy, y + dy] }] : [];
  });
}

/** The box that holds all uplift worth keeping, plus room for the taper. */
export function* chooseExtent(sources: Dislocation[], ground: Ground): Steps<Extent> {
  const footprint = hull(sources.map((source) => source.footprint));
  const area = sources.reduce((sum, source) => sum + source.area, 0);
  const depth = sources.reduce((deepest, source) => Math.max(deepest, source.bottom), 0);
  const metresPerX = eastScale(ground, (footprint.y[0] + footprint.y[1]) / 2);
  const around = (metres: number): Extent =>
    widen(footprint, metres / metresPerX, metres / northScale(ground), ground);
  function* coreWithin(surveyed: Extent): Steps<Extent> {
    return hull([around(depth), ...(yield* survey(sources, surveyed, ground))]);
  }
  // Far away the uplift falls as 1 / r². Only strike slip, whose peak is low, reaches past this.
  const reach = 3 * Math.sqrt(area) + 8 * depth;
  const first = around(reach);
  let core = yield* coreWithin(first);
  const overflows = (axis: keyof Extent): boolean =>
    core[axis][0] < first[axis][0] || core[axis][1] > first[axis][1];
  if (overflows('x') || overflows('y')) core = yield* coreWithin(around(2 * reach));
  const rim = TAPER / (1 - 2 * TAPER);
  return widen(core, rim * span(core.x), rim * span(core.y), ground);
}

/**
 * Uplift varies over no less than the depth of the fault's top. Where that is zero it jumps, and the
 * subfault's size sets the scale instead. Memory sets a floor.
 */
export function chooseSpacing(
  sources: Dislocation[],
  extent: Extent,
  snapshots: number,
  ground: Ground,
): number {
  const scale = sources.reduce(
    (least, { top, area }) => Math.min(least, Math.max(top, Math.sqrt(area) / 16)),
    Infinity,
  );
  const side = Math.sqrt(span(extent.x) * span(extent.y));
  const wanted = Math.min(scale / 2.4 / northScale(ground), side / FEWEST_CELLS);
  const floor = side / Math.sqrt(Math.min(MOST_NODES, MOST_VALUES / snapshots));
  // Round figures, in arcminutes or metres.
  const unit = ground.geographic ? 1 / 60 : 1;
  const decade = unit * 10 ** Math.floor(Math.log10(Math.max(wanted, floor) / unit));
  const choices = ROUND_SPACINGS.map((figure) => figure * decade);
  const fineEnough = choices.findLast((spacing) => spacing <= wanted) ?? 0;
  return Math.max(fineEnough, choices.find((spacing) => spacing >= floor) ?? floor);
}

/** Takes a field smoothly to exactly zero at the lattice's rim, so that it makes no step there. */
export function taperRim(values: Float32Array | Float64Array, { columns, rows }: Lattice): void {
  const weights = (count: number): Float64Array =>
    Float64Array.from({ length: count }, (_, k) => {
      const inside = Math.min(1, Math.min(k, count - 1 - k) / (TAPER * (count - 1)));
      return inside * inside * (3 - 2 * inside);
    });
  const [alongX, alongY] = [weights(columns), weights(rows)];
  for (let j = 0, at = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, at++) values[at] = values[at] * alongX[i] * alongY[j] + 0;
  }
}
