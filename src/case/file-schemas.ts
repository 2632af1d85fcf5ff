/** The parts of a case that name input data, with the options of each reader. */
import { z } from 'zod';
import { REFERENCES } from '../formats/faults/subfault.js';
import { duration, length, nonNegative, positive, size } from './units.js';

const path = z.string().min(1, 'must name a file');
const file = path.describe('A path, relative to the case file.');
const column = z.union([z.string(), z.int().min(1)]);
const decimal = z.enum(['point', 'comma']).optional().describe('Settles what 1,234 means.');
const range = z.tuple([z.number(), z.number()]);

export const gridOptions = {
  variable: z
    .union([z.string(), z.int()])
    .transform(String)
    .optional()
    .describe('A variable, band or column.'),
  positive: z.enum(['up', 'down']).optional().describe('`down` for a file of depths.'),
  units: z.enum(['m', 'km', 'cm', 'ft']).optional().describe('The unit of the values.'),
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
  z.strictObject({ file, ...gridOptions }),
  z.strictObject(formula),
]);

const merging = {
  shift: length.optional().describe('Added to every elevation, to change the datum.'),
  blend: size.optional().describe('The width over which it fades into the DEMs beneath.'),
  join: z
    .union([z.boolean(), size])
    .optional()
    .describe(
      'Bends the coarser DEMs, outside this one, to meet it: true, or the width over which.',
    ),
  priority: z.number().optional().describe('Higher wins, whatever the resolution. 0 by default.'),
};

export const dem = z.union([
  z.number(),
  path,
  z.strictObject({ file, ...gridOptions, ...merging }),
  z.strictObject({ ...formula, ...merging }),
]);

export const seriesOptions = {
  timeColumn: column.optional().describe('A name, or a number from 1.'),
  valueColumn: column.optional().describe('A name, or a number from 1.'),
  timeUnit: z
    .string()
    .optional()
    .describe("s, ms, min, h or d; serial or serial-1904 for a spreadsheet's dates."),
  valueUnit: z.string().optional().describe('m, km, cm, mm, ft, m/s or cm/s.'),
  timeShift: duration.optional().describe('Added to every time.'),
  origin: z.union([z.string(), z.date()]).optional().describe('The date that is t = 0.'),
  timeZone: z
    .string()
    .optional()
    .describe(
      "Of the file's dates, such as Asia/Tokyo, JST or UTC+9. By default the file's own, or UTC.",
    ),
  dateOrder: z
    .enum(['day-first', 'month-first'])
    .optional()
    .describe('For dates such as 03/11/2011.'),
  missing: z.number().optional().describe('A number that marks a gap.'),
  decimal,
};

export const series = z.union([path, z.strictObject({ file, ...seriesOptions })]);

export const position = {
  lon: z.number().optional().describe('Degrees east, in either convention.'),
  lat: z.number().optional().describe('Degrees north.'),
  x: length.optional().describe('Metres, on a plane.'),
  y: length.optional().describe('Metres, on a plane.'),
};

const reference = z.enum(REFERENCES);
const slipping = {
  slip: length.describe('How far the two sides move past each other, such as 5m.'),
  rake: z.number().describe('The direction of slip, in degrees: 90 is a thrust.'),
  rigidity: z.number().optional().describe('In Pa. It only affects the magnitude.'),
  ruptureTime: nonNegative(duration).optional().describe('When it starts to slip.'),
  riseTime: nonNegative(duration).optional().describe('How long it slips.'),
};

const depth = length.describe('Below the seabed, such as 20km.');
const strike = z.number().describe('Degrees clockwise from north. The fault dips to its right.');
const point = z.strictObject({ ...position, depth });

export const subfault = z.union([
  z.strictObject({
    ...position,
    depth,
    strike,
    dip: z.number().describe('Degrees below the horizontal.'),
    length: positive(length).describe('Along strike, such as 100km.'),
    width: positive(length).describe('Down the dip, such as 50km.'),
    reference: reference.optional().describe('The point that position and depth are of.'),
    ...slipping,
  }),
  z.strictObject({
    vertices: z.tuple([point, point, point]).describe('The corners of a triangle.'),
    strike: strike.optional(),
    ...slipping,
  }),
]);

export const faultOptions = {
  reference: reference.optional().describe('The point that positions and depths are of.'),
  length: positive(length).optional().describe('Of every subfault.'),
  width: positive(length).optional().describe('Of every subfault.'),
  strike: z.number().optional().describe('Of every subfault, in degrees.'),
  dip: z.number().optional().describe('Of every subfault, in degrees.'),
  rake: z.number().optional().describe('Of every subfault, in degrees.'),
  rigidity: z.number().optional().describe('Of every subfault, in Pa.'),
  columns: z
    .union([z.array(z.string()), z.record(z.string(), column)])
    .optional()
    .describe('Quantities in column order, or some of their columns, as in {slip: 4}.'),
  units: z
    .record(z.string(), z.string())
    .optional()
    .describe('Units of columns, as in {depth: km}.'),
  nodalPlane: z
    .enum(['shallow', 'steep'])
    .optional()
    .describe('The plane of a moment tensor that slips: by default the one that dips less.'),
  slips: z.record(z.string(), length).optional().describe('Slip on named unit sources.'),
  decimal,
};

export const deformationOptions = {
  ...gridOptions,
  times: z.array(duration).optional().describe("One for each snapshot, in place of the file's."),
};

export const source = z.union([
  z.strictObject({
    fault: z
      .union([path, z.strictObject({ file, ...faultOptions }), z.array(subfault).min(1)])
      .describe('A fault file, or a list of subfaults.'),
    rupture: z
      .enum(['instant', 'kinematic'])
      .default('instant')
      .describe('Whether all slip comes at t = 0, or at the times of the subfaults.'),
    reference: reference.optional().describe('For the subfaults that state none.'),
    spacing: size.optional().describe('Of the grid on which the displacement is worked out.'),
  }),
  z.strictObject({
    deformation: z
      .union([path, z.strictObject({ file, ...deformationOptions })])
      .describe("A file of the seabed's vertical displacement."),
  }),
]);
