/**
 * The shallow-water equations over a bed b, with wetting and drying, for η = h + b:
 *
 *   η_t + ∇·(h u) = 0
 *   (h u)_t + ∇·(h u u) + g h ∇η = -(f + u tan φ / R) k × h u - g n² |u| u / h^(1/3)
 *
 * After LeVeque, George and Berger (2011), "Tsunami modelling with adaptively refined finite
 * volume methods", and George's thesis (2006).
 */
export { rectangleWater as default } from './solver.js';
export { extend, type Extension } from './extend.js';
export { depthOf, isWet, perDepth } from './water.js';
export type { Water, WaterAux, WaterParameters } from './water.js';
