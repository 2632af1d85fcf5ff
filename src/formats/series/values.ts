// The value of each row of a series, in SI units.
import { InputError } from '../../errors.js';
import { findColumn, listColumns } from '../text/header.js';
import { numberAfter } from '../text/settings.js';
import { widthOf, type Table } from '../text/table.js';
import { requireUnit, unitFactor } from '../text/units.js';
import type { OnUnsaid } from '../unsaid.js';
import { findMarkers, valueAt } from './gaps.js';
import type { SeriesLayout, SeriesOptions } from './layout.js';

const SURFACE_NAME = /^(eta|height|level|(water|sea)(level|surface)|elevation|surface|wl)$/;
const MISSING_REMARK = String.raw`_?(?:missing|fill|no[ _]?data)[ _]?(?:data|values?)?(?=\W*[=:])`;

export function tooFewValues(file: string): InputError {
  const remedy = 'A series needs at least two rows, each with a time and a bare number.';
  return new InputError('holds no series of times and values', { file }, remedy);
}

function usualColumn(
  table: Table,
  { labels }: SeriesLayout,
  timeColumns: number[],
  onUnsaid: OnUnsaid,
): number {
  const filled = Array.from({ length: widthOf(table) }, (_, column) => column).filter(
    (column) =>
      !timeColumns.includes(column) &&
      table.rows.some(({ fields }) => /^\W*\d/.test(fields[column] ?? '')),
  );
  const named = filled.filter((column) => SURFACE_NAME.test(labels?.[column]?.name ?? ''));
  const eta = named.find((column) => labels?.[column].name === 'eta');
  if (eta !== undefined || named.length === 1) return eta ?? named[0];
  if (filled.length === 0) throw tooFewValues(table.file);
  if (filled.length > 1) {
    const error = new InputError(
      `does not say which of its ${filled.length} columns of values to use`,
      { file: table.file },
      `Set \`valueColumn\` to a name or a number; the columns are ${listColumns(table, labels)}.`,
    );
    onUnsaid(error, `column ${filled[0] + 1}`);
  }
  return filled[0];
}

/** A length that a line of its own gives, as in "Units: feet". */
function unitInTitle({ preamble }: Table): string | undefined {
  return preamble
    .flatMap(
      ({ text }) =>
        /^\W*(?:(?:height|level|data)\W+)?units?\W*[:=]\W*([a-z/]+)/i.exec(text)?.[1] ?? [],
    )
    .find((unit) => unitFactor('length', unit));
}

function valueFactor(file: string, unit: string | undefined): number {
  if (unit === undefined || unit === '1') return 1;
  // "m MLLW" or "m, detided" still begins with the unit.
  const factor = unitFactor('speed', unit) ?? unitFactor('length', unit.split(/[\s,]/)[0]);
  return factor ?? requireUnit('length', unit, { file }, 'valueUnit');
}

/** NaN where a row has no value. Doubts are added to `warnings`. */
export function readValues(
  table: Table,
  layout: SeriesLayout,
  timeColumns: number[],
  options: SeriesOptions,
  onUnsaid: OnUnsaid,
  warnings: string[],
): number[] {
  const title = table.preamble.map(({ text }) => text).join('\n');
  const readColumn = (column: number): number[] => {
    const label = layout.labels?.[column];
    const inName = unitFactor('length', label?.name ?? '') && label?.name;
    const unit = options.valueUnit ?? label?.unit ?? (inName || unitInTitle(table));
    const factor = valueFactor(table.file, unit);
    const declared = [
      options.missing,
      layout.missing?.[column],
      numberAfter(title, MISSING_REMARK),
    ];
    const without = (values: number[], markers: (number | undefined)[]): number[] =>
      values.map((value) => (markers.includes(value) ? NaN : value));
    const values = without(
      table.rows.map((row) => valueAt(table, row, column)),
      declared,
    );
    const { certain, doubtful } = findMarkers(values, factor);
    const dropped = options.missing === undefined ? certain : [];
    const [kept] = [...doubtful, ...certain].filter((marker) => !dropped.includes(marker));
    if (dropped.length > 0)
      warnings.push(`took ${dropped.join(' and ')} to mark a gap (see \`missing\`)`);
    if (kept !== undefined) warnings.push(`holds ${kept}; if that marks a gap, set \`missing\``);
    return without(values, dropped).map((value) => factor * value);
  };
  const columns =
    options.valueColumn === undefined
      ? (layout.values ?? [usualColumn(table, layout, timeColumns, onUnsaid)])
      : [findColumn(table, layout.labels, options.valueColumn, 'valueColumn')];
  return columns
    .map(readColumn)
    .reduce((best, next) => best.map((value, k) => (Number.isNaN(value) ? next[k] : value)));
}
