// GeoClaw's dtopo type 1: rows of t, x, y and displacement, one whole grid after another.
import { InputError } from '../../errors.js';
import { sharedFloat64, type Deformation, type Lattice } from '../../grids/grid.js';
import type { DialectOptions } from '../text/dialect.js';
import { findHeader } from '../text/header.js';
import type { Line } from '../text/lines.js';
import { scanRows } from '../text/scan.js';
import { numberAt, parseTable, type Table } from '../text/table.js';
import { requireUnit } from '../text/units.js';
import { checkValueCount } from './limits.js';

const COLUMN_NAMES = [/^(t|time)$/, /^(x|lon|long|longitude)$/, /^(y|lat|latitude)$/];
/** How far a printed position may be from its node, in spacings. */
const OFF_NODE = 0.05;

/** The columns of t, x, y and displacement: in that order, unless a header names them. */
function columnOrder(table: Table): number[] {
  const labels = findHeader(table) ?? [];
  const named = COLUMN_NAMES.map((pattern) => labels.findIndex(({ name }) => pattern.test(name)));
  return named.includes(-1) ? [0, 1, 2, 3] : [...named, 6 - named[0] - named[1] - named[2]];
}

/** The start of the file as a table, if it has four columns and begins with a grid at one time. */
export function findDtopo1Table(
  file: string,
  head: Line[],
  options: DialectOptions,
): Table | undefined {
  const table = parseTable(file, head, options);
  const first = table.rows.slice(0, 4);
  if (first.length < 4 || first.some(({ fields }) => fields.length !== 4)) return undefined;
  const [time] = columnOrder(table);
  return new Set(first.map((row) => numberAt(table, row, time))).size === 1 ? table : undefined;
}

function latticeOf(file: string, xs: number[], ys: number[]): Lattice {
  const [x, y] = [xs, ys].map((positions) => {
    const nodes = Float64Array.from(new Set(positions)).sort();
    return { count: nodes.length, start: nodes[0], span: nodes[nodes.length - 1] - nodes[0] };
  });
  if (x.count < 2 || y.count < 2 || x.count * y.count !== xs.length) {
    throw new InputError(
      `the ${xs.length} points of the first time do not fill a grid of ${x.count} × ${y.count}`,
      { file },
      'Give every node of a regular grid, at least 2 × 2, at every time.',
    );
  }
  const [dx, dy] = [x.span / (x.count - 1), y.span / (y.count - 1)];
  return { columns: x.count, rows: y.count, x0: x.start, y0: y.start, dx, dy };
}

/** Puts rows on their nodes, and starts a new snapshot whenever one is full. */
class Snapshots {
  readonly times: number[] = [];
  readonly snapshots: Float64Array[] = [];
  vacant = 0;

  constructor(
    private readonly file: string,
    readonly lattice: Lattice,
  ) {}

  add(t: number, x: number, y: number, value: number, line: number): void {
    const { columns, rows, x0, y0, dx, dy } = this.lattice;
    if (this.vacant === 0) {
      this.vacant = columns * rows;
      checkValueCount(this.vacant * (this.times.length + 1), { file: this.file, line });
      this.times.push(t);
      this.snapshots.push(sharedFloat64(this.vacant).fill(NaN));
    }
    const snapshot = this.snapshots[this.snapshots.length - 1];
    const [u, v] = [(x - x0) / dx, (y - y0) / dy];
    const [i, j] = [Math.round(u), Math.round(v)];
    const inside = i >= 0 && i < columns && j >= 0 && j < rows;
    if (!inside || Math.abs(u - i) > OFF_NODE || Math.abs(v - j) > OFF_NODE) {
      this.refuse(`(${x}, ${y}) is not on the even grid of the first time`, line);
    }
    if (t !== this.times[this.times.length - 1] || !Number.isNaN(snapshot[j * columns + i])) {
      this.refuseIncomplete(line);
    }
    snapshot[j * columns + i] = value;
    this.vacant--;
  }

  refuseIncomplete(line?: number): never {
    this.refuse(`the grid at t = ${this.times.at(-1)} lacks ${this.vacant} point(s)`, line);
  }

  private refuse(problem: string, line?: number): never {
    const remedy = 'Give every node of one regular grid at every time.';
    throw new InputError(problem, { file: this.file, line }, remedy);
  }
}

export async function readDtopo1(table: Table): Promise<Deformation> {
  const { file, dialect } = table;
  const [t, x, y, z] = columnOrder(table);
  const scan = (onRow: (values: Float64Array, line: number) => boolean | void): Promise<void> =>
    scanRows(file, { dialect, fromLine: table.rows[0].line }, (values, count, line) => {
      if (count !== 4 || Number.isNaN(values[0] + values[1] + values[2] + values[3])) {
        const remedy = 'Each row holds t, x, y and the displacement.';
        throw new InputError('the row is not four numbers', { file, line }, remedy);
      }
      return onRow(values, line);
    });

  // The first grid ends when the time changes or its first point comes again.
  const xs: number[] = [];
  const ys: number[] = [];
  const start = numberAt(table, table.rows[0], t);
  await scan((values) => {
    if (values[t] !== start || (values[x] === xs[0] && values[y] === ys[0])) return false;
    checkValueCount(8 * xs.push(values[x]), { file });
    ys.push(values[y]);
  });

  const labels = findHeader(table);
  const seconds = requireUnit('time', labels?.[t].unit ?? 's', { file }, 'the header');
  const metres = requireUnit('length', labels?.[z].unit ?? 'm', { file }, 'the header');
  const grids = new Snapshots(file, latticeOf(file, xs, ys));
  await scan((row, line) => grids.add(seconds * row[t], row[x], row[y], metres * row[z], line));
  if (grids.vacant > 0) grids.refuseIncomplete();
  return { ...grids.lattice, times: grids.times, snapshots: grids.snapshots };
}
