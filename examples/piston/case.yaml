name: Piston
# x is the share of the way along the mesh, with the interface at 0.5.
domain: { x: [0, 1], y: [0, 1], blocks: [25, 1], patch: 8, boundary: wall }
time: { end: 20 }
physics:
  equations: two-gases
  parameters:
    left: { gamma: 1.4, density: 1, pressure: 0.5 }
    right: { gamma: 2.8, density: 1, pressure: 0.5 }
    piston: { mobility: 2, pressure: 1 }
refine: { maxLevel: 0 }
gauges:
  - { name: piston, x: 0.999, y: 0.5 }
