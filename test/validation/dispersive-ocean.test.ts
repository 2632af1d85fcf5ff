import { crater } from '../../dist/validation/studies/dispersive-ocean/crater.js';
import { cycles } from '../../dist/validation/studies/dispersive-ocean/cycles.js';
import { tohokuSgn } from '../../dist/validation/studies/dispersive-ocean/tohoku.js';
import { COARSE_BUOY_CRESTS, testQuickly } from '../support/studies.js';

// Cells of half a degree hold no wave short enough to disperse, so shallow water's ranges apply.
testQuickly([cycles, crater, tohokuSgn], { 'tohoku-sgn': COARSE_BUOY_CRESTS });
