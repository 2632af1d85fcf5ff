/** proj4's projections, corrected where it reads a definition otherwise than GDAL. */
import proj4 from 'proj4';

export type Projection = InstanceType<typeof proj4.Proj> & {
  projName: string;
  a: number;
  b: number;
  sphere?: boolean;
  /** Angles are in radians. */
  long0: number;
  lat1?: number;
  lat_ts?: number;
  from_greenwich?: number;
  datum: { datum_params?: number[] };
};

export function projectionOf(definition: string): Projection {
  const projection = new proj4.Proj(definition) as Projection;
  if (/^(Popular.Visualisation|Mercator_Auxiliary)/i.test(projection.projName)) {
    projection.sphere = true;
  }
  if (/^Mercator/i.test(projection.projName) && /standard.parallel/i.test(definition)) {
    projection.lat_ts ||= projection.lat1;
    projection.init();
  }
  return projection;
}

/** What keeps a projection from being used, if anything, as a clause that follows its name. */
export function flawOf({ projName, axis, a, b }: Projection): string | undefined {
  // Around a pole, both axes are said to point north or south.
  if (/[ws]/.test(axis) && !/stere|laea|azimuthal|aeqd/i.test(projName)) {
    return 'whose axes point west or south';
  }
  const isDisputed = /^(eqc|equi(rect|distant.cyl)|plate|miller)/i.test(projName) && a !== b;
  return isDisputed
    ? 'which programs compute differently on an ellipsoid, by kilometres'
    : undefined;
}

/** In degrees from Greenwich. */
export function centralMeridianOf({ long0, from_greenwich = 0 }: Projection): number {
  return ((long0 + from_greenwich) * 180) / Math.PI;
}
