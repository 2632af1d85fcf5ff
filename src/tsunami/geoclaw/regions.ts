/** regions.data and flagregions.data. Overlaps take the highest limits there as here. */
import { boxContains, boxesOverlap, boxIntersection, type Box } from '../../../amr/index.js';
import type { Case } from '../../case/schema.js';
import { DataFile } from './data-file.js';
import type { Folder } from './folder.js';
import { boundsOf, levelOf, rectangleFor, tidy, type Frame, type Pair } from './mesh.js';

export interface GeoclawRegion {
  title: string;
  box: Box;
  polygon?: Pair[];
  /** GeoClaw's least and greatest level, and its first and last time. */
  limits: number[];
}

export interface Refinement {
  keys: Pick<NonNullable<Case['refine']>, 'minLevel' | 'maxLevel' | 'regions'>;
  /** The finest level that some part of a box may have at some time. */
  ceiling(box: Box): number;
}

/** A ruled rectangle has a lower and an upper bound on each of some lines of constant x or y. */
async function ruledRectangle(file: string): Promise<Pair[]> {
  const data = await DataFile.read(file);
  const header = [data.rows[0], ...data.after(data.rows[0], 3)];
  const [axis, method, , count] = header.map(({ values }) => Number(values[0]));
  if (!(count >= 2)) header[3].refuse('needs at least two rules');
  const rules = data.after(header[3], count).map((row) => row.numbers(3));
  // Method 0 holds each rule's bounds until the next rule; method 1 joins them by lines.
  const side = (bound: number): Pair[] =>
    method === 0
      ? rules.slice(1).flatMap(([next], k): Pair[] => [
          [rules[k][0], rules[k][bound]],
          [next, rules[k][bound]],
        ])
      : rules.map((rule) => [rule[0], rule[bound]]);
  return [...side(1), ...side(2).reverse()].map(([along, across]) =>
    axis === 1 ? [along, across] : [across, along],
  );
}

const boxFrom = ([west, east, south, north]: number[]): Box => ({
  x: [west, east],
  y: [south, north],
});

export async function readRegions(folder: Folder): Promise<GeoclawRegion[]> {
  const regions = (await folder.optional('regions.data'))
    .list('num_regions')
    .map((row, k): GeoclawRegion => {
      const values = row.numbers(8);
      return {
        title: `Region ${k + 1}`,
        limits: values.slice(0, 4),
        box: boxFrom(values.slice(4)),
      };
    });
  const flagged = await folder.optional('flagregions.data');
  for (const entry of flagged.entries('num_flagregions', ({ name }) => name === 'name')) {
    const title = `Flagregion ${entry.rows[0].values.join(' ')}`;
    const limits = ['minlevel', 'maxlevel', 't1', 't2'].map((name) => entry.number(name));
    if (entry.number('spatial_region_type') === 1) {
      regions.push({ title, limits, box: boxFrom(entry.row('spatial_region').numbers(4)) });
      continue;
    }
    const file = folder.locate(entry.row('spatial_region_file').values[0]);
    const polygon = file && (await ruledRectangle(file));
    if (polygon) regions.push({ title, limits, polygon, box: boundsOf(polygon) });
    else folder.dropped.push(`${title}: its file is missing.`);
  }
  return regions;
}

export function refinementOf(given: GeoclawRegion[], frame: Frame, folder: Folder): Refinement {
  const regions = given.flatMap(({ title, box, polygon, limits: [least, most, first, last] }) => {
    const [from, until] = [Math.max(tidy(first - frame.start), 0), tidy(last - frame.start)];
    const hasArea = box.x[0] < box.x[1] && box.y[0] < box.y[1];
    if (hasArea && boxesOverlap(box, frame.domain) && from < Math.min(until, frame.end)) {
      const [minLevel, maxLevel] = [least, Math.max(least, most)].map((level) =>
        levelOf(frame, level),
      );
      return [{ box, polygon, minLevel, maxLevel, from, until }];
    }
    folder.dropped.push(`${title}: it lies outside the domain or the time of the run.`);
    return [];
  });
  // A region that holds always and everywhere is how GeoClaw's users limit the open ocean.
  const general = regions.filter(
    ({ box, polygon, from, until }) =>
      !polygon && boxContains(box, frame.domain) && from === 0 && until >= frame.end,
  );
  const local = regions.filter((region) => !general.includes(region));
  const minLevel = Math.max(levelOf(frame, 1), ...general.map((region) => region.minLevel));
  const generalMax = Math.max(0, ...general.map((region) => region.maxLevel));
  const maxLevel = general.length > 0 ? generalMax : levelOf(frame, Infinity);
  return {
    keys: {
      minLevel,
      maxLevel,
      regions: local.map((region) => ({
        ...(region.polygon
          ? { polygon: region.polygon }
          : rectangleFor(frame, boxIntersection(region.box, frame.domain))),
        minLevel: Math.max(region.minLevel, minLevel),
        maxLevel: Math.max(region.maxLevel, generalMax),
        from: region.from || undefined,
        until: region.until < frame.end ? region.until : undefined,
      })),
    },
    ceiling: (box) =>
      Math.max(
        maxLevel,
        ...local.filter((region) => boxesOverlap(region.box, box)).map((region) => region.maxLevel),
      ),
  };
}
