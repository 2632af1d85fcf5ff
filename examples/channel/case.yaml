name: Channel
domain: { x: [-5, 5], y: [-1.25, 1.25], blocks: [4, 1], patch: 8, boundary: open }
time: { end: 6 }
physics: { equations: ./solver.ts }
refine: { maxLevel: 3, error: 0.01 }
frames: { every: 2 }
