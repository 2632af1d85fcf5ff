# The 2011 Tohoku tsunami in Hilo harbour, on cells of 0.9 arcsec. The wave enters at the latitude of
# the benchmark's control point, and t = 0 is 420 min after the earthquake.
name: Hilo harbour 2011
domain:
  lon: [204.901, 204.965]
  lat: [19.7105, 19.7576]
  blocks: [4, 3]
  patch: 16
  boundary:
    north:
      wave: { file: ../../../shared/data/tohoku2011/hilo/se.dat, timeUnit: min, timeShift: -420min }
      # The series is the surface at the control point, with the harbour's reflection in it.
      total: true
    west: wall
    east: wall
    south: wall
time: { end: 135min }
topography:
  - ../../../shared/data/tohoku2011/hilo/hilo_grid_1_3_arsec.tif.gz
refine: { maxLevel: 2 }
gauges:
  - { name: tide-gauge, lon: 204.9447, lat: 19.7308 }
  - { name: control-point, lon: 204.93, lat: 19.7575 }
