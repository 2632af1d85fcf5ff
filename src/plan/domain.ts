import { SIDES, type Boundary, type Box, type Domain } from '../../amr/index.js';
import { centreOf, rectangleOf } from '../case/places.js';
import { MOST_BLOCKS, type CheckedCase } from '../case/schema.js';
import { InputError } from '../errors.js';

/** Cells may be this much longer than wide, if that takes fewer blocks. */
const NEAR_SQUARE = 1.2;
/** Cells at a pole have no width, and would stop the clock. */
const HIGHEST_LATITUDE = 89.5;
const EARTH_KILOMETRES = 6371;
const FURTHEST = 1e9;
/** As a share of the coordinates themselves, whose last digits would otherwise be the cells. */
const NARROWEST = 1e-8;

function nearSquareBlocks(box: Box, geographic: boolean): [number, number] {
  const squeeze = geographic ? Math.cos((centreOf(box).y * Math.PI) / 180) : 1;
  const aspect = (squeeze * (box.x[1] - box.x[0])) / (box.y[1] - box.y[0]);
  const long = Math.max(aspect, 1 / aspect);
  for (let fewer = 1; ; fewer++) {
    const more = Math.round(fewer * long);
    const error = more / (fewer * long);
    if (Math.max(error, 1 / error) <= NEAR_SQUARE)
      return aspect > 1 ? [more, fewer] : [fewer, more];
  }
}

function boundariesOf({ boundary }: CheckedCase['domain'], geographic: boolean): Boundary[] {
  const key = 'domain.boundary';
  const boundaries = SIDES.map((side): Boundary => {
    const given = typeof boundary === 'string' ? boundary : boundary[side];
    return typeof given === 'string' && given !== 'custom' ? given : 'forced';
  });
  for (const side of [0, 2]) {
    if ((boundaries[side] === 'periodic') === (boundaries[side + 1] === 'periodic')) continue;
    throw new InputError(
      `${SIDES[side]} and ${SIDES[side + 1]} must both be periodic, or neither`,
      { key },
    );
  }
  if (geographic && boundaries[2] === 'periodic') {
    const remedy = 'Use {west: periodic, east: periodic}.';
    throw new InputError('latitude cannot be periodic', { key }, remedy);
  }
  return boundaries;
}

function refuseKilometres(earthRadius: number): void {
  if (Math.abs(earthRadius - EARTH_KILOMETRES) >= 100) return;
  const remedy = `Bare numbers are metres. Write ${earthRadius}km.`;
  throw new InputError('seems to be in kilometres', { key: 'physics.earthRadius' }, remedy);
}

function refuseGeoclawFormats({ domain, frames, output }: CheckedCase): void {
  const problem = `GeoClaw's formats hold rectangles, and the patches of a ${domain.shape} are none`;
  if (frames?.format.includes('geoclaw'))
    throw new InputError(problem, { key: 'frames.format' }, 'Use netcdf or vtk.');
  if (output.geoclaw) throw new InputError(problem, { key: 'output.geoclaw' }, 'Remove it.');
}

/** Its chart has cells about as large as the mesh's own. */
function mappedDomain(checked: CheckedCase): Domain {
  refuseGeoclawFormats(checked);
  const { domain, physics } = checked;
  const { shape, radius, patch, boundary } = domain;
  const isGlobe = shape === 'globe';
  for (const name of ['lon', 'lat', 'x', 'y', 'blocks', ...(isGlobe ? ['radius'] : [])]) {
    if (domain[name as keyof typeof domain] === undefined) continue;
    const remedy = name === 'radius' ? 'Use physics.earthRadius.' : 'Remove it.';
    throw new InputError(`has no meaning for a ${shape}`, { key: `domain.${name}` }, remedy);
  }
  if (isGlobe ? boundary !== 'open' : typeof boundary !== 'string' || boundary === 'periodic') {
    const problem = isGlobe
      ? 'the globe has none'
      : 'a disk has one side: open, extrapolate, wall or custom';
    throw new InputError(problem, { key: 'domain.boundary' });
  }
  if (isGlobe) {
    refuseKilometres(physics.earthRadius);
    const boundaries = ['periodic', 'periodic', 'open', 'open'] as const;
    return {
      x: [-180, 180],
      y: [-90, 90],
      radius: physics.earthRadius,
      shape,
      blocks: [4, 2],
      patch,
      boundaries,
    };
  }
  if (radius === undefined)
    throw new InputError('is required for a disk', { key: 'domain.radius' });
  const across = [-radius, radius] as const;
  return {
    x: across,
    y: across,
    shape,
    blocks: [3, 3],
    patch,
    boundaries: boundariesOf(domain, false),
  };
}

export function planDomain(checked: CheckedCase): Domain {
  const { domain, physics } = checked;
  if (domain.shape) return mappedDomain(checked);
  if (domain.radius !== undefined)
    throw new InputError(
      'needs `shape: disk`',
      { key: 'domain.radius' },
      'For a sphere, use physics.earthRadius.',
    );
  const geographic = domain.lon !== undefined || domain.lat !== undefined;
  const box = rectangleOf(domain, geographic, 'domain');
  if (geographic && box.y.some((lat) => Math.abs(lat) > HIGHEST_LATITUDE)) {
    const problem = `must stay within ${HIGHEST_LATITUDE} degrees of the equator`;
    throw new InputError(problem, { key: 'domain.lat' }, 'Cells shrink to nothing at a pole.');
  }
  for (const [axis, name] of [
    ['x', geographic ? 'lon' : 'x'],
    ['y', geographic ? 'lat' : 'y'],
  ] as const) {
    const [low, high] = box[axis];
    const reach = Math.max(-low, high);
    if (reach <= FURTHEST && high - low >= NARROWEST * Math.max(reach, 1)) continue;
    const problem =
      reach > FURTHEST
        ? `must stay within ${FURTHEST / 1000} km of 0`
        : 'is too narrow to divide into cells';
    throw new InputError(problem, { key: `domain.${name}` }, 'Check its two ends and their unit.');
  }
  if (geographic) refuseKilometres(physics.earthRadius);
  const blocks = domain.blocks ?? nearSquareBlocks(box, geographic);
  if (!(blocks[0] * blocks[1] <= MOST_BLOCKS)) {
    const problem = `${blocks.join(' × ')} blocks are more than the limit of ${MOST_BLOCKS}`;
    throw new InputError(
      problem,
      { key: 'domain.blocks' },
      'Use fewer, and a higher refine.minLevel.',
    );
  }
  return {
    ...box,
    radius: geographic ? physics.earthRadius : undefined,
    blocks,
    patch: domain.patch,
    boundaries: boundariesOf(domain, geographic),
  };
}
