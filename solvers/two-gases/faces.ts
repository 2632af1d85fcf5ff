/** The fluxes through faces that move (Fazio and LeVeque 2003, §3-4). */
import { combined, fluxOf, minus, plus, scaled, type Gas } from '../euler/gas.js';
import { roe } from '../euler/roe.js';
import { limited, type Cell } from '../toolkit.js';
import { contactOf, waveInto } from './contact.js';
import { beginsAt, driftOf, gasIn, materialOf, stretchOf } from './tube.js';
import type { Span, Tube, TwoGasesParameters } from './tube.js';

export type TubeCell = Cell<Tube, Span, TwoGasesParameters>;

const ALONG = { x: 1, y: 0, z: 0 };
const NOTHING = { density: 0, momentumX: 0, momentumY: 0, energy: 0 };

const product = (a: Gas, b: Gas): number =>
  a.density * b.density + a.momentumX * b.momentumX + a.energy * b.energy;

/** The face before a cell, to first order. */
function solve(
  cell: TubeCell,
  p: TwoGasesParameters,
): { waves: Gas[]; speeds: number[]; flux: Gas } {
  const before = cell.at(-1, 0);
  const drift = driftOf(cell);
  const left = materialOf(before, p);
  const isPiston = p.piston.mobility > 0 && beginsAt(cell.aux, 1);
  if (isPiston || beginsAt(cell.aux, 0.5)) {
    // No gas crosses these two faces. Their waves serve only the limiter of their neighbours.
    const right = isPiston ? { ...left, u: 2 * drift - left.u } : materialOf(cell, p);
    const { pressure } = contactOf(left, right);
    return {
      waves: [waveInto(left, pressure, -1), NOTHING, waveInto(right, pressure, 1)],
      speeds: [0, 0, 0],
      flux: { ...NOTHING, momentumX: pressure, energy: pressure * drift },
    };
  }
  const gas = gasIn(before);
  const { waves, speeds, leftGoing } = roe(gas, gasIn(cell), ALONG, left.gamma, drift);
  return {
    // There is no shear in one dimension.
    waves: [0, 1, 3].map((k) => waves[k]),
    speeds: [0, 1, 3].map((k) => speeds[k]),
    flux: plus(minus(fluxOf(gas, ALONG, left.gamma), scaled(gas, drift)), leftGoing),
  };
}

/** The same to second order, with the speed of its fastest wave. */
export function faceFlux(cell: TubeCell, p: TwoGasesParameters): { flux: Gas; speed: number } {
  const [before, here, after] = [-1, 0, 1].map((k) => cell.at(k, 0).once(solve));
  const stretch = 0.5 * (stretchOf(cell.at(-1, 0), cell.dt) + stretchOf(cell, cell.dt));
  const nu = (cell.dt * cell.perWidth) / stretch;
  const speeds = here.speeds.map((speed) => Math.abs(speed));
  const weights = here.waves.map((wave, k) => {
    const upwind = product(here.speeds[k] > 0 ? before.waves[k] : after.waves[k], wave);
    const share = limited(p.limiter, upwind / (product(wave, wave) + 1e-300));
    return 0.5 * speeds[k] * (1 - nu * speeds[k]) * share;
  });
  return { flux: plus(here.flux, combined(here.waves, weights)), speed: Math.max(...speeds) };
}
