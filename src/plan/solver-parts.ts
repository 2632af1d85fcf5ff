/** The parts that a solver may have, and the kind of each. */
import { z } from 'zod';
import {
  DOMAIN_KINDS,
  type Elliptic,
  type Solver,
  type Source,
  type Stage,
  type Uniform,
} from '../../amr/index.js';
import { LIMITERS, type FluxEquations, type RiemannEquations } from '../../solvers/toolkit.js';

export type AnySolver = Solver &
  FluxEquations<never, never, never> &
  RiemannEquations<never, never, never>;

/** A part that is added to an interface must be added here too, or this does not compile. */
const partsOf = <T>(shape: Record<keyof T, z.ZodType>): z.ZodObject =>
  z.strictObject(shape as z.ZodRawShape);

const required = z.function();
const code = required.optional();
const list = z.array(z.unknown()).optional();
const record = z.looseObject({}).optional();
const flag = z.boolean().optional();

const stage = partsOf<Stage>({
  step: required,
  outflow: code,
  at: z.number().optional(),
  when: code,
  asWritten: flag,
});

const source = partsOf<Source>({
  rate: code,
  advance: code,
  splitting: z.enum(['godunov', 'strang']).optional(),
  asWritten: flag,
});

const uniform = partsOf<Uniform>({ probes: required, update: required, everyStep: flag });

const elliptic = partsOf<Elliptic>({
  name: z.string(),
  timing: z.enum(['beforeStep', 'afterStep']),
  unknown: z.string(),
  face: required,
  cell: required,
  finish: required,
  tolerance: required,
  isConservative: flag,
  vanishesAtOpenSides: flag,
  smoother: z.enum(['chebyshev', 'red-black']).optional(),
  sweeps: z.number().optional(),
  when: code,
});

/** `models` names those that a solver may ask for. */
export const solverSchema = (models: string[]): z.ZodObject =>
  partsOf<AnySolver>({
    fields: z.array(z.unknown()),
    conserved: list,
    internal: list,
    vectors: list,
    parameters: record,
    choices: record,
    objection: code,
    domains: z.array(z.enum(DOMAIN_KINDS)).optional(),
    model: z.enum(models).optional(),
    dispersiveDepth: code,
    auxiliary: code,
    auxiliaryAt: code,
    staggered: list,
    capacity: z.string().optional(),
    initial: code,
    boundary: code,
    source: source.optional(),
    elliptic: z.array(elliptic).optional(),
    uniform: uniform.optional(),
    tag: code,
    coarsen: code,
    refine: code,
    resting: code,
    step: code,
    outflow: code,
    stages: z.array(stage).optional(),
    rate: code,
    tallies: list,
    sourceTallies: record,
    peaks: list,
    measure: code,
    content: code,
    correct: code,
    settle: code,
    rebuild: code,
    flux: code,
    speed: code,
    limiter: z.enum(LIMITERS).optional(),
    riemann: code,
    fWaves: flag,
    weights: code,
    admits: code,
    transverse: code,
  });

/** The names of the parts at a path, for suggesting one. */
export function partNamesAt(schema: z.ZodObject, [holder]: readonly PropertyKey[]): string[] {
  const inner: Record<PropertyKey, z.ZodObject> = { stages: stage, source, uniform, elliptic };
  return Object.keys((holder === undefined ? schema : inner[holder]).shape);
}
