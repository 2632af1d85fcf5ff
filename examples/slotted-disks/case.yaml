name: Slotted disks
domain: { shape: globe, patch: 16 }
time: { end: 5 }
physics:
  equations: ./solver.ts
  earthRadius: 1
  parameters: { flow: swirl, period: 5 }
refine: { minLevel: 1, maxLevel: 3, error: 0.02 }
frames: { every: 2.5, format: [netcdf, vtk] }
