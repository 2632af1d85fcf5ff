/** Conventions that Clawpack's text files share. */

/** Values, each followed by its label, as in Clawpack's headers. */
export function labelled(entries: Record<string, number | string>): string {
  return Object.entries(entries)
    .map(([label, value]) => `${String(value).padStart(24)}    ${label}\n`)
    .join('');
}

/** A gauge whose name is a number keeps it. The others take the lowest numbers left, in order. */
export function gaugeNumbers(names: string[]): number[] {
  const taken = new Set<number>();
  const own = names.map((name) => {
    if (!/^\d{1,9}$/.test(name) || taken.has(Number(name))) return undefined;
    taken.add(Number(name));
    return Number(name);
  });
  let free = 0;
  return own.map((number) => {
    if (number !== undefined) return number;
    do free++;
    while (taken.has(free));
    return free;
  });
}
