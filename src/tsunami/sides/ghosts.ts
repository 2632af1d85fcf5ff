/** Writes the water in the ghost cells beyond the `open` and `wave` sides of a rectangle. */
import { GHOSTS, type Geometry, type Patch } from '../../../amr/index.js';
import { heightToSend } from '../../../solvers/dispersive/incoming-wave.js';
import { seriesAt } from '../../grids/series.js';
import type { IncomingWave, TsunamiData } from '../data.js';
import { BED, STILL } from '../fields.js';
import type { Beyond } from './beyond.js';
import { meetLand, meetSea, type Outside, type SideWater } from './radiation.js';

/** It has scratch memory, so each thread needs its own. */
export class SideGhosts {
  private readonly water: SideWater = { eta: 0, inward: 0, along: 0 };
  private readonly outside: Outside = { level: 0, height: 0, isTotal: false, isGuiding: false };

  /** A dispersive solver is sent a corrected height in water deeper than `dispersiveDepth`. */
  constructor(
    private readonly data: Pick<TsunamiData, 'parameters' | 'waves' | 'beyond'>,
    private readonly geometry: Geometry,
    private readonly dispersiveDepth: number,
  ) {}

  /** The ghosts must hold copies of the last cells inside, and west and east must come first. */
  fill(patch: Patch, side: number, time: number): void {
    const beyond = this.data.beyond[side];
    if (!beyond) return;
    const { words, state, plane, columns: size, stride } = patch;
    const [across, along] = side < 2 ? [1, stride] : [stride, 1];
    const outward = side & 1 ? across : -across;
    const first = (side & 1 ? size : -1) * across;
    const hasWave = this.data.waves[side] !== undefined;
    for (let n = -GHOSTS; n < size + GHOSTS; n++) {
      const cell = first + n * along;
      const at = state + cell;
      if (!hasWave && words[at] === beyond.level && !words[at + plane] && !words[at + 2 * plane])
        continue;
      const row = side < 2 ? n : side & 1 ? size - 1 : 0;
      this.rewrite(patch, side, beyond, cell, row, 0, time);
      for (let layer = 1; layer < GHOSTS; layer++) {
        if (hasWave) this.rewrite(patch, side, beyond, cell + layer * outward, row, layer, time);
        else copyWater(patch, cell, cell + layer * outward);
      }
    }
    if (side < 2) return;
    if (patch.column === 0) this.evenCorner(patch, 0, side, time);
    if (patch.column + size === this.geometry.columns(patch.level))
      this.evenCorner(patch, 1, side, time);
  }

  /** A corner's ghosts have met one side and then the other. Both orders count alike, or x and y would differ. */
  private evenCorner(patch: Patch, side: number, other: number, time: number): void {
    const beyond = this.data.beyond[side];
    if (!beyond) return;
    const { words, state, plane, columns: size, stride } = patch;
    for (let depth = 0; depth < GHOSTS; depth++) {
      const row = other & 1 ? size + depth : -1 - depth;
      for (let layer = 0; layer < GHOSTS; layer++) {
        const cell = row * stride + (side ? size + layer : -1 - layer);
        const at = state + cell;
        const [eta, hu, hv] = [words[at], words[at + plane], words[at + 2 * plane]];
        copyWater(patch, row * stride + (side ? size - 1 : 0), cell);
        this.rewrite(patch, side, beyond, cell, row, layer, time);
        words[at] = 0.5 * (words[at] + eta);
        words[at + plane] = 0.5 * (words[at + plane] + hu);
        words[at + 2 * plane] = 0.5 * (words[at + 2 * plane] + hv);
      }
    }
  }

  private rewrite(
    patch: Patch,
    side: number,
    { level, isGuiding, hasWaterOnLand }: Beyond,
    cell: number,
    row: number,
    layer: number,
    time: number,
  ): void {
    const { words, state, aux, plane } = patch;
    const { water, outside } = this;
    const { parameters, waves } = this.data;
    const bed = words[aux + cell + BED * plane];
    const uplift = words[aux + cell + STILL * plane] - parameters.seaLevel;
    // Land that has sunk is flooded from inside the domain, and a seabed that has risen is land.
    const isSea = level - bed + Math.min(uplift, 0) > parameters.dryDepth;
    if (!isSea && hasWaterOnLand) return;

    const at = state + cell;
    const normal = at + (side < 2 ? plane : 2 * plane);
    const tangent = at + (side < 2 ? 2 * plane : plane);
    const sign = side & 1 ? -1 : 1;
    water.eta = words[at];
    water.inward = sign * words[normal];
    water.along = words[tangent];
    if (isSea) {
      const wave = waves[side];
      outside.level = level;
      outside.isGuiding = isGuiding;
      outside.height = 0;
      outside.isTotal = false;
      if (wave) {
        const distance = (layer + 0.5) * patch.rowMetric(side < 2 ? 'width' : 'height', row);
        this.readWave(wave, time, distance, level - bed);
      }
      meetSea(water, bed, outside, parameters);
    } else meetLand(water, level);
    words[at] = water.eta;
    words[normal] = sign * water.inward;
    words[tangent] = water.along;
  }

  /** The series is for the side itself, which the wave has yet to reach from `distance` metres beyond it. */
  private readWave(wave: IncomingWave, time: number, distance: number, depth: number): void {
    const { gravity } = this.data.parameters;
    const arrival = time + distance / Math.sqrt(gravity * depth);
    this.outside.height =
      depth > this.dispersiveDepth
        ? heightToSend((at) => seriesAt(wave, at), arrival, depth, gravity)
        : seriesAt(wave, arrival);
    // Once the series has ended, the side only lets waves out.
    this.outside.isTotal = wave.isTotal && arrival <= wave.times[wave.times.length - 1];
  }
}

function copyWater({ words, state, plane }: Patch, from: number, to: number): void {
  words[state + to] = words[state + from];
  words[state + to + plane] = words[state + from + plane];
  words[state + to + 2 * plane] = words[state + from + 2 * plane];
}
