/** The plain model, with a constant velocity from the case's `physics.velocity`. */
import type { Parameters } from '../../amr/index.js';
import { InputError } from '../errors.js';
import { meaningless } from './keys.js';
import type { Configuration, Model } from './model.js';
import type { PlainData } from './plain.js';
import plain from './plain.js';

const USUAL_JUMP = 0.01;

function velocityOf({ checked, domain, solver }: Configuration): Parameters | undefined {
  const key = 'physics.velocity';
  const { velocity } = checked.physics;
  if (solver.parameters?.velocity !== undefined) {
    if (!velocity) return undefined;
    throw new InputError(
      'is a parameter of this solver',
      { key },
      'Set physics.parameters.velocity.',
    );
  }
  if (!velocity) {
    if (checked.physics.parameters.velocity !== undefined) return undefined;
    throw new InputError('is required for advection', { key });
  }
  const [x, y] = velocity;
  const isWalled = (side: number): boolean =>
    domain.boundaries.slice(side, side + 2).includes('wall');
  if ((x !== 0 && isWalled(0)) || (y !== 0 && isWalled(2)))
    throw new InputError('flows through a wall', { key }, 'Use open or periodic sides.');
  return { x, y };
}

const advection: Model<PlainData> = {
  ...plain,
  keys: ['physics.velocity'],

  parameters(configuration) {
    const { checked, domain, isBuiltIn } = configuration;
    const { refine, physics } = checked;
    if (isBuiltIn && refine.wavelet !== undefined)
      throw meaningless('refine.wavelet', physics.equations);
    return {
      velocity: velocityOf(configuration),
      spherical: domain.radius !== undefined,
      jump: refine.error ?? USUAL_JUMP,
      ...plain.parameters(configuration),
    };
  },
};

export default advection;
