import { REACTING } from '../../dist/validation/studies/reacting/index.js';
import { testQuickly } from '../support/studies.js';

// test/solvers/stiff.test.ts and test/amr/multigrid.test.ts are the quick versions of these.
testQuickly(REACTING.filter(({ name }) => name !== 'smog' && name !== 'multigrid'));
