/** The .prj file of ArcInfo, which came before WKT: a keyword and its value a line. */
import { metresIn } from '../units.js';
import { crsFromProj } from './parse.js';
import type { Crs } from './types.js';

const US_FOOT = 1200 / 3937;

export function crsFromArcInfo(text: string): Crs | undefined {
  const value = (key: string): string =>
    new RegExp(`^[ \\t]*${key}[ \\t]+(\\S+)`, 'im').exec(text)?.[1].toUpperCase() ?? '';
  // A number is the count of units in a metre.
  const metres = (unit: string): number | undefined =>
    unit === 'FEET' ? US_FOOT : Number(unit) > 0 ? 1 / Number(unit) : metresIn(unit);
  const [name, datum, zone] = [value('Projection'), value('Datum'), Number(value('Zone'))];
  if (!name) return undefined;
  const height = metres(value('Zunits'));
  const vertical = { unit: height ? { name: value('Zunits'), metres: height } : undefined };
  const isModern =
    /^(WGS84|NAD83|GDA94|)$/.test(datum) && /^(WGS84|GRS(19)?80|)$/.test(value('Spheroid'));
  if (isModern && name === 'GEOGRAPHIC') {
    return {
      name,
      coordinates: 'geographic',
      unit: value('Units') === 'DS' ? 1 / 3600 : 1,
      vertical,
    };
  }
  const unit = metres(value('Units')) ?? 1;
  const [east, north] = [Number(value('Xshift')), Number(value('Yshift'))];
  if (isModern && name === 'UTM' && zone && !east && (north === 0 || north === 1e7)) {
    const side = zone < 0 || north ? ' +south' : '';
    const definition = `+proj=utm +zone=${Math.abs(zone)}${side} +ellps=WGS84 +to_meter=${unit}`;
    return { ...crsFromProj(definition, `UTM zone ${zone}`), vertical };
  }
  if (name === 'GEOGRAPHIC' && datum === 'NAD27') {
    return { ...crsFromProj('+proj=longlat +datum=NAD27', datum), vertical };
  }
  return {
    name,
    coordinates: name === 'GEOGRAPHIC' ? 'geographic' : 'projected',
    problem: `has an ArcInfo .prj file for ${name} on ${datum || value('Spheroid') || 'no datum'}, which is not read`,
    unit: name === 'GEOGRAPHIC' ? 1 : unit,
    vertical,
  };
}
