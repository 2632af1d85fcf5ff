/**
 * The solitary wave of the hyperbolic relaxation, in 1 m of water. It has no closed form, so its ODE
 * is integrated from the far tail to the crest (Bassi, Bonaventura, Busto and Dumbser 2020, eq. 38).
 */
export const GRAVITY = 9.81;
export const SOUND = 20;
export const SPEED = Math.sqrt(1.2 * GRAVITY);

const STEP = 0.002;
/** The discharge h (u - SPEED), which is the same everywhere. */
const FLUX = -SPEED;

function slopes([h, w, sigma, p, pb]: number[]): number[] {
  const stiffness = p + GRAVITY * h - (FLUX / h) ** 2;
  const rise = (h * SOUND ** 2 * sigma) / (FLUX * (stiffness + SOUND ** 2));
  const atBed = (-6 * SOUND ** 2 * (w - sigma / 2)) / FLUX;
  return [rise, pb / FLUX, (12 * p - 6 * pb) / FLUX, (-stiffness * rise) / h, atBed];
}

function rungeKutta(state: number[]): number[] {
  const moved = (by: number[], share: number): number[] =>
    state.map((value, k) => value + share * STEP * by[k]);
  const a = slopes(state);
  const b = slopes(moved(a, 0.5));
  const c = slopes(moved(b, 0.5));
  const d = slopes(moved(c, 1));
  return moved(
    a.map((_, k) => a[k] + 2 * (b[k] + c[k]) + d[k]),
    1 / 6,
  );
}

const table = [[1, 0, 0, 1e-8, 0]];
let last = table[0];
// σ changes sign at the crest.
while (last[0] < 1.1 || last[2] < 0) table.push((last = rungeKutta(last)));
const crest = table.length - 1 - last[2] / (last[2] - table[table.length - 2][2]);

export function profileAt(
  fromCrest: number,
): Record<'eta' | 'hu' | 'w' | 'sigma' | 'pressure' | 'bedPressure', number> {
  const at = Math.max(crest - Math.abs(fromCrest) / STEP, 0);
  const row = Math.floor(at);
  const [h, w, sigma, pressure, bedPressure] = table[row].map(
    (value, k) => value + (at - row) * (table[row + 1][k] - value),
  );
  const side = -Math.sign(fromCrest);
  return {
    eta: h - 1,
    hu: SPEED * (h - 1),
    w: side * w,
    sigma: side * sigma,
    pressure,
    bedPressure,
  };
}
