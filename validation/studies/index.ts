import type { Study } from '../study.js';
import { analyticBeach } from './analytic-beach.js';
import { bowls } from './bowls.js';
import { bump } from './bump.js';
import { carrierWuYehBeach } from './carrier-wu-yeh.js';
import { chile } from './chile.js';
import { composite } from './composite-beach.js';
import { conical } from './conical-island.js';
import { crescentCity } from './crescent-city.js';
import { DISPERSIVE } from './dispersive/index.js';
import { DISPERSIVE_OCEAN } from './dispersive-ocean/index.js';
import { GLOBE } from './globe/index.js';
import { HYPERBOLIC } from './hyperbolic/index.js';
import { REACTING } from './reacting/index.js';
import { hilo } from './hilo.js';
import { joinedRelief } from './joined-relief.js';
import { laboratoryBeach } from './laboratory-beach.js';
import { monai } from './monai.js';
import { okushiri } from './okushiri.js';
import { openSides } from './open-sides/index.js';
import { radial } from './radial-ocean.js';
import { hump } from './spreading-hump.js';
import { tohoku } from './tohoku.js';
import { vacuum } from './vacuum.js';

const TSUNAMI: readonly Study[] = [
  analyticBeach,
  carrierWuYehBeach,
  bowls,
  bump,
  vacuum,
  radial,
  openSides,
  hump,
  laboratoryBeach,
  composite,
  conical,
  monai,
  okushiri,
  hilo,
  chile,
  tohoku,
  crescentCity,
  joinedRelief,
];

/** By the page of docs/ that holds their tables. */
export const PAGES: Record<string, readonly Study[]> = {
  validation: TSUNAMI,
  'validation-dispersive': DISPERSIVE,
  'validation-dispersive-ocean': DISPERSIVE_OCEAN,
  'validation-globe': GLOBE,
  'validation-hyperbolic': HYPERBOLIC,
  'validation-reacting': REACTING,
};

export const STUDIES = Object.values(PAGES).flat();
