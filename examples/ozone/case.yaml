name: Ozone
domain: { x: [0, 1], y: [0, 1], patch: 8 }
time: { end: 136h }
physics: { equations: ./solver.ts }
refine: { maxLevel: 0 }
gauges: [{ name: air, x: 0.5, y: 0.5 }]
# Nothing moves, so the frames set the steps, and with them the gauge's rows.
frames: { every: 1h }
