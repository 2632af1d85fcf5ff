/** Whether `mpirun` or `srun` started this process, judging by its environment. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export interface Launch {
  rank: number;
  /** Unknown under `mpirun -pmi-port`, which tells only the MPI library. */
  ranks?: number;
  /** How many of them share this machine. */
  ranksHere: number;
  /** The MPI libraries that go with the launcher, the likeliest first. */
  libraries: string[];
}

type Environment = NodeJS.ProcessEnv;

const OPEN_MPI = ['libmpi.so.40', 'libmpi.40.dylib'];
const MPICH = ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib'];
const EITHER = ['libmpi.so', 'libmpi.dylib'];

/** Slurm lists the tasks of each node in turn: `4(x2),3` is 4, 4 and 3. */
function slurmTasksHere({ SLURM_STEP_TASKS_PER_NODE = '', SLURM_NODEID }: Environment): number {
  let node = Number(SLURM_NODEID ?? 0);
  for (const [, tasks, nodes] of SLURM_STEP_TASKS_PER_NODE.matchAll(/(\d+)(?:\(x(\d+)\))?/g)) {
    node -= Number(nodes ?? 1);
    if (node < 0) return Number(tasks);
  }
  return 1;
}

/** A loaded module puts its folder on the library path, and its library must win over the system's. */
function librariesFor(env: Environment, speaksPmi: boolean): string[] {
  if (env.FORESTWAVE_MPI_LIBRARY) return [env.FORESTWAVE_MPI_LIBRARY];
  // MPICH's own launcher sets MPI_LOCALNRANKS. Slurm's can start either library.
  const isSlurm = Boolean(env.SLURM_STEP_NUM_TASKS ?? env.SLURM_PROCID) && !env.MPI_LOCALNRANKS;
  const [usual, other] = speaksPmi ? [MPICH, OPEN_MPI] : [OPEN_MPI, MPICH];
  const suitable = isSlurm && !env.OMPI_COMM_WORLD_SIZE ? [...usual, ...other] : usual;
  const folders = (env.LD_LIBRARY_PATH ?? env.DYLD_LIBRARY_PATH ?? '').split(delimiter);
  const onPath = folders
    .filter(Boolean)
    .flatMap((folder) => suitable.filter((name) => existsSync(join(folder, name))));
  return [...new Set([...onPath, ...suitable, ...EITHER, ...(speaksPmi ? [] : other)])];
}

/** Nothing for a single process, which neither needs nor loads MPI. */
export function findLaunch(env = process.env): Launch | undefined {
  const size = env.OMPI_COMM_WORLD_SIZE ?? env.PMI_SIZE;
  const usesPort = size === undefined && Boolean(env.PMI_PORT && env.PMI_ID);
  const ranks = usesPort ? undefined : Number(size ?? env.SLURM_STEP_NUM_TASKS ?? 1);
  if (!((ranks ?? Infinity) > 1) || env.FORESTWAVE_MPI === 'off') return undefined;
  const rank = usesPort
    ? env.PMI_ID
    : (env.OMPI_COMM_WORLD_RANK ?? env.PMI_RANK ?? env.SLURM_PROCID);
  const here = env.OMPI_COMM_WORLD_LOCAL_SIZE ?? env.MPI_LOCALNRANKS ?? env.PMI_LOCAL_SIZE;
  return {
    rank: Number(rank ?? 0),
    ranks,
    ranksHere: Number(here ?? slurmTasksHere(env)) || 1,
    libraries: librariesFor(env, usesPort || (!env.OMPI_COMM_WORLD_SIZE && Boolean(env.PMI_SIZE))),
  };
}
