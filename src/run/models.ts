import type { ModelTable } from '../model/model.js';

/** The models that a solver can name. Nothing else imports a model's folder. */
export const MODELS: ModelTable = {
  advection: () => import('../model/advection.js'),
  tsunami: () => import('../tsunami/index.js'),
};
