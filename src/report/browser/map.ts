/** A map of one sheet: colours over shaded relief, with axes, a scale bar and values on hover. */
import type { Sheet } from '../../formats/report.js';
import type { Colour } from './colours.js';
import { borderOf, contourOf, type Segment } from './contours.js';
import { html, svg, type Child } from './dom.js';
import { roundUp, showDegrees, showLength, showNumber, showPlace, ticksBetween } from './format.js';
import { LAND, lightOn, nearestIn, SEA, smoothIn, type Reader } from './shading.js';

const MARGIN = { left: 68, right: 30, top: 8, bottom: 26 };
const MOST_WIDTH = 950;
/** A flume is drawn wider than it is, so as to be at least this many screen pixels across. */
const LEAST_SIDE = 110;
const RADIANS = Math.PI / 180;
/** How strongly relief shows through. Under data it is faint, to keep the legend true. */
const SHADING = { land: 0.26, sea: 0.05, data: 0.06 };

export interface MapOptions {
  label: string;
  /** The planet's; absent on a plane. */
  radius?: number;
  /** Shows each pixel as the square that it is. */
  isPixelated?: boolean;
  mostHeight?: number;
  /** Lines that say what is at a pixel. */
  describe(pixel: number): (string | false | undefined)[];
}

export class MapView {
  readonly element: HTMLElement;
  readonly width: number;
  readonly height: number;
  private readonly read: Reader;
  private readonly context: CanvasRenderingContext2D;
  private readonly image: ImageData;
  private readonly isLand: Uint8Array;
  private readonly light: Float32Array;
  private readonly overlay = svg('g');
  private readonly caption = html('figcaption');
  /** In metres, across the middle. */
  private readonly span: { x: number; y: number };

  constructor(
    readonly sheet: Sheet,
    private readonly options: MapOptions,
  ) {
    const { x, y } = sheet.box;
    const { radius, isPixelated, mostHeight = 640 } = options;
    const perY = radius ? radius * RADIANS : 1;
    const perX = radius ? perY * Math.cos((RADIANS * (y[0] + y[1])) / 2) : 1;
    this.span = { x: perX * (x[1] - x[0]), y: perY * (y[1] - y[0]) };
    const room = Math.min(MOST_WIDTH, Math.max(innerWidth - 190, 320));
    const zoom = Math.min(room / this.span.x, mostHeight / this.span.y);
    this.width = Math.round(Math.max(zoom * this.span.x, 2 * LEAST_SIDE));
    this.height = Math.round(Math.max(zoom * this.span.y, LEAST_SIDE));
    this.read = isPixelated ? nearestIn(sheet) : smoothIn(sheet);
    this.image = new ImageData(this.width, this.height);
    const canvas = html('canvas', { width: this.width, height: this.height });
    this.context = canvas.getContext('2d') as CanvasRenderingContext2D;
    this.isLand = new Uint8Array(this.width * this.height);
    this.light = new Float32Array(this.width * this.height);
    this.shade();
    this.element = html('figure', {}, this.assemble(canvas), this.caption);
  }

  /** Bare ground and sea show where a value is NaN. */
  paint(values: Float32Array, colourOf: (value: number) => Colour): void {
    const { isLand, light, read } = this;
    const { data } = this.image;
    this.eachDot((dot, u, v) => {
      const value = read(values, u, v);
      const isBare = Number.isNaN(value);
      const colour = !isBare ? colourOf(value) : isLand[dot] ? LAND : SEA;
      const gain =
        1 + light[dot] * (!isBare ? SHADING.data : isLand[dot] ? SHADING.land : SHADING.sea);
      data[4 * dot] = gain * (colour >> 16);
      data[4 * dot + 1] = gain * ((colour >> 8) & 255);
      data[4 * dot + 2] = gain * (colour & 255);
      data[4 * dot + 3] = 255;
    });
    this.context.putImageData(this.image, 0, 0);
  }

  explain(...legend: Child[]): void {
    const stretch = this.height / this.span.y / (this.width / this.span.x);
    const [axis, factor] = stretch > 1 ? ['vertical', stretch] : ['horizontal', 1 / stretch];
    const warning =
      factor > 1.05 &&
      html('span', {}, `The ${axis} axis is stretched ${showNumber(factor, 2)} times.`);
    this.caption.replaceChildren(
      ...[...legend, warning].filter((part) => part !== undefined && part !== false),
    );
  }

  /** Adds a drawing, in screen pixels from the map's upper left corner. */
  draw(...shapes: Child[]): SVGElement {
    return this.overlay.appendChild(svg('g', {}, ...shapes));
  }

  placeOf(atX: number, atY: number): [number, number] {
    const { x, y } = this.sheet.box;
    return [
      (this.width * (atX - x[0])) / (x[1] - x[0]),
      (this.height * (y[1] - atY)) / (y[1] - y[0]),
    ];
  }

  placeOfPixel(u: number, v: number): [number, number] {
    return [(this.width * u) / this.sheet.columns, this.height * (1 - v / this.sheet.rows)];
  }

  lines(segments: Segment[], style: string): SVGElement {
    const at = (u: number, v: number): string =>
      this.placeOfPixel(u, v)
        .map((value) => value.toFixed(1))
        .join(' ');
    const d = segments.map(([u0, v0, u1, v1]) => `M${at(u0, v0)}L${at(u1, v1)}`).join('');
    return svg('path', { class: style, d });
  }

  private eachDot(visit: (dot: number, u: number, v: number) => void): void {
    const { width, height } = this;
    const { columns, rows } = this.sheet;
    for (let down = 0, dot = 0; down < height; down++) {
      const v = rows * (1 - (down + 0.5) / height);
      for (let across = 0; across < width; across++)
        visit(dot++, (columns * (across + 0.5)) / width, v);
    }
  }

  private shade(): void {
    const { sheet } = this;
    const { terrain } = sheet;
    if (!terrain) return;
    const [light, smooth] = [lightOn(sheet, terrain), smoothIn(sheet)];
    this.eachDot((dot, u, v) => {
      this.isLand[dot] = Number(this.read(terrain.sea, u, v) < 0.5);
      this.light[dot] = smooth(light, u, v);
    });
    const shore = this.options.isPixelated
      ? borderOf(sheet, terrain.sea)
      : contourOf(sheet, terrain.sea, 0.5);
    this.draw(this.lines(shore, 'shoreline'));
  }

  private assemble(canvas: HTMLCanvasElement): HTMLElement {
    const { width, height } = this;
    const { left, right, top, bottom } = MARGIN;
    const [fullWidth, fullHeight] = [left + width + right, top + height + bottom];
    const percent = (part: number, whole: number): string => `${(100 * part) / whole}%`;
    Object.assign(canvas.style, {
      left: percent(left, fullWidth),
      top: percent(top, fullHeight),
      width: percent(width, fullWidth),
      height: percent(height, fullHeight),
    });
    const drawing = svg(
      'svg',
      {
        viewBox: `${-left} ${-top} ${fullWidth} ${fullHeight}`,
        role: 'img',
        'aria-label': this.options.label,
      },
      svg('svg', { width, height }, this.overlay),
      svg('path', { class: 'frame', d: `M0 0H${width}V${height}H0Z` }),
      ...this.axis('x'),
      ...this.axis('y'),
      this.scaleBar(),
    );
    const frame = html(
      'div',
      { class: 'map', style: `max-width: ${fullWidth}px` },
      canvas,
      drawing,
    );
    this.describeOnHover(frame, canvas);
    return frame;
  }

  private axis(axis: 'x' | 'y'): SVGElement[] {
    const { height, width } = this;
    const ends = this.sheet.box[axis];
    const [unit, size] = Math.max(this.span.x, this.span.y) >= 5000 ? ['km', 1000] : ['m', 1];
    return ticksBetween(...ends, axis === 'x' ? width / 90 : Math.max(height / 60, 3)).flatMap(
      (value) => {
        const text = this.options.radius
          ? showDegrees(axis, value, 6)
          : `${showNumber(value / size, 9)} ${unit}`;
        const [x, y] = this.placeOf(value, value);
        const [d, place] =
          axis === 'x'
            ? [`M${x} ${height}v5`, { x, y: height + 18, 'text-anchor': 'middle' }]
            : [`M0 ${y}h-5`, { x: -8, y: y + 4, 'text-anchor': 'end' }];
        return [svg('path', { class: 'frame', d }), svg('text', place, text)];
      },
    );
  }

  private scaleBar(): SVGElement {
    const { y } = this.sheet.box;
    const metres = roundUp(this.span.x / 10);
    const length = (this.width * metres) / this.span.x;
    const varies = this.options.radius && y[1] - y[0] > 5;
    const text =
      showLength(metres) + (varies ? ` at ${showDegrees('y', (y[0] + y[1]) / 2, 0)}` : '');
    return svg(
      'g',
      { class: 'scale-bar', transform: `translate(14 ${this.height - 14})` },
      svg('rect', {
        x: -7,
        y: -24,
        width: Math.max(length, 7.3 * text.length) + 14,
        height: 31,
        rx: 4,
      }),
      svg('path', { d: `M0 -5V0H${length}V-5` }),
      svg('text', { class: 'label', y: -9 }, text),
    );
  }

  private describeOnHover(frame: HTMLElement, canvas: HTMLElement): void {
    const { box, columns, rows } = this.sheet;
    const tip = frame.appendChild(html('div', { class: 'tip', hidden: '' }));
    const show = ({ clientX, clientY }: PointerEvent): void => {
      const [inner, outer] = [canvas.getBoundingClientRect(), frame.getBoundingClientRect()];
      const [east, north] = [
        (clientX - inner.left) / inner.width,
        (inner.bottom - clientY) / inner.height,
      ];
      tip.hidden = !(east >= 0 && east < 1 && north >= 0 && north < 1);
      if (tip.hidden) return;
      const [x, y] = [
        box.x[0] + east * (box.x[1] - box.x[0]),
        box.y[0] + north * (box.y[1] - box.y[0]),
      ];
      const lines = this.options.describe(
        Math.floor(north * rows) * columns + Math.floor(east * columns),
      );
      tip.textContent = [...lines, showPlace(x, y, Boolean(this.options.radius))]
        .filter(Boolean)
        .join('\n');
      tip.style.left = `${clientX - outer.left + (east > 0.5 ? -14 - tip.offsetWidth : 14)}px`;
      tip.style.top = `${clientY - outer.top + 14}px`;
    };
    frame.addEventListener('pointermove', show);
    frame.addEventListener('pointerdown', show);
    frame.addEventListener('pointerleave', () => (tip.hidden = true));
  }
}
