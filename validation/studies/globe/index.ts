import type { Study } from '../../study.js';

export const GLOBE: readonly Study[] = [];
