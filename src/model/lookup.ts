import type { Solver } from '../../amr/index.js';
import type { Model, ModelTable } from './model.js';
import plain from './plain.js';

export async function modelOf({ model }: Solver, table: ModelTable): Promise<Model> {
  return model === undefined ? plain : (await table[model]()).default;
}
