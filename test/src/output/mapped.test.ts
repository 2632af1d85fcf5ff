import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { prepare } from '#src/run/prepare';
import { decodeData } from '#src/report/store';
import { Output, pixelsOf } from '../../../dist/validation/output.js';
import { root } from '../../support/needs.js';
import { runCase } from '../../support/runs.js';

const equations = join(root, 'test/support/solvers/spin.ts');
const RADIANS = Math.PI / 180;
const CASES = {
  disk: {
    domain: { shape: 'disk', radius: 1, patch: 8, boundary: 'wall' },
    physics: { equations },
    region: { x: [0.2, 0.5], y: [0.2, 0.5] },
    spacing: 0.01,
    exact: (x, y) => 3 + Math.sin(2 * x + y),
    isInside: (x, y) => Math.hypot(x, y) <= 1,
  },
  globe: {
    domain: { shape: 'globe', patch: 8 },
    physics: { equations, earthRadius: 1, parameters: { onGlobe: true } },
    region: { lon: [30, 60], lat: [20, 50] },
    spacing: 1,
    exact: (x, y) => 3 + Math.cos(RADIANS * y) * Math.cos(RADIANS * x + 1) + Math.sin(RADIANS * y),
    isInside: () => true,
  },
};

function pointsOf(file) {
  const bytes = readFileSync(file);
  const at = bytes.indexOf('_', bytes.indexOf('<AppendedData')) + 1;
  const data = Uint8Array.from(bytes.subarray(at + 8, at + 8 + bytes.readUInt32LE(at)));
  return new Float64Array(data.buffer);
}

test.for(['disk', 'globe'])(
  'frames and maps of the %s show each value in its place',
  async (shape) => {
    const { domain, physics, region, spacing, exact, isInside } = CASES[shape];
    const { out, summary } = await runCase({
      domain,
      physics,
      time: { end: 1e-9 },
      initial: { q: { formula: exact, spacing } },
      refine: { minLevel: 1, maxLevel: 1, regions: [{ ...region, minLevel: 2 }] },
      frames: { every: 1, format: ['netcdf', 'vtk'], level: 2 },
    });
    const frame = await new Output(out, summary).lastFrame('q');
    const errorsOf = (values) => {
      const pixels = pixelsOf({ ...frame, values });
      expect(pixels.filter(({ x, y, value }) => isInside(x, y) === Number.isNaN(value))).toEqual(
        [],
      );
      const inside = pixels.filter(({ x, y }) => isInside(x, y));
      const errors = inside.map(({ x, y, value }) => Math.abs(value - exact(x, y)));
      return { most: Math.max(...errors), mean: errors.reduce((a, b) => a + b) / errors.length };
    };
    // The nearest cell's value is ten times further off.
    expect(errorsOf(frame.values).mean).toBeLessThan(2e-3);
    expect(errorsOf(frame.values).most).toBeLessThan(0.03);

    const { overview, animation } = decodeData(readFileSync(join(out, 'report.data'))).contents;
    const { codes, mesh } = animation.pictures[0];
    const shown = Array.from(codes, (code) => (code ? animation.valueOfCode[code] : NaN));
    for (const values of [overview.largest, shown])
      expect(errorsOf(values).most).toBeLessThan(0.15);
    expect(animation.valueOfCode[1]).toBeGreaterThan(1);
    const [across, up] = Object.values(region);
    pixelsOf({ ...frame, values: mesh.levels }).forEach(({ x, y, value }) => {
      if (across[0] < x && x < across[1] && up[0] < y && y < up[1]) expect(value).toBe(2);
      if (x < 0 && y < 0 && isInside(x, y)) expect(value).toBe(1);
    });

    const points = pointsOf(join(out, 'frames/mesh_0000.vtu'));
    const radii = Array.from({ length: points.length / 3 }, (_, k) =>
      Math.hypot(...points.subarray(3 * k, 3 * k + 3)),
    );
    expect(Math.max(...radii)).toBeCloseTo(1, 14);
    expect(Math.min(...radii)).toBeCloseTo(shape === 'globe' ? 1 : 0, 14);
  },
);

test('a gauge beyond the disk is refused', async () => {
  const { domain, physics } = CASES.disk;
  const given = { domain, physics, time: { end: 1 }, gauges: [{ name: 'a', x: 0.9, y: 0.9 }] };
  await expect(prepare(given, {})).rejects.toThrow(/outside the disk/);
});
