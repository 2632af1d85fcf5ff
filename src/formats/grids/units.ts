const LENGTHS: [RegExp, number][] = [
  [/^(m|met(er|re)s?)$/, 1],
  [/^(km|kilomet(er|re)s?)$/, 1000],
  [/^(dm|decimet(er|re)s?)$/, 0.1],
  [/^(cm|centimet(er|re)s?)$/, 0.01],
  [/^(mm|millimet(er|re)s?)$/, 0.001],
  [/^(ft|foot|feet|international[ _]f(oo|ee)t)$/, 0.3048],
  [/^(ftus|ft[ _]us|f(oo|ee)t[ _]us|(us[ _-]?(survey[ _])?|survey[ _])f(t|oot|eet))$/, 1200 / 3937],
  [/^fathoms?$/, 1.8288],
];

/** Metres in a unit of length, or in the length that opens one such as `cm/s` or `m above MSL`. */
export function metresIn(units: string): number | undefined {
  const text = units.trim().toLowerCase();
  const opening = text.split(/[\s/.(,]/)[0];
  return LENGTHS.find(([names]) => names.test(text) || names.test(opening))?.[1];
}

/** The unit in a label such as `elevation (ft)`, `z[km]` or `depth_m`. */
export function unitsInLabel(label: string): string | undefined {
  const units = /[([]([^)\]]+)[)\]]\s*$/.exec(label)?.[1] ?? /[_ ]([a-z]+)$/i.exec(label)?.[1];
  return units && metresIn(units) ? units : undefined;
}
