import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { InputError } from '../../errors.js';
import type { Fault } from '../../formats/faults/read.js';
import { runSteps } from '../../steps.js';
import { say, warn } from '../../terminal/common.js';
import {
  addFileFlags,
  checkFlags,
  fileOptions,
  flagOf,
  numbers,
  rethrowWithFlagNames,
  withFlagNames,
  type Flags,
} from '../../terminal/file-flags.js';
import { TaskDisplay } from '../../terminal/task-display.js';
import type { DeformOptions } from '../earthquake/deform.js';
import { missingTimes } from '../earthquake/rupture.js';

interface LatticeFlags {
  spacing?: string;
  extent?: number[];
  rupture: 'instant' | 'kinematic';
  times?: string[];
}

async function deformOptions(
  { geographic, subfaults }: Fault,
  { extent, rupture, ...given }: LatticeFlags,
): Promise<DeformOptions> {
  const [{ z }, units, { eastScale, northScale, pointsOf }] = await Promise.all([
    import('zod'),
    import('../../case/units.js'),
    import('../../formats/faults/subfault.js'),
  ]);
  const schema = z.object({
    spacing: units.size.optional(),
    times: z.array(units.duration).optional(),
  });
  const { spacing, times } = await checkFlags(schema, given);
  if (times && rupture === 'instant') {
    throw new InputError(
      'has no meaning for an instant rupture',
      { key: '--times' },
      'Add --rupture kinematic.',
    );
  }
  const options: DeformOptions = { geographic, rupture, times };
  if (spacing) {
    const { y } = pointsOf(subfaults[0])[0];
    const scale = { x: eastScale(options, y), y: northScale(options) };
    const step = units.extentsOf(spacing, geographic ? scale : undefined, '--spacing');
    options.spacing = [step.x, step.y];
  }
  if (extent) {
    const [west, east, south, north] = extent;
    const crossesDateLine = geographic && west > 0 && east < 0;
    options.extent = { x: [west, crossesDateLine ? east + 360 : east], y: [south, north] };
  }
  return options;
}

async function deform(
  file: string,
  { out, spacing, extent, rupture, times, ...flags }: Flags & LatticeFlags & { out: string },
): Promise<void> {
  const [
    { readFault },
    { deformInSteps },
    { momentMagnitude },
    { rangeOf },
    { writerFor, writeDeformation },
  ] = await Promise.all([
    import('../../formats/faults/read.js'),
    import('../earthquake/deform.js'),
    import('../../formats/faults/subfault.js'),
    import('../../formats/deformation/read.js'),
    import('../../formats/deformation/write.js'),
  ]);
  if (resolve(out) === resolve(file))
    throw new InputError('is the fault file itself', { key: '--out' }, 'Choose another name.');
  // A name that says no format is refused before the work, not after it.
  writerFor(out);
  const fault = await readFault(file, await fileOptions('fault', flags));
  const options = await deformOptions(fault, { spacing, extent, rupture, times });
  fault.warnings.map(withFlagNames).forEach(warn);
  const untimed = rupture === 'kinematic' && missingTimes(fault.subfaults);
  if (untimed) warn(`${file}: ${untimed}`);
  const tasks = new TaskDisplay(process.stderr);
  const onPreparing = tasks.show.bind(tasks);
  let deformation;
  try {
    deformation = await runSteps(deformInSteps(fault.subfaults, options), { onPreparing });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { key = '' } = error.origin;
    throw new InputError(
      error.problem,
      key.startsWith('fault') ? { file } : { key: flagOf(key) },
      error.remedy,
    );
  }
  (await writeDeformation(out, deformation, fault)).forEach(warn);
  const [least, most] = rangeOf(deformation).map((value) => Number(value.toPrecision(4)));
  const { columns, rows, snapshots } = deformation;
  say(
    `Mw ${momentMagnitude(fault.subfaults, options).toFixed(2)}: the seabed moves by ${least} to ${most} m`,
  );
  say(
    `Wrote ${out}: ${columns} × ${rows} nodes at ${snapshots.length} time${snapshots.length > 1 ? 's' : ''}`,
  );
}

export function addDeformCommand(program: Command): void {
  const command = program
    .command('deform')
    .description("write the seabed's displacement by a fault")
    .argument('<fault>', 'a fault file')
    .option('--out <file>', 'ending in .nc, .tif or .tt3', 'deformation.nc')
    .option('--spacing <size>', 'between nodes, such as 1arcmin or 2km')
    .option('--extent <w,e,s,n>', 'the area to cover', numbers('WEST', 'EAST', 'SOUTH', 'NORTH'))
    .addOption(
      new Option('--rupture <kind>', 'all at t = 0, or at the times of the subfaults')
        .choices(['instant', 'kinematic'])
        .default('instant'),
    )
    .option(
      '--times <times>',
      'of the snapshots of a kinematic rupture, such as 0,30,1min',
      (text) => text.split(','),
    )
    .action((file, flags) => deform(file, flags).catch(rethrowWithFlagNames));
  addFileFlags(command, 'Tables', 'Faults');
}
