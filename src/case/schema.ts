/** The case file. docs/case-file.md is its manual. */
import { z } from 'zod';
import { MAX_LEVEL } from '../../amr/connectivity.js';
import { PATCH_SIZES } from '../../amr/layout.js';
import { dem, field, position, series, source } from './file-schemas.js';
import { duration, length, nonNegative, positive, size, speed } from './units.js';

export const MOST_BLOCKS = 65536;
export const FRAME_FORMATS = ['netcdf', 'vtk', 'geoclaw'] as const;

const level = z.int().min(0).max(MAX_LEVEL);
const degrees = z.tuple([z.number(), z.number()]);
const metres = z.tuple([length, length]);
const rectangle = {
  lon: degrees.optional().describe('West and east, in either convention.'),
  lat: degrees.optional().describe('South and north.'),
  x: metres.optional(),
  y: metres.optional(),
};
const fineness = {
  level: level.optional(),
  resolution: size.optional().describe('The coarsest level whose cells are at least this fine.'),
};
const name = z
  .union([z.string(), z.int()], 'must be text')
  .transform(String)
  .refine((text) => text.trim() !== '', 'must not be empty');

/** `[]` or a single item, where a list is usual. */
function oneOrMore<T extends z.ZodType>(
  item: T,
): z.ZodType<z.output<T>[], z.input<T> | z.input<T>[]> {
  const either = z.union([z.array(item), item]);
  return either.transform((given) => (Array.isArray(given) ? given : [given])) as never;
}

const plainSide = z.enum(['open', 'wall', 'periodic']);
const side = z.union([plainSide, z.strictObject({ wave: series })]).default('open');

const domain = z.strictObject({
  ...rectangle,
  blocks: z
    .tuple([z.int().min(1), z.int().min(1)])
    .optional()
    .describe('Root quadtrees.'),
  patch: z.literal(PATCH_SIZES).default(32).describe('Cells along the side of a patch.'),
  boundary: z
    .union([plainSide, z.strictObject({ west: side, east: side, south: side, north: side })])
    .default('open'),
});

const time = z.strictObject({
  end: positive(duration),
  cfl: z.number().gt(0).max(1).default(0.9),
  subcycling: z.boolean().default(true).describe('Whether coarser levels take longer steps.'),
});

const roughness = z.number().min(0).max(1);
const band = z.strictObject({
  below: length.optional().describe('The elevation at which the band ends; none for the last.'),
  n: roughness,
});

const physics = z.strictObject({
  equations: z.enum(['shallow-water', 'advection']).default('shallow-water'),
  gravity: z.number().positive().default(9.81),
  earthRadius: positive(length).default(6367500),
  seaLevel: length.default(0),
  manning: z.union([z.array(band).min(1), field]).default(0.025),
  linearDrag: z.number().min(0).optional().describe('A drag on momentum, in 1/s.'),
  coriolis: z.boolean().default(false),
  dryDepth: positive(length).default(0.001),
  maxSpeed: positive(speed).default(20).describe('The most that thin water may reach.'),
  arrivalHeight: positive(length).optional().describe('A wave arrives when it passes this.'),
  velocity: z.tuple([speed, speed]).optional().describe('For advection.'),
});

const region = z.strictObject({
  ...rectangle,
  polygon: z.array(degrees).min(3).optional().describe('Corners, in place of a rectangle.'),
  minLevel: level.optional(),
  maxLevel: level.optional(),
  resolution: size.optional().describe('Sets minLevel.'),
  from: nonNegative(duration).default(0),
  until: positive(duration).optional(),
});

const refine = z.strictObject({
  minLevel: level.default(0),
  maxLevel: level.optional().describe('The limit outside regions.'),
  resolution: size.optional().describe('Sets maxLevel.'),
  waveHeight: z.union([positive(length), z.literal(false)]).default(0.01),
  speed: positive(speed).optional().describe('Also refine where the water is this fast.'),
  error: positive(length).optional().describe('Also refine where interpolation errs by this.'),
  onlyReachable: z
    .boolean()
    .default(false)
    .describe('Refine only waves that can reach a gauge or a maxima grid before the end.'),
  regions: z.array(region).default([]),
});

export const caseSchema = z.strictObject({
  $schema: z.string().optional(),
  name: name.optional(),
  domain,
  time,
  physics: physics.prefault({}),
  topography: oneOrMore(dem).default([]),
  source: oneOrMore(source).default([]),
  initial: z
    .strictObject({
      surface: field.optional(),
      u: field.optional(),
      v: field.optional(),
      q: field.optional().describe('For advection.'),
    })
    .default({}),
  refine: refine.prefault({}),
  gauges: z.array(z.strictObject({ name, ...position, observed: series.optional() })).default([]),
  maxima: z.array(z.strictObject({ name, ...rectangle, ...fineness })).default([]),
  frames: z
    .strictObject({
      every: positive(duration),
      format: oneOrMore(z.enum(FRAME_FORMATS)).default(['netcdf']),
      ...rectangle,
      ...fineness,
    })
    .optional(),
  checkpoint: z.strictObject({ every: positive(duration) }).optional(),
  output: z
    .strictObject({
      geoclaw: z
        .boolean()
        .default(false)
        .describe("Also write gauges and maxima as GeoClaw's text."),
    })
    .prefault({}),
});

/** A case as a user writes it. */
export type Case = z.input<typeof caseSchema>;
/** The same with defaults filled in and units removed. */
export type CheckedCase = z.output<typeof caseSchema>;
