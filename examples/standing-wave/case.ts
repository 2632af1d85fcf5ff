/** Half a wavelength of a low wave sloshes between two walls, in 1 m of water. */
import { run, type Case } from 'forestwave';
import { strip } from '../flume.js';

export interface StandingWave {
  physics: Case['physics'];
  /** The wavenumber, which is also kh. */
  k: number;
  amplitude: number;
  cells: number;
}

export function standingWave({ physics, k, amplitude, cells }: StandingWave): Case {
  const formula = (x: number): number => amplitude * Math.cos(k * x);
  const period = (2 * Math.PI) / Math.sqrt(9.81 * k * Math.tanh(k));
  return {
    name: 'Standing wave',
    domain: strip([0, Math.PI / k], cells, 'wall'),
    time: { end: 3.5 * period },
    physics: { ...physics, minDepth: 0, manning: 0 },
    topography: -1,
    initial: { surface: { formula, spacing: [0.001, 1] } },
    refine: { maxLevel: 0 },
    gauges: [{ name: 'wall', x: 0, y: 0 }],
  };
}

if (process.argv[1] === import.meta.filename) {
  const wave = { physics: { equations: 'sgn' }, k: 2, amplitude: 0.01, cells: 64 };
  console.log((await run(standingWave(wave))).gauges);
}
