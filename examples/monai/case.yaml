# A 1:400 model of the coast at Monai. Cells are 26 mm offshore, 13 mm at the coast and 7 mm in the gully.
name: Monai valley
domain:
  x: [0, 5.488]
  y: [0, 3.402]
  blocks: [13, 8]
  patch: 16
  boundary:
    west: { wave: ../../../shared/data/nthmp/monai/Benchmark_2_input.txt }
    east: wall
    south: wall
    north: wall
time: { end: 22.5 }
physics: { manning: 0.01 }
topography:
  - { file: ../../../shared/data/nthmp/monai/Benchmark_2_Bathymetry.txt.gz, positive: down }
refine:
  maxLevel: 0
  regions:
    - { x: [3, 5.488], y: [0, 3.402], minLevel: 1, from: 12 }
gauges:
  - { name: ch5, x: 4.521, y: 1.196 }
  - { name: ch7, x: 4.521, y: 1.696 }
  - { name: ch9, x: 4.521, y: 2.196 }
maxima:
  - { name: gully, x: [4.9, 5.25], y: [1.72, 2.08], level: 2 }
