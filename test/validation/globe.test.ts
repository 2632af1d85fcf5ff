import { GLOBE } from '../../dist/validation/studies/globe/index.js';
import { testQuickly } from '../support/studies.js';

// Tohoku has no coarse version. test/solvers/globe.test.ts makes its comparison on a small planet.
testQuickly(GLOBE.filter(({ name }) => name !== 'globe-tohoku'));
