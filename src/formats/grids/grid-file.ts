import { wholeBox } from './blocks.js';
import { coarsen } from './coarsen.js';
import { coordinatesOf } from './crs.js';
import { checkDegrees, readOnSphere } from './longitudes.js';
import { normalise } from './normalise.js';
import { reproject } from './reproject.js';
import type { GridFile, GridOptions, StoredGrid, Surface } from './types.js';
import { boxFor, readBox } from './window.js';

/** An open grid, with the surface behind it for callers that stream the whole file. */
export interface OpenGrid extends GridFile {
  surface: Surface;
}

/** Puts windows, averaging and projections in front of a format's reader. */
export function gridFileOf(stored: StoredGrid, options: GridOptions, path: string): OpenGrid {
  const { surface, warnings } = normalise(stored, options, path);
  const coordinates = options.crs ? coordinatesOf(options.crs) : stored.coordinates;
  return {
    path,
    format: stored.format,
    lattice: surface.lattice,
    pixels: surface.pixels,
    coordinates,
    warnings,
    surface,
    async read({ window, geographic, spacing } = {}) {
      if (!geographic) {
        const plane = spacing ? coarsen(surface, spacing) : surface;
        return readBox(plane, window ? boxFor(plane, window) : wholeBox(plane.lattice), path);
      }
      if (coordinates === 'projected') {
        const resampled = await reproject(surface, options.crs ?? stored.crs, spacing, path);
        return readOnSphere(resampled, { window }, path);
      }
      checkDegrees(surface.lattice, path);
      return readOnSphere(surface, { window, spacing }, path);
    },
    close: () => stored.close?.(),
  };
}
