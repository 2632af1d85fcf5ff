name: Shock and bubble
domain:
  x: [0, 2]
  y: [0, 1]
  blocks: [2, 1]
  patch: 16
  boundary: { west: open, east: open, south: wall, north: wall }
time: { end: 0.5 }
physics: { equations: ./solver.ts }
refine: { minLevel: 2, maxLevel: 4, error: 0.05 }
frames: { every: 0.25, format: [netcdf, vtk] }
