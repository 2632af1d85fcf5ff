import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { Bathymetry } from '#src/tsunami/bathymetry/bathymetry';
import { prepare } from '#src/run/prepare';
import { scratchFile, tabulate } from './grids';
import { root } from './needs';

export const TANK = {
  domain: { x: [0, 64], y: [0, 64], patch: 16 },
  time: { end: 1 },
  topography: -5,
};

/** The plan of the tank, with some sections replaced. */
export async function planOf(changes) {
  return (await prepare({ ...TANK, ...changes }, {})).plan;
}

/** The bed and the depth at rest of the cell at a point. */
export async function groundOf(changes, level = 2) {
  const { plan, geometry } = await prepare({ ...TANK, ...changes }, {});
  const ground = new Bathymetry(plan.data, geometry);
  const cellAt = (x, y) => geometry.cellsCovering({ x: [x, x], y: [y, y] }, level);
  return {
    plan,
    ground,
    cellAt,
    bed: (x, y) => ground.atStart(cellAt(x, y)).bed[0],
    depth: (x, y) => ground.atStart(cellAt(x, y)).depth[0],
  };
}

/** An Esri ASCII file with nodes from one corner to the other. NaN is a gap. */
export function demFile([west, east], [south, north], step, height, name = 'dem.asc') {
  const [columns, rows] = [east - west, north - south].map((span) => Math.round(span / step) + 1);
  const values = tabulate({ columns, rows, x0: west, y0: south, dx: step, dy: step }, height);
  const lines = Array.from({ length: rows }, (_, j) =>
    values
      .subarray(j * columns, (j + 1) * columns)
      .join(' ')
      .replaceAll('NaN', '-9999'),
  );
  const header = `ncols ${columns}\nnrows ${rows}\nxllcenter ${west}\nyllcenter ${south}\ncellsize ${step}\nnodata_value -9999`;
  return scratchFile([header, ...lines.reverse()].join('\n'), name);
}

export function forestwave(words, cwd = root) {
  const main = join(root, 'dist/src/cli/main.js');
  return spawnSync(process.execPath, [main, ...words], { cwd, encoding: 'utf8' });
}
