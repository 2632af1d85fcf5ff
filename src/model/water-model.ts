/** A tsunami: water on the ground, the ground's motion, and waves that come in from the sides. */
import type { Geometry } from '../../amr/geometry.js';
import { GHOSTS } from '../../amr/layout.js';
import type { Patch, Planes } from '../../amr/problem.js';
import { heightToSend } from '../../solvers/dispersive/incoming-wave.js';
import { admitWave } from '../../solvers/shallow-water/incoming-wave.js';
import type { Series } from '../formats/grid.js';
import type { IncomingWave, Plan, WaterPlan } from '../plan/plan.js';
import { BED, Ground, STILL } from './ground.js';
import { Between, type Model } from './model.js';

/** A gauge's row. `still` is not written out: arrival is measured from it. */
export const WATER_GAUGE_VALUES = ['eta', 'depth', 'u', 'v', 'bed', 'still'] as const;

/** Linear between samples, and zero before the first and after the last. */
export function seriesAt({ times, values }: Series, time: number): number {
  let [low, high] = [0, times.length - 1];
  if (time < times[low] || time > times[high]) return 0;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle;
  }
  return (
    values[low] + ((time - times[low]) / (times[high] - times[low])) * (values[high] - values[low])
  );
}

function eachCell({ rows, columns, stride }: Patch, visit: (cell: number) => void): void {
  for (let j = 0; j < rows; j++) for (let i = 0; i < columns; i++) visit(j * stride + i);
}

/** The ground lifts its column of water whole. */
export function liftWater(patch: Patch, before: number): void {
  const { words, state, aux, plane } = patch;
  const still = STILL * plane;
  eachCell(patch, (cell) => {
    const eta = words[state + cell];
    // `still` is near sea level, so its differences keep digits that the bed's would lose.
    const lifted = words[aux + still + cell] + (eta - words[before + still + cell]);
    if (words[aux + still + cell] === words[before + still + cell]) return;
    const bed = words[aux + BED * plane + cell];
    words[state + cell] = eta > words[before + BED * plane + cell] ? Math.max(bed, lifted) : bed;
  });
}

/** Bilinear where all four cells are wet. Wet and dry cells are never blended. */
export function sampleWater(
  patch: Patch,
  u: number,
  v: number,
  dryDepth: number,
  row: Float64Array,
  dischargeFrom: (field: (index: number) => number) => number[],
): void {
  const { words, state, aux, plane } = patch;
  const point = new Between(patch, u, v);
  const isWet = (cell: number): boolean => words[state + cell] - words[aux + cell] > dryDepth;
  const isAfloat = point.cells.every(isWet);
  const value = (at: number): number => (isAfloat ? point.value(at) : words[at + point.own]);
  const [eta, bed] = [value(state), value(aux + BED * plane)];
  const depth = isWet(point.own) ? eta - bed : 0;
  const discharge = dischargeFrom((index) => value(state + index * plane));
  row.set([
    depth > 0 ? eta : NaN,
    depth,
    ...discharge.map((q) => (depth > 0 ? q / depth : 0)),
    bed,
    value(aux + STILL * plane),
  ]);
}

export function waterModel(
  plan: Plan,
  water: WaterPlan,
  geometry: Geometry,
  fields: number,
): Model {
  const ground = new Ground(water, plan.initial, geometry);
  const { parameters } = water;
  const { dryDepth, gravity } = parameters;
  const minDepth = (plan.parameters.minDepth as number | undefined) ?? Infinity;

  /** Lets the incoming wave into one ghost cell, whose centre is `distance` metres beyond the side. */
  function admit(
    { words, state, aux, plane }: Patch,
    cell: number,
    side: number,
    time: number,
    distance: number,
  ): void {
    const at = state + cell;
    const [bed, still] = [words[aux + cell + BED * plane], words[aux + cell + STILL * plane]];
    // The series is for the boundary itself, which the wave has yet to reach from this cell.
    const lead = distance / Math.sqrt(gravity * Math.max(still - bed, dryDepth));
    const wave = water.waves[side] as IncomingWave;
    const height =
      still - bed > minDepth
        ? heightToSend((at) => seriesAt(wave, at), time + lead, still - bed, gravity)
        : seriesAt(wave, time + lead);
    // Once the series has ended, the side only lets waves out.
    const isTotal = wave.isTotal && time + lead <= wave.times[wave.times.length - 1];
    const [normal, tangent] =
      side < 2 ? [at + plane, at + 2 * plane] : [at + 2 * plane, at + plane];
    const sign = side & 1 ? -1 : 1;
    const inside = { eta: words[at], inward: sign * words[normal], along: words[tangent] };
    const ghost = admitWave(inside, still, bed, { height, isTotal }, parameters);
    words[at] = ghost.eta;
    words[normal] = sign * ghost.inward;
    words[tangent] = ghost.along;
  }

  return {
    auxiliary: (cells, time, into) => ground.write(cells, time, into),

    initial(patch) {
      const { words, state, aux, stride, plane } = patch;
      const planes = (at: number): Planes => ({ words, at, stride, plane });
      ground.writeInitialSurface(patch, planes(aux), planes(state));
      // A solver's further fields start at 0.
      for (let k = 3; k < fields; k++)
        eachCell(patch, (cell) => (words[state + k * plane + cell] = 0));
      [plan.initial.u, plan.initial.v].forEach((velocity, axis) => {
        const momentum = state + (axis + 1) * plane;
        if (velocity) ground.averager.cellMeans(velocity, patch, planes(momentum));
        eachCell(patch, (cell) => {
          const depth = words[state + cell] - words[aux + cell];
          words[momentum + cell] =
            velocity && depth > dryDepth ? depth * words[momentum + cell] : 0;
        });
      });
    },

    followAuxiliary: liftWater,

    force(patch, side, time) {
      const { columns: size, stride } = patch;
      for (let layer = 0; layer < GHOSTS; layer++) {
        const across = side & 1 ? size + layer : -1 - layer;
        for (let along = -GHOSTS; along < size + GHOSTS; along++) {
          const [i, j] = side < 2 ? [across, along] : [along, across];
          const distance = (layer + 0.5) * patch.rowMetric(side < 2 ? 'width' : 'height', j);
          admit(patch, j * stride + i, side, time, distance);
        }
      }
    },

    sampleGauge(patch, u, v, row) {
      sampleWater(patch, u, v, dryDepth, row, (field) => [field(1), field(2)]);
    },
  };
}
