import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { floodGeoJson } from '#src/tsunami/inundation/flood-outline';
import { outlineOf } from '#src/grids/outline';
import { needProgram, scratchFolder } from '../../support/needs';
import { beach, island, output, runInto } from './cases';

/** Positive if anticlockwise. */
const areaOf = (ring) =>
  ring.slice(1).reduce((sum, [x, y], k) => sum + (ring[k][0] * y - x * ring[k][1]) / 2, 0);
const totalArea = (rings) => rings.reduce((sum, ring) => sum + areaOf(ring), 0);
const ringsIn = (text) => JSON.parse(text).features.flatMap(({ geometry }) => geometry.coordinates);

function countInvalid(file) {
  const query = `select count(*) as invalid from "${/(\w+)\.geojson$/.exec(file)[1]}" where st_isvalid(geometry) is not 1`;
  const printed = output('ogrinfo', ['-q', '-dialect', 'sqlite', '-sql', query, file]);
  return Number(/invalid \(\w+\) = (\d+)/.exec(printed)[1]);
}

test('outlines enclose their pixels, wind as RFC 7946 asks, and never touch themselves', () => {
  const masks = fc.array(fc.integer({ min: 0, max: 2 }), { minLength: 56, maxLength: 56 });
  fc.assert(
    fc.property(masks, (mask) => {
      const polygons = outlineOf(8, 7, (i, j) => mask[8 * j + i] > 0);
      expect(totalArea(polygons.flat())).toBe(mask.filter(Boolean).length);
      for (const rings of polygons) {
        expect(rings.map((ring) => areaOf(ring) > 0)).toEqual(rings.map((_, k) => k === 0));
        for (const ring of rings) expect(new Set(ring.map(String)).size).toBe(ring.length - 1);
      }
    }),
  );
});

test('a tangled outline across the date line is cut there, and valid for GDAL', (context) => {
  needProgram(context, 'ogrinfo');
  const mask = fc.sample(fc.noBias(fc.nat(99)), { numRuns: 3600, seed: 1 }).map((n) => n < 62);
  const lattice = { columns: 60, rows: 60, x0: 177.03, y0: 10, dx: 0.1, dy: 0.1 };
  const text = [...floodGeoJson('a "b"', lattice, true, (pixel) => mask[pixel])].join('');
  const rings = ringsIn(text);
  expect(rings.filter((ring) => areaOf(ring) < 0).length).toBeGreaterThan(10);
  expect(totalArea(rings)).toBeCloseTo(0.01 * mask.filter(Boolean).length, 6);
  const longitudes = rings.flat().map(([lon]) => lon);
  expect([Math.min(...longitudes), Math.max(...longitudes)]).toEqual([-180, 180]);
  const file = join(scratchFolder(), 'tangle.geojson');
  writeFileSync(file, text);
  expect(countInvalid(file)).toBe(0);
});

test("the outline of a run has the summary's flooded area", async () => {
  const out = scratchFolder();
  const { floodedArea } = (await runInto(out, beach())).maxima.town;
  expect(floodedArea).toBeGreaterThan(1e4);
  const rings = ringsIn(readFileSync(join(out, 'maxima/town_flood.geojson'), 'utf8'));
  expect(totalArea(rings)).toBeCloseTo(floodedArea, 3);
});

test('GDAL places the maxima and the frames of a run on the date line', async (context) => {
  needProgram(context, 'gdalinfo');
  const out = scratchFolder();
  await runInto(out, island({ frames: { every: '10min' } }));
  const stem = join(out, 'maxima/island');
  const beds = [
    `${stem}_bed_initial.tif`,
    `NETCDF:"${stem}.nc":bed_initial`,
    `NETCDF:"${out}/frames/frames.nc":bed`,
  ];
  const values = beds.map((raster) => {
    expect(output('gdalsrsinfo', ['-o', 'epsg', raster])).toContain('EPSG:4326');
    return parseFloat(
      output('gdallocationinfo', ['-valonly', '-geoloc', raster, '179.95', '-17.1']),
    );
  });
  const expected = island().topography.formula(179.95, -17.1);
  expect(values[1]).toBe(values[0]);
  for (const value of values) expect(Math.abs(value - expected)).toBeLessThan(3);
  const sides = ringsIn(readFileSync(`${stem}_flood.geojson`, 'utf8')).map(([[lon]]) =>
    Math.sign(lon),
  );
  expect(new Set(sides)).toEqual(new Set([1, -1]));
  expect(countInvalid(`${stem}_flood.geojson`)).toBe(0);
});
