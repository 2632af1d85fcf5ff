// The best double couple of a moment tensor, with the angles of Aki and Richards.
import { RADIANS } from '../../../amr/index.js';

/** In N m, with r up, t south and p east. */
export type MomentTensor = Record<'rr' | 'tt' | 'pp' | 'rt' | 'rp' | 'tp', number>;

export interface NodalPlane {
  strike: number;
  dip: number;
  rake: number;
}

export interface DoubleCouple {
  moment: number;
  /** The one that dips less comes first. */
  planes: NodalPlane[];
  /** 0 for a pure double couple, and 1 for a pure linear dipole or an explosion of like size. */
  remainder: number;
}

/** Jacobi's method converges quadratically, so these sweeps reach rounding for three dimensions. */
const SWEEPS = 8;

/** The eigenvalues and unit eigenvectors of a symmetric 3 × 3 matrix, from the least. */
function principalAxes(matrix: number[][]): { value: number; axis: number[] }[] {
  const dot = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const form = (a: number[], b: number[]): number =>
    dot(
      a,
      matrix.map((row) => dot(row, b)),
    );
  const axes = [0, 1, 2].map((i) => [0, 1, 2].map((j) => Number(i === j)));
  for (let turn = 0; turn < 3 * SWEEPS; turn++) {
    const [i, j] = [turn % 3, (turn + 1) % 3];
    const [a, b] = [axes[i], axes[j]];
    const angle = Math.atan((2 * form(a, b)) / (form(a, a) - form(b, b))) / 2 || 0;
    const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
    axes[i] = a.map((part, k) => cos * part + sin * b[k]);
    axes[j] = b.map((part, k) => cos * part - sin * a[k]);
  }
  return axes.map((axis) => ({ value: form(axis, axis), axis })).sort((a, b) => a.value - b.value);
}

/** From unit vectors north, east and down. */
function planeOf(normal: number[], slip: number[]): NodalPlane {
  // The normal points up, into the hanging wall.
  const sign = normal[2] > 0 ? -1 : 1;
  const [n, s] = [normal, slip].map((vector) => vector.map((part) => sign * part));
  const strike = Math.atan2(-n[0], n[1]);
  const dip = Math.atan2(Math.hypot(n[0], n[1]), -n[2]);
  const [sin, cos] = [Math.sin(strike), Math.cos(strike)];
  const along = s[0] * cos + s[1] * sin;
  const upDip = (s[0] * sin - s[1] * cos) * Math.cos(dip) - s[2] * Math.sin(dip);
  return {
    strike: (strike / RADIANS + 360) % 360,
    dip: Math.min(dip / RADIANS, 90),
    rake: Math.atan2(upDip, along) / RADIANS,
  };
}

export function doubleCouple({ rr, tt, pp, rt, rp, tp }: MomentTensor): DoubleCouple {
  const [pressure, middle, tension] = principalAxes([
    [tt, -tp, rt],
    [-tp, pp, -rp],
    [rt, -rp, rr],
  ]);
  const [u, v] = [1, -1].map((sign) =>
    tension.axis.map((part, k) => Math.SQRT1_2 * (part + sign * pressure.axis[k])),
  );
  const moment = (tension.value - pressure.value) / 2;
  const isotropic = (rr + tt + pp) / 3;
  const rest = Math.max(1.5 * Math.abs(middle.value - isotropic), Math.abs(isotropic));
  return {
    moment,
    planes: [planeOf(u, v), planeOf(v, u)].sort((a, b) => a.dip - b.dip),
    remainder: rest && rest / moment,
  };
}
