/** Turns a case's faults and deformation files into displacements of the seabed. */
import type { z } from 'zod';
import type { subfault } from '../../case/file-schemas.js';
import type { Inputs } from '../../case/inputs.js';
import { centreOf, coordinatesOf, type Coordinates } from '../../case/places.js';
import type { CheckedCase } from '../../case/schema.js';
import { InputError } from '../../errors.js';
import {
  momentMagnitude,
  type Point,
  type Reference,
  type Subfault,
} from '../../formats/faults/subfault.js';
import { extentOf, type Deformation } from '../../grids/grid.js';
import { runSteps } from '../../steps.js';
import { missingTimes } from './rupture.js';

type SourceSpec = CheckedCase['source'][number];
type FaultSpec = Extract<SourceSpec, { fault: unknown }>;

/** The convention of the USGS and of GeoClaw's examples. */
const USUAL_REFERENCE: Reference = 'top-center';
/** Slip over size. Earthquakes stay below this, and sizes in kilometres taken for metres do not. */
const MOST_STRAIN = 0.01;
const IMPLAUSIBLE_DEPTH = 100;

function inlineSubfault(
  given: z.output<typeof subfault>,
  reference: Reference | undefined,
  geographic: boolean,
  key: string,
): Subfault {
  const point = (at: Coordinates<number> & { depth: number }, where: string): Point => {
    const [x, y] = coordinatesOf(at, geographic, where);
    return { x, y, depth: at.depth };
  };
  if (!('vertices' in given)) {
    return {
      ...given,
      ...point(given, key),
      reference: given.reference ?? reference ?? USUAL_REFERENCE,
    };
  }
  const [a, b, c] = given.vertices.map((vertex, k) => point(vertex, `${key}.vertices[${k}]`));
  return { ...given, vertices: [a, b, c] };
}

/** Papers give a fault in kilometres, and a bare number is metres. */
function checkKilometres(
  fault: z.output<typeof subfault>[],
  { warnings }: Inputs,
  key: string,
): void {
  const remedy = 'Bare numbers are metres. Write length, width and depth as in 100km.';
  fault.forEach((given, k) => {
    if (
      'length' in given &&
      Math.abs(given.slip) > MOST_STRAIN * Math.min(given.length, given.width)
    ) {
      throw new InputError('slips too far for its size', { key: `${key}[${k}]` }, remedy);
    }
  });
  const depths = fault
    .flatMap((given) => ('depth' in given ? [given] : given.vertices))
    .map(({ depth }) => depth);
  const deepest = depths.reduce((a, b) => Math.max(a, b));
  if (deepest > 1 && deepest < IMPLAUSIBLE_DEPTH)
    warnings.push(`${key} is only ${deepest} m deep. ${remedy}`);
}

async function subfaultsOf(
  { fault, reference }: FaultSpec,
  inputs: Inputs,
  key: string,
): Promise<Subfault[]> {
  if (Array.isArray(fault)) {
    if (!reference && fault.some((given) => !('vertices' in given) && !given.reference)) {
      inputs.warnings.push(
        `${key} gives no \`reference\`, so positions are taken as ${USUAL_REFERENCE}.`,
      );
    }
    if (inputs.places.geographic) checkKilometres(fault, inputs, `${key}.fault`);
    return fault.map((given, k) =>
      inlineSubfault(given, reference, inputs.places.geographic, `${key}.fault[${k}]`),
    );
  }
  const { file, ...options } = typeof fault === 'string' ? { file: fault } : fault;
  const { readFault } = await import('../../formats/faults/read.js');
  const read = await readFault(inputs.path(file, `${key}.fault`), { reference, ...options });
  if (read.geographic !== inputs.places.geographic) {
    const [own, other] = read.geographic ? ['degrees', 'metres'] : ['metres', 'degrees'];
    throw new InputError(`${file} is in ${own}, but the domain is in ${other}`, { key });
  }
  inputs.warnings.push(...read.warnings);
  return read.subfaults;
}

async function deform(
  spec: FaultSpec,
  subfaults: Subfault[],
  inputs: Inputs,
  key: string,
): Promise<Deformation> {
  const { places } = inputs;
  const { domain } = places.geometry;
  const spacing =
    spec.spacing && places.extents(spec.spacing, centreOf(domain).y, `${key}.spacing`);
  const untimed = spec.rupture === 'kinematic' && missingTimes(subfaults);
  if (untimed) inputs.warnings.push(`${key}.fault ${untimed}.`);
  const { deformInSteps } = await import('./deform.js');
  try {
    const steps = deformInSteps(subfaults, {
      geographic: places.geographic,
      earthRadius: domain.radius,
      rupture: spec.rupture,
      spacing: spacing && [spacing.x, spacing.y],
    });
    return await runSteps(steps, inputs.stepOptions);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problem, { key: `${key}.${error.origin.key}` }, error.remedy);
  }
}

export async function planSources(
  specs: SourceSpec[],
  inputs: Inputs,
): Promise<{ sources: Deformation[]; magnitude?: number }> {
  const { places } = inputs;
  const sources: Deformation[] = [];
  const faults: Subfault[][] = [];
  for (const [index, spec] of specs.entries()) {
    const key = specs.length > 1 ? `source[${index}]` : 'source';
    let deformation: Deformation;
    if ('fault' in spec) {
      faults.push(await subfaultsOf(spec, inputs, key));
      deformation = await deform(spec, faults[faults.length - 1], inputs, key);
    } else {
      const { file, ...options } =
        typeof spec.deformation === 'string' ? { file: spec.deformation } : spec.deformation;
      const { readDeformation } = await import('../../formats/deformation/read.js');
      const read = await readDeformation(inputs.path(file, `${key}.deformation`), {
        ...options,
        geographic: places.geographic,
      });
      inputs.warnings.push(...read.warnings);
      deformation = read;
    }
    const extent = extentOf(deformation);
    for (const { x } of places.boxes(extent, key)) sources.push({ ...deformation, x0: x[0] });
  }
  const ground = { geographic: places.geographic, earthRadius: places.geometry.domain.radius };
  const isKnown = faults.length > 0 && faults.length === specs.length;
  return { sources, magnitude: isKnown ? momentMagnitude(faults.flat(), ground) : undefined };
}
