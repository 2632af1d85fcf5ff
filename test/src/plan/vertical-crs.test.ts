import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { valueAt } from '#src/grids/layered';
import { planOf } from '../../support/cases.js';
import { needProgram, scratchFolder } from '../../support/needs.js';

test('a vertical system in feet scales heights, and no roughness or speed', async (context) => {
  needProgram(context, 'gdal_translate');
  const folder = scratchFolder();
  const [text, file] = [join(folder, 'grid.asc'), join(folder, 'grid.tif')];
  writeFileSync(
    text,
    'ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 500\n0.5 0.5\n0.5 0.5\n',
  );
  execFileSync('gdal_translate', ['-q', '-a_srs', 'EPSG:32610+6360', text, file]);
  const { data } = await planOf({
    domain: { x: [0, 1000], y: [0, 1000] },
    topography: -10,
    physics: { manning: file },
    initial: { surface: file, u: file },
  });
  expect(valueAt(data.initial.surface, 500, 500)).toBeCloseTo(0.1524, 5);
  expect(valueAt(data.initial.u, 500, 500)).toBe(0.5);
  expect(valueAt(data.roughness.field, 500, 500)).toBe(0.5);
});
