// The zone of a series' dates: a row's own, then the option, then the header's, then UTC.
import { InputError } from '../../errors.js';
import type { Label } from '../text/header.js';
import type { Table } from '../text/table.js';
import { isZoneName } from '../text/zone-names.js';
import type { OnUnsaid } from '../unsaid.js';
import { parseOrigin, type Stamp } from './calendar.js';
import type { SeriesOptions } from './layout.js';
import {
  inRowOrder,
  momentsAt,
  requireZone,
  standardTimeOf,
  ZONE_EXAMPLES,
  zoneNamed,
  type Zone,
} from './zones.js';

const WORDS =
  /LST\W*LDT|[a-z]+\/[a-z_/-]+|(?:UTC?|GMT)\s*[-+−]\d+(?::\d\d)?|[-+−]\d\d:\d\d|local\W+standard|[a-z]+/gi;
/** A title that speaks of the record's clock, and not of the time of one event. */
const ZONE_REMARK =
  /(?:time[\W_]*zone|\btz\b|\ball\s+times|\b(?:times?|dates?)\s+(?:are|is|in)\b)(.*)/i;

function zoneIn(text: string): string | undefined {
  const names = (text.match(WORDS) ?? [])
    .flatMap((word) => (isZoneName(word) || !word.includes('/') ? word : word.split('/')))
    .map((word) => word.replace(/local\W+standard/i, 'LST'))
    .filter(isZoneName);
  // "Local time (UTC+9)" says which. An unknown abbreviation in brackets is local too.
  return names.find(zoneNamed) ?? names[0] ?? /\(([A-Z]{2,4}T)\)/.exec(text)?.[1];
}

/** The zone that the header names for these columns of dates, in its own words. */
export function statedZone({ preamble }: Table, labels: (Label | undefined)[]): string | undefined {
  const headers = labels.flatMap((label) => (label ? `${label.text} (${label.unit ?? ''})` : []));
  const remarks = preamble.flatMap(({ text }) => ZONE_REMARK.exec(text)?.[1] ?? []);
  const names = [...headers, ...remarks].flatMap((text) => zoneIn(text) ?? []);
  const exact = names.find(zoneNamed);
  // A remark that times are in UTC does not settle a column that says it is local.
  return exact && !/^(UTC?|GMT)$/i.test(exact) ? exact : names[0];
}

const UTC: Zone = () => 0;

/** The moment of each row, in seconds since 1970 in UTC. Doubts are added to `warnings`. */
export function momentsOf(
  { file, rows }: Table,
  stamps: Stamp[],
  stated: string | undefined,
  { timeZone, timeShift, origin }: SeriesOptions,
  onUnsaid: OnUnsaid,
  warnings: string[],
): number[] {
  const chosen =
    timeZone === undefined ? undefined : requireZone(timeZone, { file, key: 'timeZone' });
  const isOriginBare = origin !== undefined && !parseOrigin(origin, file).hasZone;
  const unsettled = new Set<string>();
  const zoneFor = (own: string | undefined): Zone => {
    const name = own ?? stated;
    const named = name === undefined ? undefined : zoneNamed(name);
    if (own && named) return named;
    if (chosen) return /^LST$/i.test(name ?? '') ? standardTimeOf(chosen) : chosen;
    if (name && !named) unsettled.add(name);
    return named ?? UTC;
  };
  const zones = new Map(
    [...new Set(stamps.map(({ zone }) => zone))].map((own) => [own, zoneFor(own)]),
  );

  if (unsettled.size > 0) {
    const problem = `its dates are in local time (${[...unsettled].join(', ')}), and it does not say of which zone`;
    const remedy = `Set \`timeZone\` to ${ZONE_EXAMPLES}.`;
    // The user may have allowed for it, with a shift or an origin on the same clock.
    if (timeShift || isOriginBare) warnings.push(`${problem}; took them as UTC. ${remedy}`);
    else onUnsaid(new InputError(problem, { file }, remedy), 'UTC');
  }
  const moments = inRowOrder(
    stamps.map(({ reading, zone }, k) => {
      const candidates = momentsAt(reading, zones.get(zone) as Zone);
      if (candidates.length > 0) return candidates;
      throw new InputError(
        `no clock in ${zone ?? timeZone ?? stated} showed this time, since daylight saving skipped it`,
        { file, line: rows[k].line },
        'If the record keeps standard time all year, set `timeZone` to its offset, such as UTC-8.',
      );
    }),
  );

  const ahead = stamps[0].reading - moments[0];
  const name = timeZone ?? stated;
  if (ahead !== 0 && stamps[0].zone === undefined) {
    if (isOriginBare) {
      warnings.push(
        `its dates are in ${name}, but \`origin\` names no zone and was taken as UTC; end it with Z or its offset`,
      );
    }
    if (timeShift === -ahead) {
      warnings.push(
        `its dates were converted from ${name}, and \`timeShift\` seems to do that a second time`,
      );
    }
  }
  return moments;
}
