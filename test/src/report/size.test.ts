import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sampleWithin } from '#src/grids/sampling';
import { decodeData } from '#src/report/store';
import { Thinner } from '#src/report/traces';
import { scratchFolder } from '../../support/needs';
import { runInto, tracer } from '../output/cases';

test('noise on a large mesh, with many gauges, still makes a page of under 10 MB', async () => {
  const out = scratchFolder();
  const step = 0.999 / 416;
  const noise = (x, y) => Math.abs(43758.5453 * Math.sin(12989.8 * x + 78233 * y)) % 1;
  await runInto(
    out,
    tracer({
      domain: { x: [0, 1], y: [0, 1], blocks: [13, 13], patch: 32, boundary: 'periodic' },
      physics: { equations: 'advection', velocity: [1, 0] },
      time: { end: 48 * step, cfl: 1 },
      // Levels meet at each frame, which gives the animation all its pictures.
      frames: { every: step, x: [0, 0.01], y: [0, 0.01] },
      initial: { q: { formula: noise, spacing: 1 / 208 } },
      refine: { maxLevel: 0 },
      gauges: Array.from({ length: 1000 }, (_, k) => ({
        name: `g${k}`,
        x: noise(k, 1),
        y: noise(1, k),
      })),
    }),
  );
  expect(statSync(join(out, 'report.html')).size).toBeLessThan(1e7);
  const { animation, gauges } = decodeData(readFileSync(join(out, 'report.data')), '').contents;
  expect(animation.columns).toBeLessThan(416);
  expect(gauges).toHaveLength(1000);
});

test('a thinned record keeps its peaks, its order and its dry spells', () => {
  const thinner = new Thinner(1000);
  const spikes = { 12345: 9, 54321: -7 };
  for (let time = 0; time < 1e5; time++)
    thinner.add(time, time >= 9e4 ? NaN : (spikes[time] ?? Math.sin(time)));
  const { times, values } = thinner.finish();
  expect(times.length).toBe(2 * 90 + 10);
  expect(times).toEqual(times.toSorted());
  expect([times[values.indexOf(9)], times[values.indexOf(-7)]]).toEqual([12345, 54321]);
  expect(values.filter(Number.isNaN)).toHaveLength(10);
});

test('a grid that is cut down keeps a lone flooded pixel, whatever its shape', () => {
  for (const [columns, rows] of [
    [1000, 700],
    [700000, 1],
    [1, 700000],
  ]) {
    const { pixels } = sampleWithin({ columns, rows }, 500, (pixel) =>
      pixel === 123457 ? 1 : NaN,
    );
    expect(pixels.length).toBeLessThanOrEqual(500);
    expect(pixels).toContain(123457);
    expect(Math.max(...pixels)).toBeLessThan(columns * rows);
  }
});
