/** The fluxes through faces that move (Fazio and LeVeque 2003, §3-4). */
import {
  combined,
  fluxOf,
  minus,
  NOTHING,
  plus,
  scaled,
  soundSpeed,
  type Gas,
} from '../gas/gas.js';
import { roe } from '../gas/roe.js';
import { limited, type Cell } from '../toolkit.js';
import { contactOf, mirrored, waveInto } from './contact.js';
import {
  beginsAt,
  driftOf,
  gasIn,
  interfaceOf,
  materialOf,
  pressureOnPiston,
  stretchOf,
} from './tube.js';
import type { Span, Tube, TwoGasesParameters } from './tube.js';

export type TubeCell = Cell<Tube, Span, TwoGasesParameters>;

const ALONG = { x: 1, y: 0, z: 0 };

const product = (a: Gas, b: Gas): number =>
  a.density * b.density + a.momentumX * b.momentumX + a.energy * b.energy;

const isPiston = (cell: TubeCell, p: TwoGasesParameters): boolean =>
  p.piston.mobility > 0 && beginsAt(cell.aux, 1);

/** The face before a cell, to first order. */
function solve(
  cell: TubeCell,
  p: TwoGasesParameters,
): { waves: Gas[]; speeds: number[]; flux: Gas } {
  const before = cell.at(-1, 0);
  const drift = driftOf(cell);
  const left = materialOf(before, p);
  if (isPiston(cell, p) || beginsAt(cell.aux, 0.5)) {
    // These waves serve only the limiter of the faces beside them.
    const right = isPiston(cell, p) ? mirrored(left, drift) : materialOf(cell, p);
    const { pressure } = contactOf(left, right);
    return {
      waves: [waveInto(left, pressure, -1), NOTHING, waveInto(right, pressure, 1)],
      speeds: [-soundSpeed(left, left.gamma), 0, soundSpeed(right, right.gamma)],
      flux: NOTHING,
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

/** No gas crosses the interface or the piston. */
function pushed(cell: TubeCell, pressure: number): Gas {
  return { ...NOTHING, momentumX: pressure, energy: pressure * driftOf(cell) };
}

/** The same to second order, with the speed of its fastest wave. */
export function faceFlux(cell: TubeCell, p: TwoGasesParameters): { flux: Gas; speed: number } {
  const [before, here, after] = [-1, 0, 1].map((k) => cell.at(k, 0).once(solve));
  const stretch = 0.5 * (stretchOf(cell.at(-1, 0), cell.dt) + stretchOf(cell, cell.dt));
  const nu = (cell.dt * cell.perWidth) / stretch;
  const speeds = here.speeds.map((own) => Math.abs(own));
  const speed = Math.max(...speeds);
  const row = [-2, -1, 0, 1].map((k) => cell.at(k, 0));
  if (beginsAt(cell.aux, 0.5))
    return { flux: pushed(cell, interfaceOf(row, p, 0.5 * cell.dt).pressure), speed };
  if (isPiston(cell, p))
    return { flux: pushed(cell, pressureOnPiston(row.slice(0, 2), p, 0.5 * cell.dt)), speed };
  const weights = here.waves.map((wave, k) => {
    const upwind = product(here.speeds[k] > 0 ? before.waves[k] : after.waves[k], wave);
    const share = limited(p.limiter, upwind / (product(wave, wave) + 1e-300));
    return 0.5 * speeds[k] * (1 - nu * speeds[k]) * share;
  });
  return { flux: plus(here.flux, combined(here.waves, weights)), speed };
}
