/** The cell that kernel functions are given, whether they are being traced or run as written. */
import { ARGS, CELL_METRICS, ROW_METRICS, type Layout } from '../../amr/index.js';
import type { Address, Source } from './graph.js';
import type { Value } from './values.js';

/** Supplies a cell's values: graph nodes while tracing, numbers while running. */
export interface CellReader {
  layout: Layout;
  load(address: Address): Value;
  add(a: Value, b: Value): Value;
  multiply(a: Value, b: Value): Value;
  divide(a: Value, b: Value): Value;
  once(stage: Value, constant: Value, di: number, dj: number): Value;
  /** Called with anything that is to be used as an offset. */
  checkOffset(offset: Value): void;
}

type Fields = Record<string, Value>;
type RowMetric = (typeof ROW_METRICS)[number];
const AREA = ROW_METRICS.indexOf('area');

/** What a solver may ask of a cell. */
export const CELL_KEYS = [
  ...'state aux at once time dt i j x westLength westNormal southNormal corner up'.split(' '),
  ...ROW_METRICS.filter((name) => name !== 'south'),
  ...['isMapped', 'isOnSphere'],
];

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
    const { fields, auxiliary, isMapped } = this.reader.layout;
    const area = auxiliary.length + CELL_METRICS.area;
    return [0, 1, 2, 3].map((k) => ({
      state: this.record('fineState', fields, k & 1, k >> 1),
      aux: this.record('fineAux', auxiliary, k & 1, k >> 1),
      area: this.reader.load(
        isMapped
          ? { source: 'fineAux', plane: area, di: k & 1, dj: k >> 1 }
          : { source: 'fineRows', plane: AREA, di: 0, dj: k >> 1 },
      ),
    }));
  }

  get time(): Value {
    return this.uniform(ARGS.time);
  }

  get dt(): Value {
    return this.uniform(ARGS.dt);
  }

  get fresh(): Value {
    return this.uniform(ARGS.fresh);
  }

  get i(): Value {
    const { reader, di } = this;
    return di === 0 ? reader.load({ source: 'i' }) : reader.add(reader.load({ source: 'i' }), di);
  }

  get j(): Value {
    const { reader, dj } = this;
    return dj === 0 ? reader.load({ source: 'j' }) : reader.add(reader.load({ source: 'j' }), dj);
  }

  get isMapped(): boolean {
    return this.reader.layout.isMapped;
  }

  get isOnSphere(): boolean {
    return this.reader.layout.isOnSphere;
  }

  get x(): Value {
    return this.isMapped ? this.ownMetric('x') : this.alongRow(0.5);
  }

  get westLength(): Value {
    return this.isMapped ? this.ownMetric('westLength') : this.rowMetric('height');
  }

  get westNormal(): Value {
    return this.isMapped ? this.ownPoint('westNormal') : { x: 1, y: 0, z: 0 };
  }

  get southNormal(): Value {
    return this.isMapped ? this.ownPoint('southNormal') : { x: 0, y: 1, z: 0 };
  }

  get up(): Value {
    return this.isMapped && this.isOnSphere ? this.ownPoint('up') : { x: 0, y: 0, z: 1 };
  }

  get corner(): Value {
    if (this.isMapped) return this.ownPoint('corner');
    return { x: this.alongRow(0), y: this.rowMetric('south'), z: 0 };
  }

  at(di: number, dj: number): ReadCell {
    this.reader.checkOffset(di);
    this.reader.checkOffset(dj);
    return new ReadCell(this.reader, this.di + di, this.dj + dj);
  }

  once(stage: Value, constant?: Value): Value {
    return this.reader.once(stage, constant, this.di, this.dj);
  }

  read(source: Source, plane: number): Value {
    return this.reader.load({ source, plane, di: this.di, dj: this.dj });
  }

  readChildren(plane: number): Value[] {
    return [0, 1, 2, 3].map((k) =>
      this.reader.load({ source: 'fineState', plane, di: k & 1, dj: k >> 1 }),
    );
  }

  setting(index: number): Value {
    return this.uniform(ARGS.settings + index);
  }

  /** What a rectangle keeps in its table of rows, and a mapped cell has or works out for itself. */
  metric(name: RowMetric): Value {
    if (!this.isMapped) return this.rowMetric(name);
    const { reader } = this;
    if (name in CELL_METRICS) return this.ownMetric(name as keyof typeof CELL_METRICS);
    if (name === 'curvature') return 0;
    if (name === 'sinLatitude') return this.isOnSphere ? this.ownMetric('up', 2) : 0;
    const length = this.ownMetric(/width/i.test(name) ? 'westLength' : 'southLength');
    if (name === 'perSouthLength') return reader.divide(1, length);
    return name.startsWith('per')
      ? reader.multiply(length, this.ownMetric('perArea'))
      : reader.divide(this.ownMetric('area'), length);
  }

  private rowMetric(name: RowMetric): Value {
    return this.reader.load({
      source: 'rows',
      plane: ROW_METRICS.indexOf(name),
      di: 0,
      dj: this.dj,
    });
  }

  private ownMetric(name: keyof typeof CELL_METRICS, component = 0): Value {
    return this.read('aux', this.reader.layout.auxiliary.length + CELL_METRICS[name] + component);
  }

  private ownPoint(name: keyof typeof CELL_METRICS): Value {
    const z = this.isOnSphere ? this.ownMetric(name, 2) : 0;
    return { x: this.ownMetric(name), y: this.ownMetric(name, 1), z };
  }

  /** The x at a share of the way across the cell. */
  private alongRow(share: number): Value {
    const { reader } = this;
    const first = reader.add(this.uniform(ARGS.firstColumn), this.di + share);
    const column = reader.add(first, reader.load({ source: 'i' }));
    return reader.add(this.uniform(ARGS.west), reader.multiply(column, this.uniform(ARGS.spacing)));
  }

  private uniform(plane: number): Value {
    return this.reader.load({ source: 'args', plane });
  }

  private record(source: Source, names: readonly string[], di: number, dj: number): Fields {
    const record: Fields = {};
    for (let plane = 0; plane < names.length; plane++) {
      record[names[plane]] = this.reader.load({ source, plane, di, dj });
    }
    return record;
  }
}

for (const name of ROW_METRICS.filter((name) => name !== 'south')) {
  Object.defineProperty(ReadCell.prototype, name, {
    get(this: ReadCell) {
      return this.metric(name);
    },
  });
}
