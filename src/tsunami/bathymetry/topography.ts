/** Stacks a case's DEMs, and says what is wrong with the stack. */
import { boxIntersection, type Box } from '../../../amr/index.js';
import type { Dem, FieldSpec, Inputs } from '../../case/inputs.js';
import { centreOf } from '../../case/places.js';
import type { Size } from '../../case/units.js';
import { InputError } from '../../errors.js';
import { blendRim, fillGaps, seamSamples, uncovered } from '../../grids/merge.js';
import { showBox, showPoint } from '../../show.js';
import { joinInto, type JoinedArea } from './join-into.js';
import { seamWarning, walledIn } from './seams.js';
import { checkSign } from './sign.js';

/** Spacings that differ by less than this count as equal. */
const SAME_SPACING = 1.01;
/** Edges closer than this share of a spacing are one edge. */
const SAME_EDGE = 0.05;

interface Entry {
  dem: Dem;
  spec: FieldSpec;
  key: string;
  priority: number;
  blend?: Size;
  join?: Size | boolean;
}

/** Tiles that abut but for rounding are made to meet, or a sliver would lie between them. */
function snapEdges(dem: Dem, others: readonly Dem[]): void {
  const snapped = (axis: 'x' | 'y', step: number): Box['x'] => {
    const edges = others.flatMap(({ box }) => box[axis]);
    const [low, high] = dem.box[axis].map(
      (own) => edges.find((edge) => Math.abs(edge - own) < SAME_EDGE * step) ?? own,
    );
    return [low, high];
  };
  dem.box = { x: snapped('x', dem.grid.dx), y: snapped('y', dem.grid.dy) };
}

async function readEntries(specs: FieldSpec[], inputs: Inputs): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const [index, spec] of specs.entries()) {
    const key = `topography[${index}]`;
    const dem = await inputs.layer(spec, key, 'relief');
    if (!dem) continue;
    const { shift = 0, priority = 0, blend, join } = typeof spec === 'object' ? spec : {};
    if (blend && join)
      throw new InputError(
        'has both blend and join',
        { key },
        '`join` leaves this DEM as it is, and `blend` changes it. Keep one.',
      );
    snapEdges(
      dem,
      entries.map((other) => other.dem),
    );
    const { values } = dem.grid;
    if (shift !== 0) for (let k = 0; k < values.length; k++) values[k] += shift;
    // The later of two equals wins, so it goes in ahead of all that are no finer.
    const beaten = entries.findIndex((other) =>
      other.priority === priority
        ? dem.spacing <= other.dem.spacing * SAME_SPACING
        : priority > other.priority,
    );
    entries.splice(beaten < 0 ? entries.length : beaten, 0, {
      dem,
      spec,
      key,
      priority,
      blend,
      join,
    });
  }
  return entries;
}

export async function planTopography(
  specs: FieldSpec[],
  seaLevel: number,
  inputs: Inputs,
): Promise<{ dems: Dem[]; joins: JoinedArea[] }> {
  const { places, warnings } = inputs;
  const { domain } = places.geometry;
  const remedy = `Add a DEM that covers it${places.geographic ? ', such as etopo5' : ''}, or shrink the domain.`;
  if (specs.length === 0)
    throw new InputError('is required, but missing', { key: 'topography' }, remedy);
  const entries = await readEntries(specs, inputs);
  const dems = entries.map(({ dem }) => dem);
  const gap = uncovered(dems, domain);
  if (gap) {
    const hints = [...warnings.filter((text) => text.includes('outside the domain')), remedy];
    throw new InputError(`no DEM covers ${showBox(gap)}`, { key: 'topography' }, hints.join('\n'));
  }
  const stack = [...dems];
  const joins: JoinedArea[] = [];
  for (const { dem, spec, key, blend, join } of entries.toReversed()) {
    if (join) joins.push(...joinInto(stack, { dem, join, key: `${key}.join` }, seaLevel, inputs));
    const [above, beneath] = [
      stack.slice(0, stack.indexOf(dem)),
      stack.slice(stack.indexOf(dem) + 1),
    ];
    await checkSign(dem, spec, dems.slice(dems.indexOf(dem) + 1), seaLevel, inputs);
    if (blend) {
      const { y } = centreOf(boxIntersection(dem.box, domain));
      const walled = walledIn(dem.name, seamSamples(dem, above, beneath, domain), seaLevel);
      if (walled) warnings.push(`${walled} \`blend\` spreads that land into this DEM.`);
      blendRim(dem, beneath, domain, places.extents(blend, y, `${key}.blend`));
    } else if (!join) {
      const warning = seamWarning(dem.name, seamSamples(dem, above, beneath, domain), seaLevel);
      if (warning) warnings.push(warning);
    }
    const hole = fillGaps(dem, [...beneath, ...above], domain);
    if (hole)
      throw new InputError(
        `${dem.name} has no data at ${showPoint(hole)}, nor has any other DEM`,
        { key },
        remedy,
      );
  }
  return { dems: stack, joins };
}
