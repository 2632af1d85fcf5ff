// The finite-fault files of UCSB and the USGS: for each segment its size, outline and subfaults.
import { InputError } from '../../errors.js';
import { detectDialect, type DialectOptions } from '../text/dialect.js';
import type { Line } from '../text/lines.js';
import { numberAfter } from '../text/settings.js';
import type { Layout, Segment } from './layout.js';
import { joinLines, kilometres, requireCount, rowsOf, splitAt, wordLabels } from './segments.js';

const SEGMENT = /fault_segment\W*\d+\W+nx/i;
/** The header of the subfaults, with its telltale full stops. */
export const USGS_HEADER = /^\W*lat\.\W+lon\.\W+depth\W+slip/i;

export const USGS_CONVENTIONS = {
  units: { depth: 'km', slip: 'cm', moment: 'dyne-cm', rigidity: 'dyne/cm2' },
  reference: 'centroid',
} as const;

export const isUcsb = (lines: Line[]): boolean => lines.some(({ text }) => SEGMENT.test(text));

export function ucsbLayout(file: string, lines: Line[], options: DialectOptions): Layout {
  const dialect = detectDialect(file, lines, options);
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
  return { format, segments, ...USGS_CONVENTIONS };
}
