/** The parts of a case that name input data, with the options of each reader. */
import { z } from 'zod';
import { REFERENCES } from '../earthquake/subfault.js';
import { duration, length, nonNegative, positive, size } from './units.js';

const path = z.string().min(1, 'must name a file');
const column = z.union([z.string(), z.int().min(1)]);
const decimal = z.enum(['point', 'comma']).optional().describe('Settles what 1,234 means.');
const range = z.tuple([z.number(), z.number()]);

export const gridOptions = {
  variable: z.coerce.string<string | number>().optional().describe('A variable, band or column.'),
  positive: z.enum(['up', 'down']).optional().describe('`down` for a file of depths.'),
  units: z.enum(['m', 'km', 'cm', 'ft']).optional(),
  noData: z.number().optional().describe('A value that marks missing data.'),
  crs: z.string().optional().describe('An EPSG code or PROJ string, for a projected file.'),
  columns: z.array(z.string()).optional().describe('What the columns hold, such as [y, x, z].'),
  sparse: z.boolean().optional().describe('Nodes that a table leaves out are missing data.'),
  decimal,
};

/** Only programs can give one. */
const formula = {
  formula: z.custom<(x: number, y: number) => number>(
    (value) => typeof value === 'function',
    'must be a function of x and y',
  ),
  spacing: z.union([size, z.tuple([size, size])]),
  x: range.optional(),
  y: range.optional(),
};

export const field = z.union([
  z.number(),
  path,
  z.strictObject({ file: path, ...gridOptions }),
  z.strictObject(formula),
]);

const merging = {
  shift: length.optional().describe('Added to every elevation, to change the datum.'),
  blend: size.optional().describe('The width over which it fades into the DEMs beneath.'),
  priority: z.number().optional().describe('Higher wins, whatever the resolution. 0 by default.'),
};

export const dem = z.union([
  z.number(),
  path,
  z.strictObject({ file: path, ...gridOptions, ...merging }),
  z.strictObject({ ...formula, ...merging }),
]);

export const seriesOptions = {
  timeColumn: column.optional(),
  valueColumn: column.optional(),
  timeUnit: z.string().optional(),
  valueUnit: z.string().optional(),
  timeShift: duration.optional().describe('Added to every time.'),
  origin: z.union([z.string(), z.date()]).optional().describe('The date that is t = 0.'),
  dateOrder: z.enum(['day-first', 'month-first']).optional(),
  missing: z.number().optional(),
  decimal,
};

export const series = z.union([path, z.strictObject({ file: path, ...seriesOptions })]);

export const position = {
  lon: z.number().optional(),
  lat: z.number().optional(),
  x: length.optional(),
  y: length.optional(),
};

const reference = z.enum(REFERENCES);
const slipping = {
  slip: length,
  rake: z.number(),
  rigidity: z.number().optional().describe('In Pa. It only affects the magnitude.'),
  ruptureTime: nonNegative(duration).optional(),
  riseTime: nonNegative(duration).optional(),
};

const point = z.strictObject({ ...position, depth: length });

export const subfault = z.union([
  z.strictObject({
    ...position,
    depth: length,
    strike: z.number(),
    dip: z.number(),
    length: positive(length),
    width: positive(length),
    reference: reference.optional().describe('The point that position and depth are of.'),
    ...slipping,
  }),
  z.strictObject({
    vertices: z.tuple([point, point, point]),
    strike: z.number().optional(),
    ...slipping,
  }),
]);

export const faultOptions = {
  reference: reference.optional(),
  length: positive(length).optional(),
  width: positive(length).optional(),
  strike: z.number().optional(),
  dip: z.number().optional(),
  rake: z.number().optional(),
  rigidity: z.number().optional(),
  columns: z.union([z.array(z.string()), z.record(z.string(), column)]).optional(),
  units: z.record(z.string(), z.string()).optional(),
  slips: z.record(z.string(), length).optional().describe('Slip on named unit sources.'),
  decimal,
};

export const deformationOptions = { ...gridOptions, times: z.array(duration).optional() };

export const source = z.union([
  z.strictObject({
    fault: z.union([
      path,
      z.strictObject({ file: path, ...faultOptions }),
      z.array(subfault).min(1),
    ]),
    rupture: z.enum(['instant', 'kinematic']).default('instant'),
    reference: reference.optional().describe('For the subfaults that state none.'),
    spacing: size.optional().describe('Of the grid on which the displacement is worked out.'),
  }),
  z.strictObject({
    deformation: z.union([path, z.strictObject({ file: path, ...deformationOptions })]),
  }),
]);
