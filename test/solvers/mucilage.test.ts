import { expect, test } from 'vitest';
import { runCase } from '../support/runs.js';

const LAYERS = [1, 2, 3, 4, 5];
const wave = (layer) => Math.cos((Math.PI * (layer - 0.5)) / 5);
const byLayer = (name, valueOf) => Object.fromEntries(LAYERS.map((k) => [name + k, valueOf(k)]));

const layered = (end, initial, parameters) =>
  runCase({
    domain: { x: [0, 100], y: [0, 40], blocks: [2, 1], patch: 8, boundary: 'wall' },
    time: { end },
    physics: {
      equations: 'mucilage-3d',
      parameters: { reaction: { alpha: 0, gamma: 0, delta: 0, phi: 0 }, ...parameters },
    },
    initial,
    refine: { maxLevel: 0 },
    gauges: [{ name: 'west', x: 21.875, y: 17.5 }],
  });

test('layers sink in the west, and each species diffuses between them at its own rate', async () => {
  const [end, rise] = [0.02, 0.001 * 6 * (21.875 - 50)];
  const initial = {
    ...byLayer('weed', (k) => k),
    ...byLayer('nutrient', wave),
    ...byLayer('mucilage', () => 1),
  };
  const flowing = await layered(end, initial, { diffusivity: { weed: 0, nutrient: 0 } });
  const after = flowing.gauge('west').at(-1);
  expect((3 - after.weed3) / (rise * end)).toBeCloseTo(1, 1);
  for (const k of LAYERS) expect(after[`mucilage${k}`]).toBeCloseTo(1, 13);
  expect(flowing.summary.warnings).toEqual([]);

  const still = await layered(1, initial, { circulation: { horizontal: 0, vertical: 0 } });
  const decay = Math.exp(2 * Math.cos(Math.PI / 5) - 2);
  for (const k of LAYERS)
    expect(still.gauge('west').at(-1)[`nutrient${k}`]).toBeCloseTo(decay * wave(k), 2);
});

test('a negative diffusivity is refused', async () => {
  await expect(layered(1, {}, { diffusivity: { weed: -1 } })).rejects.toThrow(
    /weed must not be negative/,
  );
});
