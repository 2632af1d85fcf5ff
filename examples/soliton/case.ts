/** The solitary wave of the Serre-Green-Naghdi equations, 0.2 m high in 1 m of water. */
import { run, type Case } from 'forestwave';
import { strip } from '../flume.js';

const HEIGHT = 0.2;
const STEEPNESS = Math.sqrt((0.75 * HEIGHT) / (1 + HEIGHT));
export const SPEED = Math.sqrt(9.81 * (1 + HEIGHT));

export const surfaceAt = (fromCrest: number): number =>
  HEIGHT / Math.cosh(STEEPNESS * fromCrest) ** 2;
const velocityAt = (fromCrest: number): number => SPEED * (1 - 1 / (1 + surfaceAt(fromCrest)));

export interface Soliton {
  given: Case;
  /** How far ahead of the crest a point is at the end. */
  ahead(x: number, y: number): number;
}

function travelling(
  equations: string,
  domain: Case['domain'],
  end: number,
  ahead: (x: number, y: number, travelled: number) => number,
  isDiagonal = false,
): Soliton {
  const spacing: [number, number] = isDiagonal ? [1 / 32, 1 / 32] : [1 / 256, 10];
  const part = isDiagonal ? Math.SQRT1_2 : 1;
  const u = { formula: (x: number, y: number) => part * velocityAt(ahead(x, y, 0)), spacing };
  const surface = { formula: (x: number, y: number) => surfaceAt(ahead(x, y, 0)), spacing };
  // The wave is exact only for the equations as they were before α tuned them.
  const alpha = ['sgn', 'lannes-marche'].includes(equations) ? 1 : undefined;
  const minDepth = equations === 'shallow-water' ? undefined : 0;
  const given: Case = {
    name: 'Soliton',
    domain,
    time: { end },
    physics: { equations, alpha, minDepth, manning: 0 },
    topography: -1,
    initial: { surface, u, v: isDiagonal ? u : 0 },
    refine: { maxLevel: 0 },
    frames: { every: end },
  };
  return { given, ahead: (x, y) => ahead(x, y, SPEED * end) };
}

/** `cells` lie along the 64 m of a flume. */
export const alongX = (equations: string, cells: number): Soliton =>
  travelling(equations, strip([-20, 44], cells, 'wall'), 6, (x, _, travelled) => x - travelled);

/** In a periodic square, with cells of the same size. */
export function alongDiagonal(equations: string, cells: number): Soliton {
  const [side, blocks] = [48, (3 * cells) / 128];
  const ahead = (x: number, y: number, travelled: number): number => {
    const sum = x + y - Math.SQRT2 * travelled;
    return Math.SQRT1_2 * (sum - side * Math.round(sum / side));
  };
  const square: Case['domain'] = {
    x: [0, side],
    y: [0, side],
    blocks: [blocks, blocks],
    boundary: 'periodic',
  };
  return travelling(equations, square, 3, ahead, true);
}

/** The flume is 4 m wide, and half of its width is refined from x = 8 to 12 m. */
export function throughRefinement(equations: string, cells: number): Soliton {
  const { given, ahead } = alongX(equations, cells);
  const patch = cells > 256 ? 16 : 8;
  const blocks: [number, number] = [cells / patch, cells / patch / 16];
  const domain: Case['domain'] = { x: [-20, 44], y: [0, 4], blocks, patch, boundary: 'wall' };
  const refine: Case['refine'] = {
    maxLevel: 0,
    regions: [{ x: [8.1, 11.9], y: [0, 1.9], minLevel: 1 }],
  };
  return { given: { ...given, domain, refine }, ahead };
}

/** The crest starts 30 m from a wall, where a gauge stands. */
export function towardsWall(equations: string, cells: number): Case {
  const { given } = travelling(equations, strip([-20, 30], cells, 'wall'), 12, (x) => x);
  return { ...given, gauges: [{ name: 'wall', x: 30, y: 0 }] };
}

/** 30 s in a flume of 200 m, with 640 cells on the finest level; all of them without `wavelet`. */
export function longFlume(equations: string, wavelet?: number): Soliton {
  const ahead = (x: number, _: number, travelled: number): number => x - travelled;
  if (wavelet === undefined)
    return travelling(equations, strip([-50, 150], 640, 'wall'), 30, ahead);

  const soliton = travelling(equations, strip([-50, 150], 80, 'wall'), 30, ahead);
  soliton.given.refine = { maxLevel: 3, waveHeight: false, wavelet };
  return soliton;
}

if (process.argv[1] === import.meta.filename)
  console.log((await run(longFlume('sgn', 3e-4).given)).mesh);
