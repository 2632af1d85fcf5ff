/**
 * The Boussinesq equations of Madsen and Sørensen (Berger and LeVeque, eq. 3.11-3.16), as a force ψ on
 * shallow water. To first order in the slope of the bed, which is the model's own order, their operator is
 *
 *   D(w) = γ d^(2-m) ∇∇·(d^m w),   with γ = B + 1/3, m = 1/6γ, and d the depth at rest.
 *
 * So ψ = e - d^(2-m) ∇Π, with e = -gBm d ∇·(d∇η) ∇d, for one scalar Π:
 *
 *   Π = -θ (γ ∇·(d^m (ψ - F)) + gB d^m ∇·(d∇η)),   where F = ∇·(huu) + gh∇η.
 */
import { along, AXES, clamp, dot, faceOf, perSize, type Axis } from '../toolkit.js';
import { opennessOf, shareOf, surfaceOf, velocityOf } from '../dispersive/column.js';
import {
  curvatures,
  faceMean,
  gradient,
  normalSlope,
  tangentSlope,
} from '../dispersive/differences.js';
import { withDispersion, withPressure } from '../dispersive/splitting.js';
import { USUAL_SWITCHES } from '../dispersive/state.js';
import type { DispersiveCell, DispersiveParameters, Equation } from '../dispersive/state.js';
import { depthOf } from '../shallow-water/index.js';

type Own = { b: number };
type Cell = DispersiveCell<Own>;
type Parameters = DispersiveParameters<Own>;

/** Larger steps, as a share of the depth, count as this in the terms of the slope. */
const LARGEST_STEP = 0.5;

const gammaOf = (p: Parameters): number => p.b + 1 / 3;
const exponentOf = (p: Parameters): number => 1 / (6 * gammaOf(p));
const restDepthOf = ({ aux }: Cell): number => aux.still - aux.bed;

/** The model is for the sea alone, so it needs a depth at rest as well. */
function columnOf(cell: Cell, p: Parameters): { share: number; weight: number; spread: number } {
  const d = restDepthOf(cell);
  const share = cell.once(shareOf) * clamp((4 * d) / Math.max(depthOf(cell), p.dryDepth) - 1, 0, 1);
  const { xx, yy } = curvatures(cell, surfaceOf);
  return {
    share,
    weight: Math.max(d, p.dryDepth) ** exponentOf(p),
    spread: d * (xx + yy) + dot(gradient(cell, restDepthOf), gradient(cell, surfaceOf)),
  };
}

interface FaceTerms {
  conductance: number;
  drive: number;
  /** ψ = known - perPressure × ΔΠ. */
  known: number;
  perPressure: number;
  /** Its share of gB/γ × ∇(d^m)·(d∇η) in each of its cells. */
  leftOver: number;
  joins: boolean;
}

function faceTerms(face: Cell, p: Parameters, axis: Axis): FaceTerms {
  const [before, after] = [along(face, axis, -1), face].map((cell) => cell.once(columnOf));
  const share = Math.min(before.share, after.share);
  if (Math.max(before.share, after.share) === 0)
    return { conductance: 0, drive: 0, known: 0, perPressure: 0, leftOver: 0, joins: false };
  const openness = opennessOf(face, p, axis);
  const length = openness * faceOf(face, axis).length;
  const d = Math.max(faceMean(face, axis, restDepthOf), p.dryDepth);
  const weight = 0.5 * (before.weight + after.weight);
  const rise = normalSlope(face, axis, surfaceOf);
  const steepest = LARGEST_STEP * d * perSize(face, axis);
  const deepening = clamp(normalSlope(face, axis, restDepthOf), -steepest, steepest);
  const known =
    -0.5 *
    share *
    openness *
    p.gravity *
    p.b *
    exponentOf(p) *
    d *
    deepening *
    (before.spread + after.spread);
  const carried = (cell: Cell): number => (axis === 'x' ? cell.state.hu : cell.state.hv);
  const force =
    normalSlope(face, axis, (cell) => carried(cell) * cell.once(velocityOf)[axis]) +
    tangentSlope(face, axis, (cell) => cell.state.hu * cell.once(velocityOf).y) +
    p.gravity * faceMean(face, axis, depthOf) * rise;
  const tuning = (length * p.gravity * p.b * d * rise) / gammaOf(p);
  const conductance = openness * d * d * perSize(face, axis);
  return {
    conductance: length * conductance,
    drive: weight * (length * (known - force) + tuning),
    known,
    perPressure: conductance / weight,
    leftOver: 0.5 * tuning * (after.weight - before.weight),
    joins: share > 0,
  };
}

const equation: Equation<Own> = {
  name: 'pressure',
  timing: 'beforeStep',
  unknown: 'pressure',
  vanishesAtOpenSides: true,
  tolerance: (p) => p.tolerance,

  face(face, _, axis) {
    const { conductance, drive, joins } = face.once(faceTerms, axis);
    return { conductance: joins ? conductance : 0, drive: -drive };
  },

  cell(cell, p) {
    const { share, weight } = cell.once(columnOf);
    if (share === 0) return { own: 0, right: 0, scale: 1 };
    const [x, y] = AXES.map((axis) => {
      const [before, after] = [0, 1].map((k) => along(cell, axis, k).once(faceTerms, axis));
      // Π is 0 beyond a face that does not join two cells with dispersion.
      const closed = ({ conductance, joins }: FaceTerms): number => (joins ? 0 : conductance);
      return { own: closed(before) + closed(after), right: before.leftOver + after.leftOver };
    });
    return {
      own: cell.area / (gammaOf(p) * share) + (x.own + y.own),
      right: x.right + y.right,
      scale: weight / restDepthOf(cell),
    };
  },

  finish: (cell, p, solution) =>
    withPressure(cell, p, solution, {
      isDispersive: (other) => other.once(columnOf).share > 0,
      spare: p.b / gammaOf(p),
      onFace(face, axis, [before, after], added) {
        const { known, perPressure } = face.once(faceTerms, axis);
        return known - perPressure * (after - before + added);
      },
      accelerationOf: (force) => force / depthOf(cell),
    }),
};

export default withDispersion({
  parameters: { ...USUAL_SWITCHES, b: 1 / 15 },
  objection: ({ b }) => (b >= 0 ? undefined : 'b cannot be negative, or short waves would grow'),
  equations: [equation],
});
