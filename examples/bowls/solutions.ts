/** Exact oscillations in parabolic bowls. Each surface goes on below the bed, where it is dry. */

export interface Bowl {
  /** The domain reaches this far from the centre. */
  reach: number;
  /** Whether it varies along x only. */
  isChannel: boolean;
  /** At the centre, at rest. */
  depth: number;
  period: number;
  linearDrag?: number;
  /** At t = 0, everywhere; u is zero then. */
  initialV: number;
  bed(x: number, y: number): number;
  surface(x: number, y: number, t: number): number;
}

const g = 9.81;

/** The depth and the radius of the water at rest in Thacker's bowls. */
const [H0, A] = [10, 1000];
const basin = {
  reach: 2 * A,
  isChannel: false,
  depth: H0,
  bed: (x: number, y: number): number => H0 * ((x * x + y * y) / A ** 2 - 1),
};

/** Thacker (1981): a plane surface whose shoreline circles the centre at a distance sigma. */
function planar(sigma: number): Bowl {
  const omega = Math.sqrt(2 * g * H0) / A;
  return {
    ...basin,
    period: (2 * Math.PI) / omega,
    initialV: sigma * omega,
    surface: (x, y, t) =>
      ((sigma * H0) / A ** 2) * (2 * x * Math.cos(omega * t) + 2 * y * Math.sin(omega * t) - sigma),
  };
}

/** Thacker (1981): a paraboloid that rises and falls, from a shoreline of radius r0. */
function curved(r0: number): Bowl {
  const omega = Math.sqrt(8 * g * H0) / A;
  const swing = (A ** 2 - r0 ** 2) / (A ** 2 + r0 ** 2);
  return {
    ...basin,
    period: (2 * Math.PI) / omega,
    initialV: 0,
    surface(x, y, t) {
      const rise = Math.sqrt(1 - swing ** 2) / (1 - swing * Math.cos(omega * t));
      return H0 * (rise - 1 - ((x * x + y * y) / A ** 2) * (rise ** 2 - 1));
    },
  };
}

/** Sampson, Easton and Singh (2006): a plane surface under a drag tau, with u = B e^(-tau t/2) sin st. */
function damped(h0: number, a: number, B: number, tau: number): Bowl {
  const s = Math.sqrt((8 * g * h0) / a ** 2 - tau ** 2) / 2;
  return {
    reach: 1.75 * a,
    isChannel: true,
    depth: h0,
    period: (2 * Math.PI) / s,
    linearDrag: tau,
    initialV: 0,
    bed: (x) => h0 * ((x / a) ** 2 - 1),
    surface(x, _, t) {
      const decayed = B * Math.exp((-tau * t) / 2);
      const tilt = (-decayed / g) * (s * Math.cos(s * t) + (tau / 2) * Math.sin(s * t));
      // The water keeps its shape and only slides, which fixes the height at x = 0.
      return tilt * x - (tilt * a) ** 2 / (4 * h0);
    },
  };
}

export const BOWLS = {
  planar: planar(A / 2),
  curved: curved(0.8 * A),
  friction: damped(11, 4000, 9, 0.0015),
};
