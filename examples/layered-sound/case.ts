/** A plane pulse of sound meets a second material at the origin (LeVeque 2002, §9.10). */
import { run, type Case } from 'forestwave';

export const NEAR = { density: 1, bulkModulus: 1 };
export const FAR = { density: 6, bulkModulus: 1.5 };
export const END = 0.6;

/** The pressure at t = 0, against the distance beyond the interface. */
export const pulse = (beyond: number): number => Math.exp(-(((beyond + 0.3) / 0.08) ** 2));

/** The interface is turned by `angle` degrees. With none, a strip of eight rows is enough. */
export function pulseAtInterface(cells: number, angle = 0): Case {
  const [cosine, sine] = [Math.cos, Math.sin].map((part) => part((angle * Math.PI) / 180));
  const rows = angle === 0 ? 8 : cells;
  const share = (factor: number): { formula(x: number, y: number): number; spacing: number } => ({
    formula: (x, y) => factor * pulse(x * cosine + y * sine),
    spacing: 1 / cells,
  });
  const layers = [FAR, NEAR].map((medium) => ({ ...medium, thickness: 10 }));
  return {
    name: 'Layered sound',
    domain: {
      x: [-1, 1],
      y: [-rows / cells, rows / cells],
      blocks: [cells / 8, rows / 8],
      patch: 8,
    },
    time: { end: END },
    physics: { equations: 'acoustics', parameters: { layers, angle } },
    initial: { p: share(1), u: share(cosine), v: share(sine) },
    refine: { maxLevel: 0 },
    frames: { every: END, format: ['netcdf', 'vtk'] },
  };
}

if (process.argv[1] === import.meta.filename)
  console.log((await run(pulseAtInterface(256, 30))).conserved);
