/** Regular waves steepen on a bar, and break up into their harmonics behind it. */
import { run, type Case } from 'forestwave';
import { strip, waveMaker } from '../flume.js';

export interface Flume {
  name: string;
  x: [number, number];
  depth: number;
  /** The toe, the two ends of the crest and the heel. The crest has a quarter of the depth. */
  bar: [number, number, number, number];
  amplitude: number;
  period: number;
  gauges: number[];
}

/** Luth, Klopman and Kitou (1994), case A. */
export const LUTH: Flume = {
  name: 'Luth',
  x: [20, 43],
  depth: 0.4,
  bar: [26, 32, 34, 37],
  amplitude: 0.01,
  period: 2.02,
  gauges: [22, 24, 30.5, 32.5, 33.5, 34.5, 35.7, 37.3, 39, 41],
};

/** Dingemans (1994). */
export const DINGEMANS: Flume = {
  name: 'Dingemans',
  x: [-1, 41],
  depth: 0.8,
  bar: [11.01, 23.04, 27.04, 33.07],
  amplitude: 0.02,
  period: 2.02 * Math.SQRT2,
  gauges: [3.04, 9.44, 20.04, 26.04, 30.44, 37.04],
};

export function submergedBar(flume: Flume, equations: string, cells: number): Case {
  const { depth, amplitude, period } = flume;
  const [toe, front, back, heel] = flume.bar;
  const bed = (x: number): number => {
    const rise = Math.min((x - toe) / (front - toe), 1, (heel - x) / (heel - back));
    return depth * (0.75 * Math.max(rise, 0) - 1);
  };
  const end = 15 * period;
  const minDepth = equations === 'shallow-water' ? undefined : 0;
  return {
    name: `${flume.name}'s bar`,
    domain: strip(flume.x, cells, { west: waveMaker(amplitude, period, end), east: 'open' }),
    time: { end },
    physics: { equations, minDepth, manning: 0 },
    topography: { formula: bed, spacing: [0.005, 1] },
    refine: { maxLevel: 0 },
    gauges: flume.gauges.map((x) => ({ name: x, x, y: 0 })),
  };
}

if (process.argv[1] === import.meta.filename)
  console.log((await run(submergedBar(LUTH, 'sgn', 1024))).gauges);
