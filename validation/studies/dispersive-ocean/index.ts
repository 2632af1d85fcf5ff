import type { Study } from '../../study.js';
import { craterCoast } from './crater-coast.js';
import { crater } from './crater.js';
import { cycles } from './cycles.js';
import { tohokuSgn } from './tohoku.js';

export const DISPERSIVE_OCEAN: readonly Study[] = [cycles, crater, craterCoast, tohokuSgn];
