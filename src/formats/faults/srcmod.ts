// SRCMOD's .fsp files, which the USGS also publishes.
import { risesAboveSeabed } from './check.js';
import { topDepthOf, type Rectangle } from './subfault.js';
import { InputError } from '../../errors.js';
import { detectDialect } from '../text/dialect.js';
import type { Line } from '../text/lines.js';
import { numberAfter } from '../text/settings.js';
import type { Row } from '../text/table.js';
import type { FaultOptions, Segment, TableLayout } from './layout.js';
import {
  joinLines,
  kilometres,
  requireCount,
  rowsOf,
  segmentName,
  showKilometres,
  splitAt,
  wordLabels,
} from './segments.js';
import { crustOf } from './srcmod-crust.js';
import { fitToSegment, type SegmentSize } from './srcmod-sizes.js';

const SEGMENT = /^\W*segment\W*#\W*\d+\W+strike/i;
const COLUMNS = /^\W*lat\W+lon\W.*slip/i;
/** Metres by which two statements of one depth may differ. */
const DEPTH_ROUNDING = 60;

/** SRCMOD writes 999 or -99 for what it does not know. */
function setting(text: string, name: string): number | undefined {
  const value = numberAfter(text, `${name}(?=\\W*=)`);
  return value === undefined || [999, -999, -99].includes(value) ? undefined : value;
}

export function isSrcmod(lines: Line[]): boolean {
  return lines.some(({ text }) =>
    /finite-source\W+(rupture|slip)\W+model|^\W*EventTAG/i.test(text),
  );
}

/** Some files flag a value with a mark in a field of its own, which has no column. */
function withoutMarks(row: Row, columns: number): Row {
  const fields = row.fields.filter((field) => !/^[x*]$/i.test(field));
  return fields.length >= columns ? { ...row, fields } : row;
}

/** Takes "centres" as top centres if they cannot be centres and the header's top agrees. */
function lowerBelowSeabed(subfaults: Rectangle[], statedTop: number | undefined): string[] {
  const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b));
  const shallowest = least(subfaults.map(({ depth }) => depth));
  const agrees = Math.abs((statedTop ?? shallowest) - shallowest) <= DEPTH_ROUNDING;
  if (!agrees || !subfaults.some(risesAboveSeabed)) return [];
  const height = showKilometres(-least(subfaults.map(topDepthOf)));
  for (const subfault of subfaults) subfault.reference = 'top-center';
  return [
    `says that its positions are centres, which would put its top ${height} above the seabed; took them as top-center (see \`reference\`)`,
  ];
}

export function srcmodLayout(file: string, lines: Line[], options: FaultOptions): TableLayout {
  const dialect = detectDialect(file, lines, options);
  const split = splitAt(lines, SEGMENT);
  const blocks = split.length > 0 ? split : [lines];
  const headerEnd = lines.findIndex(({ text }) => SEGMENT.test(text) || COLUMNS.test(text));
  const header = joinLines(lines.slice(0, headerEnd));
  const sizes: SegmentSize[] = [];

  const segments = blocks.map((block, index): Segment => {
    const at = block.findIndex(({ text }) => COLUMNS.test(text));
    if (at < 0) {
      const remedy = 'Restore the line "% LAT LON X==EW Y==NS Z SLIP ..." above the rows.';
      throw new InputError('no column header follows', { file, line: block[0].line }, remedy);
    }
    const own = joinLines(block.slice(0, at));
    const value = (name: string): number | undefined => setting(own, name) ?? setting(header, name);
    const labels = wordLabels(block[at]);
    const rows = rowsOf(block.slice(at + 1), dialect).map((row) =>
      withoutMarks(row, labels.length),
    );
    requireCount(file, block[0], 'subfaults', numberAfter(own, 'nsbfs'), rows.length);
    // A second LEN, in seconds, is the length of a time window.
    const outline = own.split('\n').find((text) => /wid\W*=/i.test(text)) ?? '';
    const [length, width] = ['len', 'wid'].map((name) => kilometres(setting(outline, name)));
    const inherited = (['length', 'width'] as const).filter(
      (side) => options[side] === undefined && !setting(own, side === 'length' ? 'dx' : 'dz'),
    );
    sizes.push({ name: segmentName(index, blocks.length), length, width, inherited });
    // Until `fitToSegment` has divided it, a side with no Dx or Dz is the whole segment's.
    const constants = {
      strike: value('(?:strike|strk)'),
      dip: value('dip'),
      rake: setting(header, 'rake'),
      length: kilometres(value('dx')) ?? length,
      width: kilometres(value('dz')) ?? width,
    };
    return { table: { file, dialect, preamble: [], rows }, labels, constants };
  });
  requireCount(file, lines[0], 'segments', setting(header, 'nsg'), segments.length);
  // SRCMOD's positions are top centres; the USGS says "center of each subfault".
  const centred = /given\W+for\W+(the\W+)?cent(er|re)/i.test(header);
  return {
    format: 'srcmod',
    segments,
    units: { depth: 'km', slip: 'm', moment: 'Nm' },
    reference: centred ? 'centroid' : 'top-center',
    moment: setting(header, 'mo'),
    rigidityAt: crustOf(lines.slice(0, headerEnd)),
    reconcile: (groups) => [
      ...groups.flatMap((group, k) => (group.length > 0 ? fitToSegment(group, sizes[k]) : [])),
      ...(centred && !options.reference
        ? lowerBelowSeabed(groups.flat(), kilometres(setting(header, 'htop')))
        : []),
    ],
  };
}
