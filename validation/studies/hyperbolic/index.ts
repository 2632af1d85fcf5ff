import type { Study } from '../../study.js';
import { burgers } from './burgers.js';
import { layeredSound } from './layered-sound.js';
import { seams } from './seams.js';
import { shockBubble } from './shock-bubble.js';
import { shockTubes } from './shock-tubes.js';
import { slotted } from './slotted-disks.js';
import { swirl } from './swirl.js';
import { twoGases } from './two-gases.js';

export const HYPERBOLIC: readonly Study[] = [
  swirl,
  slotted,
  seams,
  layeredSound,
  burgers,
  shockTubes,
  shockBubble,
  twoGases,
];
