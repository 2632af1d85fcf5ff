import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { NetCDFReader } from 'netcdfjs';
import { expect, test } from 'vitest';
import { Geometry } from '#amr/geometry/geometry';
import { waterVariables } from '#src/tsunami/variables';
import { resample } from '#src/output/frames/fixed-grid';
import { gaugeNumbers } from '#src/formats/writers/clawpack';
import { scratchFolder } from '../../support/needs';
import { beach, gaugeRows, output, runInto, tracer } from './cases';

const format = ['netcdf', 'vtk', 'geoclaw'];
const sum = (values) => values.reduce((total, value) => total + value, 0);

function readFrames(out) {
  const file = new NetCDFReader(readFileSync(join(out, 'frames/frames.nc')));
  return (name) => file.getDataVariable(name);
}

function readVtu(path) {
  const bytes = readFileSync(path);
  const start = bytes.indexOf('_', bytes.indexOf('<AppendedData')) + 1;
  const tags = bytes
    .toString('utf8', 0, start)
    .matchAll(/type="(\w+)" Name="(\w+)".* offset="(\d+)"/g);
  return Object.fromEntries(
    [...tags].map(([, type, name, offset]) => {
      const at = start + Number(offset);
      const data = Uint8Array.from(bytes.subarray(at + 8, at + 8 + bytes.readUInt32LE(at)));
      return [name, new globalThis[`${type.replace('UI', 'Ui')}Array`](data.buffer)];
    }),
  );
}

/** Each patch's header, and its rows of numbers. */
function readFort(path) {
  const patches = [];
  for (const line of readFileSync(path, 'utf8').split('\n')) {
    const words = line.trim().split(/\s+/);
    if (words[1] === 'grid_number') patches.push({ cells: [] });
    if (/^[a-z]/i.test(words[1] ?? '')) patches.at(-1)[words[1]] = Number(words[0]);
    else if (words[0]) patches.at(-1).cells.push(words.map(Number));
  }
  return patches;
}

test('every format holds the water that the run had', async () => {
  const out = scratchFolder();
  await runInto(out, beach({ frames: { every: 60, format } }));
  const variable = readFrames(out);
  expect(variable('time')).toEqual([0, 60, 120, 150]);
  const pixelArea = (2000 * 1000) / variable('depth')[0].length;
  const volumes = variable('depth').map((depths) => pixelArea * sum(depths));
  for (const volume of volumes) expect(volume / volumes[0]).toBeCloseTo(1, 2);
  const [eta, depth, bed] = ['eta', 'depth', 'bed'].map((name) => variable(name)[2]);
  expect(eta.map(Number.isNaN)).toEqual(depth.map((h) => h === 0));
  expect(Math.max(...eta.map((value, k) => Math.abs(value - depth[k] - bed[k]) || 0))).toBeLessThan(
    1e-5,
  );

  const index = readFileSync(join(out, 'frames/mesh.pvd'), 'utf8');
  expect(index).toMatch(/timestep="150" file="mesh_0003.vtu"\/>\n<\/Collection>\n<\/VTKFile>\n$/);
  const mesh = readVtu(join(out, 'frames/mesh_0001.vtu'));
  const areas = Array.from(mesh.offsets, (end) => {
    const [southWest, northEast] = [4, 2].map((back) => 3 * mesh.connectivity[end - back]);
    const side = (axis) => mesh.points[northEast + axis] - mesh.points[southWest + axis];
    return side(0) * side(1);
  });
  expect(new Set(mesh.level).size).toBeGreaterThan(1);
  expect(sum(areas)).toBeCloseTo(2e6, 3);
  expect(sum(areas.map((area, k) => area * mesh.depth[k])) / volumes[1]).toBeCloseTo(1, 6);

  const roots = readFort(join(out, 'frames/fort.q0001')).filter((patch) => patch.AMR_level === 1);
  expect(roots.map(({ xlow }) => xlow)).toEqual([0, 1000]);
  const rootVolume = sum(roots.flatMap(({ cells, dx, dy }) => cells.map(([h]) => h * dx * dy)));
  expect(rootVolume / volumes[1]).toBeCloseTo(1, 1);
});

test('coarse pixels of a sea at rest show sea level, whatever land they share', async () => {
  const out = scratchFolder();
  const refine = { maxLevel: 3, regions: [{ x: [1400, 1600], y: [0, 400], minLevel: 3 }] };
  const frames = { every: 1, level: 0, x: [1000, 2000], y: [0, 1000] };
  await runInto(out, beach({ initial: {}, time: { end: 1 }, refine, frames }));
  const variable = readFrames(out);
  expect(variable('x')[0]).toBe(1062.5);
  expect(new Set(variable('eta')[1])).toEqual(new Set([0, NaN]));
});

test('a pixel that holds several patches takes the mean of their wet cells', () => {
  const geometry = new Geometry({ x: [0, 2], y: [0, 2], blocks: [1, 1], patch: 2, boundaries: [] });
  const names = ['eta', 'hu', 'hv', 'bed'];
  const cells = [
    [1, 2, 0, -1],
    [2, 4, 0, -2],
    [3, 6, 0, -3],
    [50, 0, 0, 50],
  ];
  const snapshot = {
    size: 2,
    names,
    patches: Float64Array.of(2, 0, 0, 2, 2, 0, 2, 0, 2, 2, 2, 2),
    values: Float64Array.from(cells.flat().flatMap((value) => Array(4).fill(value))),
  };
  const pixel = { level: 0, column: 0, row: 0, columns: 1, rows: 1 };
  const variables = waterVariables({ dryDepth: 0.001 }, {}, { fields: names.slice(0, 3) });
  const planes = resample(snapshot, variables, pixel, geometry);
  expect(planes.map(([value]) => value)).toEqual([2, 4, 1, 0, -2]);
});

test('without water, frames hold the fields, and coarse levels conserve them', async () => {
  const out = scratchFolder();
  const given = tracer({ frames: { every: 0.5, format, level: 1 }, output: { geoclaw: true } });
  const { volume } = await runInto(out, given);
  expect(sum(readFrames(out)('q')[1]) / 16 ** 2).toBeCloseTo(volume.final, 7);
  const [root] = readFort(join(out, 'frames/fort.q0001'));
  expect(sum(root.cells.flat()) / 8 ** 2).toBeCloseTo(volume.final, 12);
  const [time, q, level] = gaugeRows(out, 'middle').at(-1);
  expect(readFileSync(join(out, 'frames/gauge00001.txt'), 'utf8')).toContain(
    `\n${level + 1} ${time} ${q}\n`,
  );
});

test("a run clears the last run's files, and refuses to overwrite any of a user's", async () => {
  const out = scratchFolder();
  const given = beach({
    time: { end: 1 },
    frames: { every: 1, format },
    output: { geoclaw: true },
  });
  await runInto(out, given);
  const written = readdirSync(out, { recursive: true }).filter((file) => /^[^.].*\./.test(file));
  expect(written).toContain('frames/fgmax0001.txt');
  await runInto(out, beach({ time: { end: 1 } }));
  expect(readdirSync(join(out, 'frames'))).toEqual([]);

  const kinds = written.filter((file) => /report|geojson|\.pvd|fort.t0001|fgmax0|00007/.test(file));
  expect(kinds).toHaveLength(7);
  for (const file of kinds) {
    const other = scratchFolder();
    mkdirSync(dirname(join(other, file)), { recursive: true });
    writeFileSync(join(other, file), 'mine');
    await expect(runInto(other, given)).rejects.toThrow(`${file}: is in the way`);
    expect(existsSync(join(other, 'gauges'))).toBe(false);
  }
});

test('gauges keep their numbers, and names take those that are left', () => {
  expect(gaugeNumbers(['pier', '1', '32412', '001', 'bay'])).toEqual([2, 1, 32412, 3, 4]);
});

const READ_WITH_CLAWPACK = `
import json, os, sys
folder = sys.argv[1]
os.chdir(folder)  # PyClaw leaves a log where it is imported.
from clawpack.pyclaw import Solution, gauges
from clawpack.geoclaw.fgmax_tools import FGmaxGrid
frame = Solution(1, path=folder, file_format='ascii')
sea, land = (gauges.GaugeSolution(number, folder) for number in (1, 7))
grid = FGmaxGrid()
grid.read_fgmax_grids_data(1, folder + '/fgmax_grids.data')
grid.read_output(outdir=folder)
print(json.dumps(dict(
    time=frame.t, levels=sorted({int(state.patch.level) for state in frame.states}),
    maxEta=sea.q[3].max(), location=sea.location, landDepth=land.q[0].max(),
    runup=(grid.B + grid.h)[(grid.B > 0.1) & (grid.h > 0)].max(), corner=[grid.x[-1], grid.y[-1]])))
`;

// FORESTWAVE_CLAWPACK is the folder that holds the Python package clawpack.
const clawpack = process.env.FORESTWAVE_CLAWPACK;
test.skipIf(!clawpack)("Clawpack's readers load the frames, gauges and fgmax grids", async () => {
  const out = scratchFolder();
  const summary = await runInto(
    out,
    beach({ frames: { every: 60, format }, output: { geoclaw: true } }),
  );
  const printed = output('python3', ['-c', READ_WITH_CLAWPACK, join(out, 'frames')], {
    PYTHONPATH: clawpack,
  });
  expect(JSON.parse(printed.trim().split('\n').at(-1))).toEqual({
    time: 60,
    levels: [1, 2, 3, 4],
    maxEta: summary.gauges.offshore.maxEta,
    location: [1200, 400],
    landDepth: 0,
    runup: expect.closeTo(summary.maxima.town.maxRunup, 4),
    corner: [1992.1875, 992.1875],
  });
});
