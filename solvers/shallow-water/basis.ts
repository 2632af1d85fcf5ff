/**
 * What the scheme asks of the geometry. The discharge has two components on a rectangle and three on
 * the globe. A basis is a constant of the solver, so the kernel compiler folds it away.
 */
import type { Axis, Child, Fields, Four, Vector } from '../toolkit.js';
import type { Flux } from './corrections.js';
import type { Crossing } from './taylor.js';
import type { WaterAux, WaterCell, WaterParameters, WaterSample, WaterState } from './water.js';

/** What a cell loses in a step, per unit area. */
export interface Loss {
  mass: number;
  momentum: Vector;
}

/** A one-dimensional step of a cell: the fluxes before and after it, and what they take from it. */
export interface Sweep {
  fluxes: Flux[];
  /** The second-order part of each. */
  second: Flux[];
  loss: Loss;
}

export type Children = Four<Child<WaterState, WaterAux>>;

export interface Basis {
  /** The fields of the discharge. */
  components: readonly string[];
  zero: Vector;
  discharge(state: WaterState): Vector;
  fieldsOf(discharge: Vector): Fields;
  /** Whether the discharge after half a step of sources costs more to work out again than to store. */
  storesDischarge: boolean;
  squaredNorm(vector: Vector): number;
  /** The most that a face of the cell can see of a velocity. */
  largestPart(velocity: Vector): number;
  /** The part of a vector that lies in the surface. */
  level(vector: Vector, cell: WaterCell): Vector;

  /** A vector's components along the normal and the tangent of the face before a cell. */
  normal(vector: Vector, face: WaterCell, axis: Axis): number;
  tangent(vector: Vector, face: WaterCell, axis: Axis): number;
  /** What a cell's normal discharge is multiplied by, to be one per unit length of the face. */
  widening(cell: WaterCell, face: WaterCell, axis: Axis, p: WaterParameters): number;
  /** The step over the cell size, at a face. */
  nu(face: WaterCell, axis: Axis): number;
  /** The step over the cell size along a face, and how far the grid is from square there. */
  sideways(face: WaterCell, axis: Axis): Pick<Crossing, 'nuAcross' | 'skew'>;
  /** What a cell loses to the fluxes through the faces before and after it. */
  loss(cell: WaterCell, axis: Axis, fluxes: Flux[], p: WaterParameters): Loss;
  /** What a sweep hands to the other direction: its loss, with the second-order terms counted twice. */
  carried(
    cell: WaterCell,
    axis: Axis,
    sweep: Sweep,
    flow: { discharge: Vector; velocity: Vector },
    p: WaterParameters,
  ): Loss;
  /** The Courant number per second, from the speeds at the face before a cell and perhaps after it. */
  rate(cell: WaterCell, speeds: Record<Axis, number[]>): number;

  /** ½ g dt × fall × ∇b, from the bed's rise between the two neighbours along each axis. */
  bedPush(cell: WaterCell, fall: number, rise: Record<Axis, number>, p: WaterParameters): Vector;
  /** discharge + push - loss. */
  update(discharge: Vector, push: Vector, loss: Vector): Vector;
  /** The Coriolis force and the metric terms, before the fluxes and after them. */
  turnBefore(discharge: Vector, cell: WaterCell, p: WaterParameters): Vector;
  turnAfter(discharge: Vector, cell: WaterCell, p: WaterParameters, velocity: Vector): Vector;

  /** Corrections to the surface between levels, where four children do not make up their parent exactly. */
  parentSurface?(eta: number, aux: WaterAux, children: Children, p: WaterParameters): number;
  childSurfaces?(
    surfaces: number[],
    parent: WaterSample,
    children: Children,
    p: WaterParameters,
  ): number[];
}
