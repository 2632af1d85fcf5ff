/** Carries out a case's `join`: checks it, and puts the bent relief into the stack of DEMs. */
import { boxesOverlap, boxIntersection, grownBox, type Box } from '../../../amr/index.js';
import type { Dem, Inputs } from '../../case/inputs.js';
import { centreOf, type Places } from '../../case/places.js';
import type { Size } from '../../case/units.js';
import { InputError } from '../../errors.js';
import type { Layer } from '../../grids/layered.js';
import { seamSamples } from '../../grids/merge.js';
import { showMetres } from '../../show.js';
import { fadedMisfit, joinLimits, joinRelief, type JoinRequest } from './join.js';
import { seamWarning } from './seams.js';

/** A DEM is joined to the first beneath it whose spacing is this many times its own. */
export const COARSER = 1.5;
/** A constant counts as a relief whose cells are this share of the DEM's size. */
const CONSTANT_CELL = 0.25;

/** Where the relief round a DEM is a guess. */
export interface JoinedArea {
  name: string;
  dem: Box;
  area: Box;
}

interface Given {
  dem: Dem;
  join: Size | true;
  key: string;
}

/** The join's lattice does not wrap round, so it would leave a step there. */
function refuseWrapping(area: Box, { geometry: { domain } }: Places, key: string): void {
  const reaches = [
    area.x[0] <= domain.x[0],
    area.x[1] >= domain.x[1],
    area.y[0] <= domain.y[0],
    area.y[1] >= domain.y[1],
  ];
  const wraps = (side: number): boolean =>
    domain.boundaries[side] === 'periodic' || domain.shape === 'globe';
  // A DEM that spans the domain is continued by itself.
  if (reaches.some((does, side) => does && wraps(side) && !reaches[side ^ 1]))
    throw new InputError(
      'cannot reach across a periodic side, or across the date line or a pole of the globe',
      { key },
      'Give a narrower width, add a DEM of the shelf instead, or use a rectangle whose sides lie elsewhere.',
    );
}

function refuseTooFine(request: JoinRequest, base: Dem, key: string): void {
  const { cell, width } = joinLimits(request);
  if (request.coarseCell < cell)
    throw new InputError(
      `would blur ${base.name}, which is too fine to be bent round so large a DEM`,
      { key },
      'Two fine DEMs usually differ by their datums. Use `shift` or `blend`.',
    );
  if (request.width !== undefined && request.width < width)
    throw new InputError(
      `must be at least ${showMetres(width)} wide, round a DEM of this size`,
      { key },
      'Write `join: true` for the usual width.',
    );
}

/** The bent relief goes just above the relief that it replaces. */
export function joinInto(
  stack: Dem[],
  { dem, key, join }: Given,
  seaLevel: number,
  { places, warnings }: Inputs,
): JoinedArea[] {
  const { domain } = places.geometry;
  const own = boxIntersection(dem.box, domain);
  const beneath = stack.slice(stack.indexOf(dem) + 1).filter(({ box }) => boxesOverlap(box, own));
  const base = beneath.find(({ spacing }) => spacing > COARSER * dem.spacing) ?? beneath[0];
  if (!base)
    throw new InputError(
      'needs a DEM beneath this one, to bend',
      { key },
      'Add one, such as etopo5.',
    );
  const { y } = centreOf(own);
  const scale = places.scaleAt(y);
  const size = Math.max((own.x[1] - own.x[0]) * scale.x, (own.y[1] - own.y[0]) * scale.y);
  const at = stack.indexOf(base);
  const isFlat = !Number.isFinite(base.spacing);
  const request: JoinRequest = {
    dem,
    kept: stack.slice(0, at),
    coarse: stack.slice(at),
    coarseCell: isFlat ? CONSTANT_CELL * size : base.spacing,
    width: join === true ? undefined : places.extents(join, y, key).y * scale.y,
    size,
    isFlat,
    seaLevel,
    places,
  };
  refuseTooFine(request, base, key);
  const insert = (layers: Layer[], width: number): void => {
    refuseWrapping(grownBox(own, width / scale.x, width / scale.y), places, key);
    const name = `${base.name}, bent to ${dem.name}`;
    const { spacing } = base;
    stack.splice(at, 0, ...layers.map((layer) => ({ ...layer, name, spacing, isDerived: true })));
  };
  // A coarse relief that nearly fits is better than any guess.
  if (!seamWarning(dem.name, seamSamples(dem, [], request.coarse, domain), seaLevel)) {
    const width = request.width ?? request.coarseCell;
    insert([fadedMisfit(request, request.coarse, width)], width);
    return [];
  }
  const { layers, width, moved } = joinRelief(request);
  insert(layers, width);
  warnings.push(
    `The shelf within ${showMetres(width)} of ${dem.name} is a guess: ${base.name} was bent to meet it` +
      `${moved > 0 ? `, which moved the coast by up to ${showMetres(moved)}` : ''}. The report shows it. A DEM of the shelf would be better.`,
  );
  return [{ name: dem.name, dem: own, area: boxIntersection(layers[1].box, domain) }];
}
