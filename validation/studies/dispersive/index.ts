import type { Study } from '../../study.js';
import { berkhoff } from './berkhoff-shoal.js';
import { compositeB } from './composite-beach.js';
import { conicalB } from './conical-island.js';
import { relaxedSoliton } from './hyperbolic-soliton.js';
import { lake } from './lake-at-rest.js';
import { linearWaves } from './linear-waves.js';
import { modelCosts } from './model-costs.js';
import { soliton } from './soliton.js';
import { bar } from './submerged-bar.js';
import { wallReflection } from './wall-reflection.js';
import { waveletCompression } from './wavelet-compression.js';
import { whalin } from './whalin-shoal.js';

export const DISPERSIVE: readonly Study[] = [
  soliton,
  relaxedSoliton,
  linearWaves,
  wallReflection,
  lake,
  waveletCompression,
  bar,
  berkhoff,
  whalin,
  compositeB,
  conicalB,
  modelCosts,
];
