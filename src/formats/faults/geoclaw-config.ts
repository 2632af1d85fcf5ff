// GeoClaw's old one-plane fault file: a key and a value on each line, in metres and degrees.
import { InputError } from '../../errors.js';
import { parseLabel } from '../text/header.js';
import { isComment, type Line } from '../text/lines.js';
import { parseSetting } from '../text/settings.js';
import type { TableLayout } from './layout.js';

const KEYS = {
  lon: 'Epicenter_Longitude',
  lat: 'Epicenter_Latitude',
  depth: 'Focal_Depth',
  length: 'Fault_Length',
  width: 'Fault_Width',
  strike: 'Strike_Direction',
  dip: 'Dip_Angle',
  rake: 'Slip_Angle',
  slip: 'Dislocation',
};

export function isGeoclawConfig(lines: Line[]): boolean {
  return lines.some(({ text }) => /^\W*(epicenter_l|fault_width\W+\d)/i.test(text));
}

export function geoclawConfigLayout(file: string, lines: Line[]): TableLayout {
  const settings = lines.flatMap((line) =>
    isComment(line.text) ? [] : (parseSetting(line) ?? []),
  );
  const fields = Object.values(KEYS).map((key) => {
    const found = settings.filter(({ name }) => name === key.toLowerCase());
    if (found.length === 1) return String(found[0].value);
    const problem = `gives ${found.length === 0 ? 'no number' : 'several numbers'} for ${key}`;
    throw new InputError(problem, { file, line: found[1]?.line }, `Keep one line "${key} VALUE".`);
  });
  const dialect = { delimiter: ' ', decimal: 'point' } as const;
  const table = { file, dialect, preamble: [], rows: [{ ...lines[0], fields }] };
  return {
    format: 'geoclaw-cfg',
    segments: [{ table, labels: Object.keys(KEYS).map(parseLabel) }],
    units: { depth: 'm', length: 'm', width: 'm', slip: 'm' },
    reference: 'top-center',
  };
}
