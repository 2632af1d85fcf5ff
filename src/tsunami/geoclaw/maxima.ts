/** fgmax grids. Whatever the style of their points, each becomes a rectangle of cells. */
import { boxesOverlap, boxIntersection, grownBox, type Box } from '../../../amr/index.js';
import type { Case } from '../../case/schema.js';
import { openGrid } from '../../formats/grids/open.js';
import { extentOf } from '../../grids/grid.js';
import { DataFile } from './data-file.js';
import type { Folder } from './folder.js';
import { boundsOf, levelOf, nearestLevel, rectangleFor, type Frame, type Pair } from './mesh.js';
import type { Refinement } from './regions.js';

/** The rectangle round scattered points may be far larger than what they sample. */
const MOST_PIXELS = 2 ** 24;

export interface Points {
  box: Box;
  /** If they form a grid. */
  spacing?: Pair;
}

/** A grid given as `nx,ny` and two corners. */
export function cornerGrid(
  entry: DataFile,
  cellsAlong: (count: number) => number,
): Required<Points> {
  const counts = entry.row('nx').wholeNumbers(1, 2).map(cellsAlong);
  const box = boundsOf(['x1', 'x2'].map((corner) => entry.row(corner).numbers(2)));
  return { box, spacing: [(box.x[1] - box.x[0]) / counts[0], (box.y[1] - box.y[0]) / counts[1]] };
}

export function levelForSpacing(frame: Frame, [dx, dy]: Pair): number {
  const { x, y } = frame.domain;
  return nearestLevel(frame, [(x[1] - x[0]) / dx, (y[1] - y[0]) / dy]);
}

async function pointsOf(entry: DataFile, folder: Folder): Promise<Points | undefined> {
  const style = entry.number('point_style');
  if (style === 2) {
    const grid = cornerGrid(entry, (count) => count - 1);
    return grid.spacing.every((step) => step > 0) ? grid : { box: grid.box };
  }
  if (style === 1 || style === 3) {
    const corners = ['x1', 'x2', 'x3', 'x4'].slice(0, style + 1);
    return { box: boundsOf(corners.map((corner) => entry.row(corner).numbers(2))) };
  }
  const listed = (rows: DataFile['rows']): Points => ({
    box: boundsOf(rows.map((row) => row.numbers(2, 3))),
  });
  if (style === 0 && entry.count('npts') > 0) return listed(entry.list('npts'));
  const row =
    entry.rows.find(({ isPath }) => isPath) ??
    entry.row('point_style').refuse('needs a file of points');
  const file = folder.locate(row.values.join(' '));
  if (!file) return undefined;
  if (style === 0) return listed((await DataFile.read(file)).rows.slice(1));
  const mask = await openGrid(file);
  mask.close();
  return { box: extentOf(mask.lattice), spacing: [mask.lattice.dx, mask.lattice.dy] };
}

/** Before 5.7, fgmax.data names one file for each grid. */
async function entriesOf(folder: Folder): Promise<DataFile[]> {
  if (folder.names.includes('fgmax_grids.data')) {
    return (await folder.required('fgmax_grids.data')).entries(
      'num_fgmax_grids',
      ({ label }) => label === 'fgno',
    );
  }
  const files = (await folder.optional('fgmax.data')).list('num_fgmax_grids');
  const found = files.flatMap(({ values }) => folder.locate(values.join(' ')) ?? []);
  return Promise.all(found.map((file) => DataFile.read(file)));
}

export async function maximaOf(
  folder: Folder,
  frame: Frame,
  { ceiling }: Refinement,
): Promise<{ maxima: Case['maxima']; arrivalHeight?: number }> {
  const { domain, blocks, patch } = frame;
  const cellOf = (level: number): Pair => [
    (domain.x[1] - domain.x[0]) / (blocks[0] * patch * 2 ** level),
    (domain.y[1] - domain.y[0]) / (blocks[1] * patch * 2 ** level),
  ];
  const maxima = [];
  const tolerances = new Set<number>();
  for (const [index, entry] of (await entriesOf(folder)).entries()) {
    const name = `fgmax${String(entry.optional('fgno') ?? index + 1).padStart(4, '0')}`;
    const points = await pointsOf(entry, folder);
    const checked = levelOf(frame, entry.number('min_level_check'));
    // Points in a line have no area of their own.
    const [dx, dy] = points?.spacing ? [0, 0] : cellOf(checked);
    const around = points && grownBox(points.box, dx / 2, dy / 2);
    if (!around || !boxesOverlap(around, domain)) {
      folder.dropped.push(`${name}: its points are missing, or lie outside the domain.`);
      continue;
    }
    const box = boxIntersection(around, domain);
    const pixels = ([width, height]: Pair): number =>
      ((box.x[1] - box.x[0]) / width) * ((box.y[1] - box.y[0]) / height);
    let level = Math.min(
      points.spacing ? levelForSpacing(frame, points.spacing) : checked,
      ceiling(box),
    );
    while (level > 0 && pixels(cellOf(level)) > MOST_PIXELS) level--;
    maxima.push({ name, ...rectangleFor(frame, box), level });
    const what =
      entry.number('point_style') === 2 ? 'its rectangle' : 'the whole rectangle round its points';
    folder.changed.push(
      `${name} records the cells of level ${level} in ${what}, through the whole run.`,
    );
    tolerances.add(entry.number('arrival_tol'));
  }
  const heights = [...tolerances].filter((height) => height > 0);
  const arrivalHeight = heights.length > 0 ? Math.min(...heights) : undefined;
  if (tolerances.size > 1) folder.changed.push(`arrival_tol is ${arrivalHeight} for every grid.`);
  return { maxima, arrivalHeight };
}
