// Dates that spell their month, such as 11 Mar 2011, rewritten as one field: 2011-03-11.
import { isComment, type Line } from '../text/lines.js';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MONTH = String.raw`(?<month>jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\.?`;
const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?`;
const DAY = String.raw`(?<day>\d{1,2})(?:st|nd|rd|th|\.)?`;
const GAP = String.raw`(?:[-/]|[ \t]*)`;
const FORMS = [
  String.raw`${DAY}${GAP}${MONTH},?${GAP}(?<year>\d{4})`,
  String.raw`${MONTH}${GAP}${DAY}(?:[-/]|,[ \t]*|[ \t]+)(?<year>\d{4})`,
  String.raw`(?<year>\d{4})${GAP}${MONTH}${GAP}${DAY}`,
  String.raw`${DAY}[-/ ]?${MONTH}[-/ ]?(?<year>\d\d)`,
].map((form) => new RegExp(String.raw`(?<![\w.:])${WEEKDAY}${form}(?!\d|[.:]\d)`, 'i'));

export const fullYear = (year: number): number =>
  year >= 100 ? year : year + (year < 69 ? 2000 : 1900);

export function withNumericMonth(text: string): string {
  if (!/[a-z]{3}/i.test(text)) return text;
  for (const form of FORMS) {
    const match = form.exec(text);
    if (!match?.groups) continue;
    const { year, month, day } = match.groups;
    const number = MONTHS.indexOf(month.slice(0, 3).toLowerCase()) + 1;
    const parts = [fullYear(Number(year)), number, day].map((part) => `${part}`.padStart(2, '0'));
    return text.replace(form, parts.join('-'));
  }
  return text;
}

/** The lines with numeric months. A date in a title stays as it is, so that it is no row. */
export function withNumericMonths(lines: Line[]): Line[] {
  const rewritten = lines.map(({ line, text }) => ({
    line,
    text: isComment(text) ? text : withNumericMonth(text),
  }));
  const changed = rewritten.filter(({ text }, k) => text !== lines[k].text).length;
  const numeric = lines.filter(({ text }) => !isComment(text) && /^[\s"]*[-+]?\d/.test(text));
  if (changed < 2 || 2 * changed <= numeric.length) return lines;
  // The three words above such a date now head one field.
  const header = /\b(day|dd)\s+(month|mon|mmm?)\s+(year|yyyy)\b/i;
  return rewritten.map(({ line, text }) => ({ line, text: text.replace(header, 'date') }));
}
