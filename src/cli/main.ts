#!/usr/bin/env node
/** The command line. Exit status: 0 done, 2 bad input, 1 failed while running. */
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { Command, CommanderError } from 'commander';
import { findLaunch } from '../../workers/mpi/launcher.js';
import { InputError } from '../errors.js';
import { MODELS } from '../run/models.js';
import { reportedElsewhere } from '../run/ranks.js';
import { printable } from '../terminal/common.js';
import { addCheckCommand } from './check-command.js';
import { addInfoCommand } from './info-command.js';
import { addInitCommand } from './init-command.js';
import { addReportCommand } from './report-command.js';
import { addRunCommand } from './run-command.js';
import { addScaleCommand } from './scale-command.js';

const { version } = JSON.parse(
  readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'),
);

// Under a launcher, only the first rank speaks, and only these commands have work for the others.
const FOR_ALL_RANKS = ['run', 'converge'];
const isFirstRank = !findLaunch()?.rank;

const program = new Command('forestwave')
  .description('Tsunamis and other waves on an adaptive mesh')
  .version(version)
  .option('--debug', 'show the stack trace of an error')
  .exitOverride();
if (!isFirstRank) program.configureOutput({ writeOut: () => undefined, writeErr: () => undefined });
addRunCommand(program);
addCheckCommand(program);
addInfoCommand(program);
addReportCommand(program);
addScaleCommand(program);
addInitCommand(program);
(await import('../converge/command.js')).addConvergeCommand(program);

// A reader that has seen enough, such as `head`, is no reason to lose a run.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

const words = process.argv.slice(2);
// With no command, run. This is also what `npm start -- --threads 1` relies on.
const first = words.find((word) => word !== '--debug');
const isBare =
  first === undefined || /^--(?!help$|version$)/.test(first) || /\.(ya?ml|json)$/i.test(first);

// Loading the models would delay the start of a run.
if (!isBare && first !== 'run')
  for (const load of Object.values(MODELS)) await (await load()).default.addCommands?.(program);

try {
  if (isFirstRank || isBare || FOR_ALL_RANKS.includes(first))
    await program.parseAsync(isBare ? ['run', ...words] : words, { from: 'user' });
} catch (error) {
  // A launcher that saw another rank fail first could end this one before it had said why.
  if (error instanceof CommanderError)
    process.exitCode = error.exitCode === 0 || !isFirstRank ? 0 : 2;
  else {
    const text = program.opts().debug || !(error instanceof Error) ? inspect(error) : error.message;
    if (!reportedElsewhere.has(error as Error)) process.stderr.write(`error: ${printable(text)}\n`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
