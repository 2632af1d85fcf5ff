/** A band of fast fluid, with a transonic fan behind it and a shock ahead. */
import { run, type Case } from 'forestwave';

export const BAND = { inside: 1, outside: -0.5, from: -0.25, to: 0.25, end: 0.4 };

/** The band is turned by `angle` degrees. With none, a strip of eight rows is enough. */
export function band(cells: number, angle = 0): Case {
  const direction = [Math.cos, Math.sin].map((part) => part((angle * Math.PI) / 180));
  const rows = angle === 0 ? 8 : cells;
  const formula = (x: number, y: number): number => {
    const along = x * direction[0] + y * direction[1];
    const side = Math.sign(Math.min(along - BAND.from, BAND.to - along));
    return BAND.outside + 0.5 * (1 + side) * (BAND.inside - BAND.outside);
  };
  return {
    name: "Burgers' equation",
    domain: {
      x: [-1, 1],
      y: [-rows / cells, rows / cells],
      blocks: [cells / 8, rows / 8],
      patch: 8,
    },
    time: { end: BAND.end },
    physics: { equations: 'burgers', parameters: { direction } },
    // A formula is sampled and then averaged over each cell, so a jump needs close samples.
    initial: { u: { formula, spacing: 0.5 / cells } },
    refine: { maxLevel: 0 },
    frames: { every: BAND.end, format: ['netcdf', 'vtk'] },
  };
}

if (process.argv[1] === import.meta.filename) console.log((await run(band(128, 30))).conserved);
