/** The keys of a case that only some models read. */
import { InputError } from '../errors.js';

export const MODEL_KEYS = [
  'topography',
  'source',
  'physics.scheme',
  'physics.gravity',
  'physics.seaLevel',
  'physics.manning',
  'physics.linearDrag',
  'physics.coriolis',
  'physics.dryDepth',
  'physics.maxSpeed',
  'physics.arrivalHeight',
  'physics.alpha',
  'physics.minDepth',
  'physics.velocity',
  'refine.waveHeight',
  'refine.speed',
  'refine.onlyReachable',
  'refine.adjoint',
  /** Its `wave` sides. */
  'domain.boundary',
] as const;
export type ModelKey = (typeof MODEL_KEYS)[number];

export function meaningless(key: string, equations: string): InputError {
  return new InputError(
    `has no meaning for ${equations}`,
    { key },
    'Remove it, or change physics.equations.',
  );
}
