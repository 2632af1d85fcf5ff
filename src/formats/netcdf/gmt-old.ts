import { InputError } from '../../errors.js';
import { tidyAxis } from '../grids/axis.js';
import type { Axis, StoredGrid } from '../grids/types.js';
import { numbersOf, textOf, valuesOf } from './dataset.js';
import type { Dataset } from './dataset.js';
import { packingOf, withDeclaredSign } from './packing.js';

/** The layout of GMT 3 and early GEBCO: ranges, and one long list of values from the north-west. */
export function oldGmtGrid(dataset: Dataset): StoredGrid | undefined {
  const [xRange, yRange, dimension, z] = ['x_range', 'y_range', 'dimension', 'z'].map((name) =>
    dataset.variables.find((variable) => variable.name === name && variable.shape.length === 1),
  );
  if (!xRange || !yRange || !dimension || !z) return undefined;
  const [columns, rows] = valuesOf(dimension);
  const [[west, east], [south, north]] = [valuesOf(xRange), valuesOf(yRange)];
  if (columns * rows !== z.shape[0] || !(west < east && south < north)) {
    throw new InputError(
      `the header gives ${columns} by ${rows} samples on ${west} to ${east} and ${south} to ` +
        `${north}, which does not describe the ${z.shape[0]} values of "z"`,
      { file: dataset.path },
      'Write the grid again, for example with gmt grdconvert.',
    );
  }
  const pixels = (numbersOf(z, 'node_offset')[0] ?? numbersOf(dataset, 'node_offset')[0]) === 1;
  const axis = (from: number, to: number, count: number): Axis => {
    const step = (to - from) / (pixels ? count : count - 1);
    return tidyAxis(count, pixels ? from + step / 2 : from, step);
  };
  const packing = packingOf(z);
  return {
    ...packing,
    units: packing.units === 'user_z_unit' ? undefined : packing.units,
    format: dataset.format,
    x: axis(west, east, columns),
    y: axis(north, south, rows),
    pixels,
    coordinates: /degree|longitude/i.test(textOf(xRange, 'units')) ? 'geographic' : 'unknown',
    read(box) {
      const values = new (z.type === 'f4' ? Float32Array : Float64Array)(box.columns * box.rows);
      for (let j = 0; j < box.rows; j++) {
        values.set(z.read([(box.row + j) * columns + box.column], [box.columns]), j * box.columns);
      }
      return withDeclaredSign(z, values);
    },
    close: dataset.close,
  };
}
