/** Small SVG figures: a grid of panels, each with lines and points, under one legend. */
import { dotsPath, linePath, pixels, type Point } from './path.js';
import { scaleOf, tickLabel, type Axis } from './scale.js';

export interface Curve {
  /** Curves of one label share a colour and an entry in the legend. */
  label: string;
  x: ArrayLike<number>;
  /** NaN leaves a gap. */
  y: ArrayLike<number>;
  style?: 'line' | 'dashed' | 'points' | 'line-points';
}

export interface Panel {
  title: string;
  x: Axis;
  y: Axis;
  curves: readonly Curve[];
}

export interface Figure {
  title: string;
  panels: readonly Panel[];
  /** Panels in a row; up to 3 by default. */
  columns?: number;
}

/** From Okabe and Ito's palette, which the colour-blind can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000'];
const WIDTH = 900;
const PANEL_HEIGHT = 240;
const MARGIN = { left: 62, right: 16, top: 26, bottom: 42 };
const LINE_HEIGHT = 22;
const LETTER_WIDTH = 7;

type Palette = (label: string) => string;

const escaped = (words: string): string =>
  words.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

const text = (words: string, x: number, y: number, attributes = ''): string =>
  `<text x="${pixels(x)}" y="${pixels(y)}"${attributes && ' '}${attributes}>${escaped(words)}</text>`;

function marks({ style = 'line' }: Curve, colour: string, line: Point[], dots = line): string {
  const path = (data: string, attributes: string): string =>
    `<path d="${data}" fill="none" stroke="${colour}" ${attributes}/>`;
  const dashes = style === 'dashed' ? ' stroke-dasharray="5 3"' : '';
  return [
    style === 'points' ? '' : path(linePath(line), `stroke-width="1.5"${dashes}`),
    style.endsWith('points') ? path(dotsPath(dots), 'stroke-width="4" stroke-linecap="round"') : '',
  ].join('');
}

function drawPanel(panel: Panel, outerWidth: number, colourOf: Palette): string[] {
  const width = outerWidth - MARGIN.left - MARGIN.right;
  const height = PANEL_HEIGHT - MARGIN.top - MARGIN.bottom;
  const [xScale, yScale] = (['x', 'y'] as const).map((axis) =>
    scaleOf(
      panel[axis],
      panel.curves.flatMap((curve) => Array.from(curve[axis])),
    ),
  );
  const across = (x: number): number => width * xScale.share(x);
  const down = (y: number): number => height * (1 - yScale.share(y));
  const size = `width="${pixels(width)}" height="${height}"`;
  const grid = [
    ...xScale.ticks.map((x) => `M${pixels(across(x))} 0v${height}`),
    ...yScale.ticks.map((y) => `M0 ${pixels(down(y))}h${pixels(width)}`),
  ];
  const curves = panel.curves.map((curve) => {
    const points = Array.from(curve.x, (x, k): Point => [across(x), down(curve.y[k])]);
    return marks(curve, colourOf(curve.label), points);
  });
  return [
    `<path d="${grid.join('')}" stroke="#e6e6e6"/>`,
    // An inner <svg> clips the curves to the frame.
    `<svg ${size}>${curves.join('\n')}</svg>`,
    `<rect ${size} fill="none" stroke="#888"/>`,
    text(panel.title, width / 2, -8, 'font-weight="bold"'),
    ...xScale.ticks.map((x) => text(tickLabel(x), across(x), height + 15)),
    ...yScale.ticks.map((y) => text(tickLabel(y), -5, down(y) + 4, 'text-anchor="end"')),
    text(panel.x.label, width / 2, height + 32),
    text(panel.y.label, -height / 2, 14 - MARGIN.left, 'transform="rotate(-90)"'),
  ];
}

function drawLegend(entries: Curve[], colourOf: Palette): { parts: string[]; bottom: number } {
  let [x, y] = [MARGIN.left, 2 * LINE_HEIGHT];
  const parts = entries.map((curve) => {
    const width = 50 + LETTER_WIDTH * curve.label.length;
    if (x > MARGIN.left && x + width > WIDTH) [x, y] = [MARGIN.left, y + LINE_HEIGHT];
    const at = (offset: number): Point => [x + offset, y - 4];
    const sample = marks(curve, colourOf(curve.label), [at(0), at(24)], [at(12)]);
    const label = text(curve.label, x + 30, y, 'text-anchor="start"');
    x += width;
    return sample + label;
  });
  return { parts, bottom: y + 6 };
}

export function drawFigure({
  title,
  panels,
  columns = Math.min(panels.length, 3),
}: Figure): string {
  const curves = panels.flatMap((panel) => panel.curves);
  const indexIn = (list: Curve[], label: string): number =>
    list.findIndex((curve) => curve.label === label);
  const entries = curves.filter(({ label }, k) => indexIn(curves, label) === k);
  const colourOf: Palette = (label) => COLOURS[indexIn(entries, label) % COLOURS.length];
  const legend = drawLegend(entries, colourOf);
  const height = legend.bottom + PANEL_HEIGHT * Math.ceil(panels.length / Math.max(columns, 1));
  const drawn = panels.flatMap((panel, k) => {
    const left = ((k % columns) * WIDTH) / columns + MARGIN.left;
    const top = legend.bottom + Math.floor(k / columns) * PANEL_HEIGHT + MARGIN.top;
    const parts = drawPanel(panel, WIDTH / columns, colourOf);
    return [`<g transform="translate(${pixels(left)} ${top})">`, ...parts, '</g>'];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12" text-anchor="middle">`,
    `<title>${escaped(title)}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(title, MARGIN.left, LINE_HEIGHT, 'font-size="15" font-weight="bold" text-anchor="start"'),
    ...legend.parts,
    ...drawn,
    '</svg>\n',
  ].join('\n');
}
