/** `npm run validate`: runs the studies, prints their tables, and brings the manual up to date. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Argument, Command } from 'commander';
import { drawFigure, type Figure } from '../src/plot/figure.js';
import { ROOT, SHARED } from './files.js';
import { tableOf, withTable } from './page.js';
import { PAGES, STUDIES } from './studies/index.js';
import { performStudy, type Study } from './study.js';
import { fails, judge, readKnownMisses, type Row } from './verdict.js';

interface Options {
  threads?: number;
}

function publish(study: Study, table: string, figure: Figure): void {
  const { name } = study;
  const page = join(
    ROOT,
    'docs',
    `${Object.keys(PAGES).find((key) => PAGES[key].includes(study))}.md`,
  );
  writeFileSync(join(ROOT, 'docs', 'images', 'validation', `${name}.svg`), drawFigure(figure));
  writeFileSync(page, withTable(readFileSync(page, 'utf8'), name, table));
}

async function report(study: Study, options: Options): Promise<Row[]> {
  const { name } = study;
  const out = join(ROOT, 'out', 'validation', name);
  const { checks, figure } = await performStudy(study, { ...options, out });
  const misses = readKnownMisses();
  const rows = checks.map((check) => ({
    ...check,
    study: name,
    verdict: judge(name, check, misses),
  }));
  const table = tableOf(rows);
  console.log(table);
  for (const { quantity, cause } of misses.filter((miss) => miss.study === name)) {
    const isMissed = rows.some((row) => row.quantity === quantity && row.verdict !== 'PASS');
    console.log(`${quantity}: ${isMissed ? cause : 'no longer a miss; take it off the list.'}`);
  }
  publish(study, table, figure);
  return rows;
}

async function validate(names: string[], options: Options): Promise<void> {
  const rows: Row[] = [];
  const unfinished: string[] = [];
  const skipped: string[] = [];
  for (const study of STUDIES.filter(({ name }) => names.length === 0 || names.includes(name))) {
    console.log(`\n${study.name}`);
    if (study.needsShared && !existsSync(SHARED)) {
      console.log('SKIPPED: needs the reference data in ../shared');
      skipped.push(study.name);
      continue;
    }
    try {
      rows.push(...(await report(study, options)));
    } catch (error) {
      console.error(error);
      unfinished.push(study.name);
    }
  }
  const passed = rows.filter(({ verdict }) => verdict === 'PASS').length;
  const failed = rows.filter(({ verdict }) => fails(verdict)).length;
  console.log(
    `\n${passed} passed, ${rows.length - passed - failed} known misses, ${failed} new or worse`,
  );
  if (skipped.length > 0) console.log(`Skipped, which fails when CI=true: ${skipped.join(', ')}`);
  if (unfinished.length > 0) console.log(`Did not finish: ${unfinished.join(', ')}`);
  const lacksData = skipped.length > 0 && process.env.CI === 'true';
  if (failed > 0 || unfinished.length > 0 || lacksData) process.exitCode = 1;
}

await new Command('npm run validate --')
  .addArgument(
    new Argument('[names...]', 'all by default').choices(STUDIES.map(({ name }) => name)),
  )
  .option('--threads <n>', 'all cores by default', Number)
  .action(validate)
  .parseAsync();
