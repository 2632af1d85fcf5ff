import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { layoutOf } from '#amr/patch/layout';
import { compileKernels } from '#workers/compiler/compile';
import { loadSolver } from '#workers/loader/solver-module';
import { ThreadPool } from '#workers/threads/pool';
import { ADVECTION, unitSquare } from '../support/mesh.js';
import { root, scratchFolder } from '../support/needs.js';

/** The leader visits all 64 patches, round after round. `visit` is what each visit does. */
async function visitAll(threads, visit, receive = () => undefined) {
  const file = join(scratchFolder(), 'script.mjs');
  const forest = JSON.stringify(pathToFileURL(join(root, 'dist/amr/forest/forest.js')));
  writeFileSync(
    file,
    `import { Forest } from ${forest};
    let leads = false;
    export default async ({ counts, rounds }, { post }) => {
      const task = (patch, round) => { ${visit} };
      return {
        problem: { initial() {} },
        callbacks: [{ tasks: [task] }],
        lead({ mesh }) {
          leads = true;
          mesh.reshape(new Forest(mesh.geometry.connectivity), true);
          for (let round = 0; round < rounds; round++) {
            mesh.forEachPatch(task, mesh.leaves, round);
            if (round === 5) post(round);
          }
          return 'done';
        },
      };
    };`,
  );
  const parameters = { velocity: { x: 0, y: 0 }, spherical: false, jump: 1 };
  const source = {
    solverUrl: ADVECTION,
    parameters,
    layout: layoutOf(await loadSolver(ADVECTION), parameters, 8),
  };
  const counts = new Int32Array(new SharedArrayBuffer(4 * 64));
  const team = new ThreadPool(threads);
  try {
    const { result } = await team.run(
      {
        entryUrl: pathToFileURL(file).href,
        input: { counts, rounds: visit.includes('counts') ? 20_000 : Infinity },
        domain: unitSquare('wall', { blocks: [8, 8] }),
        source,
        compiled: await compileKernels(source, 'js'),
      },
      receive,
    );
    return { result, counts };
  } finally {
    await team.close();
  }
}

test.for([2, 7])(
  '%s threads do each patch exactly once in each round, in order',
  async (threads) => {
    const { result, counts } = await visitAll(
      threads,
      "if (counts[patch.slot]++ !== round) throw new Error('out of turn');",
    );
    expect(result).toBe('done');
    expect(new Set(counts)).toEqual(new Set([20_000]));
  },
);

// These leaders never stop by themselves, so each test ends only if the failure stops them.
test.for([
  ['leads', 'the leader'],
  ['!leads', 'a helper'],
])('when %s, an error in %s stops all threads and names the time and place', async ([who]) => {
  await expect(visitAll(3, `if (${who}) throw new Error('it broke');`)).rejects.toThrow(
    /it broke at t = 0 s near \(0\.\d+, 0\.\d+\), level 0/,
  );
});

test.for(['leads', '!leads'])('a thread that dies stops the others (%s)', async (who) => {
  await expect(visitAll(3, `if (${who}) process.exit(3);`)).rejects.toMatchObject({ kind: 'Lost' });
});

test('a failure on the calling thread stops the run', async () => {
  const receive = () => {
    throw new Error('the disk is full');
  };
  await expect(visitAll(2, '', receive)).rejects.toThrow('the disk is full');
});
