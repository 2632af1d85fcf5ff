import type { Case } from '../case/schema.js';

export const CHECK_NAMES = [
  'conservation',
  'constant',
  'mirror',
  'transposition',
  'backends',
] as const;
export type CheckName = (typeof CHECK_NAMES)[number];

export interface CheckOptions {
  /** A case, or its file, for the domain, the parameters and the initial data. By default a unit square. */
  case?: Partial<Case> | string;
  /** A typical state, which the checks disturb. By default the mean of the initial data. */
  state?: Record<string, number>;
  /** Checks that do not apply to these equations. */
  skip?: readonly CheckName[];
}

export interface CheckResult {
  name: CheckName;
  status: 'passed' | 'failed' | 'skipped';
  /** What was found, and for a failure the likely cause. */
  message: string;
  /** The largest relative error, where one was measured. */
  error?: number;
}

export interface SolverReport {
  /** No check failed. */
  passed: boolean;
  checks: CheckResult[];
  /** Such as a kernel that runs as written. */
  warnings: string[];
}
