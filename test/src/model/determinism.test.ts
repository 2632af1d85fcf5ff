import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tohokuCase } from '#src/case/tohoku';
import { needProgram } from '../../support/needs.js';
import { runCase } from '../../support/runs.js';

/** Real coasts, an earthquake, friction, rotation, moving refinement and an inundation grid. */
const coast = {
  ...tohokuCase(),
  domain: { lon: [139, 147], lat: [34, 42], patch: 16 },
  time: { end: '35min' },
  physics: { coriolis: true },
  source: { ...tohokuCase().source, spacing: '6arcmin' },
  refine: { maxLevel: 2, waveHeight: 0.3 },
  gauges: [{ name: 'bay', lon: 141.2, lat: 38.1 }],
  maxima: [
    { name: 'coast', lon: [141.5, 142.1], lat: [38.8, 39.4], level: 4 },
    { name: 'all', level: 1 },
  ],
};

async function fingerprint(options) {
  const { summary, out } = await runCase(coast, options);
  const { checksum, cellUpdates, volume, gauges, maxima, timeStep } = summary;
  const files = ['gauges/bay.csv', 'maxima/coast.nc', 'maxima/all.nc'].map((file) =>
    readFileSync(join(out, file), 'base64'),
  );
  expect(summary).toMatchObject(options);
  expect(maxima.coast.floodedArea).toBeGreaterThan(0);
  return { checksum, cellUpdates, volume, gauges, maxima, timeStep, files };
}

let reference;

test.for([
  ['wasm', 2],
  ['wasm', 5],
  ['js', 2],
  ['native', 1],
  ['native', 3],
])(
  '%s on %s threads gives the same bits and files as wasm on one',
  async ([backend, threads], context) => {
    if (backend === 'native') needProgram(context, 'cc');
    reference ??= await fingerprint({ backend: 'wasm', threads: 1 });
    expect(await fingerprint({ backend, threads })).toEqual(reference);
  },
);

test('on one uniform level, the answer does not depend on the patch size', async () => {
  const results = [];
  for (const [patch, level] of [
    [8, 3],
    [16, 2],
    [32, 1],
    [64, 0],
  ]) {
    const { summary, gauge } = await runCase({
      ...coast,
      domain: { ...coast.domain, patch },
      refine: { minLevel: level, maxLevel: level },
      maxima: [],
    });
    results.push([summary.checksum, gauge('bay').map(({ time, eta }) => [time, eta.toFixed(12)])]);
  }
  for (const result of results.slice(1)) expect(result).toEqual(results[0]);
});

test('the checksum notices a change in the last digits', async () => {
  const checksums = [];
  for (const gravity of [9.81, 9.81 + 1e-14]) {
    const { summary } = await runCase({
      ...coast,
      time: { end: 60 },
      physics: { gravity },
      maxima: [],
    });
    checksums.push(summary.checksum);
  }
  expect(checksums[0]).not.toBe(checksums[1]);
});
