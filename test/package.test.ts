import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { STARTER_SOLVER, STARTER_SOLVER_CASE } from '#src/case/solver-starter';
import { caseFile, POND, runIn, runWords, start, summaryIn } from './support/long-runs.js';
import { needProgram, root, scratchFolder } from './support/needs.js';
import { TUTORIAL_FILES } from './support/tutorial.js';

const manifest = JSON.parse(fs.readFileSync(join(root, 'package.json'), 'utf8'));
let project, installed;

/** Installs the package as npm would, but with links to its dependencies, and without koffi. */
beforeAll(() => {
  project = fs.mkdtempSync(join(tmpdir(), 'forestwave with spaces '));
  installed = join(project, 'node_modules/forestwave');
  // npm builds whenever it packs, which must not happen under the other tests.
  const copy = join(project, 'source');
  const isLeftOut = (name) => ['node_modules', '.git', 'out'].includes(name);
  for (const name of fs.readdirSync(root).filter((name) => !isLeftOut(name)))
    fs.cpSync(join(root, name), join(copy, name), { recursive: true });
  fs.writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = execFileSync('npm pack --silent --offline', { cwd: copy, shell: true });
  fs.mkdirSync(installed, { recursive: true });
  execFileSync('tar', ['-xzf', String(tarball).trim(), '-C', installed, '--strip-components=1'], {
    cwd: copy,
  });
  for (const name of [...Object.keys(manifest.dependencies), '@types/node']) {
    const link = join(project, 'node_modules', name);
    fs.mkdirSync(dirname(link), { recursive: true });
    fs.symlinkSync(join(root, 'node_modules', name), link, 'junction');
  }
});
afterAll(() => fs.rmSync(project, { recursive: true, force: true }));

test('the package holds what users need, and no more', () => {
  expect(fs.readdirSync(installed)).toEqual(
    expect.arrayContaining(['LICENSE', 'case.schema.json', 'data']),
  );
  expect(
    fs.readdirSync(installed).filter((name) => /^(test|bench|validation|src)$/.test(name)),
  ).toEqual([]);
  expect(fs.readdirSync(join(installed, 'dist'))).toEqual(['amr', 'solvers', 'src', 'workers']);
});

test('it runs on vector code with no compiler, no koffi, and nowhere to keep kernels', () => {
  const nowhere = join(installed, 'LICENSE', 'folder');
  const small = ['time.end=2min', 'maxima=[]', 'refine={maxLevel: 1}', 'source.spacing=10arcmin'];
  const { status, stderr } = spawnSync(
    process.execPath,
    [
      join(installed, manifest.bin.forestwave),
      'run',
      '--threads',
      '1',
      ...small.flatMap((set) => ['--set', set]),
    ],
    {
      cwd: project,
      encoding: 'utf8',
      env: { PATH: '', FORESTWAVE_CACHE: nowhere, TMPDIR: nowhere },
    },
  );
  expect(status, stderr).toBe(0);
  expect(summaryIn(join(project, 'out'))).toMatchObject({ name: 'Tohoku 2011', backend: 'wasm' });
});

test('it runs a plug-in', () => {
  fs.writeFileSync(join(project, 'solver.ts'), STARTER_SOLVER);
  fs.writeFileSync(join(project, 'case.yaml'), STARTER_SOLVER_CASE);
  const words = ['run', 'case.yaml', '--out', 'own', '--threads', '1', '--set', 'time.end=0.02'];
  const { status, stderr } = spawnSync(
    process.execPath,
    [join(installed, manifest.bin.forestwave), ...words],
    { cwd: project, encoding: 'utf8' },
  );
  expect(status, stderr).toBe(0);
  expect(summaryIn(join(project, 'own'))).toMatchObject({ backend: 'wasm', warnings: [] });
});

test("a user's TypeScript is checked against its types", () => {
  const program = `import { checkSolver, run, type Case } from 'forestwave';
    import water from 'forestwave/solvers/shallow-water';
    import { fromFlux } from 'forestwave/solver';
    const given: Case = { domain: { x: [0, 1], y: [0, 1] }, time: { end: '1h' }, topography: -1 };
    export const checksum: string = (await run(given, { resume: true })).checksum;
    // @ts-expect-error
    export const wrong: Case = { ...given, time: { ending: 1 } };
    export const passed: boolean = (await checkSolver('./solver.ts', { skip: ['mirror'] })).passed;
    export const fields: readonly string[] = water.fields;
    // @ts-expect-error
    fromFlux<{ q: number }>({ fields: ['q'], flux: () => ({ r: 1 }), speed: () => 1 });`;
  const files = Object.entries({
    ...TUTORIAL_FILES,
    'starter.ts': STARTER_SOLVER,
    'use.ts': program,
    'package.json': '{ "type": "module" }',
  });
  for (const [name, text] of files) fs.writeFileSync(join(project, name), text);
  const sources = files.map(([name]) => name).filter((name) => name.endsWith('.ts'));
  const flags = `--noEmit --strict --skipLibCheck --module nodenext --target es2022 ${sources.join(' ')}`;
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const { status, stdout } = spawnSync(process.execPath, [tsc, ...flags.split(' ')], {
    cwd: project,
    encoding: 'utf8',
  });
  expect([status, stdout]).toEqual([0, '']);
});

test('processes that start together fill one private cache safely', async (context) => {
  needProgram(context, 'cc');
  const cache = join(scratchFolder(), 'cache');
  const tracer = {
    ...POND,
    domain: { ...POND.domain, boundary: 'open' },
    physics: { equations: 'advection', velocity: [1, 0] },
    initial: { q: 1 },
  };
  const file = caseFile({ ...tracer, topography: undefined, maxima: [] });
  const checksums = await Promise.all(
    [scratchFolder(), scratchFolder(), scratchFolder()].map(async (out) => {
      const words = runWords(file, out, '--backend', 'native');
      const { status, stderr } = await start(words, { env: { FORESTWAVE_CACHE: cache } });
      expect(status, stderr).toBe(0);
      return summaryIn(out).checksum;
    }),
  );
  expect(new Set(checksums).size).toBe(1);
  expect(
    fs
      .readdirSync(cache)
      .map((name) => name.split('.').at(-1))
      .sort(),
  ).toEqual(['kernels', 'library', 'so']);
  expect(fs.statSync(cache).mode & 0o077).toBe(0);
});

test.runIf(process.platform === 'linux')(
  'runs in turn and together give back their threads and memory',
  async () => {
    const usage = (name) =>
      Number(fs.readFileSync('/proc/self/status', 'utf8').match(`${name}:\\s*(\\d+)`)[1]);
    const runPond = (threads) => runIn(scratchFolder(), POND, { threads });
    const { checksum } = await runPond(1);
    const [threads, kibibytes] = [usage('Threads'), usage('VmSize')];
    const summaries = await Promise.all([runPond(2), runPond(1)]);
    expect(summaries.map((summary) => summary.checksum)).toEqual([checksum, checksum]);
    expect(usage('Threads')).toBe(threads);
    // Less than the memory of a single run.
    expect(usage('VmSize') - kibibytes).toBeLessThan(2 ** 22);
  },
);
