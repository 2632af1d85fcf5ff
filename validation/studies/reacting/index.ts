import type { Study } from '../../study.js';

export const REACTING: readonly Study[] = [];
