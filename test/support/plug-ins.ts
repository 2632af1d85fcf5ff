import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from './needs.js';

/** Writes files into a folder with an awkward name and no node_modules, and gives the first one's path. */
export function writePlugIn(files) {
  const folder = join(scratchFolder(), "Ada's solvers (é)");
  const paths = Object.entries(files).map(([name, text]) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  });
  return paths[0];
}

/** Each edit is a text to find, and what takes its place. */
export function edited(text, ...edits) {
  return edits.reduce((result, [from, to]) => {
    if (!result.includes(from)) throw new Error(`"${from}" is not in the solver`);
    return result.replace(from, to);
  }, text);
}

/** Further parts, at the end of a solver below. */
export const adding = (parts) => ['  // more', `  ${parts},\n  // more`];

const SOUND = `  fields: ['p', 'u', 'v'],
  vectors: [['u', 'v']],
  parameters: { c: 1 },
  initial: ({ x, y }) => ({ p: Math.exp(-60 * ((x - 0.4) ** 2 + (y - 0.45) ** 2)) }),`;

/** The same sound waves, at each depth of the interface. */
export const BY_FLUX = `import { fromFlux } from 'forestwave/solver';
export default fromFlux({
${SOUND}
  flux({ state }, { normal }, { c }) {
    const speed = state.u * normal.x + state.v * normal.y;
    return {
      p: c * speed,
      u: c * state.p * normal.x,
      v: c * state.p * normal.y,
    };
  },
  speed: (cell, face, { c }) => c,
  // more
});`;

export const BY_RIEMANN = `import { fromRiemann } from 'forestwave/solver';
export default fromRiemann({
${SOUND}
  riemann({ state: l }, { state: r }, { normal }, { c }) {
    const jump = (r.u - l.u) * normal.x + (r.v - l.v) * normal.y;
    const wave = (way) => {
      const size = 0.5 * (r.p - l.p + way * jump);
      return { p: size, u: way * size * normal.x, v: way * size * normal.y };
    };
    return {
      waves: [wave(-1), wave(1)],
      speeds: [-c, c],
    };
  },
  // more
});`;

/** Heun's method on upwind fluxes from unlimited slopes. It keeps the state of the step's start in fields. */
export const BY_STAGES = `import { along, faceOf, outflowThrough } from 'forestwave/solver';
const NAMES = ['p', 'u', 'v'];
function flux(cell, { c }, axis) {
  const { normal } = faceOf(cell, axis);
  const side = (name, k, way) => {
    const [back, own, on] = [-way, 0, way].map((d) => along(cell, axis, k + d).state[name]);
    return own + 0.25 * (on - back);
  };
  const [l, r] = [[-1, 1], [0, -1]].map(([k, way]) => ({
    p: side('p', k, way),
    u: side('u', k, way) * normal.x + side('v', k, way) * normal.y,
  }));
  const pressure = 0.5 * c * (l.p + r.p + (l.u - r.u));
  return { p: 0.5 * c * (l.u + r.u + (l.p - r.p)), u: pressure * normal.x, v: pressure * normal.y };
}
const outflow = (cell, _, side) =>
  NAMES.map((name) => 0.5 * outflowThrough(cell, side, (face, axis) => face.once(flux, axis)[name]));
const rate = (cell, { c }) => c * (cell.perWidth + cell.perHeight);
function moved(cell, p, k) {
  const [w, e, s, n] = ['west', 'east', 'south', 'north'].map((side) => outflow(cell, p, side)[k]);
  return cell.state[NAMES[k]] - 2 * (w + e + (s + n)) * cell.perArea;
}
export default {
${SOUND.replace("'v'],", "'v', 'p0', 'u0', 'v0'],")}
  conserved: NAMES,
  rate,
  stages: [
    {
      step(cell, c) {
        const [p, u, v] = [0, 1, 2].map((k) => moved(cell, c, k));
        const { p: p0, u: u0, v: v0 } = cell.state;
        return { state: { p, u, v, p0, u0, v0 }, rate: rate(cell, c) };
      },
      outflow,
    },
    {
      at: 1,
      step(cell, c) {
        const [p, u, v] = NAMES.map((name, k) => 0.5 * (cell.state[name + '0'] + moved(cell, c, k)));
        return { state: { p, u, v, p0: 0, u0: 0, v0: 0 } };
      },
      outflow,
    },
  ],
  // more
};`;

export const DEPTHS = { flux: BY_FLUX, riemann: BY_RIEMANN, stages: BY_STAGES };

/** Diffusion in one step, small enough to break in a line. */
export const BY_STEP = `import { along, outflowThrough } from 'forestwave/solver';
const flux = (cell, axis) => along(cell, axis, -1).state.q - cell.state.q;
const outflow = (cell, p, side) => [outflowThrough(cell, side, flux)];
export default {
  fields: ['q'],
  initial: ({ x }) => ({ q: 1 + x }),
  rate: (cell) => 4 * cell.perWidth,
  step(cell, p) {
    const [w, e, s, n] = ['west', 'east', 'south', 'north'].map((side) => outflow(cell, p, side)[0]);
    const q = cell.state.q - (w + e + s + n) * cell.perArea;
    return {
      state: { q },
      rate: 4 * cell.perWidth,
    };
  },
  outflow,
  // more
};`;

export const squareCase = (equations, more = {}) => ({
  time: { end: 0.05 },
  ...more,
  domain: { x: [0, 1], y: [0, 1], patch: 8, ...more.domain },
  physics: { equations, ...more.physics },
  refine: { maxLevel: 0, ...more.refine },
});
