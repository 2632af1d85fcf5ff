/** The tables of docs/validation.md, each of which stands between two comments that name it. */
import type { Row } from './verdict.js';

const HEADINGS = ['quantity', 'measured', 'reference', 'limit', 'result'];

/** Padded as Prettier would, so that it reads well in a terminal and the page stays formatted. */
export function tableOf(rows: readonly Row[]): string {
  const body = rows.map((row) => [
    row.quantity,
    row.measured,
    row.reference,
    row.limit,
    row.verdict,
  ]);
  const widths = HEADINGS.map((heading, k) =>
    Math.max(heading.length, ...body.map((cells) => cells[k].length)),
  );
  return [HEADINGS, widths.map((width) => '-'.repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, k) => cell.padEnd(widths[k])).join(' | ')} |`)
    .join('\n');
}

export function withTable(page: string, study: string, table: string): string {
  const [opening, closing] = [`<!-- ${study} -->`, `<!-- /${study} -->`];
  const [from, to] = [page.indexOf(opening), page.indexOf(closing)];
  if (from < 0 || to < from) throw new Error(`the page lacks ${opening} and ${closing}`);
  return `${page.slice(0, from)}${opening}\n\n${table}\n\n${page.slice(to)}`;
}
