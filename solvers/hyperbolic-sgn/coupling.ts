/**
 * How the columns and the flow act on each other. The two directions are each other's adjoints,
 * with the same weights, so that together they keep the energy (eq. 26) on any bed.
 */
import { along, AXES, clamp, perSize, type Axis, type Vector } from '../toolkit.js';
import { opennessOf } from '../dispersive/column.js';
import { faceMean, normalSlope } from '../dispersive/differences.js';
import type { DispersiveCell } from '../dispersive/state.js';
import { depthOf, perDepth } from '../shallow-water/index.js';
import type { Column, RelaxedCell, RelaxedParameters } from './state.js';

/** Beyond these the bed is too rough for the model, and would shorten the stable step. */
const LARGEST_DEPTH_RATIO = 1.5;
const LARGEST_RISE_IN_DEPTHS = 0.25;
const STEEPEST_BED = 1;

/** From 1 down to 0 towards an open side, and across a cliff. */
function weightOf(face: RelaxedCell, p: RelaxedParameters, axis: Axis): number {
  const depths = [along(face, axis, -1), face].map(depthOf);
  const ratio = Math.min(...depths) * perDepth(Math.max(...depths), p);
  const openness = opennessOf(face as unknown as DispersiveCell, p, axis);
  return openness * Math.min(LARGEST_DEPTH_RATIO * ratio, 1);
}

/** A weighted value on the faces before and after a cell. */
function onFaces(cell: RelaxedCell, axis: Axis, valueOf: (face: RelaxedCell) => number): number[] {
  return [cell, along(cell, axis, 1)].map((face) => face.once(weightOf, axis) * valueOf(face));
}

function meanSlope(cell: RelaxedCell, axis: Axis, valueOf: (cell: RelaxedCell) => number): number {
  const [before, after] = onFaces(cell, axis, (face) => normalSlope(face, axis, valueOf));
  return 0.5 * (before + after);
}

function bedSlope(cell: RelaxedCell, axis: Axis): number {
  const most = Math.min(LARGEST_RISE_IN_DEPTHS * depthOf(cell) * perSize(cell, axis), STEEPEST_BED);
  return clamp(
    meanSlope(cell, axis, (other) => other.aux.bed),
    -most,
    most,
  );
}

/** ∇·u and u·∇b. */
export function strainOf(
  cell: RelaxedCell,
  velocityOf: (cell: RelaxedCell) => Vector,
): { divergence: number; climb: number } {
  const [x, y] = AXES.map((axis) => meanSlope(cell, axis, (other) => velocityOf(other)[axis]));
  const own = velocityOf(cell);
  return { divergence: x + y, climb: own.x * bedSlope(cell, 'x') + own.y * bedSlope(cell, 'y') };
}

/** -∇(hp) - p_b ∇b. */
export function forceOn(cell: RelaxedCell, columnAt: (cell: RelaxedCell) => Column): Vector {
  const thrust = (other: RelaxedCell): number => depthOf(other) * columnAt(other).pressure;
  const [x, y] = AXES.map((axis) => {
    const [before, after] = onFaces(cell, axis, (face) => faceMean(face, axis, thrust));
    const fromBed = columnAt(cell).bedPressure * bedSlope(cell, axis);
    return perSize(cell, axis) * (before - after) - fromBed;
  });
  return { x, y };
}
