// Time zones as files abbreviate them.

/** Hours ahead of UTC. */
const HOURS: Record<string, number> = Object.fromEntries(
  Object.entries({
    'Z UT UTC GMT WET': 0,
    'CET WEST': 1,
    'CEST EET': 2,
    EEST: 3,
    WIB: 7,
    'WITA AWST SGT HKT PHT': 8,
    'JST KST WIT': 9,
    ACST: 9.5,
    'AEST CHST': 10,
    ACDT: 10.5,
    AEDT: 11,
    NZST: 12,
    NZDT: 13,
    CLST: -3,
    'CLT EDT': -4,
    'EST PET': -5,
    MDT: -6,
    'MST PDT': -7,
    'PST AKDT': -8,
    AKST: -9,
    HST: -10,
  }).flatMap(([names, hours]) => names.split(' ').map((name) => [name, hours])),
);

/** Names that mean one thing here and another there. */
const LOCAL = /^(LST|LDT|LST\W*LDT|LT|LOCAL|CST|CDT|AST|ADT|BST|IST|SST)$/i;
const OFFSET = /^(?:UTC?|GMT|Z)?\s*([-+−])(\d{1,2})(?::?([0-5]\d))?$/i;
/** A name of the IANA's database, such as America/Los_Angeles. */
const REGION =
  /^(Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific|US|Etc)\/[\w/+-]+$/i;

/** Seconds ahead of UTC, for an abbreviation with one meaning or an offset such as UTC+9. */
export function fixedOffset(name: string): number | undefined {
  const [, sign, hours, minutes = 0] = OFFSET.exec(name) ?? [];
  if (!sign)
    return Object.hasOwn(HOURS, name.toUpperCase()) ? 3600 * HOURS[name.toUpperCase()] : undefined;
  const seconds = 3600 * Number(hours) + 60 * Number(minutes);
  return Number(hours) > 14 ? undefined : sign === '+' ? seconds : -seconds;
}

export const isRegion = (name: string): boolean => REGION.test(name);

/** A signed number alone is none, unless it is written as a clock is. */
export function isZoneName(name: string): boolean {
  if (/^(z|[-+−]\d+)$/i.test(name)) return false;
  return fixedOffset(name) !== undefined || LOCAL.test(name) || isRegion(name);
}
