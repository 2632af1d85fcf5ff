/** Where waves start, and the waveform that each start sends in a direction. */
import { rangeOf, SIDES, type Boundary, type Box } from '../../../amr/index.js';
import { type Places } from '../../case/places.js';
import { extentOf, sampleGrid, type Position, type Series } from '../../grids/grid.js';
import { valueAt } from '../../grids/layered.js';
import { seriesAt } from '../../grids/series.js';
import type { TsunamiInputs } from '../data.js';
import { shapeOf, type Disturbance } from '../resolution.js';
import type { Route } from './route.js';
import { SAMPLES, Waveform, type Response } from './waveform.js';

const POINTS_ON_CIRCLE = 96;
/** A source is summed over this many times the width of its notable area. */
const WIDENING = 1.6;
/** Room in time for water that is shallower at the source than on the way. */
const SLOWING = 1.3;
/** Beyond its grid, it fades within its width over this. */
const FADING = 4;
/** A series is followed for this many periods round its highest value. */
const PERIODS = 12;

export interface Emitter {
  /** As in "the wave of …". */
  name: string;
  time: number;
  height: number;
  /** Where its wave to a place sets out. */
  startFor(place: Position): Position;
  /** None for a place within the source. */
  waveform(route: Route): Waveform | undefined;
}

const heightOf = (values: ArrayLike<number>): number => Math.max(...rangeOf(values).map(Math.abs));

/** One axis of a source. A wall that it touches is a mirror, so the source goes on beyond it. */
class SourceAxis {
  /** Whether it fills the domain's width. */
  readonly spans: boolean;
  readonly middle: number;
  readonly width: number;
  private readonly mirror?: number;

  constructor(
    [low, high]: Box['x'],
    private readonly extent: Box['x'],
    private readonly domain: Box['x'],
    sides: readonly Boundary[],
  ) {
    const touches = [low <= domain[0], high >= domain[1]];
    this.spans = touches[0] && touches[1];
    this.mirror = this.spans ? undefined : domain.find((_, k) => touches[k] && sides[k] === 'wall');
    this.middle = this.mirror ?? (low + high) / 2;
    this.width = 2 * Math.max(high - this.middle, this.middle - low);
  }

  folded(at: number): number {
    const { mirror, domain } = this;
    return mirror === undefined
      ? at
      : mirror + (mirror === domain[0] ? 1 : -1) * Math.abs(at - mirror);
  }

  /** Beyond a grid its edge's values die away, since a step there would pass for a short wave. */
  fading(at: number): number {
    const beyond = Math.max(this.extent[0] - at, at - this.extent[1]);
    return beyond <= 0 || this.spans ? 1 : Math.exp(-(((FADING * beyond) / this.width) ** 2));
  }
}

/**
 * By Poisson's formula, a linear wave at some distance is the half derivative in time of the source's
 * sums along circles round the place. A source as wide as the domain sends its own profile instead.
 */
export function sourceEmitter(
  { name, time, duration, grid }: Disturbance,
  { dems, parameters: { gravity, seaLevel } }: TsunamiInputs,
  places: Places,
): Emitter[] {
  const { domain } = places.geometry;
  const within = (at: number, [low, high]: Box['x']): number => Math.min(Math.max(at, low), high);
  const depthAt = (x: number, y: number): number =>
    seaLevel - valueAt(dems, within(x, domain.x), within(y, domain.y));
  const { area } = shapeOf(grid, places.geometry);
  if (!area) return [];
  const [alongX, alongY] = (['x', 'y'] as const).map(
    (axis, k) =>
      new SourceAxis(
        area[axis],
        extentOf(grid)[axis],
        domain[axis],
        domain.boundaries.slice(2 * k),
      ),
  );
  // Water that is displaced everywhere sloshes, and sends nothing from one place to another.
  if (alongX.spans && alongY.spans) return [];
  const isPlane = alongX.spans || alongY.spans;
  const scale = places.scaleAt(alongY.middle);
  const [width, length] = [alongX.width * scale.x, alongY.width * scale.y];
  const shapingOver =
    (depth: number): Response =>
    (frequency) => {
      // A motion that takes time makes no waves of a shorter period, and none is shorter than the
      // water is deep (Kajiura's filter).
      const made =
        Math.exp(-((frequency * duration) ** 2) / 24) /
        Math.cosh(frequency * Math.sqrt(depth / gravity));
      return isPlane
        ? { gain: made, lag: 0 }
        : { gain: made * Math.sqrt(frequency), lag: -Math.PI / 4 };
    };

  function waveform({ heading: { x: east, y: north }, legs, depth }: Route): Waveform | undefined {
    const distance = legs.reduce((sum, leg) => sum + leg.length, 0);
    const reach = (Math.abs(east) * width + Math.abs(north) * length) / 2;
    if (distance <= reach) return undefined;
    const aside = (WIDENING * (Math.abs(north) * width + Math.abs(east) * length)) / 2;
    const count = isPlane ? 1 : POINTS_ON_CIRCLE;
    const angles = Array.from(
      { length: count },
      (_, k) => ((2 * k + 1) / count - 1) * Math.atan2(aside, distance - reach),
    );
    const towards = angles.map((angle) => ({
      x: east * Math.cos(angle) - north * Math.sin(angle),
      y: north * Math.cos(angle) + east * Math.sin(angle),
    }));
    const step = (2 * WIDENING * SLOWING * reach) / SAMPLES;
    const sums = new Array<number>(SAMPLES).fill(0);
    for (const ray of towards) {
      let radius = Math.max(distance - WIDENING * reach, 0);
      for (let k = 0; k < SAMPLES; k++) {
        const x = alongX.folded(alongX.middle + (distance * east - radius * ray.x) / scale.x);
        const y = alongY.folded(alongY.middle + (distance * north - radius * ray.y) / scale.y);
        const speed = Math.sqrt(Math.max(depthAt(x, y), 0) / depth);
        // Green's law, by which a wave from shallow water becomes lower as it becomes longer.
        const height =
          sampleGrid(grid, x, y) * alongX.fading(x) * alongY.fading(y) * Math.sqrt(speed);
        sums[k] += isPlane ? height : height * Math.sqrt(radius);
        radius += step * speed;
      }
    }
    return new Waveform(sums, step / Math.sqrt(gravity * depth), shapingOver(depth));
  }

  return [
    {
      name: name.replace(/^The/, 'the'),
      time,
      height: heightOf(grid.values),
      startFor: ({ x, y }) => ({
        x: alongX.spans ? x : alongX.middle,
        y: alongY.spans ? y : alongY.middle,
      }),
      waveform,
    },
  ];
}

export function sideEmitter(series: Series, side: number, domain: Box): Emitter[] {
  const { times, values } = series;
  const height = heightOf(values);
  let [energy, slopes] = [0, 0];
  for (let k = 1; k < times.length; k++) {
    const step = times[k] - times[k - 1];
    energy += values[k] ** 2 * step;
    slopes += (values[k] - values[k - 1]) ** 2 / step;
  }
  if (!(slopes > 0 && energy > 0)) return [];
  const time = times[values.findIndex((value) => Math.abs(value) > 0.5 * height)];
  const middle = times[values.findIndex((value) => Math.abs(value) === height)];
  const step = (PERIODS * 2 * Math.PI * Math.sqrt(energy / slopes)) / SAMPLES;
  const samples = Array.from({ length: SAMPLES }, (_, k) =>
    seriesAt(
      series,
      Math.min(Math.max(middle + (k - SAMPLES / 2) * step, times[0]), times[times.length - 1]),
    ),
  );
  const waveform = new Waveform(samples, step);
  return [
    {
      name: `the ${SIDES[side]} side`,
      time: Math.max(time, 0),
      height,
      startFor: ({ x, y }) => (side < 2 ? { x: domain.x[side], y } : { x, y: domain.y[side - 2] }),
      waveform: () => waveform,
    },
  ];
}
