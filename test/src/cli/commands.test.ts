import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import * as schemas from '#src/case/file-schemas';
import { addFileFlags } from '#src/terminal/file-flags';
import { describeFile } from '#src/formats/describe';
import { demFile, forestwave } from '../../support/cases';
import { scratchFile } from '../../support/grids';
import { scratchFolder } from '../../support/needs';

const FAULT = 'lon,lat,depth,strike,dip,rake,slip\n-72.668,-35.826,35,16,14,104,15\n';
const FAULT_FLAGS = '--units depth=km --length 450km --width 100km --reference top-center'.split(
  ' ',
);

test('init writes a case that check understands, and never overwrites', () => {
  const folder = join(scratchFolder(), 'new');
  const file = join(folder, 'case.yaml');
  expect(forestwave(['init', folder]).status).toBe(0);
  const schema = /\$schema=(\S+)/.exec(readFileSync(file, 'utf8'))[1];
  expect(JSON.parse(readFileSync(join(folder, schema), 'utf8')).required).toContain('domain');

  const { status, stdout, stderr } = forestwave(['check', file, '--set', 'refine.minLevel=3']);
  expect([status, stderr]).toEqual([0, '']);
  for (const fact of [
    'level  3: 7.5 arcmin',
    'wins on 100 %',
    'Mw 8.92, peak uplift 5.23 m',
    'MiB (64 patches)',
  ]) {
    expect(stdout).toContain(fact);
  }

  writeFileSync(file, 'mine');
  expect(forestwave(['init', folder]).status).toBe(2);
  expect(readFileSync(file, 'utf8')).toBe('mine');
});

test('a bad case gives two lines and status 2', () => {
  const file = scratchFile('domain: {x: [0, 1], y: [0, 1]}\ntime: {ned: 1}', 'case.yaml');
  const { status, stdout, stderr } = forestwave(['check', file]);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^error: .*case.yaml:2: time.ned: unknown key\nDid you mean "end".*\n$/);
});

test('info samples at negative coordinates, with the options of the file', () => {
  const file = demFile([280, 284], [-40, -36], 1, (x, y) => x + y);
  const { stdout } = forestwave([
    'info',
    file,
    '--json',
    '--at',
    '-77.5,-37',
    '--positive',
    'down',
    '--no-data',
    '240',
  ]);
  expect(JSON.parse(stdout)).toMatchObject({ kind: 'grid', columns: 5, missing: 1, value: -245.5 });
});

test('info names the flags that a file needs, and refuses those of another kind', () => {
  const file = scratchFile(FAULT);
  expect(forestwave(['info', file]).stderr).toMatch(/`--length`[^]*`--units`[^]*`--reference`/);
  expect(forestwave(['info', file, ...FAULT_FLAGS]).stdout).toMatch(/subfaults +1\nmw +8.92/);
  expect(forestwave(['info', file, '--time-unit', 'h']).stderr).toMatch(/no meaning for a fault/);
});

test('every option of a file has a flag', () => {
  const command = addFileFlags(new Command(), 'Tables', 'Grids', 'Faults', 'Series');
  const keys = ['grid', 'deformation', 'fault', 'series'].flatMap((kind) =>
    Object.keys(schemas[`${kind}Options`]),
  );
  expect(new Set(command.options.map((option) => option.attributeName()))).toEqual(new Set(keys));
});

test.each(['nc', 'tif', 'tt3'])('deform writes .%s on the lattice asked for', async (extension) => {
  const out = join(scratchFolder(), `uplift.${extension}`);
  const lattice = ['--extent', '-77,-67,-40,-30', '--spacing', '6arcmin'];
  expect(
    forestwave(['deform', scratchFile(FAULT), ...FAULT_FLAGS, ...lattice, '--out', out]).status,
  ).toBe(0);
  const written = await describeFile(out);
  expect(written).toMatchObject({ columns: 101, rows: 101, x: [-77, -67], y: [-40, -30] });
  expect(written.max).toBeCloseTo(5.23, 2);
});

test('deform follows a kinematic rupture', async () => {
  const out = join(scratchFolder(), 'uplift.nc');
  const fault = scratchFile(
    FAULT.replace('slip', 'slip,t_rup,t_rise').replace('15\n', '15,0,60\n'),
  );
  forestwave([
    'deform',
    fault,
    ...FAULT_FLAGS,
    '--spacing',
    '20km',
    '--rupture',
    'kinematic',
    '--times',
    '0,30,1min',
    '--out',
    out,
  ]);
  expect((await describeFile(out)).times).toEqual([0, 30, 60]);
});
