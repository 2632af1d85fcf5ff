/** The case that `forestwave init` writes. It needs no data of its own. */
import { SCHEMA_FILE } from './json-schema.js';

export const STARTER_CASE = `# yaml-language-server: $schema=./${SCHEMA_FILE}
#
#   forestwave check case.yaml      shows how this file is understood
#   forestwave run case.yaml        writes the results to out/
#
# Bare numbers are seconds, metres or degrees. Units go after the number: 2h, 4km, 30arcsec.
# Paths are relative to this file.
name: Chile 2010

domain:
  lon: [-100, -68] # or x and y, in metres, for a plane
  lat: [-44, -12]
  boundary: open # open, wall or periodic; or one for each side

time:
  end: 4h

physics:
  manning: 0.025 # friction: a number, bands by elevation, or a grid file
  seaLevel: 0 # the tide, on the datum of the DEMs

# The finer DEM wins where several overlap.
topography:
  - etopo5 # built in: the whole world at 5 arcmin
  # - {file: harbour.tif, join: true} # bends etopo5 to meet it; add "positive: down" if it holds depths

source:
  # Or "fault: model.txt", or "deformation: uplift.tt3".
  fault:
    - lon: -72.668
      lat: -35.826
      depth: 35km
      reference: top-center # the point that lon, lat and depth are of
      length: 450km
      width: 100km
      strike: 16
      dip: 14
      rake: 104
      slip: 15m

refine:
  resolution: 7.5arcmin # the finest cells outside regions
  waveHeight: 0.01 # refine where the sea is this far from rest
  # regions:
  #   - {lon: [-77, -70], lat: [-40, -32], resolution: 2arcmin, until: 30min}

gauges:
  - {name: DART 32412, lon: -86.392, lat: -17.975} # add "observed: FILE" to compare

# Grids of the highest water. A fine one over a town is a flood map: the mesh steps down to it.
maxima:
  - {name: ocean}
  # - {name: harbour, lon: [-73.15, -73.05], lat: [-36.75, -36.68], resolution: 2arcsec}

# frames: {every: 30min, format: netcdf} # or vtk, or geoclaw
`;
