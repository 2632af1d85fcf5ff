name: Heat
domain: { x: [0, 1], y: [0, 1], patch: 8, boundary: wall }
time: { end: 0.2 }
physics: { equations: ./solver.ts }
refine: { minLevel: 2, maxLevel: 2, regions: [{ x: [0.3, 0.45], y: [0.3, 0.45], minLevel: 4 }] }
frames: { every: 0.2 }
