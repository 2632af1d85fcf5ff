name: Shock tube
domain: { x: [-0.5, 0.5], y: [0, 0.02], blocks: [50, 1], patch: 8 }
time: { end: 0.2 }
physics:
  equations: ./solver.ts
  parameters: { riemann: roe }
refine: { maxLevel: 0 }
frames: { every: 0.2, format: [netcdf, vtk] }
