import type { Study } from '../study.js';
import { analyticBeach } from './analytic-beach.js';
import { bowls } from './bowls.js';
import { bump } from './bump.js';
import { carrierWuYehBeach } from './carrier-wu-yeh.js';
import { chile } from './chile.js';
import { composite } from './composite-beach.js';
import { conical } from './conical-island.js';
import { crescentCity } from './crescent-city.js';
import { hilo } from './hilo.js';
import { laboratoryBeach } from './laboratory-beach.js';
import { monai } from './monai.js';
import { okushiri } from './okushiri.js';
import { radial } from './radial-ocean.js';
import { tohoku } from './tohoku.js';
import { vacuum } from './vacuum.js';

export const STUDIES: readonly Study[] = [
  analyticBeach,
  carrierWuYehBeach,
  bowls,
  bump,
  vacuum,
  radial,
  laboratoryBeach,
  composite,
  conical,
  monai,
  okushiri,
  hilo,
  chile,
  tohoku,
  crescentCity,
];
