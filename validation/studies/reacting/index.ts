import type { Study } from '../../study.js';
import { annulus } from './annulus.js';
import { channel } from './channel.js';
import { flame } from './flame.js';
import { mucilage } from './mucilage.js';
import { multigrid } from './multigrid.js';
import { ozone } from './ozone.js';
import { smog } from './smog.js';

export const REACTING: readonly Study[] = [
  flame,
  ozone,
  smog,
  mucilage,
  channel,
  annulus,
  multigrid,
];
