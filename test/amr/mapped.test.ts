import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { childOf, emptyQuadrant, findNeighbour } from '#amr/forest/connectivity';
import { Forest } from '#amr/forest/forest';
import { Geometry } from '#amr/geometry/geometry';
import { dot, minus } from '#amr/api/vectors';
import { checkForest } from '#amr/forest/check';
import { cornersOf } from '#amr/geometry/mapping';
import { DIRECTION_X, DIRECTION_Y } from '#amr/forest/neighbours';
import { eachPlace } from '#amr/geometry/places';
import { COARSER, FINER, OUTSIDE, SAME } from '#amr/patch/storage';
import { demFile } from '../support/cases.js';
import { angleFrom, CORNER, islandAt } from '../support/globe.js';
import * as long from '../support/long-runs.js';
import { makeMesh } from '../support/mesh.js';
import { needProgram, root, scratchFolder } from '../support/needs.js';

const SETTINGS = { seed: 2008, numRuns: 100 };
const DOMAINS = {
  globe: {
    ...{ x: [-180, 180], y: [-90, 90], radius: 1, blocks: [4, 2] },
    boundaries: ['periodic', 'periodic', 'open', 'open'],
  },
  disk: { x: [-1, 1], y: [-1, 1], blocks: [3, 3], boundaries: ['open', 'open', 'open', 'open'] },
};
const TRACER = pathToFileURL(join(root, 'dist/solvers/replicated-advection/index.js')).href;

const distance = (a, b) => Math.sqrt(dot(minus(a, b), minus(a, b)));
const sum = (values) => values.reduce((total, value) => total + value, 0);
/** Often at an end, where the seams are. */
const share = fc.oneof(fc.constantFrom(0, 0.999), fc.double({ min: 0, max: 0.999, noNaN: true }));

describe.for(['globe', 'disk'])('the %s', (shape) => {
  const domain = { ...DOMAINS[shape], shape, patch: 8 };
  const geometry = new Geometry(domain);
  const { mapping, connectivity } = geometry;
  const quadrants = (least, most) =>
    fc
      .tuple(fc.nat(connectivity.blocks - 1), fc.integer({ min: least, max: most }), share, share)
      .map(([block, level, u, v]) => {
        const [x, y] = [u, v].map((at) => Math.floor(at * 2 ** level));
        return { block, level, x, y };
      });
  const sharedCorners = (a, b) =>
    cornersOf(mapping, a).filter((own) =>
      cornersOf(mapping, b).some((other) => distance(own, other) < 1e-14),
    ).length;
  const areaOf = (quadrant) => {
    const side = 2 ** -quadrant.level;
    const centre = { ...quadrant, u: (quadrant.x + 0.5) * side, v: (quadrant.y + 0.5) * side };
    return mapping.area(cornersOf(mapping, quadrant), centre, side);
  };

  test('neighbours touch, and find each other under their turns', () => {
    const property = fc.property(quadrants(0, 20), (quadrant) => {
      for (const direction of [0, 1, 2, 3, 5, 6, 7, 8]) {
        let [dx, dy] = [DIRECTION_X[direction], DIRECTION_Y[direction]];
        const [other, back] = [emptyQuadrant(), emptyQuadrant()];
        const turns = findNeighbour(connectivity, quadrant, dx, dy, other);
        if (turns < 0) {
          if (shape === 'globe') expect(dx * dy).not.toBe(0);
          continue;
        }
        expect(sharedCorners(quadrant, other)).toBe(dx * dy === 0 ? 2 : 1);
        for (let turn = 0; turn < turns; turn++) [dx, dy] = [-dy, dx];
        expect((findNeighbour(connectivity, other, -dx, -dy, back) + turns) % 4).toBe(0);
        expect(back).toEqual(quadrant);
      }
    });
    fc.assert(property, SETTINGS);
  });

  test("children's areas and faces add up to their parent's, and all cells to the whole", () => {
    const property = fc.property(quadrants(3, 16), (parent) => {
      const children = [0, 1, 2, 3].map((k) => childOf(parent, k));
      expect(sum(children.map(areaOf)) / areaOf(parent)).toBeCloseTo(1, 9);
      for (const [from, to] of [
        [0, 1],
        [2, 0],
        [1, 3],
        [2, 3],
      ]) {
        const [whole, ...halves] = [parent, children[from], children[to]].map((quadrant) => {
          const corners = cornersOf(mapping, quadrant);
          return mapping.face(corners[from], corners[to]);
        });
        for (const axis of ['x', 'y', 'z']) {
          const through = ({ length, normal }) => (length / whole.length) * normal[axis];
          expect(sum(halves.map(through))).toBeCloseTo(through(whole), 9);
        }
      }
    });
    fc.assert(property, SETTINGS);
    let whole = 0;
    for (let block = 0; block < connectivity.blocks; block++)
      eachPlace(
        geometry,
        { block, level: 0, x: 0, y: 0 },
        false,
        (_, __, at) => (whole += at.area),
      );
    expect(whole).toBeCloseTo(shape === 'globe' ? 4 * Math.PI : Math.PI, 12);
  });

  test("locate inverts point, and a quadrant's bounds hold it", () => {
    const within = fc.double({ min: 0.001, max: 0.999, noNaN: true });
    const property = fc.property(quadrants(0, 12), within, within, (quadrant, a, b) => {
      const { block, level, x, y } = quadrant;
      const [u, v] = [(x + a) / 2 ** level, (y + b) / 2 ** level];
      const place = mapping.coordinates(mapping.point(block, u, v));
      const found = geometry.locate(...place);
      expect(found.block).toBe(block);
      expect(Math.hypot(found.u - u, found.v - v)).toBeLessThan(1e-13);
      const bounds = geometry.boundsOf(quadrant);
      [bounds.x, bounds.y].forEach(([low, high], axis) =>
        expect(Math.max(low - place[axis], place[axis] - high)).toBeLessThan(1e-12),
      );
    });
    fc.assert(property, SETTINGS);
  });

  /** A mesh that can be moved to any forest, with a smooth function of space on it. */
  async function smoothMesh(patch) {
    const smooth = ({ x, y, z }) => 2 + x + Math.sin(2 * y) - x * z;
    const { mesh } = await makeMesh({
      solverUrl: TRACER,
      parameters: { velocity: { x: 0, y: 0 }, spherical: false, jump: 1e9 },
      domain: { ...domain, patch },
      state: () => [0],
    });
    const { storage } = mesh;
    const eachCell = (withGhosts, visit) => {
      for (const slot of mesh.leaves) {
        eachPlace(mesh.geometry, storage.quadrant(slot), withGhosts, (i, j, { area }, centre) => {
          const at = storage.state(slot) + j * storage.layout.stride + i;
          visit({ slot, i, j, at, area, exact: smooth(centre) });
        });
      }
    };
    const moveTo = (wanted) => {
      for (let born = [0]; born.length > 0;) {
        const forest = new Forest(connectivity);
        for (const slot of mesh.leaves) {
          const leaf = storage.quadrant(slot);
          forest.refineTo(leaf, leaf.level - 1);
        }
        for (const quadrant of wanted) forest.refineTo(quadrant);
        forest.balance();
        const change = mesh.reshape(forest, mesh.leaves.length === 0);
        mesh.release(change.retired);
        born = change.born;
      }
    };
    const paint = () => eachCell(false, ({ at, exact }) => (storage.words[at] = exact));
    return { mesh, storage, eachCell, moveTo, paint };
  }

  test('random forests are balanced across seams and corners, and keep their sum', async () => {
    const { mesh, storage, eachCell, moveTo, paint } = await smoothMesh(8);
    const total = () => {
      let found = 0;
      eachCell(false, ({ at, area }) => (found += area * storage.words[at]));
      return found;
    };
    moveTo([]);
    paint();
    const first = total();
    const forests = fc.array(quadrants(1, 5), { minLength: 1, maxLength: 3 });
    for (const wanted of fc.sample(forests, { ...SETTINGS, numRuns: 4 })) {
      moveTo(wanted);
      expect(total() / first).toBeCloseTo(1, 12);
      checkForest(storage, mapping.connectivity, mesh.leaves);
      // Whatever lies just beyond a corner, in any direction, is within a level.
      let widest = 0;
      for (const slot of mesh.leaves) {
        const { block, level, x, y } = storage.quadrant(slot);
        for (let k = 0; k < 4 * 12; k++) {
          const angle = (Math.PI * ((k >> 2) + 0.5)) / 6;
          const u = (x + (k & 1) + 1e-3 * Math.cos(angle)) / 2 ** level;
          const v = (y + ((k >> 1) & 1) + 1e-3 * Math.sin(angle)) / 2 ** level;
          const other = mesh.locate(...mapping.coordinates(mapping.point(block, u, v)));
          widest = Math.max(widest, Math.abs(storage.level[other] - level));
        }
      }
      expect(widest).toBeLessThanOrEqual(1);
    }
  });

  test('ghosts across every kind of seam reproduce a smooth function', async () => {
    const errors = [];
    for (const patch of [8, 16]) {
      const { mesh, storage, eachCell, moveTo, paint } = await smoothMesh(patch);
      const worst = {};
      for (let block = 0; block < connectivity.blocks; block++) {
        moveTo([0, 3].map((x) => ({ block, level: 2, x, y: 3 - x })));
        paint();
        mesh.run('fillGhosts', mesh.leaves);
        eachCell(true, ({ slot, i, j, at, exact }) => {
          const [dx, dy] = [i, j].map((index) => Math.floor(index / patch));
          const contact = 9 * slot + 3 * (dy + 1) + dx + 1;
          const [kind, other] = [storage.contact[contact], storage.neighbours[2 * contact]];
          if (kind === OUTSIDE || storage.block[other] === storage.block[slot]) return;
          const key = [kind, storage.turns[contact], dx * dy === 0 ? 'face' : 'corner'].join();
          worst[key] = Math.max(worst[key] ?? 0, Math.abs(storage.words[at] - exact));
        });
      }
      errors.push(worst);
    }
    for (const kind of [SAME, FINER, COARSER]) {
      for (const turns of [0, 1, 2, 3]) {
        const key = [kind, turns, 'face'].join();
        expect(errors[0], key).toHaveProperty([key]);
      }
    }
    for (const [key, error] of Object.entries(errors[1])) {
      const kind = Number(key.split(',')[0]);
      // Means are second order. Slopes are taken along grid lines, which bend at a seam.
      const most = kind === SAME ? 0 : errors[0][key] / (kind === FINER ? 3.5 : 1.7);
      expect(error, key).toBeLessThanOrEqual(most);
      expect(error, key).toBeLessThan(0.1);
    }
  });
});

/** It is a case file, so its island is a file too. */
function islandFromFiles() {
  const cone = (x, y) => 8 - 2 * angleFrom(CORNER, x, y);
  const file = demFile([120, 150], [23, 47], 1, (x, y) => Math.max(cone(x, y), -12));
  return {
    ...islandAt(CORNER, 3),
    topography: [-12, { file, positive: 'up' }],
    frames: { every: 400, format: ['netcdf', 'vtk'], level: 1 },
  };
}

describe('a flood on a corner of the globe has the same bits', () => {
  test('on two threads, broken off, and resumed on one', async () => {
    const [out, given] = [scratchFolder(), islandFromFiles()];
    await long.breakOff(out, { ...given, checkpoint: { every: 200 } }, 400, { threads: 2 });
    const { resumedFrom } = await long.runIn(out, given, { resume: true });
    expect(resumedFrom).toBeGreaterThan(0);
    expect(long.resultsIn(out)).toEqual(await long.unbroken('globe', given));
  });

  test('on three MPI ranks', async (context) => {
    needProgram(context, 'mpirun.mpich');
    const [out, given] = [scratchFolder(), islandFromFiles()];
    const words = long.runWords(long.caseFile(given), out);
    const { status, stderr } = await long.start(words, { prefix: ['mpirun.mpich', '-n', '3'] });
    expect(status, stderr).toBe(0);
    expect(long.summaryIn(out).ranks).toBe(3);
    expect(long.resultsIn(out)).toEqual(await long.unbroken('globe', given));
  });
});
