/** Keeps two runs out of one folder, on one machine or several, and outlives no killed run for long. */
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../errors.js';

const LOCK = '.forestwave-lock';
/** A run touches its lock this often, in milliseconds; one untouched for `STALE` is abandoned. */
const HEARTBEAT = 10_000;
const STALE = 120_000;

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** Locks of this process, whose own number says nothing about whether a lock is stale. */
const held = new Set<string>();

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process answers until its parent has collected it.
    return (
      !fs.existsSync('/proc/self/stat') ||
      !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'))
    );
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function isHeld(lock: string): boolean {
  if (held.has(lock)) return true;
  const [pid, host] = fs.readFileSync(lock, 'utf8').split('\n');
  if (host !== hostname())
    return Date.now() - fs.statSync(lock).mtimeMs < (host ? STALE : HEARTBEAT / 10);
  return Number(pid) !== process.pid && isAlive(Number(pid));
}

/** Of two runs that both find it abandoned, the slower must not remove the faster one's new lock. */
function clearAbandoned(lock: string): void {
  const aside = `${lock}.${randomUUID()}`;
  try {
    if (isHeld(lock)) return;
    fs.renameSync(lock, aside);
    if (isHeld(aside)) fs.renameSync(aside, lock);
    else fs.rmSync(aside);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
}

/** Returns the function that unlocks it. */
export function lockFolder(folder: string): () => void {
  const lock = join(fs.realpathSync(folder), LOCK);
  clearAbandoned(lock);
  try {
    fs.writeFileSync(lock, `${process.pid}\n${hostname()}`, { flag: 'wx' });
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') {
      // On a full disk the file is made, and then takes no text.
      fs.rmSync(lock, { force: true });
      throw error;
    }
    const remedy = `Choose another with --out. If that run is over, delete ${LOCK} in the folder.`;
    throw new InputError('another run is writing to this folder', { file: folder }, remedy);
  }
  held.add(lock);
  const heartbeat = setInterval(
    () => fs.utimes(lock, new Date(), new Date(), () => undefined),
    HEARTBEAT,
  ).unref();
  return () => {
    clearInterval(heartbeat);
    if (held.delete(lock)) fs.rmSync(lock, { force: true });
  };
}
