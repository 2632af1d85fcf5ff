/** Turns a folder of GeoClaw's *.data files (Clawpack 5) into a case. */
import { basename, resolve } from 'node:path';
import { SIDES } from '../../../amr/index.js';
import type { Case } from '../../case/schema.js';
import type { DataFile } from './data-file.js';
import { Folder } from './folder.js';
import { inputsOf } from './inputs.js';
import { maximaOf } from './maxima.js';
import { chooseMesh, geoclawCells, rectangleFor, type Frame, type Pair } from './mesh.js';
import { criteriaOf, dispersionOf, listUnsupported, physicsOf } from './physics.js';
import { framesOf, gaugesOf, outputTimesOf } from './records.js';
import { readRegions, refinementOf } from './regions.js';

export interface Imported extends Pick<Folder, 'missing' | 'dropped' | 'changed'> {
  /** It lacks an end if GeoClaw's run is a number of steps. */
  case: Omit<Case, 'time'> & { time: Partial<Case['time']> };
  /** How GeoClaw's levels became ours, a line for each. */
  levels: string[];
}

const BOUNDARY_CODES = [undefined, 'open', 'periodic', 'wall'] as const;

function boundaryOf(claw: DataFile, folder: Folder): Exclude<Case['domain'], string>['boundary'] {
  const [[west, south], [east, north]] = ['bc_lower', 'bc_upper'].map((name) =>
    claw.row(name).wholeNumbers(0, 2),
  );
  const sides = [west, east, south, north].map((code, k) => {
    const known = BOUNDARY_CODES[code];
    if (!known)
      folder.dropped.push(
        `Boundary condition ${code} on the ${SIDES[k]} side, which is now open. {wave: FILE} sends a wave in.`,
      );
    return known ?? 'open';
  });
  return new Set(sides).size === 1
    ? sides[0]
    : Object.fromEntries(SIDES.map((side, k) => [side, sides[k]]));
}

function domainOf(claw: DataFile): Frame['domain'] {
  if (claw.number('num_dim') !== 2)
    claw.row('num_dim').refuse('only runs in two dimensions can be imported');
  const [lower, upper] = ['lower', 'upper'].map((name) => claw.row(name).numbers(2));
  if (upper.some((value, axis) => value <= lower[axis]))
    claw.row('upper').refuse('must be above lower');
  return { x: [lower[0], upper[0]], y: [lower[1], upper[1]] };
}

function levelTable(cells: Pair[], { blocks, patch, levels }: Frame): string[] {
  return levels.map((level, k) => {
    const ours = blocks.map((count) => count * patch * 2 ** level);
    return `GeoClaw's level ${k + 1} (${cells[k].join(' × ')} cells) is level ${level} (${ours.join(' × ')})`;
  });
}

/** The case's paths are relative to `caseFolder`. */
export async function importGeoclaw(path: string, caseFolder: string): Promise<Imported> {
  const folder = new Folder(path, caseFolder);
  const claw = await folder.required('claw.data');
  const domain = domainOf(claw);
  const amr = await folder.required('amr.data');
  const geo = await folder.required('geoclaw.data');
  const cells = geoclawCells(claw, amr);
  const mesh =
    chooseMesh(cells) ?? amr.row('amr_levels_max').refuse('gives finer cells than a case can have');
  const start = claw.number('t0');
  if (start !== 0) folder.changed.push(`All times count from t0, which was ${start} s.`);
  const { end, every } = outputTimesOf(claw, start, folder);
  const geographic = geo.number('coordinate_system') === 2;
  const frame: Frame = { ...mesh, domain, geographic, start, end };

  const physics = { ...(await dispersionOf(amr, folder)), ...physicsOf(geo, geographic, folder) };
  const regions = await readRegions(folder);
  const inputs = await inputsOf(folder, frame, physics.seaLevel, regions);
  const refinement = refinementOf(regions, frame, folder);
  const { maxima, arrivalHeight } = await maximaOf(folder, frame, refinement);
  const imported: Imported['case'] = {
    name: basename(resolve(path).replace(/[/\\]_output$/, '')) || undefined,
    domain: {
      ...rectangleFor(frame, domain),
      blocks: mesh.blocks,
      patch: mesh.patch,
      boundary: boundaryOf(claw, folder),
    },
    time: { end: end < Infinity ? end : undefined, cfl: Math.min(claw.number('cfl_desired'), 1) },
    physics: { ...physics, arrivalHeight },
    ...inputs,
    refine: { ...(await criteriaOf(amr, folder)), ...refinement.keys },
    gauges: await gaugesOf(folder, frame),
    maxima,
    frames: await framesOf(folder, frame, refinement, every),
    output: { geoclaw: true },
  };
  await listUnsupported(claw, amr, folder);
  const { missing, dropped, changed } = folder;
  return { case: imported, levels: levelTable(cells, frame), missing, dropped, changed };
}
