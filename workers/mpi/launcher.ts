/** Whether `mpirun` or `srun` started this process, judging by its environment. */

export interface Launch {
  rank: number;
  ranks: number;
  /** How many of them share this machine. */
  ranksHere: number;
  /** The MPI libraries that go with the launcher, the likeliest first. */
  libraries: string[];
}

const OPEN_MPI = ['libmpi.so.40', 'libmpi.40.dylib'];
const MPICH = ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib'];
const EITHER = ['libmpi.so', 'libmpi.dylib'];

/** Nothing for a single process, which neither needs nor loads MPI. */
export function findLaunch(env = process.env): Launch | undefined {
  const ranks = Number(env.OMPI_COMM_WORLD_SIZE ?? env.PMI_SIZE ?? env.SLURM_STEP_NUM_TASKS ?? 1);
  if (!(ranks > 1) || env.FORESTWAVE_MPI === 'off') return undefined;
  const rank = Number(env.OMPI_COMM_WORLD_RANK ?? env.PMI_RANK ?? env.SLURM_PROCID ?? 0);
  const here =
    env.OMPI_COMM_WORLD_LOCAL_SIZE ?? env.MPI_LOCALNRANKS ?? env.SLURM_STEP_TASKS_PER_NODE;
  const speaksPmi = !env.OMPI_COMM_WORLD_SIZE && Boolean(env.PMI_SIZE);
  const usual = speaksPmi ? [...MPICH, ...EITHER] : [...OPEN_MPI, ...EITHER, ...MPICH];
  const libraries = env.FORESTWAVE_MPI_LIBRARY ? [env.FORESTWAVE_MPI_LIBRARY] : usual;
  return { rank, ranks, ranksHere: parseInt(here ?? '1', 10) || 1, libraries };
}
