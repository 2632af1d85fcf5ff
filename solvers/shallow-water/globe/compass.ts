/** Directions on the globe. */
import type { Point } from '../../toolkit.js';

/** The unit vectors to the east and the north of a point, which is given in degrees. */
export function compassAt(longitude: number, latitude: number): [east: Point, north: Point] {
  const [lambda, phi] = [longitude, latitude].map((degrees) => (degrees * Math.PI) / 180);
  const [sine, cosine] = [Math.sin(lambda), Math.cos(lambda)];
  return [
    { x: -sine, y: cosine, z: 0 },
    { x: -Math.sin(phi) * cosine, y: -Math.sin(phi) * sine, z: Math.cos(phi) },
  ];
}
