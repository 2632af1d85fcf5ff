import { Option, type Command } from 'commander';
import type { FileDescription, FileKind } from '../formats/describe.js';
import { say, warn } from '../terminal/common.js';
import {
  addFileFlags,
  fileOptions,
  numbers,
  rethrowWithFlagNames,
  withFlagNames,
  type Flags,
} from '../terminal/file-flags.js';

interface InfoFlags extends Flags {
  json?: boolean;
  at?: [number, number];
  kind?: FileKind;
}

const RANGES = new Set(['x', 'y', 'depth', 'slip', 'time']);
const UNITS: Record<string, string> = {
  depth: ' m',
  slip: ' m',
  moment: ' N m',
  duration: ' s',
  time: ' s',
  times: ' s',
  timeOfMax: ' s',
};

function show(value: unknown, joint: string): string {
  if (Array.isArray(value)) return value.map((item) => show(item, joint)).join(joint);
  if (typeof value !== 'number') return String(value ?? 'none');
  return Math.abs(value) >= 1e12 ? value.toExponential(3) : String(Number(value.toPrecision(9)));
}

function linesOf(description: FileDescription): string[] {
  return Object.entries(description)
    .filter(([key]) => key !== 'warnings')
    .map(
      ([key, value]) =>
        `${key.padEnd(12)} ${show(value, RANGES.has(key) ? ' to ' : ', ')}${UNITS[key] ?? ''}`,
    );
}

async function info(file: string, { json, at, kind: given, ...flags }: InfoFlags): Promise<void> {
  const { describeFile, kindOf } = await import('../formats/describe.js');
  const kind = given ?? (await kindOf(file, flags));
  const description = await describeFile(file, { ...(await fileOptions(kind, flags)), kind }, at);
  description.warnings = description.warnings.map(withFlagNames);
  if (json) return say(JSON.stringify(description, null, 2));
  linesOf(description).forEach(say);
  description.warnings.forEach(warn);
}

export function addInfoCommand(program: Command): void {
  const command = program
    .command('info')
    .description('say how a data file is understood')
    .argument('<file>', 'a grid, deformation, fault or series; or etopo5')
    .option('--json', 'print JSON')
    .option('--at <x,y>', 'sample a grid or a deformation at a point', numbers('X', 'Y'))
    .addOption(
      new Option('--kind <kind>', 'what the file is, if its content misleads').choices([
        'grid',
        'deformation',
        'fault',
        'series',
      ]),
    )
    .action((file: string, flags: InfoFlags) => info(file, flags).catch(rethrowWithFlagNames));
  addFileFlags(command, 'Tables', 'Grids', 'Faults', 'Series');
}
