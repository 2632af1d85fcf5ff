import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { brick, emptyQuadrant, findNeighbour } from '#amr/forest/connectivity';
import { Forest } from '#amr/forest/forest';
import { checkForest } from '#amr/forest/check';
import { ADVECTION, integral, makeMesh, region, simulate, unitSquare } from '../support/mesh.js';

const SETTINGS = { seed: 2011, numRuns: 40 };
const parameters = { velocity: { x: 0, y: 0 }, spherical: false, jump: 1e9 };
const unit = fc.double({ min: 0, max: 0.999, noNaN: true });
const points = (deepest) =>
  fc.array(fc.tuple(fc.nat(5), fc.integer({ min: 0, max: deepest }), unit, unit), { maxLength: 5 });
const blocks = fc.tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 2 }));

/** Moves the mesh towards a forest refined at some points, as a regrid does. */
function refineAt(mesh, wanted) {
  const { connectivity } = mesh.geometry;
  for (let pass = 0; ; pass++) {
    const forest = new Forest(connectivity);
    for (const slot of mesh.leaves) {
      const leaf = mesh.storage.quadrant(slot);
      forest.refineTo(leaf, leaf.level - (pass === 0 ? 1 : 0));
    }
    for (const [block, level, u, v] of wanted) {
      const [x, y] = [u, v].map((at) => Math.floor(at * 2 ** level));
      forest.refineTo({ block: block % connectivity.blocks, level, x, y });
    }
    forest.balance();
    const { born, retired } = mesh.reshape(forest, mesh.leaves.length === 0);
    mesh.release(retired);
    if (born.length === 0) return;
  }
}

function checkInvariants(mesh) {
  const { storage, geometry, leaves } = mesh;
  checkForest(storage, geometry.connectivity, leaves);
  for (const slot of leaves) {
    const { x, y } = mesh.boxOf(slot);
    if (mesh.locate((x[0] + x[1]) / 2, (y[0] + y[1]) / 2) !== slot)
      throw new Error('a leaf is not at its own centre');
  }
  expect(mesh.levels.flatMap(({ slots }) => [...slots]).sort()).toEqual([...leaves].sort());
}

describe('under random refinement and coarsening', () => {
  test('leaves tile the forest in order, stay balanced, know their neighbours and keep their sum', async () => {
    const property = fc.asyncProperty(
      blocks,
      fc.boolean(),
      fc.boolean(),
      fc.array(points(7), { minLength: 2, maxLength: 4 }),
      async (size, wrapX, wrapY, rounds) => {
        const boundaries = [wrapX, wrapX, wrapY, wrapY].map((wraps) =>
          wraps ? 'periodic' : 'wall',
        );
        const state = (x, y) => [2 + Math.sin(9 * x) * Math.cos(5 * y)];
        const { mesh, cells } = await makeMesh({
          solverUrl: ADVECTION,
          parameters,
          state,
          domain: unitSquare('', { blocks: size, boundaries }),
        });
        const sums = rounds.map((wanted) => {
          refineAt(mesh, wanted);
          checkInvariants(mesh);
          return integral(cells(), ({ q }) => q);
        });
        for (const sum of sums) expect(sum).toBeCloseTo(sums[0], 11);
      },
    );
    await fc.assert(property, SETTINGS);
  });

  test('every ghost cell of a linear field is exact, corners included', async () => {
    const slope = fc.integer({ min: -9, max: 9 });
    const property = fc.asyncProperty(
      blocks,
      fc.constantFrom(8, 16),
      points(5),
      slope,
      slope,
      async (size, patch, wanted, a, b) => {
        const field = (x, y) => 1 + a * x + b * y;
        const domain = unitSquare('open', { blocks: size, patch });
        const { mesh, cells } = await makeMesh({
          solverUrl: ADVECTION,
          parameters,
          domain,
          state: (x, y) => [field(x, y)],
        });
        refineAt(mesh, wanted);
        mesh.run('fillGhosts', mesh.leaves);
        // An open side repeats its last cell, so the field is not linear in the coarse cell next to one.
        const isInside = ({ x, y, level }) =>
          Math.min(x, 1 - x) > 2 * mesh.geometry.dx(level) &&
          Math.min(y, 1 - y) > 2 * mesh.geometry.dy(level);
        const errors = cells(2)
          .filter(isInside)
          .map(({ x, y, q }) => Math.abs(q - field(x, y)));
        expect(errors.reduce((most, error) => Math.max(most, error))).toBeLessThan(1e-13);
      },
    );
    await fc.assert(property, SETTINGS);
  });
});

test('ghosts from a coarser level are linear in time between its two states', async () => {
  const { mesh, cells } = await makeMesh({
    solverUrl: ADVECTION,
    parameters,
    domain: unitSquare('open'),
    state: (x, y) => [x + 2 * y],
  });
  refineAt(mesh, [
    [0, 2, 0.1, 0.1],
    [0, 2, 0.9, 0.1],
    [0, 2, 0.1, 0.9],
    [0, 2, 0.9, 0.9],
    [0, 3, 0.3, 0.3],
  ]);
  const { storage } = mesh;
  // The field rises by 8 in the coarse step, and the fine level is a quarter of the way through it.
  for (const { slot, i, j, level, q } of cells()) {
    const cell = j * storage.layout.stride + i;
    storage.words[storage.olderState(slot) + cell] = q;
    storage.words[storage.state(slot) + cell] = q + (level === 2 ? 8 : 2);
  }
  const step = { dt: 0, blend: 0.25, isFirst: false, isRetake: false, stage: 0, from: 0, to: 0 };
  mesh.run('step', mesh.levels[3].slots, step);
  const fine = cells(2).filter(({ level }) => level === 3);
  expect(fine).toHaveLength(4 * 12 * 12);
  for (const { x, y, q } of fine) expect(q).toBeCloseTo(x + 2 * y + 2, 13);
});

test('24 levels work, in a far corner of the last block', async () => {
  const { mesh, cells } = await simulate({
    solverUrl: ADVECTION,
    parameters,
    domain: unitSquare('wall', { blocks: [3, 2] }),
    state: (x, y) => [x + y],
    levels: { regions: [region([0.9, 0.9 + 1e-9], [0.7, 0.7 + 1e-9], 24)] },
  });
  expect(mesh.levels).toHaveLength(25);
  checkInvariants(mesh);
  mesh.run('fillGhosts', mesh.leaves);
  for (const { x, y, q } of cells(2).filter(({ level }) => level > 20))
    expect(q).toBeCloseTo(x + y, 14);
});

test('the check finds a gap, a wrong order and a wrong neighbour', async () => {
  const { mesh } = await makeMesh({
    solverUrl: ADVECTION,
    parameters,
    domain: unitSquare('open'),
    state: () => [0],
  });
  const { storage, geometry } = mesh;
  const check = (leaves) => () => checkForest(storage, geometry.connectivity, leaves);
  const forest = new Forest(geometry.connectivity);
  forest.refineTo({ block: 0, level: 3, x: 3, y: 3 });
  forest.balance();
  mesh.reshape(forest, true);
  expect(check(mesh.leaves)).not.toThrow();
  expect(check(mesh.leaves.slice(0, -1))).toThrow(/do not cover/);
  expect(check(mesh.leaves.toReversed())).toThrow(/Morton order/);
  storage.neighbours[18 * mesh.leaves[0] + 10] = mesh.leaves.at(-1);
  expect(check(mesh.leaves)).toThrow(/wrong neighbour towards \(1, 0\)/);
});

test('a mesh that outgrows its memory says so', async () => {
  const setup = {
    solverUrl: ADVECTION,
    parameters,
    domain: unitSquare('wall'),
    state: () => [0],
    pages: 64,
  };
  await expect(simulate({ ...setup, levels: { minLevel: 12 } })).rejects.toThrow(
    /more than \d+ patches/,
  );
});

describe('connectivity', () => {
  test('a brick wraps only where it is periodic', () => {
    const out = emptyQuadrant();
    const corner = { block: 0, level: 2, x: 0, y: 0 };
    expect(findNeighbour(brick(3, 2, true, false), corner, -1, -1, out)).toBe(-1);
    expect(findNeighbour(brick(3, 2, true, true), corner, -1, -1, out)).toBeGreaterThanOrEqual(0);
    expect(out).toEqual({ block: 5, level: 2, x: 3, y: 3 });
  });

  test('a face glued with a turn leads there and back', () => {
    // Block 0's east face meets block 1's south face.
    const links = [
      undefined,
      { block: 1, turns: 1 },
      undefined,
      undefined,
      undefined,
      undefined,
      { block: 0, turns: 3 },
      undefined,
    ];
    const [there, back] = [emptyQuadrant(), emptyQuadrant()];
    for (let y = 0; y < 8; y++) {
      const from = { block: 0, level: 3, x: 7, y };
      findNeighbour({ blocks: 2, links }, from, 1, 0, there);
      expect(there).toEqual({ block: 1, level: 3, x: 7 - y, y: 0 });
      findNeighbour({ blocks: 2, links }, there, 0, -1, back);
      expect(back).toEqual(from);
    }
  });
});
