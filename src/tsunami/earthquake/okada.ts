// Uplift of the surface of an elastic half-space by uniform slip on a buried rectangle:
// Okada (1985), "LayeredGrid deformation due to shear and tensile faults in a half-space".
//
//   u_z = -(U1 / 2π) [d̃q / R(R+η) + q sinδ / (R+η) + I4 sinδ]‖
//         -(U2 / 2π) [d̃q / R(R+ξ) + sinδ atan(ξη / qR) - I5 sinδ cosδ]‖
//
// where ‖ sums over the four corners with alternating signs.

/** Slip on a dipping plane. x runs along strike, y to its left, and the plane dips towards -y. */
export interface PlaneSlip {
  sinDip: number;
  cosDip: number;
  strikeSlip: number;
  dipSlip: number;
  /** μ / (λ + μ), which is 1 - 2ν. */
  elasticRatio: number;
}

/** The middle of the top edge lies below x = y = 0. */
export interface OkadaRectangle extends PlaneSlip {
  length: number;
  width: number;
  top: number;
}

/** Below this cosine, the limit for a vertical fault is closer than the cancelling general form. */
export const VERTICAL = 1e-7;

/** R + a without cancellation, where R² = a² + rest. */
export function sumWithRadius(R: number, a: number, rest: number): number {
  return a >= 0 ? R + a : rest / (R - a);
}

/** Not defined on the trace of a fault that breaks the surface, where the uplift jumps. */
export function okadaUplift(fault: OkadaRectangle, x: number, y: number): number {
  const { sinDip: sin, cosDip: cos, length, width, top, elasticRatio } = fault;
  const q = y * sin - top * cos;
  let strikeTerms = 0;
  let dipTerms = 0;
  // The logarithms of I4 are taken once, of the products over the corners.
  let depthProduct = 1;
  let etaProduct = 1;
  let verticalI4 = 0;
  for (let corner = 0; corner < 4; corner++) {
    const sign = corner === 0 || corner === 3 ? 1 : -1;
    const down = corner & 1 ? 0 : width;
    const xi = corner & 2 ? x - length / 2 : x + length / 2;
    const eta = y * cos + top * sin + down;
    const d = top + down * sin;
    const X2 = xi * xi + q * q;
    const R = Math.sqrt(X2 + eta * eta);
    const REta = sumWithRadius(R, eta, X2);
    const RXi = sumWithRadius(R, xi, eta * eta + q * q);
    let angles = 0;
    if (xi !== 0) {
      const X = Math.sqrt(X2);
      const tangent = (eta * (X + q * cos) + X * (R + X) * sin) / (xi * (R + X) * cos);
      if (q !== 0) angles = Math.atan((xi * eta) / (q * R));
      if (cos > 0) angles -= 2 * elasticRatio * Math.atan(tangent);
    }
    strikeTerms += (sign * q * (d / R + sin)) / REta;
    dipTerms += sign * ((d * q) / (R * RXi) + sin * angles);
    depthProduct = sign > 0 ? depthProduct * (R + d) : depthProduct / (R + d);
    etaProduct = sign > 0 ? etaProduct * REta : etaProduct / REta;
    if (cos < VERTICAL) verticalI4 -= (sign * q) / (R + d);
  }
  const I4 =
    cos < VERTICAL ? verticalI4 : (Math.log(depthProduct) - sin * Math.log(etaProduct)) / cos;
  strikeTerms += elasticRatio * I4 * sin;
  return -(fault.strikeSlip * strikeTerms + fault.dipSlip * dipTerms) / (2 * Math.PI);
}
