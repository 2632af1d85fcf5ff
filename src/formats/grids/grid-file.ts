import { averageOver } from './averaging.js';
import { wholeBox } from './blocks.js';
import { coarsen } from './coarsen.js';
import { overriding, parseCrs } from './crs/parse.js';
import { METRES_PER_DEGREE } from './crs/types.js';
import type { Crs } from './crs/types.js';
import { warpCommand } from './gdal-commands.js';
import type { Warp } from './gdal-commands.js';
import { readOnSphere } from './longitudes.js';
import { normalise } from './normalise.js';
import { placeOnSphere } from './placement.js';
import type { Placement } from './placement.js';
import { reproject } from './reproject.js';
import type { GridFile, GridOptions, StoredGrid, Surface } from './types.js';
import { boxFor, readBox } from './window.js';

/** An open grid, with the surface behind it for callers that stream the whole file. */
export interface OpenGrid extends GridFile {
  surface: Surface;
  /** Whether the file or an option says how the grid lies on the sphere, rightly or not. */
  namesSystem: boolean;
  /** Refuses a grid that cannot be placed on the sphere, and adds the warnings of one that can. */
  place(): Promise<Placement>;
}

function planeWarnings(crs: Crs | undefined): string[] {
  if (crs?.coordinates !== 'projected' || (crs.unit ?? 1) === 1) return [];
  const unit =
    crs.unit === METRES_PER_DEGREE ? 'rotated degrees' : `units of ${+crs.unit!.toPrecision(6)} m`;
  return [`its positions are in ${unit}, which are taken as the domain's metres`];
}

/** Puts windows, averaging and projections in front of a format's reader. */
export function gridFileOf(declared: StoredGrid, options: GridOptions, path: string): OpenGrid {
  const given = options.crs ? parseCrs(options.crs) : undefined;
  const crs = overriding(given, declared.crs);
  const isOverridden = given && given.coordinates !== 'unknown';
  const stored = isOverridden
    ? { ...declared, crs, coordinates: given.coordinates, controls: [] }
    : { ...declared, crs };
  const { coordinates } = stored;
  const { surface, warnings, extremes } = normalise(stored, options, path);
  const warn = (notes: string[]): void => {
    const texts = notes.map((note) => `${path}: ${note}`);
    warnings.push(...texts.filter((text) => !warnings.includes(text)));
  };
  const place = async (): Promise<Placement> => {
    const warp: Warp = (...flags) => warpCommand({ ...stored, path }, options, 'wgs84', flags);
    const placement = await placeOnSphere(surface, crs, stored, path, warp);
    warn(placement.warnings);
    return placement;
  };
  return {
    path,
    format: stored.format,
    lattice: surface.lattice,
    pixels: surface.pixels,
    coordinates,
    unit: crs?.unit ?? 1,
    warnings,
    extremes,
    surface,
    namesSystem: Boolean(crs?.definition ?? crs?.problem),
    place,
    async read({ window, geographic, spacing, cells } = {}) {
      if (!geographic) {
        if (spacing ?? cells) warn(planeWarnings(crs));
        const plane = cells
          ? averageOver(surface, cells, false)
          : spacing
            ? coarsen(surface, spacing)
            : surface;
        return readBox(plane, window ? boxFor(plane, window) : wholeBox(plane.lattice), path);
      }
      const { surface: placed, transformation } = await place();
      if (!transformation) return readOnSphere(placed, { window, spacing, cells }, path);
      return readOnSphere(
        reproject(placed, transformation, spacing, path),
        { window, cells },
        path,
      );
    },
    close: () => stored.close?.(),
  };
}
