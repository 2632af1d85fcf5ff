name: Swirl
domain: { x: [0, 1], y: [0, 1], patch: 16, boundary: wall }
time: { end: 1.5 }
physics: { equations: ./solver.ts }
refine: { minLevel: 2, maxLevel: 4, error: 0.001 }
frames: { every: 0.75, format: [netcdf, vtk] }
