/** The cell that kernel functions are given, whether they are being traced or run as written. */
import { FRAME, ROW_METRICS } from '../../amr/kernels.js';
import type { Layout } from '../../amr/layout.js';
import type { Address, Source } from './graph.js';
import type { Value } from './values.js';

/** Supplies a cell's values: graph nodes while tracing, numbers while running. */
export interface CellReader {
  layout: Layout;
  load(address: Address): Value;
  add(a: Value, b: Value): Value;
  multiply(a: Value, b: Value): Value;
  once(stage: Value, constant: Value, di: number, dj: number): Value;
  /** Called with anything that is to be used as an offset. */
  checkOffset(offset: Value): void;
}

type Fields = Record<string, Value>;
const AREA = ROW_METRICS.indexOf('area');

export class ReadCell {
  constructor(
    readonly reader: CellReader,
    readonly di = 0,
    readonly dj = 0,
  ) {}

  get state(): Fields {
    return this.record('state', this.reader.layout.fields, this.di, this.dj);
  }

  get aux(): Fields {
    return this.record('aux', this.reader.layout.auxiliary, this.di, this.dj);
  }

  get children(): Value[] {
    const { fields, auxiliary } = this.reader.layout;
    return [0, 1, 2, 3].map((k) => ({
      state: this.record('fineState', fields, k & 1, k >> 1),
      aux: this.record('fineAux', auxiliary, k & 1, k >> 1),
      area: this.reader.load({ source: 'fineRows', plane: AREA, di: 0, dj: k >> 1 }),
    }));
  }

  get time(): Value {
    return this.uniform(FRAME.time);
  }

  get dt(): Value {
    return this.uniform(FRAME.dt);
  }

  get fresh(): Value {
    return this.uniform(FRAME.fresh);
  }

  get i(): Value {
    return this.reader.load({ source: 'i' });
  }

  get j(): Value {
    return this.reader.load({ source: 'j' });
  }

  get x(): Value {
    const { reader } = this;
    const column = reader.add(reader.add(this.uniform(FRAME.firstColumn), this.di + 0.5), this.i);
    return reader.add(
      this.uniform(FRAME.west),
      reader.multiply(column, this.uniform(FRAME.spacing)),
    );
  }

  at(di: number, dj: number): ReadCell {
    this.reader.checkOffset(di);
    this.reader.checkOffset(dj);
    return new ReadCell(this.reader, this.di + di, this.dj + dj);
  }

  once(stage: Value, constant?: Value): Value {
    return this.reader.once(stage, constant, this.di, this.dj);
  }

  extra(count: number): Value[] {
    const { reader, di, dj } = this;
    return Array.from({ length: count }, (_, plane) =>
      reader.load({ source: 'extra', plane, di, dj }),
    );
  }

  private uniform(plane: number): Value {
    return this.reader.load({ source: 'frame', plane });
  }

  private record(source: Source, names: readonly string[], di: number, dj: number): Fields {
    const record: Fields = {};
    for (let plane = 0; plane < names.length; plane++) {
      record[names[plane]] = this.reader.load({ source, plane, di, dj });
    }
    return record;
  }
}

ROW_METRICS.forEach((name, plane) => {
  Object.defineProperty(ReadCell.prototype, name, {
    get(this: ReadCell) {
      return this.reader.load({ source: 'rows', plane, di: 0, dj: this.dj });
    },
  });
});
