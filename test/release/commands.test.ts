/**
 * The commands and flags, and the options of `run`. Whatever `commands.json` lists is a promise: a
 * new command or flag must be added to it, and nothing is taken out.
 */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root } from '../support/needs.js';

const PINNED = JSON.parse(readFileSync(new URL('commands.json', import.meta.url), 'utf8'));

/** A command's arguments, its commands, and its flags with their choices and defaults. */
function interfaceOf(command) {
  const words = [join(root, 'dist/src/cli/main.js'), ...command.split(' ').slice(1), '--help'];
  const help = spawnSync(process.execPath, words, { encoding: 'utf8' }).stdout;
  const unnamed = (text) => text.replace(/([<[])[^>\]]*?(\.{3})?([>\]])/g, '$1_$2$3');
  const entries = (text = '') => text.replace(/\n {3,}/g, ' ').match(/^ {2}\S.*/gm) ?? [];
  const flags = entries(help)
    .filter((entry) => entry.startsWith('  -'))
    .map((entry) => {
      const [flag] = entry.trim().split(/ {2,}/);
      const [values = ''] = entry.match(/ \((choices: .*|default: ("[^"]*"|\d+))\)$/) ?? [];
      return unnamed(flag) + values.replaceAll('"', '');
    });
  return {
    arguments: unnamed(
      help
        .split('\n')[0]
        .split(`${command} `)[1]
        .replace(/\[options] ?/, ''),
    ),
    commands: entries(help.split('Commands:')[1])
      .map((entry) => entry.match(/\S+/)[0])
      .sort(),
    flags: flags.sort(),
  };
}

test.for(Object.keys(PINNED))('%s takes these arguments and flags', (command) => {
  expect(interfaceOf(command)).toEqual(PINNED[command]);
});

test('every command is pinned', () => {
  const commands = PINNED.forestwave.commands.filter((name) => name !== 'help');
  expect(commands.filter((name) => !(`forestwave ${name}` in PINNED))).toEqual([]);
});

test('`run` and `checkSolver` take these options, and none is required', () => {
  const file = join(root, 'dist/src/index.d.ts');
  const program = ts.createProgram([file], {
    module: ts.ModuleKind.NodeNext,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(file)),
  );
  const membersOf = (type) =>
    checker
      .getDeclaredTypeOfSymbol(exported.find(({ name }) => name === type))
      .getProperties()
      .map(({ name, flags }) => (flags & ts.SymbolFlags.Optional ? `${name}?` : name))
      .sort()
      .join(' ');
  expect(membersOf('RunOptions')).toBe(
    'backend? folder? onPreparing? onProgress? onWarning? out? resume? set? signal? threads?',
  );
  expect(membersOf('CheckOptions')).toBe('case? skip? state?');
});
