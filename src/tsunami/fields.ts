/** The fields that a solver of the tsunami model starts with, and how the discharge is stored. */
import type { Domain, Parameters, Patch } from '../../amr/index.js';
import type { Position } from '../grids/grid.js';

/** The order of the auxiliary fields. */
export const BED = 0;
export const STILL = 1;
export const MANNING = 2;

export const auxiliaryOf = ({ friction }: Parameters): string[] =>
  friction === 'field' ? ['bed', 'still', 'manning'] : ['bed', 'still'];

/** The keys of `initial` for the water itself. */
export const WATER_INITIAL = ['surface', 'u', 'v'];

/** The surface, and then the components of the discharge. */
export interface WaterFields {
  names: string[];
  /** The components of a discharge that is given to the east and to the north. */
  discharge(east: number, north: number, place: Position): number[];
  /** The discharge to the east (0) or to the north (1), from a cell's fields. */
  towards(direction: number, fields: ArrayLike<number>, place: Position): number;
}

const ON_RECTANGLE: WaterFields = {
  names: ['eta', 'hu', 'hv'],
  discharge: (east, north) => [east, north],
  towards: (direction, fields) => fields[1 + direction],
};

const ON_GLOBE: WaterFields = {
  names: ['eta', 'hx', 'hy', 'hz'],
  discharge(east, north, place) {
    const [e, n] = compassAt(place.x, place.y);
    return [east * e.x + north * n.x, east * e.y + north * n.y, east * e.z + north * n.z];
  },
  towards(direction, fields, place) {
    const { x, y, z } = compassAt(place.x, place.y)[direction];
    return fields[1] * x + fields[2] * y + fields[3] * z;
  },
};

/** The unit vectors to the east and the north of a point, which is given in degrees. */
function compassAt(longitude: number, latitude: number): Record<'x' | 'y' | 'z', number>[] {
  const [lambda, phi] = [longitude, latitude].map((degrees) => (degrees * Math.PI) / 180);
  const [sine, cosine] = [Math.sin(lambda), Math.cos(lambda)];
  return [
    { x: -sine, y: cosine, z: 0 },
    { x: -Math.sin(phi) * cosine, y: -Math.sin(phi) * sine, z: Math.cos(phi) },
  ];
}

export const waterFieldsOn = ({ shape }: Domain): WaterFields =>
  shape === 'globe' ? ON_GLOBE : ON_RECTANGLE;

export const depthIn = ({ words, state, aux, plane }: Patch, cell: number): number =>
  words[state + cell] - words[aux + BED * plane + cell];
