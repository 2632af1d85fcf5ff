// Uplift by uniform slip on a flat polygon, as a sum over its edges. An edge's term is the field
// of the pair of angular dislocations that hang from its ends.
//
// With r = (x, y, z) from the source up to the surface, R = |r| and χ = ln(R + z), Okada's point
// source is
//
//   u_z = -(1 / 2π) [3qz (U1 ξ + U2 η) / R⁵ + (1 - 2ν) sinδ ∂/∂ξ (U1 χ_y - U2 cosδ χ_x)].
//
// Green's theorem in the fault's plane (ξ along strike, η up dip) turns its integral into
//
//   u_z = (1 / 2π) Σ [q (U1 t_η - U2 t_ξ) ∫z/R³ + U2 sinδ Ω - (1 - 2ν) sinδ t_η ∫(U1 χ_y - U2 cosδ χ_x)]
//
// over edges with direction t, where Ω is the solid angle of the strip below the edge.
import type { Point } from '../../formats/faults/subfault.js';
import { sumWithRadius, VERTICAL, type PlaneSlip } from './okada.js';

export interface Polygon extends PlaneSlip {
  /** In the frame of `PlaneSlip`, anticlockwise as seen from the hanging wall. */
  vertices: Point[];
}

function edgeTerm(fault: PlaneSlip, from: Point, to: Point, x: number, y: number): number {
  const { sinDip: sin, cosDip: cos, strikeSlip, dipSlip } = fault;
  const x1 = x - from.x;
  const y1 = y - from.y;
  const z1 = from.depth;
  const x2 = x - to.x;
  const y2 = y - to.y;
  const z2 = to.depth;
  const R1 = Math.sqrt(x1 * x1 + y1 * y1 + z1 * z1);
  const R2 = Math.sqrt(x2 * x2 + y2 * y2 + z2 * z2);
  const length = Math.sqrt((from.x - to.x) ** 2 + (from.y - to.y) ** 2 + (z2 - z1) ** 2);
  const tx = (from.x - to.x) / length;
  const ty = (from.y - to.y) / length;
  const tz = (z2 - z1) / length;
  const tEta = ty * cos + tz * sin;
  const q = y1 * sin - z1 * cos;

  // l runs along the edge from the foot of the perpendicular, whose squared length is ρ2.
  const l1 = x1 * tx + y1 * ty + z1 * tz;
  const l2 = l1 + length;
  const footZ = z1 - l1 * tz;
  const rho2 = (x1 - l1 * tx) ** 2 + (y1 - l1 * ty) ** 2 + footZ * footZ;
  const overR3 =
    l1 * l2 > 0
      ? (length * (l1 + l2)) / (R1 * R2 * (l2 * R1 + l1 * R2))
      : (l2 / R2 - l1 / R1) / rho2;
  const zOverR3 = footZ * overR3 + tz * (1 / R1 - 1 / R2);
  const solidAngle =
    2 *
    Math.atan2(
      length * (x1 * ty - y1 * tx),
      R1 * R2 + x1 * x2 + y1 * y2 + z1 * z2 + z1 * R2 + z2 * R1,
    );

  let chiX = x1 / (R1 + z1) - x2 / (R2 + z2);
  let chiY = y1 / (R1 + z1) - y2 / (R2 + z2);
  const level2 = tx * tx + ty * ty;
  if (level2 < VERTICAL ** 2) {
    chiX *= tz;
    chiY *= tz;
  } else {
    const ratio = l2 <= 0 ? (R1 - l1) / (R2 - l2) : (R2 + l2) / sumWithRadius(R1, l1, rho2);
    const along = Math.log((R2 + z2) / (R1 + z1)) - tz * Math.log(ratio);
    chiX = (tx * along + ty * solidAngle) / level2;
    chiY = (ty * along - tx * solidAngle) / level2;
  }
  return (
    q * (strikeSlip * tEta - dipSlip * tx) * zOverR3 +
    dipSlip * sin * solidAngle -
    fault.elasticRatio * sin * tEta * (strikeSlip * chiY - dipSlip * cos * chiX)
  );
}

/** Not defined on an edge or a vertex that lies in the surface. */
export function polygonUplift(fault: Polygon, x: number, y: number): number {
  const { vertices } = fault;
  let sum = 0;
  for (let k = 0; k < vertices.length; k++) {
    sum += edgeTerm(fault, vertices[k], vertices[(k + 1) % vertices.length], x, y);
  }
  return sum / (2 * Math.PI);
}
