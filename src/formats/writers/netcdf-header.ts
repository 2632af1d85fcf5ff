/** The header of a NetCDF-3 file with 64-bit offsets, which every NetCDF reader opens. */

export type Floats = Float32Array | Float64Array;
export type AttributeValues = Record<string, string | Floats | Int32Array | undefined>;

export interface HeaderVariable {
  name: string;
  dimensions: string[];
  type: keyof typeof TYPE_CODES;
  attributes: AttributeValues;
}

export interface Header {
  /** A length of 0 marks the unlimited dimension. */
  dimensions: Record<string, number>;
  attributes: AttributeValues;
  /** In the order of their data, so those along the unlimited dimension come last. */
  variables: HeaderVariable[];
}

const TYPE_CODES = { char: 2, int: 4, float: 5, double: 6 };
const LIST_TAGS = { dimensions: 10, variables: 11, attributes: 12 };

/** Where the number of records is stored. */
export const RECORD_COUNT_OFFSET = 4;

export function bigEndian(values: Floats | Int32Array): Buffer {
  const bytes = Buffer.copyBytesFrom(values);
  return values.BYTES_PER_ELEMENT === 8 ? bytes.swap64() : bytes.swap32();
}

export function typeOf(values: Floats | Int32Array): HeaderVariable['type'] {
  if (values instanceof Int32Array) return 'int';
  return values instanceof Float32Array ? 'float' : 'double';
}

export function words(...values: number[]): Buffer {
  return bigEndian(Int32Array.from(values));
}

function text(value: string): Buffer[] {
  const bytes = Buffer.from(value);
  return [words(bytes.length), bytes, Buffer.alloc(-bytes.length & 3)];
}

function list(kind: keyof typeof LIST_TAGS, items: Buffer[][]): Buffer[] {
  return [words(items.length && LIST_TAGS[kind], items.length), ...items.flat()];
}

function attributeList(attributes: AttributeValues): Buffer[] {
  const items = Object.entries(attributes).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (typeof value === 'string') return [[...text(name), words(TYPE_CODES.char), ...text(value)]];
    return [[...text(name), words(TYPE_CODES[typeOf(value)], value.length), bigEndian(value)]];
  });
  return list('attributes', items);
}

/** The data must follow directly, variable by variable and then record by record. */
export function encodeHeader({ dimensions, attributes, variables }: Header): Buffer {
  const names = Object.keys(dimensions);
  const encode = (dataStart: number): Buffer => {
    let begin = dataStart;
    const entries = variables.map((variable) => {
      const width = variable.type === 'double' ? 8 : 4;
      const size = variable.dimensions.reduce((n, name) => n * (dimensions[name] || 1), width);
      const entry = [
        ...text(variable.name),
        words(variable.dimensions.length, ...variable.dimensions.map((n) => names.indexOf(n))),
        ...attributeList(variable.attributes),
        words(TYPE_CODES[variable.type], size, Math.floor(begin / 2 ** 32), begin % 2 ** 32),
      ];
      begin += size;
      return entry;
    });
    const lengths = names.map((name) => [...text(name), words(dimensions[name])]);
    return Buffer.concat([
      Buffer.from('CDF\x02'),
      words(0),
      ...list('dimensions', lengths),
      ...attributeList(attributes),
      ...list('variables', entries),
    ]);
  };
  return encode(encode(0).length);
}
