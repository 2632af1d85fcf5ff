import { cpSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { addReportCommand } from '#src/cli/report-command';
import { InputError } from '#src/index';
import { rebuildReport } from '#src/report/rebuild';
import { root, scratchFolder } from '../../support/needs';
import { beach, output, runInto } from '../output/cases';

function storedFolder() {
  const out = scratchFolder();
  cpSync(join(root, 'test/fixtures/format-1/report-only/finished'), out, { recursive: true });
  return out;
}

test('the report command gives back the page that the run wrote', async () => {
  const out = scratchFolder();
  await runInto(out, beach());
  const page = join(out, 'report.html');
  const original = readFileSync(page, 'utf8');
  writeFileSync(page, 'cut short');
  const program = new Command();
  addReportCommand(program);
  await program.parseAsync(['report', out], { from: 'user' });
  expect(readFileSync(page, 'utf8') === original).toBe(true);
});

const main = join(root, 'dist/src/cli/main.js');
test.skipIf(!readFileSync(main, 'utf8').includes('report'))('forestwave report DIR', () => {
  const out = storedFolder();
  expect(output(process.execPath, [main, 'report', out])).toContain(join(out, 'report.html'));
  expect(statSync(join(out, 'report.html')).size).toBeGreaterThan(1e5);
});

const edit = (change) => (file) =>
  writeFileSync(file, change(readFileSync(file, 'latin1')), 'latin1');
const holding = (text) => (file) => writeFileSync(file, text);

test.for([
  ['summary.json', 'is missing', rmSync],
  ['summary.json', 'is damaged', edit((text) => text.slice(0, 99))],
  ['summary.json', 'is not the summary of a run', holding('[1]')],
  ['summary.json', 'the run did not finish', holding('{"format":1,"status":"failed"}')],
  ['summary.json', 'has format 99', holding('{"format":99,"status":"done"}')],
  ['summary.json', 'volume: is missing', edit((text) => text.replace('"volume"', '"other"'))],
  ['report.data', 'is missing', rmSync],
  ['report.data', 'is damaged', holding('')],
  ['report.data', 'is damaged', edit((text) => text.slice(0, -500))],
  ['report.data', 'has format 99', edit((text) => text.replace('report 1', 'report 99'))],
  ['report.html', 'is in the way', holding('my own page')],
])('a folder is refused where %s %s', ([name, problem, spoil]) => {
  const out = storedFolder();
  spoil(join(out, name));
  expect(() => rebuildReport(out)).toThrow(InputError);
  expect(() => rebuildReport(out)).toThrow(`${join(out, name)}: ${problem}`);
});

test("what is not a folder is refused, and so is another run's data", () => {
  const out = storedFolder();
  expect(() => rebuildReport(join(out, 'summary.json'))).toThrow('is not a folder');
  edit((text) => text.replace('"checksum": "', '$&0'))(join(out, 'summary.json'));
  expect(() => rebuildReport(out)).toThrow('is from another run');
});
