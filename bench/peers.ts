/** Runs peers that were built elsewhere. docs/performance.md says what their folders must hold. */
import { cpSync, readdirSync, rmSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { scratch, timeProcess, type Timed } from './processes.js';

const { FORESTWAVE_GEOCLAW, FORESTWAVE_FORESTCLAW } = process.env;

/** A fresh folder with a peer's input files. */
function workFolder(from: string, ending: string): string {
  const folder = join(scratch, 'peer');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const name of readdirSync(from))
    if (name.endsWith(ending)) cpSync(join(from, name), join(folder, name));
  return folder;
}

export function geoclaw(name: string, threads: number): (() => Timed) | undefined {
  if (!FORESTWAVE_GEOCLAW) return undefined;
  return () =>
    timeProcess(resolve(FORESTWAVE_GEOCLAW, 'xgeoclaw'), [], {
      cwd: workFolder(join(FORESTWAVE_GEOCLAW, name), '.data'),
      env: { ...process.env, OMP_NUM_THREADS: String(threads), OMP_STACKSIZE: '64M' },
    });
}

/** The paper's set-up: 160 steps of the finest level, in 20 rounds of 8, on `side` × `side` unit blocks. */
export function forestclaw(
  ranks: number,
  subcycling: boolean,
  side = 1,
): (() => Timed) | undefined {
  if (!FORESTWAVE_FORESTCLAW) return undefined;
  const flags = [
    // The example sets --minlevel, --maxlevel, --mi and --mj from its own options.
    ...[
      '--clawpatch:mx=32',
      '--clawpatch:my=32',
      '--user:minlevel-base=4',
      '--user:maxlevel-base=7',
    ],
    ...[
      '--user:uvel=1',
      '--user:vvel=1',
      '--user:revs-per-s=0.5',
      '--user:example=1',
      `--user:replicate-factor=${side}`,
      '--clawpack46:mthlim=4',
    ],
    ...['--use_fixed_dt=T', '--initial_dt=2.5e-3', '--outstyle=3', '--nout=20', '--nstep=20'],
    ...[
      '--regrid_interval=1',
      `--subcycle=${subcycling ? 'T' : 'F'}`,
      '--output=F',
      '--tikz-out=F',
    ],
  ];
  const command = [resolve(FORESTWAVE_FORESTCLAW, 'replicated'), ...flags];
  const [program, ...args] = ranks > 1 ? ['mpirun', '-n', String(ranks), ...command] : command;
  return () => timeProcess(program, args, { cwd: workFolder(FORESTWAVE_FORESTCLAW, '.ini') });
}
