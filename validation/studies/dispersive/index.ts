import type { Study } from '../../study.js';

export const DISPERSIVE: readonly Study[] = [];
