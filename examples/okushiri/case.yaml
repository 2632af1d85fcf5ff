# The 1993 tsunami at Okushiri. Cells are 430 m at sea, 54 m round the island and 3.4 m at Monai.
name: Okushiri 1993
domain: { lon: [138.4, 140.4], lat: [41.4, 43.4], blocks: [6, 8], patch: 16 }
time: { end: 15min }
topography:
  - ../../../shared/data/nthmp/okushiri/OK24.tif.gz
  - ../../../shared/data/nthmp/okushiri/OK03.tif
  - ../../../shared/data/nthmp/okushiri/MO01.tif
  - ../../../shared/data/nthmp/okushiri/AO15.tif
  - ../../../shared/data/nthmp/okushiri/MB05.tif
source: { deformation: ../../../shared/data/nthmp/okushiri/HNO1993.tif }
refine:
  maxLevel: 2
  regions:
    - { lon: [139.1, 139.45], lat: [41.9, 42.35], minLevel: 3, until: 6min }
maxima:
  - { name: island, lon: [139.395, 139.575], lat: [42.03, 42.25], level: 5 }
  - { name: aonae, lon: [139.435, 139.495], lat: [42.035, 42.07], level: 6 }
  - { name: west, lon: [139.412, 139.433], lat: [42.06, 42.14], level: 6 }
  - { name: monai, lon: [139.417, 139.4265], lat: [42.0955, 42.103], level: 8 }
  - { name: valley, lon: [139.4215, 139.4258], lat: [42.098, 42.1002], level: 9 }
