# A ball of flame smoulders for 10,000 s and then ignites (Jannelli and Fazio 2006, §4.1).
name: Flame
domain: { x: [0, 1], y: [0, 1], patch: 8 }
time: { end: 20000 }
physics:
  equations: stiff
  parameters: { stiff: { method: ros2, change: 0.1 } }
initial: { c: 1.0e-4 }
refine: { maxLevel: 0 }
gauges: [{ name: flame, x: 0.5, y: 0.5 }]
