/** The three run-up surveys of Okushiri, moved onto the grids by Geoscience Australia's offsets. */
import { linesOf, sharedFile } from './files.js';

export interface Mark {
  lon: number;
  lat: number;
  height: number;
}

const MISSING = 99999;

const degrees = (fields: string[]): number =>
  fields.reduce((sum, field, k) => sum + parseFloat(field) / 60 ** k, 0);

const SURVEYS: Record<string, (fields: string[]) => Mark> = {
  Tohoku: (fields) => ({
    lon: degrees(fields.slice(7, 10)) + 0.001819,
    lat: degrees(fields.slice(4, 7)) - 0.01124,
    height: Number(fields[3]) === MISSING ? NaN : parseFloat(fields[3]) / 100,
  }),
  UJNR: (fields) => ({
    lon: degrees(fields.slice(5, 7)) + 0.000225,
    lat: degrees(fields.slice(3, 5)) - 0.011496,
    height: parseFloat(fields[8]),
  }),
  // Some heights are ranges over a village, of which the middle is taken.
  Tsuji: (fields) => ({
    lon: degrees(fields.slice(6, 9)) + 0.005152,
    lat: degrees(fields.slice(3, 6)) - 0.013185,
    height: fields[2]
      .split('-')
      .reduce((sum, end, _, ends) => sum + parseFloat(end) / ends.length, 0),
  }),
};

/** Every mark that has a position and a height. */
export function surveyedMarks(): Mark[] {
  return Object.entries(SURVEYS).flatMap(([team, markOf]) =>
    linesOf(sharedFile(`data/nthmp/okushiri/FieldData_${team}.csv`))
      .map((line) => line.replace(/"[^"]*"/g, '').split(','))
      .filter((fields) => fields.length >= 10)
      .map(markOf)
      .filter((mark) => Object.values(mark).every(Number.isFinite)),
  );
}
