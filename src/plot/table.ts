/** Rows of text as lines, with the first `left` columns flush left and the rest flush right. */
export function alignColumns(rows: string[][], left = 0): string[] {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  const padded = (text: string, k: number): string =>
    k < left ? text.padEnd(widths[k]) : text.padStart(widths[k]);
  return rows.map((row) => row.map(padded).join('  ').trimEnd());
}
