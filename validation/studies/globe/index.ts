import type { Study } from '../../study.js';
import { globeRest } from './rest.js';
import { globeTohoku } from './tohoku.js';
import { williamson } from './williamson.js';

export const GLOBE: readonly Study[] = [globeRest, williamson, globeTohoku];
