/** A study runs examples through the public interface and compares them with a reference. */
import { join } from 'node:path';
import { run, type Case, type RunOptions } from 'forestwave';
import type { Figure } from '../src/plot/figure.js';
import type { Check } from './check.js';
import { ROOT } from './files.js';
import { soundness } from './soundness.js';
import { Output } from './output.js';

export type Runner = (label: string, given: Case | string, set?: string[]) => Promise<Output>;

export interface Findings {
  checks: Check[];
  figure: Figure;
}

export interface Study {
  name: string;
  needsShared: boolean;
  /** It runs no water, so the checks of depth and volume do not fit. */
  isDry?: boolean;
  /** `quick` asks for the coarse version that the tests run. */
  perform(runner: Runner, quick: boolean): Promise<Findings>;
}

export interface StudyOptions extends Pick<RunOptions, 'threads' | 'backend'> {
  /** Each run gets a folder in this one. */
  out: string;
  quick?: boolean;
}

/** A study's own checks, and then those that every run must pass. */
export async function performStudy(
  study: Study,
  { out, threads, backend, quick = false }: StudyOptions,
): Promise<Findings> {
  const outputs: Output[] = [];
  const { checks, figure } = await study.perform(async (label, given, set) => {
    const folder = join(out, label);
    const summary = await run(given, { out: folder, folder: ROOT, threads, backend, set });
    const output = new Output(folder, summary);
    outputs.push(output);
    return output;
  }, quick);
  return { checks: [...checks, ...(study.isDry ? [] : await soundness(outputs))], figure };
}
