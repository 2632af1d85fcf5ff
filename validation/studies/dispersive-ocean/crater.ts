import {
  CRATER,
  craterInOpenSea,
  craterSurface,
  OCEAN_DEPTH,
} from '../../../examples/asteroid/case.js';
import { TUNED_ALPHA } from '../../../solvers/dispersive/state.js';
import { atMost } from '../../check.js';
import { radialSurface } from '../../exact/radial-sgn.js';
import { during, misfit, rescaled, type Trace } from '../../measures.js';
import type { Field } from '../../output.js';
import { dashed, panel } from '../../panels.js';
import type { Study } from '../../study.js';

/** Each goes from cell centre to cell centre. */
const RAYS = { 'along x': [1, 0], 'at 27°': [2, 1], 'at 45°': [1, 1] };
const [NEAREST, FARTHEST] = [CRATER.radius / 2, 20_000];

function alongRay({ columns, x0, y0, dx, values }: Field, [east, north]: number[]): Trace {
  const steps = Array.from({ length: Math.floor(columns / east) }, (_, k) => k);
  return {
    x: steps.map((k) => Math.hypot(x0 + k * east * dx, y0 + k * north * dx)),
    y: steps.map((k) => values[k * (north * columns + east)]),
  };
}

export const crater: Study = {
  name: 'crater',
  needsShared: false,
  async perform(runner, quick) {
    const [level, end, cells] = quick ? [3, 20, 600] : [4, 150, 2400];
    const output = await runner('run', craterInOpenSea(level, end));
    const field = await output.lastFrame('eta');
    const problem = {
      surface: craterSurface,
      depth: OCEAN_DEPTH,
      alpha: TUNED_ALPHA,
      radius: 42_000,
      cells,
      end,
    };
    const reference = during(radialSurface(problem), NEAREST, FARTHEST);
    const rays = Object.entries(RAYS).map(([label, way]) => ({ label, ...alongRay(field, way) }));
    const inKilometres = (trace: Trace): Trace => rescaled(during(trace, 0, FARTHEST), 1e-3);
    const curves = [
      ...rays.map((ray) => ({ label: ray.label, ...inKilometres(ray) })),
      dashed('radial', inKilometres(reference)),
    ];
    return {
      checks: [
        ...rays.map((ray) => atMost(`misfit ${ray.label}`, misfit(ray, reference), 0.05, '%')),
        atMost(
          'asymmetry, 45° against x',
          misfit(rays[0], during(rays[2], NEAREST, FARTHEST)),
          0.05,
          '%',
        ),
      ],
      figure: {
        title: 'Crater in the open sea',
        panels: [panel(`t = ${end} s`, 'distance, km', 'surface, m', curves)],
        columns: 1,
      },
    };
  },
};
