/** Paths in the circulation of Jannelli, Fazio and Ambrosi (2003, eq. 12). */
import { mean } from '../measures.js';

const STEPS = 400;
const SAMPLES = [1, 3, 5, 7].map((k) => k / 8);

function velocity([x, y, z]: number[], omega2: number): number[] {
  return [
    x * (x - 100) * (0.01 * (y - 20) + omega2 * (z - 2.5)),
    -0.01 * y * (y - 40) * (x - 50),
    -omega2 * z * (z - 5) * (x - 50),
  ];
}

function carried(start: number[], omega2: number, time: number): number[] {
  const moved = (from: number[], by: number[], dt: number): number[] =>
    velocity(by, omega2).map((speed, k) => from[k] + dt * speed);
  let point = start;
  for (let step = 0; step < STEPS; step++)
    point = moved(point, moved(point, point, (0.5 * time) / STEPS), time / STEPS);
  return point;
}

/** Where the flow alone has taken the centre of the weed. */
export function weedCentre(omega2: number, time: number): number[] {
  const ends = SAMPLES.flatMap((a) =>
    SAMPLES.flatMap((b) =>
      SAMPLES.map((c) => carried([28 + 4 * a, 16 + 4 * b, 3 + 2 * c], omega2, time)),
    ),
  );
  return [0, 1].map((axis) => mean(ends.map((end) => end[axis])));
}
