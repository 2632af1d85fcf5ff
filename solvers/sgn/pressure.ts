/**
 * The equation for P, the non-hydrostatic pressure integrated over the depth:
 *
 *   P = θ (α h³ (∇·D - 3∇b·D / 2h) / 3 + 2h³ stretch / 3 + h² bend / 2)
 *   (I + θ α ∇b∇bᵀ / 4) D = g∇η / α + θ bend ∇b / 4 + (∇P + 3P∇b / 2h) / h
 *
 * θ is the share of dispersion. D lives on faces, which makes the matrix symmetric.
 */
import { along, AXES, clamp, faceOf, perSize, type Axis } from '../toolkit.js';
import { bedOf, opennessOf, shareOf, strainOf, surfaceOf } from '../dispersive/column.js';
import { faceMean, normalSlope, tangentSlope } from '../dispersive/differences.js';
import { withPressure } from '../dispersive/splitting.js';
import type { DispersiveCell, DispersiveParameters, Equation } from '../dispersive/state.js';
import { depthOf } from '../shallow-water/index.js';

type Own = { alpha: number };
type Cell = DispersiveCell<Own>;
type Parameters = DispersiveParameters<Own>;

/** Steeper beds, and larger steps as a share of the depth, are beyond the model and count as these. */
const STEEPEST_BED = 1;
const LARGEST_TILT = 0.5;
/** A kink in the bed may take this much of a cell's own weight, and no more. */
const LEAST_OWN = 0.25;

interface FaceTerms {
  /** D = known + perPressure × ((1 + tilt) P after - (1 - tilt) P before), normal to the face. */
  known: number;
  perPressure: number;
  tilt: number;
  /** g∇η/α. */
  push: number;
  /** The face's length, less where it nears an open side. */
  length: number;
  joins: boolean;
}

function faceTerms(face: Cell, p: Parameters, axis: Axis): FaceTerms {
  const shares = [along(face, axis, -1), face].map((cell) => cell.once(shareOf));
  const share = Math.min(...shares);
  if (Math.max(...shares) === 0)
    return { known: 0, perPressure: 0, tilt: 0, push: 0, length: 0, joins: false };
  const openness = opennessOf(face, p, axis);
  const perH = 1 / faceMean(face, axis, depthOf);
  const [normal, tangent] = [normalSlope(face, axis, bedOf), tangentSlope(face, axis, bedOf)].map(
    (slope) => clamp(slope, -STEEPEST_BED, STEEPEST_BED),
  );
  const tilt = clamp(
    0.75 * perH * (bedOf(face) - bedOf(along(face, axis, -1))),
    -LARGEST_TILT,
    LARGEST_TILT,
  );
  const bend = 0.25 * share * openness * faceMean(face, axis, (cell) => cell.once(strainOf).bend);
  const push = (p.gravity / p.alpha) * normalSlope(face, axis, surfaceOf);

  // The part along the face is of second order in the slope, so the predicted pressure will do.
  const predicted = (cell: Cell): number => cell.state.pressure;
  const sideways =
    (p.gravity / p.alpha) * tangentSlope(face, axis, surfaceOf) +
    bend * tangent +
    perH *
      (tangentSlope(face, axis, predicted) +
        1.5 * perH * tangent * faceMean(face, axis, predicted));
  const weight = 0.25 * p.alpha * share * openness;
  const inverse = weight / (1 + weight * (normal * normal + tangent * tangent));
  const direct = 1 - inverse * normal * normal;
  return {
    known: direct * (push + bend * normal) - inverse * normal * tangent * sideways,
    perPressure: openness * direct * perH * perSize(face, axis),
    tilt,
    push,
    length: openness * faceOf(face, axis).length,
    joins: share > 0,
  };
}

export const pressureEquation: Equation<Own> = {
  name: 'pressure',
  timing: 'beforeStep',
  unknown: 'pressure',
  vanishesAtOpenSides: true,
  tolerance: (p) => p.tolerance,

  face(face, _, axis) {
    const { known, perPressure, tilt, length, joins } = face.once(faceTerms, axis);
    return {
      conductance: joins ? length * perPressure * (1 - tilt * tilt) : 0,
      drive: length * known,
    };
  },

  cell(cell, p) {
    const share = cell.once(shareOf);
    if (share === 0) return { own: 0, right: 0, scale: 1 };
    const h = depthOf(cell);
    const perH = 1 / h;
    const [x, y] = AXES.map((axis) => {
      const [before, after] = [cell, along(cell, axis, 1)].map((face, k) => {
        const { known, perPressure, tilt, length, joins } = face.once(faceTerms, axis);
        const rise = k === 0 ? tilt : -tilt;
        // P is 0 beyond a face that does not join two cells with dispersion.
        return {
          own: length * perPressure * (1 + rise) * (joins ? 2 * rise : 1 + rise),
          right: length * tilt * known,
        };
      });
      return { own: before.own + after.own, right: before.right + after.right };
    });
    const { stretch, bend } = cell.once(strainOf);
    const flat = (3 * cell.area * perH ** 3) / (p.alpha * share);
    return {
      own: Math.max(flat + (x.own + y.own), LEAST_OWN * flat),
      right: (cell.area / p.alpha) * (2 * stretch + 1.5 * bend * perH) - (x.right + y.right),
      scale: h,
    };
  },

  finish: (cell, p, solution) =>
    withPressure(cell, p, solution, {
      isDispersive: (other) => other.once(shareOf) > 0,
      spare: 1 - 1 / p.alpha,
      onFace(face, axis, [before, after], added) {
        const { known, perPressure, tilt, push } = face.once(faceTerms, axis);
        return push - known - perPressure * ((1 + tilt) * after - (1 - tilt) * before + added);
      },
      accelerationOf: (force) => force,
    }),
};
