/** Guesses what a misspelt name was meant to be. */

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, k) => k);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++) {
      next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    row = next;
  }
  return row[b.length];
}

/** The known name that is closest to a word, if any is close. */
export function nearestTo(word: string, known: readonly string[]): string | undefined {
  const typed = word.toLowerCase().slice(0, 100);
  const distance = (other: string): number => {
    const lower = other.toLowerCase();
    if (lower === typed.replace(/[_-]/g, '')) return 0;
    if ([...lower].sort().join() === [...typed].sort().join()) return 1;
    return lower.length > 2 &&
      (typed.startsWith(lower) || lower.startsWith(typed) || lower.endsWith(typed))
      ? 1
      : editDistance(typed, lower);
  };
  const [nearest] = known.toSorted((a, b) => distance(a) - distance(b));
  const isClose = nearest !== undefined && distance(nearest) <= Math.max(1, (word.length - 1) / 2);
  return isClose ? nearest : undefined;
}

export function suggestion(word: string, known: readonly string[]): string {
  const nearest = nearestTo(word, known);
  const list = `Known here: ${known.join(', ') || 'nothing'}.`;
  return nearest === undefined ? list : `Did you mean "${nearest}"? ${list}`;
}
