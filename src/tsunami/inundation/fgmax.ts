/** Maxima grids as GeoClaw's fgmax text, with the list of grids that its reader starts from. */
import type { CellRange, Geometry } from '../../../amr/index.js';
import { labelled } from '../../formats/writers/clawpack.js';
import type { TextFile } from '../../model/presentation.js';
import type { Settings } from '../../model/settings.js';
import type { TsunamiRun } from '../data.js';
import type { MaximaValues } from './maxima.js';

const LIST_FILE = 'frames/fgmax_grids.data';
/** GeoClaw's mark for a value that was never set. */
const UNSET = '-0.99999000E+99';

const fileOf = (index: number): string => `frames/fgmax${String(index + 1).padStart(4, '0')}.txt`;

export const fgmaxFiles = ({ maxima }: Settings): string[] => [
  LIST_FILE,
  ...maxima.map((_, k) => fileOf(k)),
];

/** x, y, level, bed, depth, speed, the times of those two peaks (not recorded), and arrival. */
function* rowsOf(cells: CellRange, values: MaximaValues, geometry: Geometry): Generator<string> {
  const { level, column, row, columns, rows } = cells;
  const show = (value: number): string => (Number.isNaN(value) ? '0' : value.toPrecision(8));
  for (let j = 0, k = 0; j < rows; j++) {
    const y = geometry.y(level, row + j + 0.5);
    for (let i = 0; i < columns; i++, k++) {
      const peaks = `${show(values.bed_final[k])} ${show(values.max_depth[k])} ${show(values.max_speed[k])}`;
      const arrival = Number.isNaN(values.arrival_time[k]) ? UNSET : show(values.arrival_time[k]);
      yield `${geometry.x(level, column + i + 0.5)} ${y} ${level + 1} ${peaks} ${UNSET} ${UNSET} ${arrival}\n`;
    }
  }
}

export function fgmaxText(
  { maxima, end, data }: TsunamiRun,
  values: MaximaValues[],
  geometry: Geometry,
): TextFile[] {
  const grids = maxima.map(({ cells }, index) => {
    const { level, column, row, columns, rows } = cells;
    const centre = (i: number, j: number): string =>
      `${geometry.x(level, column + i + 0.5)} ${geometry.y(level, row + j + 0.5)}`;
    return labelled({
      '# fgno': index + 1,
      '# tstart_max': 0,
      '# tend_max': end,
      '# dt_check': 0,
      '# min_level_check': 1,
      '# arrival_tol': data.parameters.arrivalHeight,
      '# interp_method': 0,
      '# point_style': 2,
      '# nx, ny': `${columns} ${rows}`,
      '# x1, y1': centre(0, 0),
      '# x2, y2': centre(columns - 1, rows - 1),
    });
  });
  const header = labelled({ '=: num_fgmax_val': 2, '=: num_fgmax_grids': grids.length });
  return [
    ...maxima.map(({ cells }, k) => ({
      file: fileOf(k),
      pieces: rowsOf(cells, values[k], geometry),
    })),
    { file: LIST_FILE, pieces: [[header, ...grids].join('\n')] },
  ];
}
