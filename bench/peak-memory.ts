/** Preloaded into a run, to print its peak resident memory in bytes as its last line. */
import { isMainThread } from 'node:worker_threads';

if (isMainThread) process.on('exit', () => console.log(1024 * process.resourceUsage().maxRSS));
