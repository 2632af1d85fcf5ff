/** Finds heights and depths that no place on Earth has, which are mostly marks of missing data. */
import type { Lattice } from '../../grids/grid.js';
import type { Box } from './types.js';

/** A little beyond the Challenger Deep and Everest. */
const [DEEPEST, HIGHEST] = [-11_100, 8_900];
/** Marks of missing data that are also possible depths. */
const USUAL_MARKS = [-9999, -9999.9, -9999.99, -9999.999, -9998, -8888, -10000];
/** A mark stands this many metres apart from every other value, and a true extreme does not. */
const APART = 1000;

/** The highest value so far, after multiplying by `sign`, and the next below it. */
class Extreme {
  value = -Infinity;
  next = -Infinity;
  stored = NaN;
  at = [NaN, NaN];

  constructor(readonly sign: number) {}
}

/** Of the samples that have been read, before any averaging can hide one. */
export class Extremes {
  private readonly ends = [new Extreme(-1), new Extreme(1)];

  constructor(
    private readonly lattice: Lattice,
    private readonly scale: number,
    private readonly offset: number,
    private readonly single: boolean,
  ) {}

  /** `values` are as stored, with NaN where missing. */
  note(values: Float64Array, box: Box): void {
    const { x0, y0, dx, dy } = this.lattice;
    for (const end of this.ends) {
      const [scale, offset] = [end.sign * this.scale, end.sign * this.offset];
      let [most, next, index] = [end.value, end.next, -1];
      for (let k = 0; k < values.length; k++) {
        const value = values[k] * scale + offset;
        if (!(value > next) || value === most) continue;
        next = Math.min(value, most);
        if (value > most) [most, index] = [value, k];
      }
      [end.value, end.next] = [most, next];
      if (index < 0) continue;
      end.stored = values[index];
      end.at = [
        x0 + (box.column + (index % box.columns)) * dx,
        y0 + (box.row + Math.floor(index / box.columns)) * dy,
      ];
    }
  }

  /** Relief that need not be the Earth's is warned of only for a value that stands apart. */
  warnings(onEarth: boolean): string[] {
    const [lowest, highest] = this.ends;
    const isUniform = -lowest.value === highest.value;
    return this.ends.flatMap(({ sign, value, next, stored, at }) => {
      const mark = this.single ? shortestSingle(stored) : stored;
      const isBeyond = sign * value < DEEPEST || sign * value > HIGHEST;
      const isApart = !isUniform && value - next > APART;
      const isMark =
        isApart && (USUAL_MARKS.includes(mark) || (isBeyond && (onEarth || looksLikeMark(mark))));
      if (!(value > 0) || !(isMark || (isBeyond && onEarth))) return [];
      const height = `a ${sign > 0 ? 'height' : 'depth'} of ${+value.toPrecision(7)} m`;
      const where = `holds ${mark} at (${at.map((v) => +v.toPrecision(9)).join(', ')})`;
      const cause = isBeyond
        ? 'beyond any on Earth'
        : `over ${APART} m beyond all its other values`;
      const units = isMark ? '' : ' If the values are not in metres, set `units`.';
      return [
        `${where}, ${height}, ${cause}.${units} If it marks missing data, set \`noData: ${mark}\`.`,
      ];
    });
  }
}

/** The shortest decimal that single precision rounds to this value. */
export function shortestSingle(value: number): number {
  const candidates = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
  return candidates.find((short) => Math.fround(short) === value) ?? value;
}

/** Nines, the end of a type of integer, or a size that nobody makes up for a depth. */
function looksLikeMark(value: number): boolean {
  const size = Math.abs(value);
  return (
    size >= 1e6 ||
    /^(999|888)/.test(String(size)) ||
    [2 ** 15, 2 ** 16].some((end) => Math.abs(end - size) <= 2)
  );
}
