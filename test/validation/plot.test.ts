import { expect, test } from 'vitest';
import { drawFigure } from '#src/plot/figure';
import { linePath } from '#src/plot/path';
import { scaleOf, tickLabel } from '#src/plot/scale';

const figureOf = (label, x, y, log = false) =>
  drawFigure({
    title: label,
    panels: [{ title: label, x: { label }, y: { label, log }, curves: [{ label, x, y }] }],
  });

test('all text is escaped', () => {
  const svg = figureOf('<script>&"', [0, 1], [0, 1]);
  expect(svg).not.toContain('<script>');
  expect(svg).toContain('&#60;script&#62;&#38;&#34;');
});

test('ticks are round numbers, on linear and on logarithmic axes', () => {
  expect(scaleOf({ label: '' }, [-0.1, 0.3]).ticks.map(tickLabel).join(' ')).toBe(
    '−0.1 0 0.1 0.2 0.3',
  );
  const scale = scaleOf({ label: '', log: true, range: [1e-4, 1] }, []);
  expect(scale.ticks.map(tickLabel).join(' ')).toBe('1e−4 0.001 0.01 0.1 1');
  expect(scale.share(0.01)).toBeCloseTo(0.5, 12);
});

test('a line keeps its spikes and gaps, and drops the points between', () => {
  const points = Array.from({ length: 101 }, (_, x) => [x, x === 20 ? 9 : x === 50 ? NaN : 0]);
  expect(linePath(points)).toBe('M0 0 19 0 20 9 21 0 49 0M51 0 100 0');
});

test('empty, flat and unplottable data still give a valid figure', () => {
  for (const svg of [
    figureOf('a', [], []),
    figureOf('a', [1, 1], [0, 0]),
    figureOf('a', [1, 2, 3], [0, -1, 5], true),
  ])
    expect(svg).not.toMatch(/NaN|Infinity/);
});
