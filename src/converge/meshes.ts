/** The three meshes of a study, each with cells about twice as large as the next. */
import { PATCH_SIZES, type Domain, type LevelRules } from '../../amr/index.js';
import { InputError } from '../errors.js';

/** A mesh, as it differs from the case's own. */
export interface Coarsening {
  patch: number;
  blocks: readonly [number, number];
  /** How far every limit of level is lowered. None goes below 0. */
  levelsLowered: number;
  /** The size of its cells over that of the case's own. */
  ratio: number;
  /** Whether its cells have another shape than the case's own. */
  isStretched: boolean;
}

/**
 * Patches of half as many cells are best, since every level and region then lies where it did.
 * The other ways follow in order of how much else they change.
 */
function coarser(mesh: Coarsening, domain: Domain, levels: LevelRules): Coarsening {
  const { patch, blocks, levelsLowered, ratio } = mesh;
  const doubled = { ...mesh, ratio: 2 * ratio };
  if (patch > PATCH_SIZES[0]) return { ...doubled, patch: patch / 2 };

  const rules = [levels, ...levels.regions.filter(({ raisesOnly }) => !raisesOnly)];
  const lowered = { ...doubled, levelsLowered: levelsLowered + 1 };
  if (rules.every(({ minLevel }) => minLevel > levelsLowered)) return lowered;

  const fewer = [Math.ceil(blocks[0] / 2), Math.ceil(blocks[1] / 2)] as const;
  if (!domain.shape && blocks.every((count) => count % 2 === 0))
    return { ...doubled, blocks: fewer };
  if (levels.maxLevel > levelsLowered) return lowered;

  const growths = blocks.map((count, axis) => count / fewer[axis]).filter((growth) => growth > 1);
  if (domain.shape || growths.length === 0)
    throw new InputError(
      'the mesh is too coarse to be coarsened twice',
      { key: 'refine' },
      'Raise refine.minLevel and refine.maxLevel, or use a domain.patch of 32.',
    );
  const growth = growths.reduce((a, b) => a * b) ** (1 / growths.length);
  const isStretched = mesh.isStretched || growths[0] !== growths[1];
  return { ...mesh, blocks: fewer, ratio: growth * ratio, isStretched };
}

/** From the coarsest to the case's own. */
export function meshesOf(domain: Domain, levels: LevelRules): Coarsening[] {
  const { patch, blocks } = domain;
  const own = { patch, blocks, levelsLowered: 0, ratio: 1, isStretched: false };
  const coarse = coarser(own, domain, levels);
  return [coarser(coarse, domain, levels), coarse, own];
}
