/** Run under a launcher: prints the C library's functions whose code is changed by starting MPI. */
import koffi from 'koffi';
import { findLaunch } from '../../dist/workers/mpi/launcher.js';
import { joinJob } from '../../dist/workers/mpi/job.js';

const NAMES = ['mmap', 'munmap', 'mremap', 'madvise', 'brk', 'sbrk', 'shmat', 'shmdt'];
const libc = koffi.load('libc.so.6');
const codeOf = (name) => koffi.decode(libc.symbol(name, 'void *'), 'uint8_t', 16).join();
const before = NAMES.map(codeOf);
const { communicator } = joinJob(findLaunch());
if (communicator.rank === 0)
  console.log(JSON.stringify(NAMES.filter((name, k) => codeOf(name) !== before[k])));
