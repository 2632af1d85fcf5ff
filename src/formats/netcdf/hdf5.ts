import { resolve } from 'node:path';
import * as h5 from 'h5wasm/node';
import type { BinaryFile } from '../grids/binary-file.js';
import { damaged } from '../grids/limits.js';
import type { NumberArray } from '../grids/types.js';
import type { Attributes, Dataset, Variable } from './dataset.js';

/** HDF5's type classes. */
const [INTEGER, FLOAT, STRING] = [0, 1, 3];

function attributesOf(owner: h5.Group | h5.Dataset): Attributes {
  const attributes: Attributes = {};
  for (const [name, attribute] of Object.entries(owner.attrs)) {
    const { type } = attribute.metadata;
    const value = [INTEGER, FLOAT, STRING].includes(type) ? attribute.value : null;
    if (value === null) continue;
    const list = typeof value === 'object' ? [...(value as Iterable<unknown>)] : [value];
    attributes[name] = type === STRING ? list.join(' ') : list.map(Number);
  }
  return attributes;
}

function typeOf({ type, size, signed }: h5.Metadata): string {
  const kind = type === FLOAT ? 'f' : signed ? 'i' : 'u';
  return type === FLOAT || type === INTEGER ? `${kind}${size}` : 'text';
}

function variableOf(dataset: h5.Dataset, path: string): Variable {
  const { chunks } = dataset.metadata;
  const name = dataset.path.slice(1);
  const shape = dataset.shape ?? [];
  return {
    name,
    // A coordinate variable is its own dimension, and has no scale attached.
    dimensions: shape.map((_, axis) => dataset.get_attached_scales(axis)[0]?.slice(1) ?? name),
    shape,
    type: typeOf(dataset.metadata),
    attributes: attributesOf(dataset),
    attributeTypes: Object.fromEntries(
      Object.entries(dataset.attrs).map(([key, { metadata }]) => [key, typeOf(metadata)]),
    ),
    chunk: chunks ?? undefined,
    read(start, count) {
      try {
        const values = dataset.slice(start.map((first, axis) => [first, first + count[axis]]));
        const wide = values instanceof BigInt64Array || values instanceof BigUint64Array;
        return wide ? Float64Array.from(values, Number) : (values as NumberArray);
      } catch (error) {
        throw damaged(path, 'NetCDF-4', error);
      }
    },
  };
}

/** Groups nest this deep at most; links can make them circular. */
const DEEPEST_GROUP = 4;

function variablesIn(group: h5.Group, path: string, depth = 0): Variable[] {
  return group.keys().flatMap((key) => {
    const member = group.get(key);
    if (member instanceof h5.Dataset) return [variableOf(member, path)];
    const descend = member instanceof h5.Group && depth < DEEPEST_GROUP;
    return descend ? variablesIn(member, path, depth + 1) : [];
  });
}

/** NetCDF-4, which is HDF5 underneath. */
export async function openHdf5(file: BinaryFile): Promise<Dataset> {
  // By default the library prints its errors and carries on with unread values.
  (await h5.ready).activate_throwing_error_handler();
  let root: h5.File | undefined;
  const close = (): void => {
    root?.close();
    root = undefined;
    file.close();
  };
  try {
    root = new h5.File(resolve(file.location), 'r');
    const variables = variablesIn(root, file.path).filter(
      ({ attributes }) => !String(attributes.NAME).includes('but not a netCDF variable'),
    );
    return {
      path: file.path,
      format: 'netcdf-4',
      attributes: attributesOf(root),
      variables,
      close,
    };
  } catch (error) {
    close();
    throw damaged(file.path, 'NetCDF-4', error);
  }
}
