/** A leading-depression wave on a frictionless 1:10 beach. x points seaward from the shoreline. */
import { readFileSync } from 'node:fs';
import { run, type Case } from 'forestwave';

const SPACING = 50;
/** Far wider than the cells are long, so that only the flow along x limits the step. */
const WIDTH = 3200;

/** The table has a value every 50 m from the shoreline, after a header in prose. */
function initialSurface(file: string): (x: number) => number {
  const rows = readFileSync(file, 'utf8').matchAll(/^(\d+)\t(\S+)/gm);
  const heights = new Map(Array.from(rows, ([, x, eta]) => [Number(x), Number(eta)]));
  return (x) => heights.get(SPACING * Math.round(x / SPACING)) ?? 0;
}

/** `shoreCell` is the length of the cells at the shore; those at sea are four times as long. */
export function carrierWuYeh(file: string, shoreCell: number): Case {
  const y: [number, number] = [0, WIDTH];
  const blocks = Math.round(20_500 / (32 * shoreCell));
  return {
    name: 'Carrier, Wu and Yeh',
    // Nothing from beyond 20 km can reach the shore in the time.
    domain: { x: [-400, 20_100], y, blocks: [blocks, 1], patch: 8, boundary: 'wall' },
    time: { end: 280 },
    physics: { manning: 0 },
    topography: { formula: (x) => -x / 10, spacing: SPACING },
    initial: { surface: { formula: initialSurface(file), spacing: SPACING } },
    refine: {
      maxLevel: 0,
      regions: [
        { x: [-200, 400], y, minLevel: 2 },
        { x: [400, 1000], y, minLevel: 1 },
      ],
    },
    maxima: [{ name: 'beach', x: [-200, 0], y, level: 2 }],
  };
}

if (process.argv[1] === import.meta.filename) {
  const file = '../shared/data/nthmp/carrier_wu_yeh/initial_condition.txt';
  console.log((await run(carrierWuYeh(file, 2))).maxima);
}
