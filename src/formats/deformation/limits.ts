// What a deformation file may promise.
import { InputError, type Origin } from '../../errors.js';

export const MAX_DEFORMATION_VALUES = 2 ** 28;

export function checkValueCount(count: number, origin: Origin): void {
  if (count <= MAX_DEFORMATION_VALUES) return;
  const problem = `holds more than the ${MAX_DEFORMATION_VALUES} values that a deformation may have`;
  throw new InputError(problem, origin, 'Crop it, or use a coarser grid or fewer times.');
}
