/**
 * NetCDF-3 in its classic, 64-bit offset and 64-bit data forms. The netcdfjs package needs the
 * whole file in memory and stops at 4 GB; this reads the header, then only the values asked for.
 */
import type { BinaryFile } from '../grids/binary-file.js';
import { damaged, truncated } from '../grids/limits.js';
import type { NumberArray } from '../grids/types.js';
import { product } from './dataset.js';
import type { Attributes, Dataset, Variable } from './dataset.js';

/** Indexed by the file's type code, less one. */
const TYPES = ['i1', 'text', 'i2', 'i4', 'f4', 'f8', 'u1', 'u2', 'u4', 'i8', 'u8'];

const ARRAYS: Record<string, new (buffer: ArrayBuffer) => NumberArray> = {
  text: Uint8Array,
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array,
  f4: Float32Array,
  f8: Float64Array,
};

const widthOf = (type: string): number => Number(type[1]) || 1;
const padded = (length: number): number => 4 * Math.ceil(length / 4);

/** Swaps big-endian bytes in place and views them as numbers. */
function decode(bytes: Buffer<ArrayBuffer>, type: string): NumberArray {
  const width = widthOf(type);
  if (width === 2) bytes.swap16();
  if (width === 4) bytes.swap32();
  if (width === 8) bytes.swap64();
  if (type in ARRAYS) return new ARRAYS[type](bytes.buffer);
  return Float64Array.from(
    new (type === 'u8' ? BigUint64Array : BigInt64Array)(bytes.buffer),
    Number,
  );
}

class HeaderReader {
  private offset = 0;
  private readonly version: number;

  constructor(private readonly file: BinaryFile) {
    this.version = this.bytes(4)[3];
  }

  private bytes(length: number): Buffer<ArrayBuffer> {
    const bytes = this.file.read(this.offset, length);
    this.offset += padded(length);
    return bytes;
  }

  private integer(wide: boolean): number {
    return wide ? Number(this.bytes(8).readBigUInt64BE()) : this.bytes(4).readUInt32BE();
  }

  count(): number {
    return this.integer(this.version === 5);
  }

  position(): number {
    return this.integer(this.version !== 1);
  }

  name(): string {
    return this.bytes(this.count()).toString();
  }

  type(): string {
    const code = this.integer(false);
    if (!TYPES[code - 1]) throw new Error(`unknown type ${code}`);
    return TYPES[code - 1];
  }

  repeat<Item>(item: () => Item): Item[] {
    const length = this.count();
    if (length > 2 ** 16) throw new Error(`a list of ${length} entries in the header`);
    return Array.from({ length }, item);
  }

  list<Item>(item: () => Item): Item[] {
    this.integer(false);
    return this.repeat(item);
  }

  attributes(): Pick<Variable, 'attributes' | 'attributeTypes'> {
    const entries = this.list(() => {
      const [name, type] = [this.name(), this.type()];
      const bytes = this.bytes(this.count() * widthOf(type));
      const value = type === 'text' ? bytes.toString().split('\0')[0] : [...decode(bytes, type)];
      return { name, value, type };
    });
    return {
      attributes: Object.fromEntries(entries.map(({ name, value }) => [name, value])),
      attributeTypes: Object.fromEntries(entries.map(({ name, type }) => [name, type])),
    };
  }
}

/** A variable as the header lists it; `bytes` is that of one record if it has records. */
type Entry = Omit<Variable, 'read'> & { begin: number; record: boolean; bytes: number };

function readHeader(file: BinaryFile): { attributes: Attributes; entries: Entry[] } {
  const header = new HeaderReader(file);
  const records = header.count();
  const known = header.list(() => ({ name: header.name(), length: header.count() }));
  const { attributes } = header.attributes();
  const entries = header.list(() => {
    const name = header.name();
    const dimensions = header.repeat(() => known[header.count()]);
    const [attributes, type] = [header.attributes(), header.type()];
    // The stated size overflows for large variables, so it is worked out from the shape.
    header.count();
    return {
      name,
      dimensions: dimensions.map((dimension) => dimension.name),
      shape: dimensions.map(({ length }) => length || records),
      type,
      ...attributes,
      begin: header.position(),
      record: dimensions[0]?.length === 0,
      bytes: product(dimensions.map(({ length }) => length || 1)) * widthOf(type),
    };
  });
  return { attributes, entries };
}

function variableOf(entry: Entry, recordBytes: number, file: BinaryFile): Variable {
  const { shape, type, begin, record } = entry;
  const width = widthOf(type);
  const strides = shape.map((_, axis) =>
    record && axis === 0 ? recordBytes : width * product(shape.slice(axis + 1)),
  );
  const end = begin + entry.bytes + (record ? (shape[0] - 1) * recordBytes : 0);
  if (end > file.size) throw truncated(file.path, end, file.size);
  return {
    ...entry,
    read(start, count) {
      const bytes = Buffer.from(new ArrayBuffer(product(count) * width));
      const gather = (axis: number, offset: number, target: Buffer): void => {
        if (axis === shape.length) return file.readInto(target, offset);
        const first = offset + start[axis] * strides[axis];
        const step = target.length / count[axis];
        if (step === strides[axis]) return file.readInto(target, first);
        for (let k = 0; k < count[axis]; k++) {
          gather(axis + 1, first + k * strides[axis], target.subarray(k * step, (k + 1) * step));
        }
      };
      gather(0, begin, bytes);
      return decode(bytes, type);
    },
  };
}

export function openClassic(file: BinaryFile): Dataset {
  try {
    const { attributes, entries } = readHeader(file);
    const parts = entries.filter(({ record }) => record).map(({ bytes }) => bytes);
    // The format pads the parts of a record only when there are several.
    const recordBytes = parts.length === 1 ? parts[0] : parts.reduce((n, b) => n + padded(b), 0);
    const variables = entries.map((entry) => variableOf(entry, recordBytes, file));
    return { path: file.path, format: 'netcdf-3', attributes, variables, close: file.close };
  } catch (error) {
    throw damaged(file.path, 'NetCDF-3', error);
  }
}
