/** Cases whose highest values at gauges are known exactly, each at a level of fineness. */
import { BOWLS } from '../../dist/examples/bowls/solutions.js';
import { sloshingBowl } from '../../dist/examples/bowls/case.js';
import { pulse, pulseAtInterface } from '../../dist/examples/layered-sound/case.js';
import { alongX, surfaceAt } from '../../dist/examples/soliton/case.js';

const mean = (to, count, f) =>
  Array.from({ length: count }, (_, k) => f((to * (k + 0.5)) / count)).reduce((a, b) => a + b) /
  count;
const bessel = (x) => mean(Math.PI, 96, (angle) => Math.cos(x * Math.sin(angle)));

/** The crest at radius r of the linear wave from exp(-r² / 2), by its Hankel transform. */
export function ringCrest(r) {
  const modes = Array.from({ length: 600 }, (_, n) => (n + 0.5) / 100).map((k) => [
    k,
    0.01 * k * Math.exp((-k * k) / 2) * bessel(k * r),
  ]);
  const at = (t) => modes.reduce((sum, [k, weight]) => sum + weight * Math.cos(k * t), 0);
  return Math.max(...Array.from({ length: 300 }, (_, n) => at(r - n / 200)));
}

const [HEIGHT, WIDTH] = [0.01, 6000];

/** A low hump in the corner of an ocean, whose walls are its mirrors. */
export function ring(refine, { kilometres = 100, depth = 100, physics = {} } = {}) {
  const [r, side] = [1000 * kilometres, 1280 * kilometres];
  const formula = (x, y) => HEIGHT * Math.exp(-(x * x + y * y) / (2 * WIDTH ** 2));
  const gauges = [5, 45].map((degrees) => {
    const angle = (degrees * Math.PI) / 180;
    return { name: `at${degrees}`, x: r * Math.cos(angle), y: r * Math.sin(angle) };
  });
  const given = {
    domain: { x: [0, side], y: [0, side], boundary: { west: 'wall', south: 'wall' } },
    time: { end: (1.1 * r) / Math.sqrt(9.81 * depth) },
    physics: { manning: 0, ...physics },
    topography: -depth,
    initial: { surface: { formula, spacing: side / 256 } },
    refine: { waveHeight: HEIGHT / 1000, ...refine },
    gauges,
  };
  const crest = HEIGHT * ringCrest(r / WIDTH);
  return { given, exact: { at5: { maxEta: crest }, at45: { maxEta: crest } } };
}

/** Thacker's plane surface, with its moving shore. */
export function bowl(cells) {
  const { surface, period, initialV } = BOWLS.planar;
  const given = sloshingBowl(BOWLS.planar, cells);
  given.domain = { ...given.domain, blocks: [cells / 128, cells / 128], patch: 32 };
  given.time = { end: 0.7 * period };
  given.gauges = [{ name: 'west', x: -400, y: 0 }];
  return { given, exact: { west: { maxEta: surface(-400, 0, period / 2), maxSpeed: initialV } } };
}

/** A plain solver: sound that passes into a second material, by the ratio 2 Z₂ / (Z₁ + Z₂). */
export function sound(cells) {
  const given = pulseAtInterface(cells);
  given.domain = { x: [-1, 1], y: [-0.125, 0.125], blocks: [cells / 32, cells / 256] };
  given.gauges = [{ name: 'beyond', x: 0.1, y: 0 }];
  return { given, exact: { beyond: { maxEta: 1.5 * pulse(-0.3) } } };
}

/** A bell is carried unchanged, on a mesh that follows its jumps. */
export function bell(refine) {
  const formula = (x, y) => Math.exp(-((x - 0.25) ** 2 + (y - 0.25) ** 2) / 0.006);
  const given = {
    domain: { x: [0, 1], y: [0, 1] },
    time: { end: 0.6 },
    physics: { equations: 'advection', velocity: [1, 0.6] },
    initial: { q: { formula, spacing: 1 / 512 } },
    refine,
    gauges: [{ name: 'path', x: 0.75, y: 0.55 }],
  };
  return { given, exact: { path: { maxEta: 1 } } };
}

/** A ramp of Burgers' equation keeps its area A behind its shock, which is 2 A / x high at x. */
export function shock(cells) {
  const formula = (x) => (x > 0 && x < 0.25 ? 4 * x : 0);
  const given = {
    domain: { x: [-0.25, 0.75], y: [0, 0.25], blocks: [cells / 32, cells / 128] },
    time: { end: 1.5 },
    physics: { equations: 'burgers', parameters: { direction: [1, 0] } },
    initial: { u: { formula, spacing: [1 / 8192, 0.125] } },
    refine: { maxLevel: 0 },
    gauges: [{ name: 'ahead', x: 0.5, y: 0.1 }],
  };
  return { given, exact: { ahead: { maxEta: 0.5 } } };
}

/** The solitary wave of `sgn`, which keeps its height. */
export function soliton(cells) {
  const { given } = alongX('sgn', cells);
  given.domain = { ...given.domain, y: [0, 2048 / cells], blocks: [cells / 32, 1], patch: 32 };
  given.gauges = [{ name: 'ahead', x: 15, y: 0.1 }];
  return { given, exact: { ahead: { maxEta: surfaceAt(0) } } };
}
