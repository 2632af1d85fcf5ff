/** Settles how a grid lies on the sphere: as it is, moved, or through a projection. */
import { InputError } from '../../errors.js';
import { extentOf } from '../../grids/grid.js';
import type { Lattice } from '../../grids/grid.js';
import type { Transformation } from './crs/transformation.js';
import { METRES_PER_DEGREE, NEGLIGIBLE_SHIFT } from './crs/types.js';
import type { Crs } from './crs/types.js';
import type { Warp } from './gdal-commands.js';
import { checkDegrees } from './longitudes.js';
import type { StoredGrid, Surface } from './types.js';

export interface Placement {
  surface: Surface;
  /** Absent if the surface is in WGS 84's longitudes and latitudes. */
  transformation?: Transformation;
  warnings: string[];
}

/** A shift is taken as one for the whole grid if it varies by less than this share of a cell. */
const UNIFORM_SHIFT = 0.05;
/** Longitudes and latitudes that a file lists may be on another datum, this many metres away. */
const LISTED_SLACK = 1000;

const turned = (degrees: number): number => degrees - 360 * Math.round(degrees / 360);

function inDegrees(surface: Surface, unit = 1): Surface {
  const { x0, y0, dx, dy } = surface.lattice;
  const scaled = { x0: x0 * unit, y0: y0 * unit, dx: dx * unit, dy: dy * unit };
  return { ...surface, lattice: { ...surface.lattice, ...scaled } };
}

/** Moving the lattice, where that is enough, keeps the samples as they are. */
async function movedLattice(
  lattice: Lattice,
  { inverse }: Transformation,
): Promise<Lattice | undefined> {
  const { pointsOf } = await import('./crs/transformation.js');
  const shifts = pointsOf(extentOf(lattice))
    .filter(([, lat], k) => k === 0 || Math.abs(lat) < 89)
    .map(([lon, lat]) => {
      const [toLon, toLat] = inverse([lon, lat]);
      return [turned(toLon - lon), toLat - lat];
    });
  const [[east, north]] = shifts;
  const isUniform = shifts.every(
    ([x, y]) => Math.hypot((x - east) / lattice.dx, (y - north) / lattice.dy) < UNIFORM_SHIFT,
  );
  if (!isUniform && lattice.columns * lattice.dx < 180) return undefined;
  const isNoise = Math.hypot(east, north) * METRES_PER_DEGREE < NEGLIGIBLE_SHIFT;
  return isNoise ? lattice : { ...lattice, x0: lattice.x0 + east, y0: lattice.y0 + north };
}

export async function placeOnSphere(
  own: Surface,
  crs: Crs | undefined,
  { controls = [], coordinates }: Pick<StoredGrid, 'controls' | 'coordinates'>,
  file: string,
  warp: Warp,
): Promise<Placement> {
  if (crs?.problem) throw new InputError(crs.problem, { file }, warp());
  const isProjected = coordinates === 'projected';
  const surface = isProjected ? own : inDegrees(own, crs?.unit);
  const { lattice } = surface;
  if (!isProjected) checkDegrees(lattice, file);
  if (!crs?.definition) {
    if (!isProjected) return { surface, warnings: [] };
    const remedy =
      'Set `crs` to an EPSG code, a PROJ string or WKT; `gdalsrsinfo -o proj4 FILE` prints one.';
    throw new InputError('is projected, but does not say how', { file }, remedy);
  }
  const { transformationOf } = await import('./crs/transformation.js');
  const transformation = transformationOf(crs, lattice, file, warp);
  const { warnings } = transformation;
  const moved = isProjected ? undefined : await movedLattice(lattice, transformation);
  if (moved) return { surface: { ...surface, lattice: moved }, warnings };
  for (const { x, y, lon, lat } of controls) {
    const [atX, atY] = transformation.forward([lon, lat]);
    const miss = Math.hypot(atX - x, atY - y) * (crs.unit ?? 1);
    if (miss <= Math.max(LISTED_SLACK, Math.hypot(lattice.dx, lattice.dy) * (crs.unit ?? 1)))
      continue;
    throw new InputError(
      `its grid mapping and its own longitudes and latitudes disagree by ${(miss / 1000).toFixed(1)} km`,
      { file },
      `If the mapping is right, give it as \`crs\`. Otherwise: ${warp('-geoloc')}`,
    );
  }
  return { surface, transformation, warnings };
}
