/** The case file. docs/case-file.md is its manual. */
import { z } from 'zod';
import { MAX_LEVEL, PATCH_SIZES } from '../../amr/index.js';
import { dem, field, position, series, source } from './file-schemas.js';
import { duration, length, nonNegative, positive, size, speed } from './units.js';

export const MOST_BLOCKS = 65536;
const FRAME_FORMATS = ['netcdf', 'vtk', 'geoclaw'] as const;

const level = z.int().min(0).max(MAX_LEVEL);
const degrees = z.tuple([z.number(), z.number()]);
const metres = z.tuple([length, length]);
const rectangle = {
  lon: degrees
    .optional()
    .describe('West and east in degrees, in either convention, as in [120, 248].'),
  lat: degrees.optional().describe('South and north in degrees, as in [0, 64].'),
  x: metres.optional().describe('West and east in metres, on a plane.'),
  y: metres.optional().describe('South and north in metres, on a plane.'),
};
const fineness = {
  level: level.optional().describe('The level whose cells are the pixels.'),
  resolution: size.optional().describe('The coarsest level whose cells are at least this fine.'),
};
const name = z
  .union([z.string(), z.number()], 'must be text')
  .transform(String)
  .refine((text) => text.trim() !== '', 'must not be empty')
  .describe('A name. Those of gauges and grids also name their files.');

/** `[]` or a single item, where a list is usual. */
function oneOrMore<T extends z.ZodType>(
  item: T,
): z.ZodType<z.output<T>[], z.input<T> | z.input<T>[]> {
  const either = z.union([z.array(item), item]);
  return either.transform((given) => (Array.isArray(given) ? given : [given])) as never;
}

const plainSide = z.enum(['open', 'extrapolate', 'wall', 'periodic', 'custom']);
const side = z
  .union([
    plainSide,
    z.strictObject({
      wave: series.describe('A series of the surface of the incoming wave above sea level.'),
      total: z
        .boolean()
        .default(false)
        .describe('The series holds the reflections too, as a gauge would.'),
    }),
  ])
  .default('open')
  .describe("open, extrapolate, wall, periodic, {wave: FILE}, or custom for the solver's own.");

const domain = z.strictObject({
  ...rectangle,
  shape: z
    .enum(['globe', 'disk'])
    .optional()
    .describe('The whole sphere or a disk, in place of a rectangle.'),
  radius: positive(length).optional().describe('Of a disk, whose centre is at (0, 0).'),
  blocks: z
    .tuple([z.int().min(1), z.int().min(1)])
    .optional()
    .describe('Root quadtrees along x and y, as in [2, 1].'),
  patch: z.literal(PATCH_SIZES).default(32).describe('Cells along the side of a patch.'),
  boundary: z
    .union([plainSide, z.strictObject({ west: side, east: side, south: side, north: side })])
    .default('open')
    .describe('For all sides, or for each of west, east, south and north.'),
});

const time = z.strictObject({
  end: positive(duration).describe('How long to simulate, such as 12h.'),
  cfl: z.number().gt(0).max(1).default(0.9).describe('The Courant number.'),
  subcycling: z.boolean().default(true).describe('Whether coarser levels take longer steps.'),
});

const roughness = z.number().min(0).max(1);
const band = z.strictObject({
  below: length.optional().describe('The elevation at which the band ends; none for the last.'),
  n: roughness.describe("Manning's n in this band."),
});

const SCHEMES = ['fourth-order', 'classic'] as const;
export const USUAL_SCHEME: (typeof SCHEMES)[number] = 'classic';

const physics = z.strictObject({
  equations: z
    .string()
    .default('shallow-water')
    .describe('The equations to solve: a built-in solver, or the path of your own.'),
  scheme: z
    .enum(SCHEMES)
    .optional()
    .describe(
      `For water: fourth-order keeps the height of short waves; classic is GeoClaw's. ${USUAL_SCHEME} by default.`,
    ),
  parameters: z
    .record(z.string(), z.unknown())
    .default({})
    .describe("The solver's own parameters."),
  alpha: z
    .number()
    .min(1)
    .max(2)
    .optional()
    .describe('Tunes the dispersion of sgn; 1.159 by default.'),
  minDepth: nonNegative(length)
    .optional()
    .describe('Dispersion is off in shallower water; 10 m by default.'),
  gravity: z.number().positive().default(9.81).describe('In m/s².'),
  earthRadius: positive(length).default(6367500).describe('The radius of the sphere.'),
  seaLevel: length.default(0).describe('The level of the sea at rest, on the datum of the DEMs.'),
  manning: z
    .union([z.array(band).min(1), field])
    .default(0.025)
    .describe("Manning's n: a number, bands by elevation, or a grid file."),
  linearDrag: z.number().min(0).optional().describe('A drag on momentum, in 1/s.'),
  coriolis: z.boolean().default(false).describe("Whether the Earth's rotation acts."),
  dryDepth: positive(length).default(0.001).describe('Thinner water counts as dry.'),
  maxSpeed: positive(speed)
    .default(20)
    .describe('Caps the speed of water whose Froude number is above 4.'),
  arrivalHeight: positive(length).optional().describe('A wave arrives when it passes this.'),
  velocity: z.tuple([speed, speed]).optional().describe('For advection.'),
});

const region = z.strictObject({
  ...rectangle,
  polygon: z.array(degrees).min(3).optional().describe('Corners, in place of a rectangle.'),
  minLevel: level.optional().describe('The mesh is at least this fine here.'),
  maxLevel: level.optional().describe('The mesh is at most this fine here.'),
  resolution: size.optional().describe('Sets minLevel.'),
  from: nonNegative(duration).default(0).describe('When the region begins to hold.'),
  until: positive(duration).optional().describe('When it ends.'),
});

const refine = z.strictObject({
  minLevel: level.default(0).describe('The coarsest level outside regions.'),
  maxLevel: level.optional().describe('The limit outside regions.'),
  resolution: size.optional().describe('Sets maxLevel.'),
  waveHeight: z
    .union([positive(length), z.literal(false)])
    .default(0.01)
    .describe('Refine where the sea is this far from rest; false for never.'),
  speed: positive(speed).optional().describe('Also refine where the water is this fast.'),
  error: positive(length)
    .optional()
    .describe(
      'Also refine where interpolation errs by this. Without water: where a field jumps by it.',
    ),
  wavelet: positive(length)
    .optional()
    .describe('Also refine where the wavelet detail passes this.'),
  buffer: z
    .number()
    .min(1)
    .optional()
    .describe('The cells that a front may cross between regrids; half a patch at most.'),
  onlyReachable: z
    .boolean()
    .default(false)
    .describe('Refine only waves that can reach a gauge or a maxima grid before the end.'),
  adjoint: z
    .boolean()
    .default(false)
    .describe('Refine only waves that will matter at the gauges and maxima grids.'),
  regions: z.array(region).default([]).describe('Areas with limits of their own.'),
});

export const caseSchema = z.strictObject({
  $schema: z.string().optional().describe('The JSON Schema, for editors.'),
  name: name.optional(),
  domain: z
    .union([domain, z.literal('globe').transform((shape) => domain.parse({ shape }))])
    .describe('The rectangle to simulate, as lon and lat or as x and y; or globe.'),
  time: time.describe('The length of the run, as in {end: 12h}.'),
  physics: physics.prefault({}).describe('The equations and their constants.'),
  topography: oneOrMore(dem)
    .default([])
    .describe('DEMs: files, etopo5, or a constant elevation. The finer one wins.'),
  source: oneOrMore(source)
    .default([])
    .describe('An earthquake, as {fault: ...} or {deformation: FILE}; or a list of them.'),
  initial: z
    .object({
      surface: field
        .optional()
        .describe('The elevation of the water. It is dry where this is below the bed.'),
      u: field.optional().describe('The eastward velocity, in m/s.'),
      v: field.optional().describe('The northward velocity, in m/s.'),
    })
    .catchall(field.optional().describe("Any other solver's field, by its name."))
    .default({})
    .describe('The state at t = 0, as grid files or constants.'),
  refine: refine.prefault({}).describe('Where and how far the mesh is refined.'),
  gauges: z
    .array(
      z.strictObject({
        name,
        ...position,
        observed: series
          .optional()
          .describe('A measured series, which the report lays over the result.'),
      }),
    )
    .default([])
    .describe('A list of points that are recorded at every step.'),
  maxima: z
    .array(z.strictObject({ name, ...rectangle, ...fineness }))
    .default([])
    .describe('A list of grids of the highest values reached, such as flood maps.'),
  frames: z
    .strictObject({
      every: positive(duration).describe('The simulated time between frames.'),
      format: oneOrMore(z.enum(FRAME_FORMATS))
        .default(['netcdf'])
        .describe('netcdf, vtk or geoclaw; or a list of them.'),
      ...rectangle,
      ...fineness,
    })
    .optional()
    .describe('Snapshots, as in {every: 30min}.'),
  checkpoint: z
    .strictObject({
      every: positive(duration).optional().describe('The simulated time between checkpoints.'),
      wallTime: positive(duration)
        .optional()
        .describe('The wall time between them: 10min without `every`.'),
    })
    .optional()
    .describe('Saves the state, so that a run can be resumed.'),
  output: z
    .strictObject({
      geoclaw: z
        .boolean()
        .default(false)
        .describe("Also write gauges and maxima as GeoClaw's text."),
    })
    .prefault({})
    .describe('Further forms of output.'),
});

/** A case as a user writes it. */
export type Case = z.input<typeof caseSchema>;
/** The same with defaults filled in and units removed. */
export type CheckedCase = z.output<typeof caseSchema>;
