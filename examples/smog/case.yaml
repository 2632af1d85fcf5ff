name: Smog
domain: { x: [-500, 1500], y: [-500, 1500], patch: 8, boundary: periodic }
time: { end: 100 }
physics: { equations: ./solver.ts }
refine: { minLevel: 1, maxLevel: 3, error: 0.02 }
gauges: [{ name: downwind, x: 1000, y: 1000 }]
frames: { every: 25 }
