/** Each benchmark, as rows of ratios measured side by side. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { prepare } from '../src/run/prepare.js';
import { replicatedCase } from '../src/scale/replicated.js';
import { steppingSeconds } from '../src/scale/study.js';
import { adjointGain } from './adjoint.js';
import { countOperations, measurePeak } from './arithmetic.js';
import { dispersionCost } from './dispersion.js';
import { dispersiveModels } from './dispersive-models.js';
import { forestclaw, geoclaw } from './peers.js';
import { interleaved, median, scratch, timeRun, type OwnRun, type Timed } from './processes.js';
import { strongOnRanks, weakOnRanks } from './ranks.js';

export interface Row {
  work: string;
  own: string;
  peer?: string;
  /** Absent where it needs a peer that was not given. */
  figure?: number;
  unit: string;
  /** What it must reach, and the aim. Less is better if the aim is the lower. */
  targets?: [number, number];
  /** Lines to print below the table. */
  notes?: string[];
}

export interface Repeats {
  own: number;
  peer: number;
}

export const CASES = fileURLToPath(new URL('../../../shared/cases', import.meta.url));
const BUBBLE = fileURLToPath(new URL('../../examples/shock-bubble/case.yaml', import.meta.url));
const CHILE = join(CASES, 'chile.yaml');

const secondsOf = (runs: Timed[]): number => median(runs.map(({ seconds }) => seconds));
const stepping = ({ summary }: OwnRun): number => steppingSeconds(summary);
const inSeconds = (seconds: number): string => `${seconds.toPrecision(3)} s`;
const millions = (rate: number): string => `${(rate / 1e6).toFixed(1)} M/s`;
/** The first run fills the kernel cache. */
const warm = (file: string, backend: string, set = ['time.end=1']): void =>
  void timeRun(file, 1, backend, set);

function timePeer(peer: (() => Timed) | undefined, repeats: Repeats): number | undefined {
  return peer && secondsOf(interleaved(repeats.peer, [peer])[0]);
}

function against(
  work: string,
  runs: Timed[],
  peer: number | undefined,
  targets: [number, number],
): Row {
  const own = secondsOf(runs);
  return {
    work,
    own: inSeconds(own),
    peer: peer ? inSeconds(peer) : undefined,
    figure: peer && peer / own,
    unit: '×',
    targets,
  };
}

function writeCase(name: string, given: object): string {
  const file = join(scratch, `${name}.json`);
  writeFileSync(file, JSON.stringify(given));
  return file;
}

function chile(repeats: Repeats): Row[] {
  for (const backend of ['native', 'wasm']) warm(CHILE, backend);
  const [native, two, wasm] = interleaved(repeats.own, [
    () => timeRun(CHILE, 1, 'native'),
    () => timeRun(CHILE, 2, 'native'),
    () => timeRun(CHILE, 1, 'wasm'),
  ]);
  const peer = timePeer(geoclaw('chile', 1), repeats);
  const [alone, shared] = [native, two].map((runs) => median(runs.map(stepping)));
  const outside = median(
    native.map(({ seconds, summary }) => 1 - summary.phases.advance / seconds),
  );
  const start = median(native.map(({ startSeconds }) => startSeconds));
  return [
    against('Chile, one thread, native, against GeoClaw', native, peer, [12, 30]),
    against('Chile, one thread, wasm, against GeoClaw', wasm, peer, [6, 12]),
    {
      work: 'Chile, two threads against one, set-up aside',
      own: inSeconds(shared),
      figure: alone / shared,
      unit: '×',
      targets: [1.8, 1.95],
    },
    {
      work: 'Chile, time outside the solver',
      own: '',
      figure: 100 * outside,
      unit: '%',
      targets: [30, 15],
    },
    { work: 'Chile, start to first step', own: '', figure: start, unit: 's', targets: [1.5, 0.5] },
  ];
}

function crescentCity(repeats: Repeats): Row[] {
  const file = join(CASES, 'crescent-city.yaml');
  warm(file, 'native');
  const [runs] = interleaved(repeats.own, [() => timeRun(file, 2, 'native')]);
  const peer = timePeer(geoclaw('crescent-city', 2), repeats);
  return [against('Crescent City, two threads, against GeoClaw', runs, peer, [10, 30])];
}

function replicated(repeats: Repeats): Row[] {
  return [true, false].flatMap((subcycling) => {
    const file = writeCase('replicated', replicatedCase({ copies: 1, patch: 32, subcycling }));
    warm(file, 'native', ['time.end=1e-4']);
    return [1, 2].map((cores) => {
      const [runs] = interleaved(repeats.own, [() => timeRun(file, cores, 'native')]);
      const work = `Replicated advection, ${subcycling ? '' : 'not '}subcycled, ${cores} core(s), against ForestClaw`;
      return against(work, runs, timePeer(forestclaw(cores, subcycling), repeats), [3, 8]);
    });
  });
}

/** The Chile seabed on one level, with a faint current so that no patch is at rest. */
function size(repeats: Repeats): Row[] {
  const uniform = (level: number, blocks: string, end: number): string[] => [
    `refine={minLevel: ${level}, maxLevel: ${level}}`,
    `domain.blocks=${blocks}`,
    `time.end=${end}`,
    'initial.u=0.001',
    'source=null',
  ];
  warm(CHILE, 'native');
  const [tiny, small, large] = interleaved(repeats.own, [
    () => timeRun(CHILE, 1, 'native', uniform(2, '[1, 1]', 20000)),
    () => timeRun(CHILE, 1, 'native', uniform(4, '[1, 1]', 20000)),
    () => timeRun(CHILE, 1, 'native', uniform(4, '[5, 2]', 400)),
  ]);
  const rate = (runs: OwnRun[]): number =>
    median(runs.map((run) => run.summary.cellUpdates / stepping(run)));
  const bytes = (runs: OwnRun[]): number => median(runs.map(({ peakBytes }) => peakBytes));
  const cells = ([{ summary }]: OwnRun[]): number => 32 * 32 * summary.mesh.mostPatches;
  return [
    {
      work: 'Memory a cell, beyond the DEM and the runtime',
      own: '',
      figure: (bytes(large) - bytes(tiny)) / (cells(large) - cells(tiny)),
      unit: 'bytes',
      targets: [120, 80],
    },
    {
      work: 'Cell updates a second at ten times the cells',
      own: millions(rate(large)),
      figure: (100 * rate(large)) / rate(small),
      unit: '%',
      targets: [80, 95],
    },
  ];
}

async function kernel(repeats: Repeats): Promise<Row[]> {
  const file = writeCase('ocean', {
    domain: { lon: [0, 20], lat: [0, 20], boundary: 'wall' },
    time: { end: '40h' },
    topography: -4000,
    initial: { u: 0.001 },
    refine: { minLevel: 2, maxLevel: 2 },
  });
  warm(file, 'native');
  const [runs] = interleaved(repeats.own, [() => timeRun(file, 1, 'native')]);
  const rate = median(runs.map(({ summary }) => summary.cellUpdates / summary.phases.advance));
  const { plan, layout } = await prepare(file, {});
  const { arithmetic, slow, memory } = countOperations({ ...plan, layout });
  const peak = await measurePeak();
  const counts = `${arithmetic.toFixed(0)} operations (${slow.toFixed(1)} divisions or roots), ${memory.toFixed(0)} loads and stores`;
  return [
    {
      work: `Deep-water step, ${counts}, against a peak of ${(peak / 1e9).toFixed(0)} G/s`,
      own: millions(rate),
      figure: (100 * rate * arithmetic) / peak,
      unit: '%',
    },
  ];
}

/** The shock and the bubble on one level. The solver is written with no thought of vectors. */
function euler(repeats: Repeats): Row[] {
  const set = ['domain.patch=32', 'refine={minLevel: 2, maxLevel: 2}', 'frames=null'];
  for (const backend of ['native', 'js']) warm(BUBBLE, backend, [...set, 'time.end=1e-3']);
  const [native, js] = interleaved(repeats.own, [
    () => timeRun(BUBBLE, 1, 'native', set),
    () => timeRun(BUBBLE, 1, 'js', set),
  ]).map((runs) => median(runs.map((run) => run.summary.cellUpdates / stepping(run))));
  return [
    {
      work: 'Euler plug-in, one thread, native against js, set-up aside',
      own: millions(native),
      peer: millions(js),
      figure: native / js,
      unit: '×',
      targets: [3, 4],
    },
  ];
}

export const BENCHMARKS: Record<
  string,
  { needsCases: boolean; run(repeats: Repeats): Row[] | Promise<Row[]> }
> = {
  chile: { needsCases: true, run: chile },
  'crescent-city': { needsCases: true, run: crescentCity },
  adjoint: { needsCases: true, run: (repeats) => adjointGain(CASES, repeats) },
  replicated: { needsCases: false, run: replicated },
  ranks: {
    needsCases: true,
    run: async (repeats) => [strongOnRanks(CHILE, repeats), await weakOnRanks(repeats)],
  },
  euler: { needsCases: false, run: euler },
  dispersion: {
    needsCases: true,
    run: (repeats) => dispersionCost(join(CASES, 'tohoku.yaml'), repeats),
  },
  'dispersive-models': { needsCases: false, run: dispersiveModels },
  size: { needsCases: true, run: size },
  kernel: { needsCases: false, run: kernel },
};
