name: Annulus
domain: { x: [0, 3], y: [0, 3], blocks: [2, 2], patch: 8, boundary: wall }
time: { end: 5 }
physics:
  equations: ./solver.ts
  parameters: { diffusivity: 0.015708 } # a Péclet number of 100
refine: { minLevel: 1, maxLevel: 3, error: 0.02 }
frames: { every: 1.25 }
