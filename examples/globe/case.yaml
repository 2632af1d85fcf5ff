# A rupture like that of Sumatra in 2004, in two segments, followed into the Atlantic and the Pacific.
name: Sumatra to the world
domain: { shape: globe, patch: 16 }
time: { end: 30h }
physics: { coriolis: true }
topography: [etopo5]
source:
  reference: top-center
  fault:
    - {
        lon: 94.2,
        lat: 3.4,
        depth: 5km,
        strike: 325,
        dip: 12,
        rake: 90,
        length: 500km,
        width: 150km,
        slip: 14,
      }
    - {
        lon: 92.0,
        lat: 8.8,
        depth: 5km,
        strike: 355,
        dip: 15,
        rake: 100,
        length: 700km,
        width: 130km,
        slip: 8,
      }
refine:
  minLevel: 1
  maxLevel: 3
  waveHeight: 0.005
  regions:
    - { lon: [85, 100], lat: [0, 15], maxLevel: 5, until: 1h }
gauges:
  - { name: Maldives, lon: 74.5, lat: 4 }
  - { name: Cape, lon: 24, lat: -37 }
  - { name: Brazil, lon: -36, lat: -22 }
  - { name: Chile, lon: -78, lat: -35 }
maxima:
  - { name: southern-oceans, lon: [20, 290], lat: [-70, 25] }
