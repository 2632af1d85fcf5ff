/** A short run on the caller's own thread, with every cell in reach. */
import {
  eachPlace,
  Geometry,
  LevelLimits,
  Mesh,
  Simulation,
  type Balance,
  type Domain,
  type Patch,
  type Problem,
  type RefinementCriteria,
  type Region,
} from '../../amr/index.js';
import type { CompiledKernels } from '../../workers/compiler/compiled.js';
import { loadEngine } from '../../workers/threads/load-engine.js';
import type { Prepared } from '../plan/plan.js';

/** The solver under test, ready to run. */
export interface Subject extends Prepared {
  /** For `js`, which is the soonest ready, unless a check has put others in their place. */
  compiled: CompiledKernels;
}

/** Values at a point, whose coordinates run from 0 to 1 across the domain. */
export type Profile = (u: number, v: number) => readonly number[];

export interface Trial {
  domain: Domain;
  level: number;
  /** `fixed` refines the middle by a level; `moving` refines one place and then another. */
  refinement?: 'fixed' | 'moving';
  subcycling?: boolean;
  /** About how many steps the coarsest level takes. */
  steps: number;
  /** By default the case's own data. */
  state?: Profile;
  aux?: Profile;
}

export interface TrialCell {
  u: number;
  v: number;
  area: number;
  state: number[];
  aux: number[];
}

export interface Outcome {
  cells: TrialCell[];
  balances: Record<string, Balance>;
  checksum: string;
}

/** Pages cost nothing until they are touched. */
const PAGES = 2 ** 14;
/** The mesh may change at the end of each. */
const PERIODS = 3;
/** Of a refined place, as a share of the domain: just short of a quarter, where patches end. */
const HALF_WIDTH = 0.24;

const shareOf = ([from, to]: readonly [number, number], at: number): number =>
  (at - from) / (to - from);

function problemOf(
  { solver, plan, model }: Subject,
  geometry: Geometry,
  { state, aux }: Trial,
): Problem {
  const { x, y } = geometry.domain;
  const paint = (patch: Patch, at: number, profile: Profile, withGhosts: boolean): void =>
    eachPlace(geometry, patch.quadrant, withGhosts, (i, j, place) =>
      profile(shareOf(x, place.x), shareOf(y, place.y)).forEach((value, k) => {
        patch.words[at + k * patch.plane + j * patch.stride + i] = value;
      }),
    );
  return {
    ...model.setup(plan, geometry, solver).problem,
    ...(state && { initial: (patch) => paint(patch, patch.state, state, false) }),
    ...(aux && { aux: (patch) => paint(patch, patch.aux, aux, true) }),
  };
}

function regionsOf({ domain, level, refinement }: Trial, period: number): Region[] {
  const round = (share: number, [from, to]: Domain['x']): Domain['x'] => [
    from + (share - HALF_WIDTH) * (to - from),
    from + (share + HALF_WIDTH) * (to - from),
  ];
  const middle = [[0.5, 0.5]];
  const places =
    refinement === 'moving'
      ? [middle, [...middle, [0.25, 0.75]], [[0.25, 0.75]]][period]
      : refinement
        ? middle
        : [];
  return places.map(([u, v]) => ({
    x: round(u, domain.x),
    y: round(v, domain.y),
    minLevel: level + 1,
    maxLevel: level + 1,
    from: 0,
    until: Infinity,
  }));
}

function cellsOf(mesh: Mesh): TrialCell[] {
  const { geometry, layout } = mesh;
  const { fields, auxiliary, stride, plane } = layout;
  const cells: TrialCell[] = [];
  for (const slot of mesh.leaves) {
    const { quadrant, words, state, aux } = mesh.patch(slot);
    eachPlace(geometry, quadrant, false, (i, j, { x, y, area }) => {
      const read = (at: number, names: readonly string[]): number[] =>
        names.map((_, k) => words[at + k * plane + j * stride + i]);
      const [u, v] = [shareOf(geometry.domain.x, x), shareOf(geometry.domain.y, y)];
      cells.push({ u, v, area, state: read(state, fields), aux: read(aux, auxiliary) });
    });
  }
  return cells;
}

export async function runTrial(subject: Subject, trial: Trial): Promise<Outcome> {
  const { solver, plan } = subject;
  const { parameters, cfl } = plan;
  const { domain, level, steps, subcycling = true } = trial;
  const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES, shared: true });
  const geometry = new Geometry(domain);
  const problem = problemOf(subject, geometry, trial);
  const { worker, createMesh } = await loadEngine({ ...subject, parameters }, memory, {
    geometry,
    problem,
  });
  const mesh = createMesh();
  const simulation = new Simulation(mesh, worker, { cfl, subcycling, solver, parameters });
  const criteriaIn = (period: number): RefinementCriteria => ({
    limits: new LevelLimits(
      { minLevel: level, maxLevel: level, regions: regionsOf(trial, period) },
      0,
    ),
    taggedAreas: [],
    bufferCells: domain.patch / 2,
  });
  simulation.start(criteriaIn(0));
  const rate = Math.max(
    ...Array.from(mesh.leaves, (slot) => mesh.rateOf(slot) / 2 ** (mesh.levelOf(slot) - level)),
  );
  // A power of two, so that the last bit of a rate cannot part two runs that should agree.
  const end =
    rate > 0 && rate < Infinity ? 2 ** Math.round(Math.log2((steps * cfl) / rate)) : plan.end;
  for (let period = 0; steps > 0 && period < PERIODS; period++) {
    const stop = (Math.min(end, plan.end) * (period + 1)) / PERIODS;
    while (mesh.time < stop) {
      simulation.regrid(criteriaIn(period));
      simulation.advance(stop);
    }
  }
  simulation.tagAndMeasure();
  return {
    cells: cellsOf(mesh),
    balances: simulation.ledger.close().balances,
    checksum: mesh.checksum(),
  };
}
