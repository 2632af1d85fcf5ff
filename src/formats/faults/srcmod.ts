// SRCMOD's .fsp files, which the USGS also publishes.
import { InputError } from '../../errors.js';
import { detectDialect, type DialectOptions } from '../text/dialect.js';
import type { Line } from '../text/lines.js';
import { numberAfter } from '../text/settings.js';
import type { Layout, Segment } from './layout.js';
import { joinLines, kilometres, requireCount, rowsOf, splitAt, wordLabels } from './segments.js';

const SEGMENT = /^\W*segment\W*#\W*\d+\W+strike/i;
const COLUMNS = /^\W*lat\W+lon\W.*slip/i;
/** SRCMOD writes 999 or -99 for what it does not know. */
const known = (value?: number): number | undefined =>
  value === undefined || [999, -999, -99].includes(value) ? undefined : value;

export function isSrcmod(lines: Line[]): boolean {
  return lines.some(({ text }) => /finite-source\W+rupture\W+model|^\W*EventTAG/i.test(text));
}

export function srcmodLayout(file: string, lines: Line[], options: DialectOptions): Layout {
  const dialect = detectDialect(file, lines, options);
  const split = splitAt(lines, SEGMENT);
  const blocks = split.length > 0 ? split : [lines];
  const headerEnd = lines.findIndex(({ text }) => SEGMENT.test(text) || COLUMNS.test(text));
  const header = joinLines(lines.slice(0, headerEnd));
  const overall = (name: string): number | undefined =>
    known(numberAfter(header, `${name}(?=\\W*=)`));

  const segments = blocks.map((block): Segment => {
    const at = block.findIndex(({ text }) => COLUMNS.test(text));
    if (at < 0) {
      const remedy = 'Restore the line "% LAT LON X==EW Y==NS Z SLIP ..." above the rows.';
      throw new InputError('no column header follows', { file, line: block[0].line }, remedy);
    }
    const own = joinLines(block.slice(0, at));
    const value = (name: string): number | undefined =>
      known(numberAfter(own, `${name}(?=\\W*=)`)) ?? overall(name);
    const rows = rowsOf(block.slice(at + 1), dialect);
    requireCount(file, block[0], 'subfaults', numberAfter(own, 'nsbfs'), rows.length);
    return {
      table: { file, dialect, preamble: [], rows },
      labels: wordLabels(block[at]),
      constants: {
        strike: value('(?:strike|strk)'),
        dip: value('dip'),
        rake: overall('rake'),
        length: kilometres(value('dx')),
        width: kilometres(value('dz')),
      },
    };
  });
  requireCount(file, lines[0], 'segments', overall('nsg'), segments.length);
  // SRCMOD's positions are top centres; the USGS says "center of each subfault".
  const centred = /given\W+for\W+(the\W+)?cent(er|re)/i.test(header);
  return {
    format: 'srcmod',
    segments,
    units: { depth: 'km', slip: 'm', moment: 'Nm' },
    reference: centred ? 'centroid' : 'top-center',
    moment: overall('mo'),
  };
}
