/** A plan in words: what `forestwave check` prints. */
import { fileURLToPath } from 'node:url';
import { SIDES } from '../../amr/cell.js';
import { MEMORY_BYTES } from '../../workers/memory.js';
import { summariseSource } from '../output/summary.js';
import type { Prepared } from '../prepare.js';
import { valueAt } from '../surface/surface.js';
import { boxIntersection } from '../../amr/geometry.js';
import { demShares } from './inundation.js';
import { finestLevel } from './make-plan.js';
import { estimateMemory } from './memory.js';
import { brief, centreOf, Places, showBox, showMetres, showPoint } from './places.js';
import type { Plan, WaterPlan } from './plan.js';

const LISTED_GAUGES = 50;

function showAngle(degrees: number): string {
  if (degrees >= 1) return `${brief(degrees, 4)}°`;
  return degrees >= 1 / 60
    ? `${brief(60 * degrees, 4)} arcmin`
    : `${brief(3600 * degrees, 4)} arcsec`;
}

const showBytes = (bytes: number): string =>
  bytes < 2 ** 30 ? `${brief(bytes / 2 ** 20, 3)} MiB` : `${brief(bytes / 2 ** 30, 3)} GiB`;

const showShare = (share: number): string =>
  share > 0 && share < 1e-4 ? 'under 0.01 %' : `${brief(100 * share, 3)} %`;

function domainLines({ domain, end, water }: Plan, places: Places): string[] {
  const { shape, blocks, patch, boundaries } = domain;
  const sides = boundaries.map((kind) => kind.replace('forced', water ? 'wave' : 'custom'));
  const patches = `patches of ${patch} × ${patch} cells`;
  const time = `for ${brief(end)} s`;
  if (shape === 'globe')
    return [
      `the globe, of radius ${showMetres(domain.radius as number)}, ${time}`,
      `6 blocks, ${patches}`,
    ];
  if (shape === 'disk')
    return [
      `a disk of radius ${showMetres(domain.x[1])}, ${time}`,
      `5 blocks, ${patches}`,
      `rim ${sides[0]}`,
    ];
  return [
    `${showBox(domain)} ${places.geographic ? 'degrees' : 'metres'}, ${time}`,
    `${blocks.join(' × ')} blocks, ${patches}`,
    SIDES.map((side, k) => `${side} ${sides[k]}`).join(', '),
  ];
}

function equationLines({ plan, layout }: Prepared): string[] {
  const { solverIdentity, solverUrl, water } = plan;
  const name = typeof solverIdentity === 'string' ? solverIdentity : fileURLToPath(solverUrl);
  if (water) return [name];
  const lists = {
    fields: layout.fields,
    conserved: layout.conserved,
    auxiliary: layout.auxiliary,
    parameters: Object.entries(plan.parameters)
      .filter(([key, value]) => key !== 'refine' && value !== undefined)
      .map(([key, value]) => `${key} ${JSON.stringify(value)}`),
    'initial data from the case': Object.keys(plan.initial),
    'elliptic equations': layout.solves.map((solve) => solve.name),
  };
  const given = Object.entries(lists).filter(([, list]) => list.length > 0);
  return [name, ...given.map(([title, list]) => `${title}: ${list.join(', ')}`)];
}

function levelLines(plan: Plan, places: Places): string[] {
  const { geometry } = places;
  const scale = places.scaleAt(centreOf(plan.domain).y);
  const { minLevel, maxLevel } = plan.levels;
  return Array.from({ length: finestLevel(plan) + 1 }, (_, level) => {
    const [dx, dy] = [geometry.dx(level), geometry.dy(level)];
    const metres = `${showMetres(dx * scale.x)} × ${showMetres(dy * scale.y)}`;
    const size = places.geographic ? `${showAngle(dx)} × ${showAngle(dy)} (${metres})` : metres;
    const about = plan.domain.shape ? 'about ' : '';
    const marks = [level === minLevel && 'minLevel', level === maxLevel && 'maxLevel'];
    return [`level ${String(level).padStart(2)}: ${about}${size}`, ...marks.filter(Boolean)].join(
      ', ',
    );
  });
}

function topographyLines({ relief }: WaterPlan, { domain }: Plan): string[] {
  const shares = demShares(relief, domain);
  return relief.map(({ name, spacing, box }, k) => {
    const kind = Number.isFinite(spacing) ? `spacing ${showMetres(spacing)}` : 'constant';
    const where = showBox(boxIntersection(box, domain));
    return `${name}: ${kind}, within ${where}, wins on ${showShare(shares[k])} of the domain`;
  });
}

function sourceLines(water: WaterPlan, { initial }: Plan): string[] {
  const lines = Object.keys(initial).map((name) => `initial.${name}`);
  if (water.sources.length > 0) {
    const { mw, minUplift, maxUplift } = summariseSource(water);
    const last = Math.max(...water.sources.map(({ times }) => times[times.length - 1]));
    const motion = `peak uplift ${brief(maxUplift, 3)} m, peak subsidence ${brief(Math.max(-minUplift, 0), 3)} m`;
    lines.push(
      `${mw === undefined ? '' : `magnitude Mw ${mw.toFixed(2)}, `}${motion}, complete at ${brief(last, 4)} s`,
    );
  }
  water.waves.forEach((wave, side) => {
    if (!wave) return;
    const highest = wave.values.reduce((a, b) => Math.max(a, b));
    lines.push(`a wave of up to ${brief(highest, 3)} m on the ${SIDES[side]} side`);
  });
  return lines.length > 0 ? lines : ['none: the water stays at rest'];
}

function gaugeLines({ gauges, water }: Plan): string[] {
  const lines = gauges.slice(0, LISTED_GAUGES).map((gauge) => {
    const place = `${gauge.name} at ${showPoint(gauge)}`;
    if (!water) return place;
    const height = valueAt(water.relief, gauge.x, gauge.y) - water.parameters.seaLevel;
    return `${place}: ground ${brief(Math.abs(height), 4)} m ${height < 0 ? 'below' : 'above'} sea level`;
  });
  const more = gauges.length - lines.length;
  return more > 0 ? [...lines, `and ${more} more`] : lines;
}

function maximaLines({ maxima, water }: Plan, { geometry }: Places): string[] {
  const relief = water?.relief ?? [];
  return maxima.map(({ name, cells }) => {
    const dems = demShares(relief, geometry.boxOf(cells)).flatMap((share, k) =>
      share > 0 ? [`${relief[k].name} (${showShare(share)})`] : [],
    );
    return `${name}: ${cells.columns} × ${cells.rows} pixels of level ${cells.level}, on ${dems.join(' and ')}`;
  });
}

function memoryLines({ plan, geometry, layout }: Prepared): string[] {
  const { leastPatches, mostPatches, bytesPerPatch } = estimateMemory(plan, geometry, layout, true);
  const show = (patches: number): string =>
    `${showBytes(patches * bytesPerPatch)} (${brief(patches, 3)} patch${patches > 1 ? 'es' : ''})`;
  const mayOverflow = mostPatches * bytesPerPatch > MEMORY_BYTES;
  return [
    `at least ${show(leastPatches)}`,
    `${show(Math.max(mostPatches, leastPatches))} if all that may be refined is, at one time`,
    ...(mayOverflow ? [`the run stops if it needs more than ${showBytes(MEMORY_BYTES)}`] : []),
  ];
}

export function describePlan(prepared: Prepared): string[] {
  const { plan, geometry } = prepared;
  const { water, levels } = plan;
  const places = new Places(geometry);
  const sections: Record<string, string[]> = {
    Domain: domainLines(plan, places),
    Equations: equationLines(prepared),
    Cells: levelLines(plan, places),
    Regions: levels.regions.map(
      (region) =>
        `${region.outline ? 'a polygon in ' : ''}${showBox(region)}: levels ${region.minLevel} to ${region.maxLevel}, ` +
        `from ${brief(region.from)} to ${brief(Math.max(region.from, Math.min(region.until, plan.end)))} s`,
    ),
    Topography: water ? topographyLines(water, plan) : [],
    Source: water ? sourceLines(water, plan) : [],
    Gauges: gaugeLines(plan),
    Maxima: maximaLines(plan, places),
    Memory: memoryLines(prepared),
  };
  return [
    plan.name,
    ...Object.entries(sections).flatMap(([title, lines]) =>
      lines.length > 0 ? [title, ...lines.map((line) => `  ${line}`)] : [],
    ),
  ];
}
