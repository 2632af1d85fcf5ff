/** Each output folder of the first release gives its report again. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../support/needs.js';
import { copyOf, storedWith, summaryIn } from './stored.js';

test.for(storedWith('finished'))('the report of %s is rebuilt', (name) => {
  const folder = join(copyOf(name), 'finished');
  const words = [join(root, 'dist/src/cli/main.js'), 'report', folder];
  const { status, stderr } = spawnSync(process.execPath, words, { encoding: 'utf8' });
  expect([status, stderr]).toEqual([0, '']);
  const page = readFileSync(join(folder, 'report.html'), 'utf8');
  const summary = summaryIn(folder);
  const shown = [
    summary.name,
    summary.checksum,
    ...Object.keys({ ...summary.gauges, ...summary.maxima }),
  ];
  expect(shown.filter((text) => !page.includes(JSON.stringify(text)))).toEqual([]);
  // The maps and series, which follow the first line of the file.
  const data = readFileSync(join(folder, 'report.data'));
  expect(page.includes(data.subarray(data.indexOf('\n') + 1).toString('base64'))).toBe(true);
});
