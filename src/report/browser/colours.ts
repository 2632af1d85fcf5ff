/** Colour scales and their legends. Lightness runs evenly, so they read without colour vision. */
import { html, svg } from './dom.js';
import { roundUp, showNumber, ticksBetween } from './format.js';

/** Viridis and plasma are by Smith and van der Walt (CC0); blue to red is Brewer's RdBu. */
const RAMPS = {
  viridis: '440154 482475 414487 355f8d 2a788e 21918c 22a884 44bf70 7ad151 bddf26 fde725',
  reversedPlasma: 'f0f921 fcce25 fca636 f2844b e16462 cc4778 b12a90 8f0da4 6a00a8 41049d 0d0887',
  blueToRed: '053061 2166ac 4393c3 92c5de d1e5f0 f7f7f7 fddbc7 f4a582 d6604d b2182b 67001f',
};
const SHADES = 255;

/** A colour is 0xRRGGBB. */
export type Colour = number;
const cssOf = (colour: Colour): string => `#${colour.toString(16).padStart(6, '0')}`;

export interface ScaleOptions {
  /** With the unit. */
  title: string;
  ramp: keyof typeof RAMPS;
  low: number;
  high: number;
  isLogarithmic?: boolean;
  /** Whether values pass each end. */
  beyond?: [boolean, boolean];
}

export class Scale {
  private readonly shades: Int32Array;

  constructor(private readonly options: ScaleOptions) {
    const stops = RAMPS[options.ramp].split(' ').map((hex) => parseInt(hex, 16));
    this.shades = Int32Array.from({ length: SHADES }, (_, k) => {
      const at = (k / (SHADES - 1)) * (stops.length - 1);
      const [from, to] = [stops[Math.floor(at)], stops[Math.ceil(at)]];
      return [16, 8, 0].reduce((colour, shift) => {
        const [a, b] = [(from >> shift) & 255, (to >> shift) & 255];
        return colour | (Math.round(a + (at % 1) * (b - a)) << shift);
      }, 0);
    });
  }

  colourOf(value: number): Colour {
    return this.shades[Math.round(this.shareOf(value) * (SHADES - 1))];
  }

  legend(): SVGElement {
    const { title, beyond } = this.options;
    const [left, width] = [30, 380];
    const bar = html('canvas', { width: SHADES, height: 1 });
    const context = bar.getContext('2d') as CanvasRenderingContext2D;
    this.shades.forEach((colour, k) => {
      context.fillStyle = cssOf(colour);
      context.fillRect(k, 0, 1, 1);
    });
    const ticks = this.ticks().flatMap((value) => {
      const share = this.shareOf(value);
      const x = left + width * share;
      const sign = share < 1e-6 && beyond?.[0] ? '≤ ' : share > 1 - 1e-6 && beyond?.[1] ? '≥ ' : '';
      return [
        svg('path', { class: 'frame', d: `M${x} 34v4` }),
        svg('text', { x, y: 51, 'text-anchor': 'middle' }, sign + showNumber(value, 6)),
      ];
    });
    return svg(
      'svg',
      { class: 'legend', viewBox: '0 0 440 56' },
      svg('text', { x: left + width / 2, y: 15, 'text-anchor': 'middle' }, title),
      svg('image', {
        x: left,
        y: 22,
        width,
        height: 12,
        preserveAspectRatio: 'none',
        href: bar.toDataURL(),
      }),
      ...ticks,
    );
  }

  private shareOf(value: number): number {
    const { low, high, isLogarithmic } = this.options;
    if (value <= low || value >= high) return value <= low ? 0 : 1;
    return isLogarithmic
      ? Math.log(value / low) / Math.log(high / low)
      : (value - low) / (high - low);
  }

  private ticks(): number[] {
    const { low, high, isLogarithmic } = this.options;
    if (low === -high) return [low, low / 2, 0, high / 2, high];
    if (!isLogarithmic) return ticksBetween(low, high, 6);
    const ticks = [];
    for (let tick = low; tick < 1.01 * high; tick = roundUp(1.1 * tick)) ticks.push(tick);
    return ticks;
  }
}

/** The value below which a share of the given ones lie, NaN aside. */
export function quantilesOf(values: Float32Array): (share: number) => number {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort();
  return (share) => sorted[Math.round(share * (sorted.length - 1))] ?? 0;
}

/** An end for a scale, a little above the value. */
export const scaleEnd = (value: number): number =>
  value > 0 ? roundUp(value, [1, 1.5, 2, 3, 4, 5, 6, 8, 10]) : 1;

/** From zero if the values come near it, with the few most extreme ones left off the end. */
export function evenScale(title: string, ramp: ScaleOptions['ramp'], values: Float32Array): Scale {
  const quantile = quantilesOf(values);
  const [least, most] = [quantile(0), quantile(0.999) || quantile(1)];
  const isFromZero = least >= -0.01 * most && (least < 0.7 * most || least === most);
  const [low, high] = isFromZero ? [0, scaleEnd(most)] : [least, most > least ? most : 0];
  return new Scale({ title, ramp, low, high, beyond: [false, quantile(1) > high] });
}

/** Logarithmic if an even scale would show the source and nothing else. */
export function heightScale(title: string, values: Float32Array, leastWave: number): Scale {
  const quantile = quantilesOf(values.filter((value) => value > leastWave));
  if (quantile(1) <= 10 * quantile(0.5)) return evenScale(title, 'viridis', values);
  const high = roundUp(quantile(0.998));
  const low = roundUp(Math.min(Math.max(quantile(0.05) / 2, high / 500), high / 10));
  return new Scale({
    title,
    ramp: 'viridis',
    low,
    high,
    isLogarithmic: true,
    beyond: [true, quantile(1) > high],
  });
}

export function swatch(colour: Colour, label: string): HTMLElement {
  const sample = html('span', { class: 'swatch', style: `background: ${cssOf(colour)}` });
  return html('span', {}, sample, label);
}
