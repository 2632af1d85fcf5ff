/** Two MPI ranks against one, each with one thread, and the model of more. */
import { join } from 'node:path';
import { PHASES } from '../amr/parallel/stopwatch.js';
import { Storage } from '../amr/patch/storage.js';
import type { Case, Summary } from '../src/index.js';
import { prepare } from '../src/run/prepare.js';
import { runTraced } from '../src/run/run.js';
import { runLaunched } from '../src/scale/launch.js';
import { replicatedCase } from '../src/scale/replicated.js';
import { steppingSeconds } from '../src/scale/study.js';
import { createMemory } from '../workers/threads/memory.js';
import type { Traffic } from '../workers/mpi/communicator.js';
import type { Repeats, Row } from './benchmarks.js';
import { forestclaw } from './peers.js';
import { interleaved, LAUNCHER, median, scratch } from './processes.js';
import { modelRanks } from './rank-model.js';

const blocks = (copies: number): Case => replicatedCase({ copies, patch: 32, subcycling: true });
const secondsOf = (runs: Summary[]): number => median(runs.map(steppingSeconds));

function onOneAndTwo(
  caseFor: (ranks: number) => Case | string,
  set: string[],
  repeats: Repeats,
): Summary[][] {
  const options = { launcher: LAUNCHER, threads: 1, backend: 'native', set, out: scratch };
  return interleaved(
    repeats.own,
    [1, 2].map((ranks) => () => runLaunched(caseFor(ranks), { ...options, ranks })),
  );
}

export function strongOnRanks(file: string, repeats: Repeats, set: string[] = []): Row {
  const [one, two] = onOneAndTwo(() => file, set, repeats);
  if (one[0].checksum !== two[0].checksum) throw new Error('two ranks gave another result');
  return {
    work: 'Chile, two ranks against one, set-up aside',
    own: `${secondsOf(two).toPrecision(3)} s`,
    figure: secondsOf(one) / secondsOf(two),
    unit: '×',
    targets: [1.7, 1.9],
  };
}

/** ForestClaw's example can only be replicated N × N, so each of two ranks gets two blocks. */
function peerEfficiency(repeats: Repeats): string | undefined {
  const [alone, shared] = [forestclaw(1, true), forestclaw(2, true, 2)];
  if (!alone || !shared) return undefined;
  const [one, two] = interleaved(repeats.peer, [alone, shared]).map((runs) =>
    median(runs.map(({ seconds }) => seconds)),
  );
  return `${((200 * one) / two).toPrecision(3)} %`;
}

async function model(one: Summary[], two: Summary[], set: string[]): Promise<string[]> {
  // What the leader does alone in a regrid, or to plan steps, walks the leaves of all ranks.
  let alone = 0;
  const options = { out: join(scratch, 'trace'), threads: 1, backend: 'native', set } as const;
  await runTraced(blocks(1), options, ({ serial, phases }) => {
    const isRepeated = (job: number): boolean => ['regrid', 'other'].includes(PHASES[phases[job]]);
    alone = serial.reduce((sum, time, job) => sum + (isRepeated(job) ? time / 1e6 : 0), 0);
  });
  const [before, after] = [one, two].map((runs) =>
    median(runs.map(({ phases }) => phases.regrid + phases.other)),
  );
  const { layout } = await prepare(blocks(1), { set });
  const { buffer } = createMemory();
  return modelRanks({
    traffic: two[0].traffic as Traffic,
    seconds: secondsOf(one),
    leaves: one[0].mesh.mostPatches,
    regrids: one[0].mesh.regrids,
    // The trace leaves out linking and unpacking, which show in what a second block adds.
    replicatedSeconds: Math.max(alone, after - before),
    capacity: (ranks) => new Storage(buffer, layout, 1, ranks).capacity,
  });
}

export async function weakOnRanks(repeats: Repeats, set: string[] = []): Promise<Row> {
  const [one, two] = onOneAndTwo(blocks, set, repeats);
  return {
    work: 'Replicated advection, weak efficiency on two ranks, beside ForestClaw',
    own: `${secondsOf(two).toPrecision(3)} s`,
    peer: peerEfficiency(repeats),
    figure: (100 * secondsOf(one)) / secondsOf(two),
    unit: '%',
    targets: [90, 95],
    notes: await model(one, two, set),
  };
}
