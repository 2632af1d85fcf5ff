/** The passes that make up one step of a solver. This file is in the kernel subset. */
import type { Cell, Fields, Parameters } from './cell.js';
import type { Elliptic, Solver, Source, SourceCell, Stage } from './solver.js';

function moved(state: Fields, rates: Partial<Fields>, dt: number): Fields {
  const result = { ...state };
  for (const name of Object.keys(rates)) result[name] = state[name] + dt * (rates[name] as number);
  return result;
}

function integrated(source: Source, cell: SourceCell, p: Parameters, dt: number): Fields {
  if (!source.rate) return { ...cell.state, ...source.advance?.(cell, p, dt) } as Fields;
  const state = moved(cell.state, source.rate(cell, p), 0.5 * dt);
  return moved(cell.state, source.rate({ ...cell, state, time: cell.time + 0.5 * dt }, p), dt);
}

/** The source over a share of the step, from `at` on. */
function sourceStage(source: Source, at: number, share: number): Stage {
  const step = ({ state, aux, x, y, time, dt }: Cell, p: Parameters): { state: Fields } => ({
    state: integrated(source, { state, aux, x, y, time }, p, share * dt),
  });
  return { step, at, asWritten: source.asWritten };
}

function applying<T extends Pick<Stage, 'when'>>(parts: readonly T[], p: Parameters): T[] {
  return parts.filter((part) => (part.when ? part.when(p) : true));
}

export function stagesOf(solver: Solver, p: Parameters): Stage[] {
  const { source } = solver;
  const own = solver.stages ? applying(solver.stages, p) : [solver as Stage];
  if (!source) return own;
  if (source.splitting === 'godunov') return [...own, sourceStage(source, 0, 1)];
  return [sourceStage(source, 0, 0.5), ...own, sourceStage(source, 0.5, 0.5)];
}

export const solvesOf = (solver: Solver, p: Parameters): Elliptic[] =>
  applying(solver.elliptic ?? [], p);

export const conservedOf = (solver: Solver): readonly string[] => solver.conserved ?? solver.fields;

/** Whether anything but fluxes can change the conserved fields. */
export const hasSources = (solver: Solver, p: Parameters): boolean =>
  stagesOf(solver, p).some((stage) => !stage.outflow) || solvesOf(solver, p).length > 0;
