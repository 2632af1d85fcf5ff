/** Steady flow over a step in the bed, and what a gauge reads beside one. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/needs.js';
import { runCase } from '../../support/runs.js';

const OPPOSITE = { west: 'east', east: 'west', south: 'north', north: 'south' };
const WALLS = { west: 'wall', east: 'wall', south: 'wall', north: 'wall' };

/** The head that a current from one side loses between two depths, in the shallower water's velocity heads. */
async function headLost(from, [upstream, downstream], height) {
  const wave = join(scratchFolder(), 'wave.csv');
  writeFileSync(wave, `time (s),eta\n0,0\n200,${height}\n2000,${height}`);
  const [axis, other] = ['west', 'east'].includes(from) ? 'xy' : 'yx';
  const sign = ['west', 'south'].includes(from) ? 1 : -1;
  const formula = (x, y) => (sign * { x, y }[axis] < 0 ? -upstream : -downstream);
  const { gauge } = await runCase({
    domain: {
      ...{ [axis]: [-160, 160], [other]: [0, 160], patch: 8 },
      boundary: { ...WALLS, [from]: { wave }, [OPPOSITE[from]]: 'open' },
    },
    time: { end: 600 },
    physics: { manning: 0 },
    topography: { formula, spacing: axis === 'x' ? [0.05, 80] : [80, 0.05] },
    refine: { maxLevel: 0 },
    gauges: [-1, 1].map((way) => ({ name: `at${way + 1}`, [axis]: 90 * way * sign, [other]: 80 })),
  });
  const [before, after] = ['at0', 'at2'].map((name) => {
    const { eta, u, v } = gauge(name).at(-1);
    return { eta, velocityHead: (u * u + v * v) / (2 * 9.81) };
  });
  const lost = before.eta + before.velocityHead - after.eta - after.velocityHead;
  return lost / Math.max(before.velocityHead, after.velocityHead);
}

test.for(Object.keys(OPPOSITE))(
  'a fast current from the %s loses less than its velocity head off a ledge',
  async (from) => {
    // Borda and Carnot's loss is (1 - 2/40)² = 0.9 of it.
    expect(await headLost(from, [2, 40], 0.5)).toBeCloseTo(0.9, 1);
  },
);

test.for([
  ['fast, onto a ledge', [40, 2], 0.6],
  ['slow, onto a ledge', [40, 2], 0.1],
  ['slow, onto a bank', [10, 2], 0.1],
])('a current keeps its head: %s', async ([, depths, height]) => {
  for (const from of ['west', 'north'])
    expect(Math.abs(await headLost(from, depths, height))).toBeLessThan(0.05);
});

test('a gauge under a quay reads the harbour, while a film drains off the quay', async () => {
  const quay = (below, above) => ({ formula: (x) => (x < 80 ? below : above), spacing: 0.1 });
  const { gauge } = await runCase({
    domain: { x: [0, 160], y: [0, 160], patch: 8, boundary: 'wall' },
    time: { end: 600 },
    topography: quay(-5, 0.5),
    initial: { surface: quay(0, 0.51) },
    refine: { maxLevel: 0 },
    gauges: [{ name: 'harbour', x: 76, y: 80 }],
  });
  // The whole film would raise the harbour by 0.01 m.
  expect(Math.max(...gauge('harbour').map(({ eta }) => Math.abs(eta)))).toBeLessThan(0.02);
});
