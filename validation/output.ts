/** Reads a finished run's output folder. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Summary } from 'forestwave';
import type { Lattice } from '../src/grids/grid.js';
import { readNetcdfSlices } from '../src/formats/netcdf/slices.js';
import { numericRows } from './files.js';
import { traceOf, type Trace } from './measures.js';

/** Row by row from the south. */
export interface Field extends Lattice {
  values: ArrayLike<number>;
}

export interface Pixel {
  x: number;
  y: number;
  value: number;
}

export function pixelsOf({ columns, x0, y0, dx, dy, values }: Field): Pixel[] {
  return Array.from(values, (value, k) => ({
    x: x0 + (k % columns) * dx,
    y: y0 + Math.floor(k / columns) * dy,
    value,
  }));
}

/** The row in the middle of a field. */
export function profileOf(field: Field): Trace {
  const first = Math.floor(field.rows / 2) * field.columns;
  const row = pixelsOf(field).slice(first, first + field.columns);
  return { x: row.map(({ x }) => x), y: row.map(({ value }) => value) };
}

export class Output {
  constructor(
    readonly folder: string,
    readonly summary: Summary,
  ) {}

  gauge(name: string, quantity: 'eta' | 'depth' = 'eta'): Trace {
    const rows = numericRows(join(this.folder, 'gauges', `${name}.csv`));
    return traceOf(rows, 0, quantity === 'eta' ? 1 : 2);
  }

  async maxima(name: string, variable: string): Promise<Field> {
    return (await this.fields(join('maxima', `${name}.nc`), variable))[0];
  }

  /** Every frame, in order of time. */
  async frames(variable: string): Promise<Field[]> {
    const files = readdirSync(join(this.folder, 'frames')).filter((file) => file.endsWith('.nc'));
    const fields = [];
    for (const file of files.sort())
      fields.push(...(await this.fields(join('frames', file), variable)));
    return fields;
  }

  async lastFrame(variable: string): Promise<Field> {
    const frames = await this.frames(variable);
    return frames[frames.length - 1];
  }

  private async fields(file: string, variable: string): Promise<Field[]> {
    const options = { variable, positive: 'up', units: 'm' } as const;
    const { lattice, slices } = await readNetcdfSlices(join(this.folder, file), options);
    return slices.map((values) => ({ ...lattice, values }));
  }
}

/** The surface of a strip in each frame. Where it is dry, that is the bed. */
export async function surfaceProfiles(output: Output): Promise<Trace[]> {
  const beds = (await output.frames('bed')).map(profileOf);
  return (await output.frames('eta')).map(profileOf).map(({ x, y }, frame) => ({
    x,
    y: y.map((eta, k) => (Number.isNaN(eta) ? beds[frame].y[k] : eta)),
  }));
}
