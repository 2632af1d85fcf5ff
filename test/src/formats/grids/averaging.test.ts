/** A file that is averaged as it is read gives every cell the mean that the whole file gives it. */
import { expect, test } from 'vitest';
import { CellSets } from '#src/grids/cell-set';
import { prepare } from '#src/run/prepare';
import { largestDifference, rasterFile, readGrid, scratchFile } from '../../../support/grids';
import { forestwave, runCase } from '../../../support/runs';

const rough = (x, y) => -500 + 400 * Math.sin(1234.5 * x + 77 * x * y);
const caseOf = (domain, topography, more = {}) => ({
  domain: { blocks: [1, 1], patch: 8, ...domain },
  time: { end: 1 },
  refine: { maxLevel: 1 },
  topography,
  ...more,
});

const FLAT = { x: [3, 163], y: [-20, 76] };
test.for([
  ['a plane', FLAT, { columns: 150, rows: 150, x0: -0.3, y0: -22, dx: 1.13, dy: 0.7 }],
  ['a plane, finer in x alone', FLAT, { columns: 150, rows: 30, x0: 0, y0: -22, dx: 1.13, dy: 4 }],
  ['a part of a plane', FLAT, { columns: 70, rows: 50, x0: 31.7, y0: 2.2, dx: 1.13, dy: 0.7 }],
  [
    'the sphere',
    { lon: [200, 232], lat: [50, 82] },
    { columns: 99, rows: 99, x0: -161, y0: 49.1, dx: 0.35, dy: 0.35 },
  ],
  [
    'the seam of a world',
    { lon: [149, 213], lat: [0, 16] },
    { columns: 720, rows: 90, x0: -179.75, y0: -1, dx: 0.5, dy: 0.2 },
  ],
  [
    'a projection',
    { lon: [141, 141.1], lat: [38, 38.1] },
    { columns: 140, rows: 140, x0: 499000, y0: 4205000, dx: 100, dy: 100 },
    'EPSG:32654',
  ],
])('on %s', async ([, domain, lattice, crs]) => {
  const file = rasterFile(lattice, rough, { geographic: 'lon' in domain && !crs });
  const { plan, geometry } = await prepare(caseOf(domain, [-100, { file, crs }]), {});
  const [dem, beneath] = plan.data.dems;
  const whole = await readGrid(
    file,
    { crs },
    { window: geometry.domain, geographic: 'lon' in domain },
  );
  expect(dem.grid.values.length).toBeLessThan(whole.values.length / 2);
  for (const level of [0, 1]) {
    const cells = new CellSets(geometry).under({
      level,
      column: 0,
      row: 0,
      columns: 8 << level,
      rows: 8 << level,
    });
    const exact = cells.means([{ grid: whole, box: dem.box }, beneath]);
    // A projection is interpolated along each block that is read, which moves samples by millimetres.
    expect(largestDifference(cells.means([dem, beneath]), exact)).toBeLessThan(crs ? 0.01 : 1e-7);
  }
});

test('a pixel that is mostly missing stays missing', async () => {
  const lattice = { columns: 100, rows: 80, x0: 0, y0: 0, dx: 1, dy: 1 };
  const path = rasterFile(lattice, (x) => (x < 3 || x === 5 ? NaN : 1), { geographic: false });
  const { values } = await readGrid(
    path,
    {},
    { cells: { size: { x: 8, y: 8 }, corner: { x: -0.5, y: -0.5 } } },
  );
  expect([...values.subarray(0, 3)]).toEqual([NaN, 1, 1]);
});

/** A crest of 3 m over the cell from x = 80 to 100, with slopes 10 m wide. */
function dike(step) {
  const height = (x) => Math.max(-5, Math.min(3, 3 - 0.8 * (Math.abs(x - 90) - 10)));
  const row = Array.from({ length: 160 / step + 1 }, (_, i) => height(i * step)).join(' ');
  const count = 160 / step + 1;
  const text = `ncols ${count}\nnrows ${count}\nxllcenter 0\nyllcenter 0\ncellsize ${step}\n${`${row}\n`.repeat(count)}`;
  const gauges = [
    { name: 'crest', x: 85, y: 70 },
    { name: 'toe', x: 58, y: 70 },
  ];
  return caseOf({ x: [0, 160], y: [0, 160] }, scratchFile(text), {
    refine: { maxLevel: 0 },
    gauges,
  });
}

test.for([10, 5, 2.5, 2])('a dike sampled every %d m keeps its crest', async (step) => {
  const { plan, geometry } = await prepare(dike(step), {});
  const cells = new CellSets(geometry).under({ level: 0, column: 3, row: 3, columns: 3, rows: 1 });
  expect(largestDifference(cells.means(plan.data.dems), [-3, 3, -3])).toBeLessThan(1e-12);
});

test('check prints the ground that the run uses', async () => {
  const given = dike(5);
  const { stdout } = await forestwave(['check', scratchFile(JSON.stringify(given), 'case.yaml')]);
  expect(stdout).toMatch(/crest .*ground 3 m above[^]*toe .*ground 4.2 m below/);
  const { gauge } = await runCase(given);
  expect(gauge('toe')[0].depth).toBeCloseTo(4.2, 9);
});
