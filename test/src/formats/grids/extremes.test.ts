/** Heights and depths beyond any on Earth. */
import { expect, test } from 'vitest';
import { prepare } from '#src/run/prepare';
import { expectRefusal, rasterFile } from '../../../support/grids';

const PLANE = [{ x: [0, 64000], y: [0, 64000] }, 1000];
const SPHERE = [{ lon: [0, 64], lat: [0, 64] }, 1];

/** The file is eight times finer than the mesh, so it is averaged. */
async function warningsOf([domain, step], height, options = {}) {
  const lattice = { columns: 65, rows: 65, x0: 0, y0: 0, dx: step, dy: step };
  const file = rasterFile(lattice, (x, y) => height(x / step, y / step), {
    geographic: 'lon' in domain,
  });
  const { plan } = await prepare(
    {
      domain: { ...domain, blocks: [1, 1], patch: 8 },
      time: { end: 1 },
      refine: { maxLevel: 0 },
      topography: { file, positive: 'up', ...options },
    },
    {},
  );
  return plan.warnings.filter((text) => text.includes('noData'));
}

const marked = (mark) => (i, j) => (i === 20 && j === 30 ? mark : -100 - i);

test.for([-999999, 32767, -32768, 9999, -9999])(
  'an undeclared %d is named, with its place',
  async (mark) => {
    const text = (place) => [
      expect.stringMatching(`holds ${mark} at \\(${place}\\).*\`noData: ${mark}\``),
    ];
    expect(await warningsOf(SPHERE, marked(mark))).toEqual(text('20, 30'));
    expect(await warningsOf(PLANE, marked(mark))).toEqual(text('20000, 30000'));
    expect(await warningsOf(SPHERE, marked(mark), { noData: mark })).toEqual([]);
  },
);

test('1e38 is refused', async () => {
  await expectRefusal(
    warningsOf(PLANE, marked(1e38)),
    /1e\+38 at \(20000, 30000\)[^]*`noData: 1e\+38`/,
  );
});

test('centimetres taken for metres are warned of on the sphere', async () => {
  expect(await warningsOf(SPHERE, (i) => -4e5 + 100 * i)).toEqual([
    expect.stringContaining('`units`'),
  ]);
});

test('a trench, and made-up depths on a plane, are not', async () => {
  expect(await warningsOf(SPHERE, (i) => -9999 + 100 * i)).toEqual([]);
  expect(await warningsOf(PLANE, (i) => -50000 + 2000 * i)).toEqual([]);
  expect(await warningsOf(PLANE, (i) => (i < 30 ? -20000 : -100))).toEqual([]);
});
