import { expect, test } from 'vitest';
import { prepare } from '#src/run/prepare';
import { Output, pixelsOf } from '../../dist/validation/output.js';
import { angleFrom, CORNER, islandAt, RADIUS } from '../support/globe.js';
import { runCase } from '../support/runs.js';

const GLOBE = { shape: 'globe', patch: 8 };
const expectNear = (value, wanted, share) =>
  expect(Math.abs(value / wanted - 1), `${value} against ${wanted}`).toBeLessThan(share);

test('a hump on a corner of the cube spreads alike along seams and across blocks', async () => {
  const [far, north] = [40, (CORNER.lat * Math.PI) / 180];
  const bearings = [0, 60, 100, 180, 250];
  const gauges = bearings.map((bearing) => {
    const [d, b] = [far, bearing].map((degrees) => (degrees * Math.PI) / 180);
    const lat = Math.asin(
      Math.sin(north) * Math.cos(d) + Math.cos(north) * Math.sin(d) * Math.cos(b),
    );
    const east = Math.asin((Math.sin(b) * Math.sin(d)) / Math.cos(lat));
    // The great circle's direction there, east and north.
    const heading = [
      Math.sin(b) * Math.cos(north),
      Math.cos(north) * Math.cos(d) * Math.cos(b) - Math.sin(north) * Math.sin(d),
    ].map((part) => part / Math.cos(lat));
    return { lon: CORNER.lon + (east * 180) / Math.PI, lat: (lat * 180) / Math.PI, heading };
  });
  const hump = (x, y) => 0.1 * Math.exp(-((angleFrom(CORNER, x, y) / 12) ** 2));
  const { summary, gauge, out } = await runCase({
    domain: GLOBE,
    time: { end: 480 },
    physics: { earthRadius: RADIUS },
    topography: -100,
    initial: { surface: { formula: hump, spacing: 2 } },
    refine: { minLevel: 1, maxLevel: 3, waveHeight: 0.002 },
    gauges: gauges.map(({ lon, lat }, k) => ({ name: `${k}`, lon, lat })),
    frames: { every: 480 },
  });
  const frame = {};
  for (const name of ['eta', 'u', 'v'])
    frame[name] = pixelsOf(await new Output(out, summary).lastFrame(name));
  gauges.forEach(({ lon, lat, heading }, k) => {
    expectNear(summary.gauges[k].maxEta, summary.gauges[0].maxEta, 0.02);
    const { u, v } = gauge(k).find(({ time }) => time === summary.gauges[k].timeOfMax);
    [u, v].forEach((part, axis) => expect(part / Math.hypot(u, v)).toBeCloseTo(heading[axis], 1));
    const last = gauge(k).at(-1);
    const pixel = frame.eta.findIndex(({ x, y }) => angleFrom({ lon, lat }, x, y) < 1);
    for (const name of ['eta', 'u', 'v'])
      expect(Math.abs(frame[name][pixel].value - last[name])).toBeLessThan(
        name === 'eta' ? 3e-3 : 1e-3,
      );
  });
  const { initial, final, displaced } = summary.volume;
  expect(Math.abs(final - initial) / displaced).toBeLessThan(1e-12);
});

test('an island on a corner of the cube floods as it does on a rectangle', async () => {
  const given = islandAt(CORNER);
  const domain = { lon: [90, 180], lat: [-20, 70], blocks: [1, 1], patch: 8 };
  const [own, other] = [await runCase(given), await runCase({ ...given, domain })];
  const [a, b] = [own.summary, other.summary];
  expect(a.maxima.island.refinedAt).not.toBeNull();
  expectNear(a.gauges.shore.maxEta, b.gauges.shore.maxEta, 0.05);
  expectNear(a.maxima.island.maxRunup, b.maxima.island.maxRunup, 0.15);
  expectNear(a.maxima.island.floodedArea, b.maxima.island.floodedArea, 0.15);
  for (const cause of ['drying', 'unexplained'])
    expect(Math.abs(a.volume[cause]) / a.volume.displaced).toBeLessThan(1e-9);
  const [eta, depth, bed] = await Promise.all(
    ['max_eta', 'max_depth', 'bed_final'].map((name) => own.pixels('island', name)),
  );
  const misfits = eta.map(({ value }, k) => Math.abs(value - depth[k].value - bed[k].value) || 0);
  expect(Math.max(...misfits)).toBeLessThan(1e-5);
});

test('a source and a flood map across the date line give what they give at Greenwich', async () => {
  const [a, b] = [
    await runCase(islandAt({ lon: 178.5, lat: 10 }, 3)),
    await runCase(islandAt({ lon: -1.5, lat: 10 }, 3)),
  ].map(({ summary }) => summary);
  expect(a.warnings).toEqual(b.warnings);
  expectNear(a.volume.displaced, b.volume.displaced, 1e-6);
  for (const name of ['maxRunup', 'floodedArea'])
    expectNear(a.maxima.island[name], b.maxima.island[name], 1e-3);
});

test("a stream slows by Manning's law, with n from a band of elevation", async () => {
  const [n, depth, speed, end] = [0.03, 2, 1, 200];
  const { gauge } = await runCase({
    domain: GLOBE,
    time: { end, cfl: 0.1 },
    physics: { earthRadius: RADIUS, manning: [{ below: -1, n }, { n: 0.5 }] },
    topography: -depth,
    initial: { u: { formula: (_, y) => speed * Math.cos((y * Math.PI) / 180), spacing: 2 } },
    refine: { minLevel: 1, maxLevel: 1 },
    gauges: [{ name: 'equator', lon: 70, lat: 0 }],
  });
  const exact = speed / (1 + (9.81 * n * n * speed * end) / depth ** (4 / 3));
  expectNear(gauge('equator').at(-1).u, exact, 0.01);
});

test.for([
  [{ frames: { every: 1, format: 'geoclaw' } }, /frames.format.*rectangles/s],
  [{ output: { geoclaw: true } }, /output.geoclaw.*rectangles/s],
  [{ refine: { onlyReachable: true } }, /onlyReachable.*globe/s],
  [{ physics: { equations: 'sgn' } }, /sgn does not run on the globe/],
  [{ physics: { earthRadius: 6371 } }, /kilometres/],
  [{ physics: { parameters: { spinAxis: [0, 1, 1] } } }, /length 1/],
  [{ initial: { u: { formula: () => 1, spacing: 1, x: [170, 190] } } }, /must lie within/],
  [{ domain: { shape: 'disk', radius: 1 } }, /does not run on a disk/],
])('%j is refused', async ([changes, message]) => {
  const given = { domain: GLOBE, time: { end: 1 }, topography: -5, ...changes };
  await expect(prepare(given, {})).rejects.toThrow(message);
});
