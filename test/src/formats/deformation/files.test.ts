import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rangeOf, readDeformation } from '#src/formats/deformation/read';
import { writeDeformation } from '#src/formats/deformation/write';
import { describeFile } from '#src/formats/describe';
import type { Deformation } from '#src/grids/grid';
import { needShared, scratchFolder } from '../../../support/needs.js';
import { saved, SAVINGS, TABLE_SAVINGS } from '../text/files.js';

const MOVING: Deformation = {
  ...{ columns: 3, rows: 2, x0: -10.5, y0: 20, dx: 0.5, dy: 0.25, times: [1, 3.5] },
  snapshots: [Float64Array.of(0, 0.5, 1, 1.5, 2, -2.5), Float64Array.of(1, 2, 3, 4, 5, -6.5)],
};
const TYPE_3 = `3 mx\n2 my\n2 mt\n-10.5 xlower\n20 ylower\n1 t0\n0.5 dx\n0.25 dy\n2.5 dt
1.5 2 -2.5\n0 0.5 1\n4 5 -6.5\n1 2 3\n`;
const TYPE_1 = MOVING.snapshots
  .flatMap((values, k) =>
    [3, 4, 5, 0, 1, 2].map((node) => [
      MOVING.times[k],
      -10.5 + (node % 3) / 2,
      node < 3 ? 20 : 20.25,
      values[node],
    ]),
  )
  .map((row) => `${row}\n`)
  .join('');

const plain = (deformation: Deformation): object => ({
  ...deformation,
  snapshots: deformation.snapshots.map((values) => [...values]),
});

describe.each([
  ['dtopo3', TYPE_3, SAVINGS],
  ['dtopo1', TYPE_1, TABLE_SAVINGS],
])('a %s file', (format, text, savings) => {
  test.each(Object.entries(savings))('survives %s', async (_, save) => {
    expect(plain(await readDeformation(saved(save(text))))).toMatchObject({
      ...plain(MOVING),
      format,
    });
  });
});

test.each([
  ['a huge promise', TYPE_3.replace('3 mx', '3000000000 mx'), /:1: the header promises/],
  ['too few values', TYPE_3.replace('1 2 3\n', ''), /holds 9/],
  ['too many values', `${TYPE_3}7\n`, /holds more/],
  ['a negative spacing', TYPE_3.replace('0.25 dy', '-1 dy'), /:8: dy is -1/],
  ['a lost row', TYPE_1.replace('3.5,-10,20,2\n', ''), /t = 3.5 lacks 1 point/],
  ['uneven nodes', TYPE_1.replaceAll('-9.5', '-9'), /not on the even grid/],
])('refuses %s', async (_, text, message) => {
  await expect(readDeformation(saved(text))).rejects.toThrow(message);
});

test('any grid serves, with gaps as no movement', async () => {
  const text =
    'ncols 2\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 1\nnodata_value -9\n1 -9\n3 4\n';
  const read = await readDeformation(saved(text), { times: [60] });
  expect(plain(read)).toMatchObject({ times: [60], snapshots: [[3, 4, 1, 0]] });
  expect(read.warnings.join()).toMatch('1 missing');
});

describe('writing', () => {
  test.each(['moved.nc', 'moved.tt3'])('%s keeps every time', async (name) => {
    const file = join(scratchFolder(), name);
    expect(await writeDeformation(file, MOVING, { geographic: true })).toEqual([]);
    expect(plain(await readDeformation(file))).toMatchObject(plain(MOVING));
    const described = await describeFile(file, {}, [350, 20]);
    expect(described).toMatchObject({ kind: 'deformation', min: -6.5, max: 5, value: 2 });
  });

  test.each(['still.nc', 'still.tif'])('%s holds an instant displacement', async (name) => {
    const file = join(scratchFolder(), name);
    const still = { ...MOVING, times: [0], snapshots: [MOVING.snapshots[1]] };
    await writeDeformation(file, still, { geographic: true });
    expect(plain(await readDeformation(file, { geographic: true }))).toMatchObject(plain(still));
  });

  test('says what a format cannot hold', async () => {
    const write = (name: string, deformation = MOVING): Promise<string[]> =>
      writeDeformation(join(scratchFolder(), name), deformation, { geographic: true });
    const uneven = { ...MOVING, times: [0, 1, 5], snapshots: Array(3).fill(MOVING.snapshots[0]) };
    expect((await write('a.tif')).join()).toMatch('only the final');
    await expect(write('a.tt3', uneven)).rejects.toThrow('uneven times');
    await expect(write('a.png')).rejects.toThrow('.nc');
    await expect(write('absent/a.nc')).rejects.toThrow('cannot be written');
  });
});

test("reads Okushiri's GeoTIFF and Chile's type 1", async (context) => {
  const [min, max] = rangeOf(
    await readDeformation(needShared(context, 'data/nthmp/okushiri/HNO1993.tif')),
  );
  expect([min.toFixed(2), max.toFixed(2)]).toEqual(['-1.12', '4.88']);
  const one = await readDeformation(needShared(context, 'data/chile2010/usgs100227.tt1.gz'));
  const three = await readDeformation(needShared(context, 'data/chile2010/dtopo_usgs100227.tt3'));
  const gaps = [...one.snapshots[1]].map((value, k) => Math.abs(value - three.snapshots[0][k]));
  expect(one.times).toEqual([0, 1]);
  expect(Math.max(...gaps)).toBeCloseTo(0.23, 2);
});

test('asks for the times of a file that repeats one', async (context) => {
  const file = needShared(context, 'data/formats/dtopo/dtopo3.tt1');
  await expect(readDeformation(file)).rejects.toThrow(/0, 0.5, 0.5\n.*`times`/);
  const { snapshots } = await readDeformation(file, { times: [0, 0.5, 1] });
  expect(snapshots.map((values) => values[0])).toEqual([0, 2, 0]);
});
