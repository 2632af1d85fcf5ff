/** The solver and the case that `forestwave init --solver` writes. */
import { SCHEMA_FILE } from './json-schema.js';

export const STARTER_SOLVER = `// Shallow water on a flat bed: h_t + ∇·(h u) = 0 and (h u)_t + ∇·(h u u + g h² / 2) = 0.
// Put your own equations in its place. The manual is docs/solvers.md, in the package.
import { fromFlux, type Point } from 'forestwave/solver';

type State = { h: number; hu: number; hv: number };
type Parameters = { gravity: number; radius: number };

/** The velocity along a face's unit normal. */
function across({ h, hu, hv }: State, normal: Point): number {
  return (hu * normal.x + hv * normal.y) / h;
}

export default fromFlux<State, object, Parameters>({
  fields: ['h', 'hu', 'hv'],
  // A wall reflects these.
  vectors: [['hu', 'hv']],
  // The defaults. A case changes them under physics.parameters.
  parameters: { gravity: 9.81, radius: 1 },

  // Fields that are left out start at 0.
  initial({ x, y }, p) {
    return { h: Math.hypot(x, y) < p.radius ? 2 : 1 };
  },

  // What flows through a face, per unit of its length and of time.
  flux({ state }, { normal }, p) {
    const u = across(state, normal);
    const pressure = 0.5 * p.gravity * state.h ** 2;
    return {
      h: state.h * u,
      hu: state.hu * u + pressure * normal.x,
      hv: state.hv * u + pressure * normal.y,
    };
  },

  // The fastest wave through it, either way.
  speed({ state }, { normal }, p) {
    return Math.abs(across(state, normal)) + Math.sqrt(p.gravity * state.h);
  },
});
`;

export const STARTER_SOLVER_CASE = `# yaml-language-server: $schema=./${SCHEMA_FILE}
#
#   forestwave check case.yaml --solver   finds mistakes in solver.ts, and tests it
#   forestwave run case.yaml              writes the results to out/
name: A round dam break

domain:
  x: [-5, 5]
  y: [-5, 5]
  patch: 16
  boundary: wall # open, wall or periodic; or one for each side

time:
  end: 1.5

physics:
  equations: ./solver.ts
  parameters:
    radius: 1.5

refine:
  minLevel: 1
  maxLevel: 3
  error: 0.02 # refine where the first field jumps by this much between cells

gauges:
  - {name: side, x: 3, y: 0}

frames: {every: 0.5, format: netcdf} # or vtk
`;
