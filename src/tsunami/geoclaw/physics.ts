/** geoclaw.data, refinement.data and bouss.data, and the parts of GeoClaw that have no counterpart. */
import type { Case } from '../../case/schema.js';
import type { DataFile } from './data-file.js';
import type { Folder } from './folder.js';

type Physics = NonNullable<Case['physics']>;

/** GeoClaw's users switch a limit off by making it huge. */
const UNLIMITED = 1e5;

function manningOf(geo: DataFile, folder: Folder): Physics['manning'] {
  if (!geo.flag('friction_forcing')) return 0;
  const depth = geo.optional('friction_depth') ?? Infinity;
  if (depth < UNLIMITED)
    folder.dropped.push(`friction_depth ${depth}: friction acts at every depth.`);
  const values = geo.row('manning_coefficient').numbers(geo.optional('num_manning') ?? 1);
  if (values.length === 1) return values[0];
  const breaks = geo.row('manning_break').numbers(values.length - 1);
  return values.map((n, k) => ({ below: breaks[k], n }));
}

export function physicsOf(
  geo: DataFile,
  geographic: boolean,
  folder: Folder,
): Physics & { seaLevel: number } {
  const coriolis = geo.flag('coriolis_forcing') ?? false;
  if (coriolis && !geographic) folder.dropped.push('coriolis_forcing on a plane.');
  return {
    scheme: 'classic',
    gravity: geo.number('gravity'),
    earthRadius: geographic ? geo.number('earth_radius') : undefined,
    seaLevel: geo.number('sea_level'),
    manning: manningOf(geo, folder),
    coriolis: coriolis && geographic,
    dryDepth: geo.number('dry_tolerance'),
  };
}

const BOUSSINESQ_MODELS = [undefined, 'madsen-sorensen', 'sgn'];
/** GeoClaw's value is fixed in its source. */
const GEOCLAW_ALPHA = 1.153;

export async function dispersionOf(amr: DataFile, folder: Folder): Promise<Physics> {
  const bouss = await folder.optional('bouss.data');
  const model = bouss.optional('bouss_equations') ?? 0;
  if (model === 0) return {};
  const equations = BOUSSINESQ_MODELS[model];
  if (!equations) bouss.row('bouss_equations').refuse('must be 0, 1 or 2');
  const isOnSomeLevels =
    (bouss.optional('bouss_min_level') ?? 1) > 1 ||
    (bouss.optional('bouss_max_level') ?? Infinity) < amr.number('amr_levels_max');
  if (isOnSomeLevels || bouss.optional('bouss_tstart'))
    folder.dropped.push(
      'bouss_min_level, bouss_max_level, bouss_tstart: dispersion acts on every level, from the start.',
    );
  const alpha = equations === 'sgn' ? GEOCLAW_ALPHA : undefined;
  return { equations, alpha, minDepth: bouss.optional('bouss_min_depth') };
}

export async function criteriaOf(
  amr: DataFile,
  folder: Folder,
): Promise<{ waveHeight: number | false; speed?: number }> {
  if (amr.flag('flag2refine') === false) return { waveHeight: false };
  const data = await folder.required('refinement.data');
  const speeds = (data.find('speed_tolerance')?.numbers() ?? []).filter(
    (speed) => speed > 0 && speed < UNLIMITED,
  );
  const speed = speeds.length > 0 ? Math.min(...speeds) : undefined;
  if (new Set(speeds).size > 1) folder.changed.push(`speed_tolerance is ${speed} on every level.`);
  if ((data.optional('max_level_deep') ?? Infinity) < amr.number('amr_levels_max')) {
    folder.dropped.push('max_level_deep: limit deep water with `refine.maxLevel` and regions.');
  }
  const height = data.number('wave_tolerance');
  if (height <= 0) data.row('wave_tolerance').refuse('must be more than zero');
  return { waveHeight: height < UNLIMITED && height, speed };
}

export async function listUnsupported(
  claw: DataFile,
  amr: DataFile,
  folder: Folder,
): Promise<void> {
  const [surge, friction, layers, adjoint] = await Promise.all(
    ['surge', 'friction', 'multilayer', 'adjoint'].map((name) => folder.optional(`${name}.data`)),
  );
  const code = folder.names.filter((name) => /\.f(90)?$/i.test(name) || name === 'setprob.data');
  // GeoClaw writes multilayer.data for any run. A layer has three equations, and only those count.
  const isLayered =
    (layers.optional('num_layers') ?? 1) > 1 && (claw.optional('num_eqn') ?? Infinity) >= 6;
  const uses: [isUsed: unknown, what: string][] = [
    [surge.flag('wind_forcing') || surge.flag('pressure_forcing'), 'Storm wind and pressure.'],
    [
      friction.flag('variable_friction'),
      'variable_friction: give `physics.manning` as bands or a grid.',
    ],
    [isLayered, 'More than one layer.'],
    [adjoint.flag('use_adjoint'), 'Adjoint flagging: `refine.adjoint` has a like purpose.'],
    [amr.flag('flag_richardson'), 'flag_richardson: `refine.error` has a like purpose.'],
    [claw.optional('order') === 1, 'order 1: the scheme is of second order.'],
    [claw.flag('dt_variable') === false, 'The fixed time step: steps follow `time.cfl`.'],
    [(claw.optional('dt_max') ?? Infinity) < UNLIMITED, 'dt_max: steps follow `time.cfl`.'],
    [claw.flag('restart'), 'restart: the run begins at t0.'],
    [claw.optional('checkpt_style'), 'The checkpoint times: set `checkpoint.every`.'],
    [code.length > 0, `Your own Fortran and its settings: ${code.join(', ')}.`],
  ];
  folder.dropped.push(...uses.filter(([isUsed]) => isUsed).map(([, what]) => what));
}
