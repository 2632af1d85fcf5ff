/** The world's oceans at rest, while fine patches come and go over coasts, seams, corners and a pole. */
import type { Case } from 'forestwave';
import { atLeast, atMost } from '../../check.js';
import { panel } from '../../panels.js';
import type { Study } from '../../study.js';

/** Its surface has no short form in binary. */
const SEA_LEVEL = 0.3;
const HOUR = 3600;
/** The cube's corners in Japan and Australia, the date line in Fiji, the Dutch polders, the Arctic. */
const PLACES: { name: string; lon: number; lat: number }[] = [
  { name: 'Japan', lon: 135, lat: 36.8 },
  { name: 'Australia', lon: 134.5, lat: -35.5 },
  { name: 'Fiji', lon: 180, lat: -19 },
  { name: 'Holland', lon: 3, lat: 54 },
  { name: 'Arctic', lon: 30, lat: 87 },
];

function restingWorld(finest: number): Case {
  return {
    domain: { shape: 'globe', patch: 8 },
    time: { end: (PLACES.length + finest) * HOUR },
    physics: { seaLevel: SEA_LEVEL, coriolis: true },
    topography: ['etopo5'],
    refine: {
      minLevel: 1,
      maxLevel: 2,
      regions: PLACES.map(({ lon, lat }, k) => ({
        lon: [lon - 3, lon + 3],
        lat: [lat - 3, lat + 3],
        minLevel: finest,
        from: k * HOUR,
        until: (k + 2) * HOUR,
      })),
    },
    gauges: PLACES,
    maxima: [{ name: 'world', level: 2 }],
    frames: { every: HOUR, level: 2 },
  };
}

const largest = (values: ArrayLike<number>, from = 0): number =>
  Array.from(values).reduce((most, value) => Math.max(most, Math.abs(value - from) || 0), 0);

export const globeRest: Study = {
  name: 'globe-rest',
  needsShared: false,
  // Nothing is displaced, so the usual shares of it have no meaning.
  isDry: true,
  async perform(runner, quick) {
    const finest = quick ? 5 : 8;
    const output = await runner('run', restingWorld(finest));
    const [speed, surface] = [
      await output.maxima('world', 'max_speed'),
      await output.frames('eta'),
    ];
    const { maxLevel } = output.summary;
    const departures = surface.map(({ values }) => largest(values, Math.fround(SEA_LEVEL)));
    const checks = [
      atLeast('finest level reached', maxLevel, finest),
      atMost('highest speed anywhere', largest(speed.values), 0, 'm/s'),
      atMost('departure from sea level, in any frame', largest(departures), 0, 'm'),
    ];
    const depths = PLACES.map(({ name }) => {
      const { x, y } = output.gauge(name, 'depth');
      return { label: name, x: x.map((time) => time / HOUR), y };
    });
    const panels = [panel('the depth changes with the level', 'time, h', 'depth, m', depths)];
    return { checks, figure: { title: 'The oceans at rest', panels, columns: 1 } };
  },
};
