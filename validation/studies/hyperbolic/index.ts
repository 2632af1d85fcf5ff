import type { Study } from '../../study.js';

export const HYPERBOLIC: readonly Study[] = [];
