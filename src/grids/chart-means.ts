/**
 * Means over the cells of the globe, which are no rectangles of longitude and latitude. Each is taken
 * as bilinear in the means of rectangles half as large, so it depends on that cell alone, to the bit.
 */
import { Geometry, RADIANS, type Box, type CellRange, type Planes } from '../../amr/index.js';
import { Averager, planeFor } from './layered.js';

/** The centres of some cells of one level, in degrees. */
export interface Centres {
  level: number;
  x: Float64Array;
  y: Float64Array;
}

/** Towards the poles, each chart has half the columns of the last, which keeps its cells near square. */
export interface Chart {
  geometry: Geometry;
  averager: Averager;
}

/** The cells that one chart serves, and the range of it that they need, which may pass the date line. */
interface Band extends Chart {
  members: number[];
  west: number;
  east: number;
  south: number;
  north: number;
}

type MeansOf = (cells: CellRange, chart: Chart) => Planes | undefined;

/** Has scratch memory of its own, so each thread needs one. */
export class Charts {
  private readonly charts: Chart[] = [];

  constructor(private readonly geometry: Geometry) {}

  at(latitude: number, level: number): Chart {
    const { domain } = this.geometry;
    const narrowing = Math.floor(-Math.log2(Math.cos(RADIANS * latitude)));
    const halvings = Math.min(narrowing, level + Math.log2(domain.patch));
    if (!this.charts[halvings]) {
      const blocks = [domain.blocks[0] / 2 ** halvings, domain.blocks[1]] as const;
      const geometry = new Geometry({ ...domain, blocks });
      this.charts[halvings] = { geometry, averager: new Averager(geometry) };
    }
    return this.charts[halvings];
  }
}

export class ChartMeans {
  private readonly level: number;
  private readonly bands = new Map<Geometry, Band>();
  /** For each cell: its band, the rectangle to the south-west of its centre, and how far beyond that one's it lies. */
  private readonly bandOf: Band[] = [];
  private readonly column: Float64Array;
  private readonly row: Float64Array;
  private readonly toEast: Float64Array;
  private readonly toNorth: Float64Array;

  constructor({ level: own, x, y }: Centres, charts: Charts) {
    const level = (this.level = own + 1);
    [this.column, this.row, this.toEast, this.toNorth] = [0, 1, 2, 3].map(
      () => new Float64Array(x.length),
    );
    for (let k = 0; k < x.length; k++) {
      const band = (this.bandOf[k] = this.bandFor(charts.at(y[k], own)));
      const { geometry, members } = band;
      const u = (x[k] + 180) / geometry.dx(level) - 0.5;
      const v = (y[k] + 90) / geometry.dy(level) - 0.5;
      const [i, j] = [
        Math.floor(u),
        Math.min(Math.max(Math.floor(v), 0), geometry.rows(level) - 2),
      ];
      const around = geometry.columns(level);
      const turns = members.length > 0 ? Math.round((i - this.column[members[0]]) / around) : 0;
      this.column[k] = i - turns * around;
      this.row[k] = j;
      this.toEast[k] = u - i;
      this.toNorth[k] = v - j;
      members.push(k);
      band.west = Math.min(band.west, this.column[k]);
      band.east = Math.max(band.east, this.column[k] + 2);
      band.south = Math.min(band.south, j);
      band.north = Math.max(band.north, j + 2);
    }
  }

  /** Where `meansOf` gives nothing, it is 0. */
  of(meansOf: MeansOf): Float64Array {
    const values = new Float64Array(this.column.length);
    for (const band of this.bands.values()) {
      const range = this.rangeOf(band);
      const { words, stride } = planeFor(range);
      for (const { cells, offset } of piecesOf(range, band.geometry)) {
        const part = meansOf(cells, band)?.words;
        for (let j = 0; part && j < cells.rows; j++)
          words.set(part.subarray(j * cells.columns, (j + 1) * cells.columns), j * stride + offset);
      }
      for (const k of band.members) {
        const at = (this.row[k] - band.south) * stride + this.column[k] - band.west;
        const below = words[at] + this.toEast[k] * (words[at + 1] - words[at]);
        const above =
          words[at + stride] + this.toEast[k] * (words[at + stride + 1] - words[at + stride]);
        values[k] = below + this.toNorth[k] * (above - below);
      }
    }
    return values;
  }

  /** All the ground that counts for any of the cells. */
  get boxes(): Box[] {
    return [...this.bands.values()].flatMap((band) => boxesOf(this.rangeOf(band), band.geometry));
  }

  /** The ground that counts for one. */
  boxesOf(k: number): Box[] {
    const range = {
      level: this.level,
      column: this.column[k],
      row: this.row[k],
      columns: 2,
      rows: 2,
    };
    return boxesOf(range, this.bandOf[k].geometry);
  }

  private rangeOf({ west, east, south, north }: Band): CellRange {
    return {
      level: this.level,
      column: west,
      row: south,
      columns: east - west,
      rows: north - south,
    };
  }

  private bandFor(chart: Chart): Band {
    let band = this.bands.get(chart.geometry);
    if (band) return band;
    band = { ...chart, members: [], west: Infinity, east: -Infinity, south: Infinity, north: 0 };
    this.bands.set(chart.geometry, band);
    return band;
  }
}

/** A range cut at the date line, with each piece's first column within the whole. */
function piecesOf(range: CellRange, geometry: Geometry): { cells: CellRange; offset: number }[] {
  const around = geometry.columns(range.level);
  const pieces = [];
  for (let offset = 0; offset < range.columns;) {
    const column = (((range.column + offset) % around) + around) % around;
    const columns = Math.min(range.columns - offset, around - column);
    pieces.push({ cells: { ...range, column, columns }, offset });
    offset += columns;
  }
  return pieces;
}

const boxesOf = (range: CellRange, geometry: Geometry): Box[] =>
  piecesOf(range, geometry).map(({ cells }) => geometry.boxOf(cells));
