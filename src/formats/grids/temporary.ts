import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const removals = new Set<() => void>();

function removeAll(): void {
  for (const remove of removals) remove();
}

/** A path in a private folder that lasts until `remove` is called or the process exits. */
export function temporaryFile(): { location: string; remove(): void } {
  const folder = mkdtempSync(join(tmpdir(), 'forestwave-'));
  const remove = (): void => {
    rmSync(folder, { recursive: true, force: true });
    removals.delete(remove);
    if (removals.size === 0) process.off('exit', removeAll);
  };
  if (removals.size === 0) process.on('exit', removeAll);
  removals.add(remove);
  return { location: join(folder, 'grid'), remove };
}
