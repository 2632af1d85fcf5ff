/** A tsunami on the globe, whose discharge is a vector in space. Users see its east and north parts. */
import type { Geometry } from '../../amr/geometry.js';
import { CELL_METRICS, GHOSTS } from '../../amr/layout.js';
import type { Patch } from '../../amr/problem.js';
import { compassAt, dot, plus, times } from '../../solvers/shallow-water/globe/vectors.js';
import type { Plan, WaterPlan } from '../plan/plan.js';
import type { Centres } from '../surface/chart-means.js';
import { valueAt } from '../surface/surface.js';
import { GlobeGround } from './globe-ground.js';
import { BED, MANNING, STILL } from './ground.js';
import type { Model } from './model.js';
import { liftWater, sampleWater } from './water-model.js';

/** The cells of a patch, with `rim` layers of its ghosts, row by row. */
class Square {
  private readonly side: number;

  constructor(
    private readonly patch: Patch,
    private readonly rim: number,
  ) {
    this.side = patch.columns + 2 * rim;
  }

  get centres(): Centres {
    const { level, metrics } = this.patch;
    return { level, x: this.read(metrics, CELL_METRICS.x), y: this.read(metrics, CELL_METRICS.y) };
  }

  read(origin: number, plane: number): Float64Array {
    const { side, patch } = this;
    const values = new Float64Array(side * side);
    for (let j = 0; j < side; j++) {
      const first = this.rowAt(origin, plane, j);
      values.set(patch.words.subarray(first, first + side), j * side);
    }
    return values;
  }

  write(origin: number, plane: number, values: Float64Array): void {
    const { side, patch } = this;
    for (let j = 0; j < side; j++)
      patch.words.set(values.subarray(j * side, (j + 1) * side), this.rowAt(origin, plane, j));
  }

  private rowAt(origin: number, plane: number, j: number): number {
    const { patch, rim } = this;
    return origin + plane * patch.plane + (j - rim) * patch.stride - rim;
  }
}

export function globeModel(
  { initial }: Plan,
  water: WaterPlan,
  geometry: Geometry,
  fields: number,
): Model {
  const ground = new GlobeGround(water, geometry);
  const { dryDepth } = water.parameters;

  return {
    auxiliaryOf(patch, time) {
      const square = new Square(patch, GHOSTS);
      const cells = ground.at(square.centres);
      const { bed, still } = cells.undisturbed();
      if (water.roughness) square.write(patch.aux, MANNING, cells.manning(water.roughness, bed));
      cells.lift(time).forEach((lift, k) => {
        bed[k] += lift;
        still[k] += lift;
      });
      square.write(patch.aux, BED, bed);
      square.write(patch.aux, STILL, still);
    },

    initial(patch) {
      const square = new Square(patch, 0);
      const { centres } = square;
      const [bed, still] = [BED, STILL].map((plane) => square.read(patch.aux, plane));
      const eta = ground.at(centres).initialSurface(bed, still, initial.surface);
      const planes = Array.from({ length: fields }, (_, k) => (k === 0 ? eta : eta.map(() => 0)));
      // At the centres: east and north turn too fast near a pole for their means to mean much.
      for (let k = 0; (initial.u || initial.v) && k < eta.length; k++) {
        const [x, y, depth] = [centres.x[k], centres.y[k], eta[k] - bed[k]];
        if (depth <= dryDepth) continue;
        const [u, v] = [initial.u, initial.v].map((given) => (given ? valueAt(given, x, y) : 0));
        const [east, north] = compassAt(x, y);
        const discharge = plus(times(depth * u, east), times(depth * v, north));
        [planes[1][k], planes[2][k], planes[3][k]] = [discharge.x, discharge.y, discharge.z];
      }
      planes.forEach((values, k) => square.write(patch.state, k, values));
    },

    followAuxiliary: liftWater,

    sampleGauge(patch, u, v, row, place) {
      sampleWater(patch, u, v, dryDepth, row, (field) => {
        const discharge = { x: field(1), y: field(2), z: field(3) };
        return compassAt(place.x, place.y).map((direction) => dot(discharge, direction));
      });
    },
  };
}
