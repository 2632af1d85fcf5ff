import { standingWave, type StandingWave } from '../../../examples/standing-wave/case.js';
import type { Curve } from '../../../src/plot/figure.js';
import { within, type Check } from '../../check.js';
import { periodOf } from '../../harmonics.js';
import type { Trace } from '../../measures.js';
import { dashed, dotted, panel } from '../../panels.js';
import type { Study } from '../../study.js';

const LONG_WAVE_SPEED = Math.sqrt(9.81);
/** Panda and co-workers' tank is 5 m long and holds one wavelength. */
const TANK = { k: (2 * Math.PI) / 5, amplitude: 0.01, period: 1.9723 };

/** Phase speeds over √(gh), against kh. */
const tuned =
  (alpha: number) =>
  (kh: number): number =>
    Math.sqrt((1 + ((alpha - 1) * kh ** 2) / 3) / (1 + (alpha * kh ** 2) / 3));

/** Eq. 5 of Bassi and co-workers, linearised, and solved for the slow wave by iteration. */
const relaxed =
  (soundRatio: number) =>
  (kh: number): number => {
    let square = 1;
    for (let pass = 0; pass < 50; pass++) {
      const slack = (square * kh ** 2) / soundRatio ** 2;
      const inertia = (24 - slack) / (72 - 36 * slack + slack ** 2);
      square = 1 / (1 + inertia * kh ** 2);
    }
    return Math.sqrt(square);
  };

const RELATIONS = {
  sgn: { physics: { equations: 'sgn' }, speedAt: tuned(1.159) },
  'sgn, α = 1': { physics: { equations: 'sgn', alpha: 1 }, speedAt: tuned(1) },
  'madsen-sorensen': { physics: { equations: 'madsen-sorensen' }, speedAt: tuned(1.2) },
  'lannes-marche': { physics: { equations: 'lannes-marche' }, speedAt: tuned(1.159) },
  'hyperbolic-sgn': { physics: { equations: 'hyperbolic-sgn' }, speedAt: relaxed(5) },
};

/** With five digits, and a limit of half a per cent. */
function closely(quantity: string, value: number, reference: number): Check {
  const check = within(quantity, value, reference, 0.005);
  const error = (100 * (value / reference - 1)).toFixed(2).replace(/^\d/, '+$&');
  const measured = `${value.toPrecision(5)} (${error} %)`;
  return { ...check, measured, reference: reference.toPrecision(5), limit: '±0.5 %' };
}

export const linearWaves: Study = {
  name: 'linear-waves',
  needsShared: false,
  async perform(runner, quick) {
    const atWall = async (label: string, wave: Omit<StandingWave, 'cells'>): Promise<Trace> =>
      (await runner(label, standingWave({ ...wave, cells: 32 }))).gauge('wall');
    const overAiry = (x: number[], speeds: number[]): Trace => ({
      x,
      y: speeds.map((speed, n) => speed / Math.sqrt(Math.tanh(x[n]) / x[n])),
    });
    const wavenumbers = quick ? [2] : [0.5, 1, 2, 3];
    const dense = Array.from({ length: 60 }, (_, n) => (n + 1) / 20);
    const checks: Check[] = [];
    const curves: Curve[] = [];
    for (const [n, [name, { physics, speedAt }]] of Object.entries(RELATIONS).entries()) {
      const speeds: number[] = [];
      for (const k of wavenumbers) {
        const period = periodOf(await atWall(`${n}-${k}`, { physics, k, amplitude: 1e-4 }));
        speeds.push((2 * Math.PI) / (period * k * LONG_WAVE_SPEED));
      }
      checks.push(
        closely(`${name}: c / √(gh) at kh = 2`, speeds[wavenumbers.indexOf(2)], speedAt(2)),
      );
      curves.push(
        { label: name, ...overAiry(dense, dense.map(speedAt)) },
        dotted(name, overAiry(wavenumbers, speeds)),
      );
    }
    const { k, amplitude, period } = TANK;
    const tank = await atWall('tank', { physics: RELATIONS['sgn, α = 1'].physics, k, amplitude });
    checks.push(closely('sgn, α = 1: period in the tank, s', periodOf(tank), period));
    const y = tank.x.map((time) => amplitude * Math.cos((2 * Math.PI * time) / period));
    const panels = [
      panel('equations (lines) and runs (dots)', 'kh', "phase speed over Airy's", curves),
      panel('the tank, at its wall', 'time, s', 'surface, m', [
        { label: 'sgn, α = 1', ...tank },
        dashed('linear theory', { x: tank.x, y }),
      ]),
    ];
    return { checks, figure: { title: 'Linear waves', panels } };
  },
};
