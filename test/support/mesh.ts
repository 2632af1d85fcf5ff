/** A mesh on the test's own thread, with every cell in reach. */
import { Geometry, kindOf } from '#amr/geometry/geometry';
import { layoutOf } from '#amr/patch/layout';
import { LevelLimits } from '#amr/regrid/regions';
import { Simulation } from '#amr/simulation/simulation';
import { compileKernels } from '#workers/compiler/compile';
import { loadEngine } from '#workers/threads/load-engine';
import { loadSolver } from '#workers/loader/solver-module';

const builtIn = (name) => new URL(`../../dist/solvers/${name}/index.js`, import.meta.url).href;
export const ADVECTION = builtIn('advection');
export const SHALLOW_WATER = builtIn('shallow-water');

export const unitSquare = (boundary, more = {}) => ({
  x: [0, 1],
  y: [0, 1],
  blocks: [1, 1],
  patch: 8,
  boundaries: [boundary, boundary, boundary, boundary],
  ...more,
});

export const waterParameters = (more = {}) => ({
  gravity: 9.81,
  seaLevel: 0,
  dryDepth: 1e-6,
  maxSpeed: 20,
  spherical: false,
  friction: 'none',
  manning: 0,
  refine: { waveHeight: 0.01 },
  arrivalHeight: 0.01,
  ...more,
});

export const region = (x, y, level, more = {}) => ({
  x,
  y,
  minLevel: level,
  maxLevel: level,
  from: 0,
  until: Infinity,
  ...more,
});

const compiled = new Map();

/** A kernel that is missing from the compiled ones runs as written. */
const without = (kernels, name) => ({
  ...kernels,
  js: Object.fromEntries(Object.entries(kernels.js).filter(([other]) => other !== name)),
});

/** `state` and `aux` give a cell's values from its centre and size, as lists. */
export async function makeMesh({
  solverUrl,
  parameters,
  domain,
  state,
  aux,
  backend = 'wasm',
  pages = 2048,
  withoutKernel,
}) {
  const solver = await loadSolver(solverUrl);
  const layout = layoutOf(solver, parameters, domain.patch, kindOf(domain));
  // A native library lies in the cache's folder, which a test may move and then remove.
  const key = JSON.stringify([
    solverUrl,
    parameters,
    layout,
    backend,
    process.env.FORESTWAVE_CACHE,
  ]);
  if (!compiled.has(key))
    compiled.set(key, await compileKernels({ solverUrl, parameters, layout }, backend));
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  const geometry = new Geometry(domain);
  const words = new Float64Array(memory.buffer);
  const write = (values, { level, column, row, columns, rows }, at) => {
    for (let j = 0; j < rows; j++) {
      for (let i = 0; i < columns; i++) {
        const [x, y] = [geometry.x(level, column + i + 0.5), geometry.y(level, row + j + 0.5)];
        values(x, y, geometry.dx(level), geometry.dy(level)).forEach((value, k) => {
          words[at + k * layout.plane + j * layout.stride + i] = value;
        });
      }
    }
  };
  const problem = {
    aux: (patch) =>
      patch.rangesWithGhosts().forEach((cells) => write(aux, cells, patch.aux + cells.offset)),
    initial: (patch) => write(state, patch, patch.state),
  };
  const { worker, createMesh } = await loadEngine(
    {
      solver,
      parameters,
      layout,
      compiled: withoutKernel ? without(compiled.get(key), withoutKernel) : compiled.get(key),
    },
    memory,
    { geometry, problem },
  );
  const mesh = createMesh();

  /** Every cell, with `ghosts` layers round each patch. */
  function cells(ghosts = 0) {
    const all = [];
    for (const slot of mesh.leaves) {
      const patch = mesh.patch(slot);
      const { level } = patch;
      for (let j = -ghosts; j < layout.size + ghosts; j++) {
        const { y, area } = geometry.metricOf(level, patch.row + j);
        for (let i = -ghosts; i < layout.size + ghosts; i++) {
          const cell = { slot, i, j, level, x: geometry.x(level, patch.column + i + 0.5), y, area };
          const at = (k) => k * layout.plane + j * layout.stride + i;
          layout.fields.forEach((name, k) => (cell[name] = words[patch.state + at(k)]));
          layout.auxiliary.forEach((name, k) => (cell[name] = words[patch.aux + at(k)]));
          all.push(cell);
        }
      }
    }
    return all;
  }
  return { mesh, worker, solver, cells, compiled: compiled.get(key) };
}

/** Builds the first mesh; `runTo` then advances it. */
export async function simulate({ levels, cfl = 0.9, subcycling = true, ...setup }) {
  const made = await makeMesh(setup);
  const { mesh, worker, solver } = made;
  const rules = { minLevel: 0, maxLevel: levels.minLevel ?? 0, regions: [], ...levels };
  const criteria = (time) => ({
    limits: new LevelLimits(rules, time),
    taggedAreas: [],
    bufferCells: setup.domain.patch / 2,
  });
  const simulation = new Simulation(mesh, worker, {
    cfl,
    subcycling,
    solver,
    parameters: setup.parameters,
  });
  simulation.start(criteria(0));
  const runTo = (end, atSync) => {
    while (mesh.time < end) {
      simulation.advance(end);
      atSync?.();
      simulation.regrid(criteria(mesh.time));
    }
    return made.cells();
  };
  return { ...made, simulation, runTo };
}

export const integral = (cells, density) =>
  cells.reduce((sum, cell) => sum + density(cell) * cell.area, 0);
export const largest = (cells, size) => cells.reduce((most, cell) => Math.max(most, size(cell)), 0);
export const orders = (errors) => errors.slice(1).map((error, k) => Math.log2(errors[k] / error));
