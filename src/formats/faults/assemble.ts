// From a layout and the user's options to checked subfaults.
import { RADIANS } from '../../../amr/index.js';
import { checkSubfault, checkSubfaultCount } from './check.js';
import {
  areaOf,
  type Ground,
  type Point,
  type Rectangle,
  type Reference,
  type Subfault,
} from './subfault.js';
import { readEntries } from './entries.js';
import type { FaultOptions, Layout } from './layout.js';
import { settleRigidity } from './moment.js';
import type { Quantity, Values } from './quantities.js';

export interface Fault {
  format: Layout['format'];
  subfaults: Subfault[];
  /** False if the file gives x and y on a plane. */
  geographic: boolean;
  warnings: string[];
}

function slipOf({ slip, rake, strikeSlip, dipSlip }: Values): Values {
  if (strikeSlip === undefined || dipSlip === undefined) return { slip, rake };
  return {
    slip: slip ?? Math.hypot(strikeSlip, dipSlip),
    rake: rake ?? Math.atan2(dipSlip, strikeSlip) / RADIANS,
  };
}

/** `given` holds all that `requireComplete` asks for. */
function toSubfault(given: Values, reference: Reference, ground: Ground): Subfault {
  const values = { ...given, ...slipOf(given) } as Required<Values>;
  const point = (vertex: string): Point => ({
    x: values[`${ground.geographic ? 'lon' : 'x'}${vertex}` as Quantity],
    y: values[`${ground.geographic ? 'lat' : 'y'}${vertex}` as Quantity],
    depth: values[`depth${vertex}` as Quantity],
  });
  const { strike, dip, rake, length, width, slip } = values;
  const subfault: Subfault =
    given.depth1 === undefined
      ? { ...point(''), strike, dip, rake, length, width, slip, reference }
      : { vertices: [point('1'), point('2'), point('3')], strike, rake, slip };
  for (const key of ['rigidity', 'ruptureTime', 'riseTime', 'accelerationTime'] as const) {
    if (given[key] !== undefined) subfault[key] = given[key];
  }
  if (given.decelerationTime !== undefined) {
    subfault.riseTime ??= (given.accelerationTime ?? 0) + given.decelerationTime;
  }
  return subfault;
}

export function assembleFault(file: string, layout: Layout, options: FaultOptions): Fault {
  const warnings = new Set(layout.warnings);
  const { groups, geographic } = readEntries(file, layout, options, warnings);
  const ground = { geographic };
  const segments = groups.map((entries) =>
    entries.map(({ values, reference = layout.reference }) =>
      toSubfault(values, (options.reference ?? reference) as Reference, ground),
    ),
  );
  const [entries, subfaults] = [groups.flat(), segments.flat()];
  checkSubfaultCount(subfaults.length, { file, key: options.slips && 'slips' });
  for (const warning of layout.reconcile?.(segments as Rectangle[][]) ?? []) warnings.add(warning);
  subfaults.forEach((subfault, k) => {
    const { moment, rigidity } = entries[k].values as Required<Values>;
    subfault.slip ??= moment / areaOf(subfault, ground) / rigidity;
    checkSubfault(subfault, ground, entries[k].origin);
  });
  const moments = entries.map(({ values }) => values.moment);
  const doubts = settleRigidity(subfaults, moments, layout, ground, options.rigidity !== undefined);
  for (const warning of doubts) warnings.add(warning);
  const named = [...warnings].map((warning) => `${file}: ${warning}`);
  return { format: layout.format, subfaults, geographic, warnings: named };
}
