// What a deformation file may promise.
import { MAX_DEFORMATION_VALUES } from '../../earthquake/deform.js';
import { InputError, type Origin } from '../../errors.js';

export function checkValueCount(count: number, origin: Origin): void {
  if (count <= MAX_DEFORMATION_VALUES) return;
  const problem = `holds more than the ${MAX_DEFORMATION_VALUES} values that a deformation may have`;
  throw new InputError(problem, origin, 'Crop it, or use a coarser grid or fewer times.');
}
