/** topo.data, dtopo.data and qinit.data: the files that a run starts from. */
import type { Case } from '../../case/schema.js';
import { readDeformation } from '../../formats/deformation/read.js';
import { openGrid } from '../../formats/grids/open.js';
import { coverageOf } from '../../formats/grids/window.js';
import { extentOf } from '../../grids/grid.js';
import type { DataFile, Row } from './data-file.js';
import type { Folder } from './folder.js';
import { tidy, type Frame } from './mesh.js';
import type { GeoclawRegion } from './regions.js';

type Inputs = Pick<Case, 'topography' | 'source' | 'initial'>;

const isFileRow = (row: Row): boolean => row.name === undefined && row.isPath;

/** A file's name stands on one row, and its type on the next. Before 5.8, levels followed the type. */
function filesIn(
  data: DataFile,
  countName: string,
  folder: Folder,
): { file: string; found?: string; numbers: number[] }[] {
  return data.entries(countName, isFileRow).map((entry) => ({
    ...folder.input(entry.rows[0].values.join(' ')),
    numbers: entry.after(entry.rows[0], 1)[0].numbers(1, Infinity),
  }));
}

async function topographyOf(folder: Folder, regions: GeoclawRegion[]): Promise<Case['topography']> {
  const data = await folder.required('topo.data');
  if (data.optional('test_topography')) {
    folder.dropped.push('test_topography: add a DEM of that seabed to `topography`.');
    return [];
  }
  if (data.flag('override_order')) {
    folder.dropped.push('override_order: the finer DEM wins, unless you give each a `priority`.');
  }
  const dems = [];
  for (const { file, found, numbers } of filesIn(data, 'ntopofiles', folder)) {
    const [type, ...limits] = numbers;
    dems.push(type < 0 ? { file, positive: 'down' as const } : file);
    if (limits.length < 4) continue;
    if (!found) {
      folder.dropped.push(`The levels set for ${file}, whose extent is unknown.`);
      continue;
    }
    const grid = await openGrid(found, { positive: type < 0 ? 'down' : 'up' });
    regions.push({ title: `The levels set for ${file}`, box: coverageOf(grid), limits });
    grid.close();
  }
  return dems;
}

async function sourcesOf(
  folder: Folder,
  { start, geographic }: Frame,
  regions: GeoclawRegion[],
): Promise<Case['source']> {
  const sources = [];
  for (const { file, found, numbers } of filesIn(
    await folder.optional('dtopo.data'),
    'mdtopofiles',
    folder,
  )) {
    const levels = numbers.slice(1, 3);
    const mustRead = start !== 0 || levels.length === 2;
    const read = mustRead && found ? await readDeformation(found, { geographic }) : undefined;
    if (mustRead && !read)
      folder.dropped.push(`The shift by t0 or the levels of ${file}: find it, and import again.`);
    if (read && levels.length === 2) {
      const limits = [...levels, start, Math.max(read.times[read.times.length - 1], start + 1)];
      regions.push({ title: `The levels set for ${file}`, box: extentOf(read), limits });
    }
    if (read && read.times[0] < start)
      folder.changed.push(`What ${file} moves before t0 is moved at the start, and makes a wave.`);
    const times = start !== 0 && read?.times.map((time) => tidy(time - start));
    sources.push({ deformation: times ? { file, times } : file });
  }
  return sources;
}

async function initialOf(folder: Folder, seaLevel: number): Promise<Case['initial']> {
  const data = await folder.optional('qinit.data');
  if (data.optional('num_force_dry')) {
    folder.dropped.push('force_dry: low land that the sea cannot reach starts dry by itself.');
  }
  const type = data.optional('qinit_type') ?? 0;
  if (type === 0) return undefined;
  const row =
    data.rows.find(isFileRow) ?? data.row('qinit_type').refuse('needs a file, but none follows');
  const written = row.values.join(' ');
  if (type !== 4 && (type !== 1 || seaLevel !== 0)) {
    const wanted =
      type === 1 ? 'the surface as `initial.surface`' : 'velocities as `initial.u` and `initial.v`';
    folder.dropped.push(`qinit_type ${type} (${written}): give ${wanted}.`);
    return undefined;
  }
  if (type === 1)
    folder.changed.push(
      'qinit_type 1 is taken as the surface, so it also wets land that lies below it.',
    );
  if (data.rows[data.rows.indexOf(row) + 1]?.values.length === 2) {
    folder.dropped.push(
      `The levels set for ${written}: its wave starts on the finest level allowed.`,
    );
  }
  return { surface: folder.input(written).file };
}

/** Adds to `regions` the levels that older versions attach to files. */
export async function inputsOf(
  folder: Folder,
  frame: Frame,
  seaLevel: number,
  regions: GeoclawRegion[],
): Promise<Inputs> {
  return {
    topography: await topographyOf(folder, regions),
    source: await sourcesOf(folder, frame, regions),
    initial: await initialOf(folder, seaLevel),
  };
}
