// The finite-fault files of UCSB and the USGS: for each segment its size, outline and subfaults.
import type { Point } from './subfault.js';
import { InputError } from '../../errors.js';
import { detectDialect, type Dialect } from '../text/dialect.js';
import type { Label } from '../text/header.js';
import type { Line } from '../text/lines.js';
import { numberAfter } from '../text/settings.js';
import { parseNumber } from '../text/number.js';
import type { FaultOptions, Segment, TableLayout } from './layout.js';
import { fitToOutline, type Outline } from './outline.js';
import {
  joinLines,
  kilometres,
  requireCount,
  rowsOf,
  segmentName,
  splitAt,
  wordLabels,
} from './segments.js';

const SEGMENT = /fault_segment\W*\d+\W+nx/i;
/** The header of the subfaults, with its telltale full stops. */
export const USGS_HEADER = /^\W*lat\.\W+lon\.\W+depth\W+slip/i;

export const USGS_CONVENTIONS = {
  units: { depth: 'km', slip: 'cm', moment: 'dyne-cm', rigidity: 'dyne/cm2' },
  reference: 'centroid',
} as const;

/** A column t_fal marks the USGS's later files, whose rows only their outline can place. */
export function unplacedRows(labels: Label[] | undefined): string[] {
  if (!labels?.some(({ name }) => name === 'tfal')) return [];
  return [
    "has no outline, so its rows were taken as centroids; in the USGS's present files they lie near each subfault's top corner. Use the whole file",
  ];
}

export const isUcsb = (lines: Line[]): boolean => lines.some(({ text }) => SEGMENT.test(text));

/** The rows of longitude, latitude and depth in km; the last repeats the first. */
function cornersOf(lines: Line[], dialect: Dialect): Point[] {
  return rowsOf(lines, dialect)
    .map(({ fields }) => fields.map((field) => parseNumber(field, dialect.decimal) ?? NaN))
    .filter((numbers) => numbers.length === 3 && !numbers.some(Number.isNaN))
    .slice(0, 4)
    .map(([x, y, depth]) => ({ x, y, depth: 1000 * depth }));
}

export function ucsbLayout(file: string, lines: Line[], options: FaultOptions): TableLayout {
  const dialect = detectDialect(file, lines, options);
  const outlines: (Outline | undefined)[] = [];
  const segments = splitAt(lines, SEGMENT).map((block): Segment => {
    const at = block.findIndex(({ text }) => /^\W*(lat|lon).*slip/i.test(text));
    if (at < 0) {
      const remedy = 'Restore the line "#Lat. Lon. depth slip rake strike dip ..." above the rows.';
      throw new InputError(
        'the segment has no column header',
        { file, line: block[0].line },
        remedy,
      );
    }
    const rows = rowsOf(block.slice(at + 1), dialect);
    const size = (name: string): number | undefined => numberAfter(block[0].text, name);
    const [nx, ny] = ['nx', 'ny'].map((name) => size(String.raw`${name}(?:\s*\([^)]*\))?`));
    requireCount(file, block[0], 'subfaults', nx && ny && nx * ny, rows.length);
    const corners = cornersOf(block.slice(1, at), dialect);
    outlines.push(nx && ny && corners.length === 4 ? { corners, counts: [nx, ny] } : undefined);
    return {
      table: { file, dialect, preamble: [], rows },
      labels: wordLabels(block[at]),
      constants: { length: kilometres(size('dx')), width: kilometres(size('dy')) },
    };
  });
  const total = lines.find(({ text }) => /fault_segments/i.test(text));
  if (total) {
    requireCount(
      file,
      total,
      'segments',
      numberAfter(total.text, 'fault_segments'),
      segments.length,
    );
  }
  const format = /rise_time_starting|rigidity/i.test(joinLines(lines.slice(0, 40)))
    ? 'ucsb'
    : 'usgs';
  const reconcile: TableLayout['reconcile'] = (groups) =>
    outlines.flatMap((outline, k) => {
      const name = segmentName(k, outlines.length);
      if (outline) return fitToOutline(name, groups[k], outline, options.reference !== undefined);
      return options.reference ? [] : unplacedRows(segments[k].labels);
    });
  return { format, segments, ...USGS_CONVENTIONS, reconcile };
}
