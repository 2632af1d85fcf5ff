import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { caseText } from '#src/tsunami/geoclaw/case-text';
import { importGeoclaw } from '#src/tsunami/geoclaw/import';
import { chooseMesh } from '#src/tsunami/geoclaw/mesh';
import { prepare } from '#src/run/prepare';
import { run } from '#src/run/run';
import { demFile, forestwave } from '../../support/cases';
import { expectRefusal } from '../../support/grids';
import { needShared, scratchFolder } from '../../support/needs';

const named = (values) =>
  Object.entries(values)
    .map(([name, value]) => `${value}   =: ${name}\n`)
    .join('');
const labelled = (values) => named(values).replaceAll('=:', '#');

const CLAW = {
  num_dim: 2,
  lower: '-120.0 -60.0',
  upper: '-60.0 0.0',
  num_cells: '64 64',
  t0: '0.0',
  output_style: 1,
  num_output_times: 4,
  tfinal: '1.44D+04',
  cfl_desired: 0.9,
  bc_lower: '1 1',
  bc_upper: '1 1',
};
const AMR = {
  amr_levels_max: 3,
  refinement_ratios_x: '4 2',
  refinement_ratios_y: '4 2',
  flag2refine: 'T',
};
const GEO = {
  gravity: 9.81,
  earth_radius: 6367500,
  coordinate_system: 2,
  sea_level: 0,
  coriolis_forcing: 'F',
  friction_forcing: 'T',
  manning_coefficient: 0.025,
  dry_tolerance: 0.001,
};

function geoclawFolder(files = {}) {
  const folder = join(scratchFolder(), 'a/b/my run');
  const all = {
    'claw.data': `# DO NOT EDIT\n\n${named(CLAW)}`,
    'amr.data': named(AMR),
    'geoclaw.data': named(GEO),
    'refinement.data': named({ wave_tolerance: 0.01, speed_tolerance: 'None' }),
    'topo.data': `1 =: ntopofiles\n\n'/home/else/my #1/topo/sea.asc'\n  3  # topo_type\n`,
    '../topo/sea.asc': readFileSync(demFile([-120, -60], [-60, 0], 30, () => -4000)),
    'gauges.data': '1 =: ngauges\n32412 -8.6392e+01 -1.7975e+01 0.0 1.0e+10\n',
    ...files,
  };
  for (const [name, content] of Object.entries(all)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** The import, and the plan of the file that it writes. */
async function imported(files) {
  const folder = geoclawFolder(files);
  const result = await importGeoclaw(folder, folder);
  const file = join(folder, 'case.yaml');
  writeFileSync(file, caseText(result, file));
  return { ...result, plan: (await prepare(file, {})).plan };
}

test('a plain folder is carried over whole, and its DEM is found nearby', async () => {
  const { plan, missing, dropped, changed, ...result } = await imported();
  expect(caseText({ missing, dropped, changed, ...result }, 'case.yaml')).toContain(
    'scheme: classic',
  );
  expect(plan).toMatchObject({
    name: 'my run',
    end: 14400,
    domain: { x: [-120, -60], blocks: [1, 1], patch: 32 },
    levels: { minLevel: 1, maxLevel: 4 },
    gauges: [{ name: '32412', x: -86.392, y: -17.975 }],
    frames: { every: 3600, formats: ['geoclaw'] },
  });
  expect([missing, dropped]).toEqual([[], []]);
  expect(changed.join()).toMatch(/\.\.\/topo\/sea.asc stands for it/);
});

test('layers are noted only if the run has their equations', async () => {
  const notes = async (num_eqn) => {
    const files = {
      'claw.data': named({ ...CLAW, num_eqn }),
      'multilayer.data': '2 =: num_layers',
    };
    const folder = geoclawFolder(files);
    return JSON.stringify(await importGeoclaw(folder, folder));
  };
  expect(await notes(3)).not.toMatch('More than one layer');
  expect(await notes(6)).toMatch('More than one layer');
});

test('with any ratios, the finest level is at least as fine as it was, and not twice as fine', () => {
  const count = fc.integer({ min: 32, max: 500 });
  const ratios = fc.array(fc.integer({ min: 1, max: 12 }), { maxLength: 6 });
  const property = fc.property(count, count, ratios, (columns, rows, steps) => {
    const cells = steps.reduce(
      (all, ratio) => [...all, all.at(-1).map((n) => n * ratio)],
      [[columns, rows]],
    );
    const { blocks, patch, levels } = chooseMesh(cells);
    expect(levels).toEqual(levels.toSorted((a, b) => a - b));
    blocks.forEach((along, axis) => {
      const excess = (along * patch * 2 ** levels.at(-1)) / cells.at(-1)[axis];
      expect(excess).toBeGreaterThanOrEqual(1);
      expect(excess).toBeLessThan(2);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('physics, sides and times that count from t0', async () => {
  const { plan, dropped } = await imported({
    'claw.data': named({
      ...CLAW,
      t0: -600,
      output_style: 2,
      num_output_times: 3,
      output_times: '-600 0 600',
      bc_lower: '2 3',
      bc_upper: '2 0',
    }),
    'geoclaw.data': named({
      ...GEO,
      sea_level: 0.5,
      coriolis_forcing: 'T',
      num_manning: 2,
      manning_coefficient: '0.02 0.05',
      manning_break: 1,
      friction_depth: 100,
    }),
    'dtopo.data': `1 =: mdtopofiles\n'C:\\runs\\quake.tt3'\n3\n`,
    'quake.tt3': '2 mx\n2 my\n1 mt\n-80 xlower\n-40 ylower\n1 t0\n5 dx\n5 dy\n0 dt\n1 1\n1 1\n',
    'regions.data': '1 =: num_regions\n2 9 0 300 -80 -70 -40 -30\n',
    'surge.data': named({ wind_forcing: 'T' }),
    'bouss.data': named({ bouss_equations: 2, bouss_min_depth: 20, bouss_tstart: 60 }),
  });
  expect(plan).toMatchObject({
    end: 1200,
    frames: { every: 600 },
    domain: { boundaries: ['periodic', 'periodic', 'wall', 'open'] },
    solverIdentity: 'sgn',
    parameters: { minDepth: 20, alpha: 1.153, seaLevel: 0.5, coriolis: expect.any(Number) },
    levels: { regions: [{ minLevel: 3, maxLevel: 4, from: 600, until: 900 }] },
    data: {
      sources: [{ times: [601] }],
      roughness: { bands: [{ below: 1, n: 0.02 }, { n: 0.05 }] },
    },
  });
  expect(dropped.join('\n')).toMatch(/friction_depth 100[^]*north side[^]*Storm wind/);
  expect(dropped.join('\n')).toMatch(/bouss_tstart/);
});

test('regions, flagregions, fgmax and fgout', async () => {
  const flagregion = (name, shape) =>
    named({ name, minlevel: 2, maxlevel: 3, t1: 0, t2: 1e9, ...shape });
  const times = { tstart_max: 0, tend_max: 1e9, min_level_check: 3, arrival_tol: 0.02 };
  const { plan, dropped } = await imported({
    'regions.data': '2 =: num_regions\n1 2 0 1e9 -130 -50 -70 10\n3 3 0 1e9 10 20 10 20\n',
    'flagregions.data':
      named({ num_flagregions: 2 }) +
      flagregion("'box'", { spatial_region_type: 1, spatial_region: '-80 -70 -40 -30' }) +
      flagregion("'coast'", { spatial_region_type: 2, spatial_region_file: "'/gone/coast.data'" }),
    'coast.data': '\n2 ixy\n1 method\n10 ds\n2 nrules\n-20 -100 -90\n-10 -105 -95\n',
    'fgmax_grids.data':
      named({ num_fgmax_grids: 2 }) +
      labelled({
        fgno: 7,
        ...times,
        point_style: 2,
        'nx,ny': '601 601',
        'x1, y1': '-75 -37.5',
        'x2, y2': '-71.25 -33.75',
      }) +
      `${labelled({ fgno: 8, ...times, point_style: 0, npts: 2 })}-110 -50\n-109 -50\n`,
    'fgout_grids.data':
      named({ num_fgout_grids: 1 }) +
      labelled({
        fgno: 1,
        nout: 5,
        tstart: 0,
        tend: 14400,
        point_style: 2,
        'nx,ny': '64 64',
        'x1, y1': '-90 -30',
        'x2, y2': '-60 0',
      }),
  });
  expect(plan.levels).toMatchObject({
    maxLevel: 3,
    regions: [
      { x: [-80, -70], minLevel: 3, maxLevel: 4, until: Infinity },
      {
        outline: [
          [-100, -20],
          [-105, -10],
          [-95, -10],
          [-90, -20],
        ],
      },
    ],
  });
  expect(plan.maxima).toMatchObject([
    { name: 'fgmax0007', cells: { level: 4, columns: 32, rows: 32 } },
    { name: 'fgmax0008', cells: { level: 3 } },
  ]);
  expect(plan.parameters.arrivalHeight).toBe(0.02);
  expect(plan.frames).toMatchObject({
    formats: ['netcdf', 'geoclaw'],
    cells: { level: 2, columns: 64 },
  });
  expect(dropped).toEqual([expect.stringMatching(/Region 2: it lies outside/)]);
});

test('the layout before 5.7: levels on files, and a file for each fgmax grid', async () => {
  const { plan } = await imported({
    'topo.data': `2 =: ntopofiles\n'sea.asc'\n3 1 2 0.0 1e10\n'bay.asc'\n-3 2 3 100.0 1e10\n`,
    'bay.asc': readFileSync(demFile([-80, -70], [-40, -30], 5, () => 3900)),
    'qinit.data': `4 =: qinit_type\n'hump.xyz'\n1 2\n`,
    'hump.xyz': '-100 -20 1\n-90 -20 1\n-100 -30 1\n-90 -30 1\n',
    'fgmax.data': `1 =: num_fgmax_grids\n'/gone/line.txt'\n`,
    'line.txt': labelled({
      min_level_check: 3,
      arrival_tol: 0.01,
      point_style: 1,
      npts: 9,
      'x1, y1': '-75 -35',
      'x2, y2': '-74 -35',
    }),
  });
  expect(plan.levels).toMatchObject({
    maxLevel: 3,
    regions: [{ y: [-40, -30], maxLevel: 4, from: 100 }],
  });
  expect([plan.data.dems[0].grid.values[0], plan.data.givenSurface.grid.values[0]]).toEqual([
    -3900, 1,
  ]);
  expect(plan.maxima).toMatchObject([{ name: 'fgmax0001', cells: { level: 4 } }]);
});

test.each([
  [
    { 'claw.data': named({ ...CLAW, lower: '-120,5 -60,0' }) },
    /claw.data:2: lower: has 4 values, where 2/,
  ],
  [{ 'claw.data': named({ ...CLAW, num_cells: '64 many' }) }, /"many" is not a number/],
  [{ 'claw.data': named({ ...CLAW, num_dim: 1 }) }, /two dimensions/],
  [{ 'amr.data': named({ ...AMR, amr_levels_max: 1e9 }) }, /refinement_ratios_x: has 2 values/],
  [{ 'geoclaw.data': 'nothing' }, /geoclaw.data: coordinate_system: is missing/],
  [{ 'gauges.data': '1000000000 =: ngauges\n1 2 3 4 5' }, /gauges.data:1: .*but has 1/],
  [{ 'topo.data': '2 =: ntopofiles\n"a"\n3' }, /promises 2 entries, but 1 follow/],
])('refusal %#', (files, message) => expectRefusal(imported(files), message));

test('the command lists missing files, and keeps a case.yaml that is there', () => {
  const folder = geoclawFolder({ 'dtopo.data': `1 =: mdtopofiles\n'/gone/quake.tt3'\n3\n` });
  const { status, stdout } = forestwave(['import', '.'], folder);
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/Missing files.*\n {2}\/gone\/quake.tt3/),
  ]);
  expect(forestwave(['import', '.'], folder).stderr).toMatch(/case.yaml: already exists/);
  expect(forestwave(['import', '..'], folder).stderr).toMatch(/holds no claw.data/);
});

test("Chile 2010 gives GeoClaw's wave at buoy 32412", async (context) => {
  const folder = geoclawFolder({
    'claw.data': named({ ...CLAW, num_output_times: 0, tfinal: 12600 }),
    'amr.data': named({ ...AMR, amr_levels_max: 3, refinement_ratios_x: '2 6' }),
    'topo.data': `1 =: ntopofiles\n'/scratch/etopo10min120W60W60S0S.asc'\n2\n`,
    'dtopo.data': `1 =: mdtopofiles\n'/scratch/dtopo_usgs100227.tt3'\n3\n`,
  });
  for (const name of ['etopo10min120W60W60S0S.asc', 'dtopo_usgs100227.tt3']) {
    copyFileSync(needShared(context, `data/chile2010/${name}`), join(folder, name));
  }
  const given = (await importGeoclaw(folder, folder)).case;
  const { gauges } = await run(given, {
    folder,
    out: join(folder, 'out'),
    threads: 1,
  });
  // GeoClaw's own example, on cells of 10 arcmin against 7 here: 0.192 m at 11,992 s.
  expect(Math.abs(gauges[32412].maxEta / 0.192 - 1)).toBeLessThan(0.12);
  expect(Math.abs(gauges[32412].timeOfMax - 11992)).toBeLessThan(120);
});
