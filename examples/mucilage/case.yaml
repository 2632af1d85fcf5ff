# A patch of weed is swept round a basin and leaves mucilage (Jannelli, Fazio and Ambrosi 2003, §3).
name: Mucilage
domain: { x: [0, 100], y: [0, 40], blocks: [5, 2], patch: 8, boundary: wall }
time: { end: 1.2 }
physics: { equations: mucilage-3d } # or mucilage, for the plane
refine: { maxLevel: 2, error: 0.02 }
frames: { every: 0.3 }
