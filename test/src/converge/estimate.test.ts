import { expect, test } from 'vitest';
import { estimate } from '#src/converge/estimate';
import { meshesOf } from '#src/converge/meshes';
import { settingsFor } from '#src/converge/settings';
import { PLAIN_COMPARISON } from '#src/model/comparison';
import { prepare } from '#src/run/prepare';
import { TANK } from '../../support/cases.js';

const judge = (values, sizes = [4, 2, 1], cells = sizes) =>
  estimate(
    values.map((value, k) => ({ value, cell: cells[k] })),
    sizes,
    'm',
  );

test.for([0.6, 1, 2, 3, 4])(
  'errors of order %s give that order, and the error within 3 times',
  (order) => {
    for (const sizes of [
      [4, 2, 1],
      [3.6, 2, 1],
    ]) {
      const found = judge(
        sizes.map((size) => 5 - 1e-3 * size ** order),
        sizes,
      );
      expect(found).toMatchObject({ verdict: 'converging', order: expect.closeTo(order, 4) });
      expect(Math.abs(Math.log(found.error / 1e-3))).toBeLessThan(Math.log(3));
    }
  },
);

test.for([
  ['diverging', [4.9, 5.9, 8.4]],
  ['diverging', [0, 0, 3]],
  ['oscillating', [1, 1.3, 1.29]],
  ['order out of range', [1, 1.1, 1.19]],
  ['order out of range', [1, 2, 2.001]],
  ['order out of range', [1, 2, 2]],
])('%s: %s has no error smaller than its spread', ([verdict, values]) => {
  const found = judge(values);
  expect(found).toMatchObject({ verdict, converged: false });
  expect(found.error).toBeGreaterThanOrEqual(Math.max(...values) - Math.min(...values));
});

test('agreement counts only between different cells, and a gap gives no estimate', () => {
  expect(judge([1, 1.002, 1.001])).toMatchObject({ verdict: 'settled', converged: true });
  const unknown = { converged: false, error: null };
  expect(judge([1, 1.002, 1.001], [4, 2, 1], [4, 4, 4])).toMatchObject({
    ...unknown,
    verdict: 'same cells',
  });
  expect(judge([null, 1, 1])).toMatchObject({ ...unknown, verdict: 'missing' });
  expect(judge([0.3, 0.7, 0.9])).toMatchObject({ verdict: 'too coarse', converged: false });
});

/** The sizes of the cells at every limit of a case. */
function cellsOf({ plan: { levels, maxima }, geometry }) {
  const limits = [levels, ...levels.regions].flatMap(({ minLevel, maxLevel }) => [
    minLevel,
    maxLevel,
  ]);
  return [...limits, ...maxima.map(({ cells }) => cells.level)].flatMap((level) => [
    geometry.dx(level),
    geometry.dy(level),
  ]);
}

const square = { x: [0, 64], y: [0, 64] };
const fine = {
  regions: [
    { x: [8, 16], y: [-8, 16], resolution: '0.1m', until: 0.5 },
    {
      polygon: [
        [30, 30],
        [50, 30],
        [40, 50],
      ],
      maxLevel: 5,
    },
  ],
};
const maxima = [{ name: 'fine', x: [0, 8], y: [0, 8], resolution: '5cm' }, { name: 'all' }];

test.for([
  ['default limits', { domain: square }],
  ['level 0', { domain: square, refine: { maxLevel: 0, buffer: 12 } }],
  ['regions and grids', { domain: square, refine: { resolution: '1m', ...fine }, maxima }],
  [
    'small patches',
    { domain: { ...square, patch: 8 }, refine: { minLevel: 2, maxLevel: 3, ...fine }, maxima },
  ],
  ['many blocks', { domain: { ...square, patch: 16, blocks: [4, 2] }, refine: { maxLevel: 1 } }],
  [
    'the globe',
    {
      domain: 'globe',
      refine: { maxLevel: 1, regions: [{ lon: [170, -170], lat: [0, 9], minLevel: 3 }] },
    },
  ],
])('every limit coarsens together: %s', async ([, changes]) => {
  const given = { ...TANK, ...changes };
  const own = await prepare(given, {});
  const meshes = meshesOf(own.plan.domain, own.plan.levels);
  expect(meshes.map(({ ratio }) => ratio)).toEqual([4, 2, 1]);
  for (const mesh of meshes) {
    const coarse = await prepare(given, { set: settingsFor(mesh, own.plan, own.model.comparison) });
    expect(cellsOf(coarse)).toEqual(cellsOf(own).map((size) => mesh.ratio * size));
  }
});

test('thresholds on jumps and details grow with the cells', () => {
  expect(PLAIN_COMPARISON.thresholds({}, 4)).toEqual({ error: 0.04 });
  expect(PLAIN_COMPARISON.thresholds({ wavelet: 1 }, 4)).toEqual({ wavelet: 16 });
});
