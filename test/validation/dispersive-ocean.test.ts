import { crater } from '../../dist/validation/studies/dispersive-ocean/crater.js';
import { cycles } from '../../dist/validation/studies/dispersive-ocean/cycles.js';
import { tohokuSgn } from '../../dist/validation/studies/dispersive-ocean/tohoku.js';
import { testQuickly } from '../support/studies.js';

// Cells of half a degree halve the crests, as they do in shallow water.
testQuickly([cycles, crater, tohokuSgn], { 'tohoku-sgn': { 'crest against buoy': [0.03, 2] } });
