import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { expect, test } from 'vitest';
import { checkSolver, run } from '#src/index';
import { root, scratchFolder } from './support/needs.js';
import { edited, writePlugIn } from './support/plug-ins.js';
import { forestwave, readCsv } from './support/runs.js';
import { blocksOf, TUTORIAL_FILES } from './support/tutorial.js';

const commands = blocksOf('sh').map((line) =>
  line.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", '')),
);
const writeTutorial = () => dirname(writePlugIn(TUTORIAL_FILES));

/** The pressure, by the Hankel transform of exp(-100 r²). */
function exactPulse(r, t) {
  const mean = (to, count, f) =>
    Array.from({ length: count }, (_, k) => f((to * (k + 0.5)) / count)).reduce((a, b) => a + b) /
    count;
  const bessel = (x) => mean(Math.PI, 64, (angle) => Math.cos(x * Math.sin(angle)));
  return (
    100 *
    mean(100, 400, (k) => (k / 200) * Math.exp((-k * k) / 400) * Math.cos(k * t) * bessel(k * r))
  );
}

test('each run of the tutorial gives what its text says', async () => {
  const folder = writeTutorial();
  const results = {};
  for (const [, command, ...args] of commands.filter(([, command]) => command === 'run')) {
    const options = { out: { type: 'string' }, set: { type: 'string', multiple: true } };
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    const out = join(folder, values.out);
    const summary = await run(join(folder, positionals[0]), {
      ...values,
      out,
      threads: 1,
      backend: 'wasm',
    });
    expect(summary.warnings, `${command} ${args}`).toEqual([]);
    for (const { unexplained } of Object.values(summary.conserved))
      expect(Math.abs(unexplained)).toBeLessThan(1e-14);
    results[values.out] = {
      ...summary,
      ...summary.gauges.ear,
      last: readCsv(join(out, 'gauges/ear.csv')).at(-1),
    };
  }
  const { flux, speaker, waves, heat, heun } = results;
  for (const { maxEta, timeOfMax } of [flux, waves]) {
    expect(Math.abs(maxEta / exactPulse(0.4, 0.355) - 1)).toBeLessThan(0.05);
    expect(timeOfMax).toBeCloseTo(0.35, 1);
  }
  expect(flux.timeStep.limitedBy.step / waves.timeStep.limitedBy.step).toBeCloseTo(0.5, 6);
  expect(Math.abs(speaker.maxEta / Math.exp(-1.4) - 1)).toBeLessThan(0.05);
  expect(heat.last.T).toBeGreaterThan(1.5 * Math.exp(-20 * 0.4 ** 2));
  expect(heun.last.T).toBeCloseTo(heat.last.T, 3);
});

test('its checks pass, from the command line and from a program', () => {
  const cwd = writeTutorial();
  const [, ...words] = commands.find(([, command]) => command === 'check');
  const { status, stdout, stderr } = forestwave(words, { cwd });
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toContain('fields: p, u, v');
  expect(stdout.match(/ passed: /g)).toHaveLength(5);
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(root, join(cwd, 'node_modules/forestwave'), 'junction');
  expect(
    String(execFileSync(process.execPath, ['check.mjs'], { cwd })).match(/ passed: /g),
  ).toHaveLength(4);
});

test('its two mistakes are reported as it shows', async () => {
  const broken = (edit) => writePlugIn({ 'sound.ts': edited(TUTORIAL_FILES['sound.ts'], edit) });
  const { checks } = await checkSolver(broken(["vectors: [['u', 'v']],", '']), {
    skip: ['backends'],
  });
  expect(checks.find(({ name }) => name === 'mirror').status).toBe('failed');
  const [shown] = blocksOf('text');
  await expect(checkSolver(broken(['u: c * p', 'uu: c * p']))).rejects.toThrow(
    shown.replace('error: ', '').trim(),
  );
});

test('`init --solver` writes a starter that runs where nothing is installed', async () => {
  const folder = join(scratchFolder(), 'my solver');
  expect(forestwave(['init', folder, '--solver']).status).toBe(0);
  const solver = join(folder, 'solver.ts');
  expect(readFileSync(solver, 'utf8').split('\n').length).toBeLessThan(45);
  const options = {
    out: join(folder, 'out'),
    threads: 1,
    backend: 'wasm',
    set: ['time.end=0.5', 'refine.maxLevel=2'],
  };
  const { warnings, gauges, conserved } = await run(join(folder, 'case.yaml'), options);
  expect(warnings).toEqual([]);
  expect(gauges.side.maxEta).toBeGreaterThan(1.2);
  expect(conserved.h.final).toBeCloseTo(conserved.h.initial, 11);
  expect((await checkSolver(solver, { skip: ['backends'] })).passed).toBe(true);

  writeFileSync(solver, 'mine');
  expect(forestwave(['init', folder, '--solver']).status).toBe(2);
  expect(readFileSync(solver, 'utf8')).toBe('mine');
});
