/** The solver for any number of layers, in Strang's order: A D R D A (§2). */
import { flushed, outflowThrough, tagByJump } from '../toolkit.js';
import type { Fields, Solver, Stage } from '../toolkit.js';
import { startAt, velocitiesAt } from './basin.js';
import { columnOf, nameOf, reacted, reactionSpeed, SPECIES, upTo } from './model.js';
import type { BasinCell, MucilageParameters } from './model.js';
import { advection, diffusion, transported, transportRate, type Process } from './transport.js';

type BasinStage = Stage<Fields, Fields, MucilageParameters>;

/** Where the flow is slow, a step is this share of the reaction's time at most. */
const REACTION_SHARE = 0.2;

function objection({ diffusivity, reaction, basin }: MucilageParameters): string | undefined {
  const negative = Object.entries({ ...diffusivity, ...reaction }).find(([, value]) => value < 0);
  if (negative) return `${negative[0]} must not be negative`;
  return Object.values(basin).every((size) => size > 0) ? undefined : 'basin must be above 0';
}

export function layered(
  layers: number,
  shape: Pick<MucilageParameters, 'basin' | 'circulation'>,
): Solver<Fields, Fields, MucilageParameters> {
  const fields = SPECIES.flatMap((species) => columnOf(species, layers));
  const columns = SPECIES.map((species) => ({ species, layers }));
  const sideways = [...columnOf('u', layers), ...columnOf('v', layers)];
  const velocities = [...sideways, ...columnOf('w', layers).slice(0, layers - 1)];

  function stateOf(values: number[]): Fields {
    const state: Fields = {};
    // The reaction squares these values, and the squares must not be denormal either.
    fields.forEach((name, k) => (state[name] = flushed(values[k], 1e-100)));
    return state;
  }

  const layersOf = ({ state }: BasinCell): number[][] =>
    upTo(layers).map((k) => SPECIES.map((species) => state[nameOf(species, k, layers)]));

  const rate = (cell: BasinCell, p: MucilageParameters): number =>
    Math.max(
      transportRate(cell, p, layers),
      Math.max(...layersOf(cell).map((c) => reactionSpeed(c, p))) / REACTION_SHARE,
    );

  const halfStep = (process: Process, at: number): BasinStage => ({
    at,
    step: (cell, p) => ({
      state: stateOf(columns.flatMap((column) => transported(cell, p, column, process, 1))),
      rate: at === 0 && process === advection ? rate(cell, p) : 0,
    }),
    outflow: (cell, _, side) =>
      columns.flatMap((column) =>
        upTo(layers).map((k) =>
          outflowThrough(cell, side, (face, axis) => 0.5 * face.once(process, column)[axis][k]),
        ),
      ),
  });

  const reaction: BasinStage = {
    step(cell, p) {
      const after = layersOf(cell).map((c) => reacted(c, p, cell.dt));
      return { state: stateOf(SPECIES.flatMap((_, n) => after.map((c) => c[n]))) };
    },
  };

  return {
    fields,
    domains: ['plane'],
    parameters: {
      diffusivity: { weed: 0.1, nutrient: 1, mucilage: 0.1 },
      reaction: { alpha: 6.6, beta: 1, gamma: 10, delta: 0.5, phi: 10, psi: 1 },
      ...shape,
    },
    objection,
    auxiliary: () => velocities,
    staggered: velocities,
    auxiliaryAt: (place, p) => velocitiesAt(place, p, layers),
    initial: (place) => startAt(place, layers),
    rate,
    stages: [
      halfStep(advection, 0),
      halfStep(diffusion, 0),
      reaction,
      halfStep(diffusion, 0.5),
      halfStep(advection, 0.5),
    ],
    tag: (cell, p) =>
      Math.max(...fields.map((name) => tagByJump(cell, p, ({ state }) => state[name]))),
  };
}
