import { writeFileSync } from 'node:fs';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { availableParallelism } from 'node:os';
import { PATCH_SIZES } from '../../amr/index.js';
import { findLaunch } from '../../workers/mpi/launcher.js';
import { InputError, RunError } from '../errors.js';
import type { StudyOptions } from '../scale/study.js';
import { backendOption, say, setOption, wholeNumber } from '../terminal/common.js';

const PREDICTED = [4, 8, 16, 32, 64, 128, 256];
const FILES = ['scaling.json', 'scaling.svg'];

const wholeNumbers = (text: string): number[] =>
  [...new Set(text.split(',').map((item) => wholeNumber(item.trim())))].sort((a, b) => a - b);

function patchSizes(text: string): number[] {
  const sizes = wholeNumbers(text);
  if (sizes.every((size) => PATCH_SIZES.includes(size as 8))) return sizes;
  throw new InvalidArgumentError(`Patches have ${PATCH_SIZES.join(', ')} cells to a side.`);
}

/** Powers of two, and all cores. */
function usualThreads(): number[] {
  const cores = availableParallelism();
  return [...Array.from({ length: Math.ceil(Math.log2(cores)) }, (_, k) => 2 ** k), cores];
}

type Flags = Omit<StudyOptions, 'predict' | 'threads'> & {
  threads?: number[];
  predict?: number[] | false;
  quiet?: boolean;
};

export function addScaleCommand(program: Command): void {
  program
    .command('scale')
    .description('measure strong scaling of a case, and weak scaling of replicated advection')
    .argument('[case]', 'a case file (default: replicated advection)')
    .option(
      '--threads <list>',
      'thread counts, such as 1,2,4 (default: up to all cores)',
      wholeNumbers,
    )
    .option('--ranks <list>', 'MPI rank counts, of one thread each by default', wholeNumbers)
    .option('--launcher <command>', 'what starts the ranks, with its flags', 'mpirun')
    .option(
      '--patch <list>',
      "patch sizes, at the same resolution (default: the case's)",
      patchSizes,
    )
    .option('--repeats <n>', 'runs of each; the median counts', wholeNumber, 3)
    .addOption(
      new Option('--mode <kind>', 'which scaling')
        .choices(['strong', 'weak', 'both'])
        .default('both'),
    )
    .option('--predict <list>', 'thread counts to predict for (default: 4 to 256)', wholeNumbers)
    .option('--no-predict', 'leave out the prediction')
    .option('--out <dir>', 'the folder for scaling.json and scaling.svg', 'out/scale')
    .addOption(backendOption())
    .addOption(setOption())
    .option('--quiet', 'print no progress')
    .action(async (file: string | undefined, flags: Flags) => {
      if (findLaunch())
        throw new InputError(
          'starts its own ranks',
          { key: 'scale' },
          'Run it without a launcher, and give --ranks and --launcher.',
        );
      const threads = flags.threads ?? (flags.ranks ? [1] : usualThreads());
      const predict = (flags.predict ?? (!flags.ranks && PREDICTED)) || [];
      const [{ runStudy }, { studyPlot, studyTable }, { OutputFolder }] = await Promise.all([
        import('../scale/study.js'),
        import('../scale/present.js'),
        import('../output/folder.js'),
      ]);
      const onRun = flags.quiet
        ? undefined
        : (text: string) => void process.stderr.write(`${text}\n`);
      const folder = new OutputFolder(flags.out, (name) => FILES.includes(name));
      try {
        const study = await runStudy(file, { ...flags, threads, predict, onRun });
        writeFileSync(folder.claim(FILES[0]), `${JSON.stringify(study, null, 2)}\n`);
        writeFileSync(folder.claim(FILES[1]), studyPlot(study));
        [...studyTable(study), `The figures and the plot are in ${flags.out}`].forEach(say);
        if (!study.checksumsAgree)
          throw new RunError('runs of the same problem gave different results');
      } finally {
        folder.release();
      }
    });
}
