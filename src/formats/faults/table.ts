// Faults given as one table, and the conventions that some headers reveal.
import { InputError } from '../../errors.js';
import { findHeader, type Label } from '../text/header.js';
import type { Line } from '../text/lines.js';
import { numberAfter } from '../text/settings.js';
import { parseTable, requireEvenRows, type Table } from '../text/table.js';
import type { FaultOptions, TableLayout } from './layout.js';
import { joinLines, kilometres, requireCount } from './segments.js';
import { unplacedRows, USGS_CONVENTIONS, USGS_HEADER } from './ucsb.js';

/** Ammon's models: a plane in the title, then moments on a regular mesh. */
function ammonLayout(table: Table, labels: Label[]): TableLayout {
  const title = joinLines(table.preamble);
  const value = (name: string): number => numberAfter(title, name) ?? NaN;
  const cell = (axis: string): number | undefined =>
    kilometres((value(`${axis}Max`) - value(`${axis}Min`)) / value(`n${axis}`)) || undefined;
  const promised = value('nx') * value('ny') || undefined;
  requireCount(table.file, table.preamble[0], 'subfaults', promised, table.rows.length);
  // In Mo(DS), Mo(SS) and Mo(total), the brackets hold no unit.
  const named = labels.map((label) =>
    label.name === 'mo' ? { text: label.text, name: /total/i.test(label.text) ? 'mo' : '' } : label,
  );
  const [strike, dip] = ['strike', 'dip'].map((name) => numberAfter(title, name));
  const constants = { strike, dip, length: cell('x'), width: cell('y') };
  return {
    format: 'ammon',
    segments: [{ table, labels: named, constants }],
    units: { depth: 'km', moment: 'Nm' },
    momentScale: value('MomentScaleFactor'),
  };
}

export function tableLayout(file: string, lines: Line[], options: FaultOptions): TableLayout {
  const table = parseTable(file, lines, options);
  requireEvenRows(table);
  const total = table.rows.find(({ fields }) =>
    /^(totals?|sum|mean|average)\W*$/i.test(fields[0] ?? ''),
  );
  if (total) {
    const remedy = 'Remove it, or start the line with #.';
    throw new InputError(
      'the row is a summary, not a subfault',
      { file, line: total.line },
      remedy,
    );
  }
  const labels = findHeader(table);
  const segments = [{ table, labels }];
  const says = (pattern: RegExp): boolean => table.preamble.some(({ text }) => pattern.test(text));
  if (labels && says(/MomentScaleFactor/i)) return ammonLayout(table, labels);
  if (says(USGS_HEADER)) {
    const warnings = [
      "read by the USGS's conventions: centroids, depth in km, slip in cm",
      ...(options.reference ? [] : unplacedRows(labels)),
    ];
    return { format: 'usgs', segments, ...USGS_CONVENTIONS, warnings };
  }
  const catalogue = says(/propagation\W+database|filename\/url/i);
  if (catalogue && !options.slips) {
    throw new InputError(
      `is a catalogue of ${table.rows.length} SIFT unit sources, and does not say which of them slip`,
      { file },
      'Set `slips` to their names and metres of slip, as in {kisza26: 26.31, kiszb26: 21.27}.',
    );
  }
  if (catalogue || labels?.some(({ name }) => name === 'unitsrc')) {
    const units = { depth: 'km', length: 'km', width: 'km', slip: 'm' };
    return { format: 'sift', segments, units, reference: 'sift' };
  }
  return { format: 'table', segments };
}
