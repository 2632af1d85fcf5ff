import { createHash } from 'node:crypto';

const LONGEST = 120;
const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** A user's name as one file name that is safe on every system. Ordinary names stay as they are. */
export function fileNameOf(name: string): string {
  const safe = name
    .normalize('NFC')
    .replace(/[\p{C}/\\:*?"<>|]/gu, '_')
    .replace(/^[. -]|[. ]$/g, '_')
    .replace(RESERVED_ON_WINDOWS, '_$&');
  if (Buffer.byteLength(safe) <= LONGEST) return safe;
  const tag = createHash('sha256').update(name).digest('hex').slice(0, 8);
  return `${[...safe].slice(0, LONGEST / 4).join('')}-${tag}`;
}
