/**
 * Two ideal gases in a tube, on a mesh that follows their interface and a piston (Fazio and LeVeque
 * 2003). The domain's x is ξ, from 0 to 1, with the interface at ½; nothing varies with y.
 *
 *   (X_ξ q)_t + (f - X_t q)_ξ = 0   (eq. 3)
 */
import { gasOf, soundSpeed } from '../gas/gas.js';
import { refinePositive, tagGas } from '../gas/levels.js';
import { LIMITERS, outflowThrough, type Sample, type Solver } from '../toolkit.js';
import { impedanceOf } from './contact.js';
import { faceFlux, type TubeCell } from './faces.js';
import { driftOf, interfaceOf, isLeft, materialOf, pressureOnPiston, stretchOf } from './tube.js';
import type { Span, Tube, TwoGasesParameters } from './tube.js';

export type { Span, Tube, TwoGasesParameters };

const AIR = { gamma: 1.4, density: 1, velocity: 0, pressure: 1 };
const CARRIED = ['density', 'momentumX', 'energy'] as const;
const [NEAR, FAR] = [1e-10, 1e10];

function objection({ left, right, piston }: TwoGasesParameters): string | undefined {
  for (const [name, { gamma, density, pressure }] of Object.entries({ left, right })) {
    if (!(gamma > 1)) return `${name}.gamma must be above 1, not ${gamma}`;
    if (!(density > 0 && pressure > 0)) return `${name} needs a positive density and pressure`;
  }
  if (piston.mobility < 0 || piston.pressure < 0)
    return "the piston's mobility and pressure must not be negative";
  return undefined;
}

/** Two cells on each side of the interface, the last two, and the domain's own ends. */
const PROBES = [
  { x: 0.5 - NEAR, y: 0, di: -1 },
  { x: 0.5 - NEAR, y: 0 },
  { x: 0.5 + NEAR, y: 0 },
  { x: 0.5 + NEAR, y: 0, di: 1 },
  { x: 1 - NEAR, y: 0, di: -1 },
  { x: 1 - NEAR, y: 0 },
  { x: -FAR, y: 0 },
  { x: FAR, y: 0 },
];

/** The speeds in the middle of the next step, if it is as long as the last (§5 and Example 3). */
function update(
  cells: readonly Sample<Tube, Span>[],
  p: TwoGasesParameters,
  time: number,
): Partial<Tube> {
  const last = cells[5];
  if (Math.abs(cells[6].aux.from) > NEAR || Math.abs(cells[7].aux.to - 1) > NEAR)
    throw new Error('two-gases needs domain.x from 0 to 1');
  const { pistonSpeed, updated } = last.state;
  const response = (time - updated) * p.piston.mobility;
  const excess = pressureOnPiston(cells.slice(4, 6), p, 0) - p.piston.pressure;
  // The pressure falls as the piston gives way. Counting that keeps a light piston stable.
  const gain = (response * excess) / (1 + 0.5 * response * impedanceOf(materialOf(last, p)));
  return {
    interfaceSpeed: interfaceOf(cells.slice(0, 4), p, 0.5 * (time - updated)).speed,
    pistonSpeed: pistonSpeed + gain,
    updated: time,
  };
}

function soundRate(cell: TubeCell, p: TwoGasesParameters): number {
  const gas = materialOf(cell, p);
  return (Math.abs(gas.u - driftOf(cell)) + soundSpeed(gas, gas.gamma)) * cell.perWidth;
}

const twoGases: Solver<Tube, Span, TwoGasesParameters> = {
  fields: [
    ...(['mass', 'momentum', 'energy'] as const),
    ...(['interface', 'interfaceSpeed', 'piston', 'pistonSpeed', 'updated'] as const),
  ],
  conserved: ['mass', 'momentum', 'energy'],
  vectors: [['momentum']],
  domains: ['plane'],
  parameters: { left: AIR, right: AIR, piston: { mobility: 0, pressure: 1 }, limiter: 'mc' },
  choices: { limiter: LIMITERS },
  objection,

  auxiliary: () => ['from', 'to'],
  staggered: ['from', 'to'],
  auxiliaryAt: ({ corners }) => ({ from: corners[0].x, to: corners[1].x }),

  initial(_, p, span) {
    const { gamma, density, velocity, pressure } = isLeft(span) ? p.left : p.right;
    const { momentumX, energy } = gasOf({ density, u: velocity, pressure }, gamma);
    return { mass: density, momentum: momentumX, energy, interface: 0.5, piston: 1 };
  },

  uniform: { probes: () => PROBES, update, everyStep: true },

  step(cell) {
    const { state, dt } = cell;
    const [into, out] = [cell, cell.at(1, 0)].map((face) => face.once(faceFlux));
    const [mass, momentum, energy] = CARRIED.map(
      (name) => dt * cell.perWidth * (into.flux[name] - out.flux[name]),
    );
    return {
      state: {
        ...state,
        mass: state.mass + mass,
        momentum: state.momentum + momentum,
        energy: state.energy + energy,
        interface: state.interface + dt * state.interfaceSpeed,
        piston: state.piston + dt * state.pistonSpeed,
      },
      rate: (Math.max(into.speed, out.speed) * cell.perWidth) / stretchOf(cell, dt),
    };
  },

  outflow: (cell, _, side) =>
    CARRIED.map((name) =>
      outflowThrough(cell, side, (face, axis) =>
        axis === 'x' ? face.once(faceFlux).flux[name] : 0,
      ),
    ),

  rate: (cell, p) => soundRate(cell, p) / stretchOf(cell),

  tag: (cell, p) => tagGas(cell, p, (at) => materialOf(at, p), materialOf(cell, p).gamma),

  refine: (parent, children) =>
    refinePositive(parent, children, ({ mass, momentum, energy }) => [
      mass,
      energy - (0.5 * momentum * momentum) / mass,
    ]),
};

export default twoGases;
