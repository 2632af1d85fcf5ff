import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, scratchFolder } from './support/needs.js';

test("without the tsunami's folder and its one line, the rest compiles and runs Euler", () => {
  const copy = scratchFolder();
  const rooms = ['amr', 'solvers', 'workers', 'src'];
  for (const name of [...rooms, 'package.json', 'examples/shock-bubble'])
    cpSync(join(root, name), join(copy, name), { recursive: true });
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'), 'junction');
  rmSync(join(copy, 'src/tsunami'), { recursive: true });
  const table = join(copy, 'src/run/models.ts');
  const lines = readFileSync(table, 'utf8').split('\n');
  const kept = lines.filter((line) => !line.includes('tsunami'));
  expect(kept).toHaveLength(lines.length - 1);
  writeFileSync(table, kept.join('\n'));
  const { compilerOptions } = JSON.parse(readFileSync(join(root, 'tsconfig.json'), 'utf8'));
  writeFileSync(
    join(copy, 'tsconfig.json'),
    JSON.stringify({ compilerOptions: { ...compilerOptions, declaration: false }, include: rooms }),
  );

  const node = (...words) => spawnSync(process.execPath, words, { cwd: copy, encoding: 'utf8' });
  expect(node(join(root, 'node_modules/typescript/bin/tsc'))).toMatchObject({
    status: 0,
    stdout: '',
  });
  const run = (...words) =>
    node('dist/src/cli/main.js', 'run', '--backend=js', '--threads=1', ...words);
  const euler = run(
    'examples/shock-bubble/case.yaml',
    '--set=time.end=0.02',
    '--set=refine.maxLevel=2',
  );
  expect(euler).toMatchObject({ status: 0 });
  const { conserved } = JSON.parse(readFileSync(join(copy, 'out/summary.json'), 'utf8'));
  expect(conserved.density.boundary).toBeGreaterThan(0);
  expect(Math.abs(conserved.density.unexplained)).toBeLessThan(1e-12);
  expect(run().stderr).toMatch(/shallow-water needs the tsunami model/);
});
