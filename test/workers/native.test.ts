import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeEach, expect, test } from 'vitest';
import { needProgram, root, scratchFolder } from '../support/needs.js';

/** Fast math would cancel the sum, and its start file would flush the product to zero. */
const CODE = `double cancelled(double a, double b) { return (a + b) - a; }
  double halved(double a) { return a * 0.5; }`;
const EXACT = { cancelled: 0, halved: 5e-311 };

let folder;
beforeEach((context) => {
  needProgram(context, 'cc');
  folder = scratchFolder();
});

/** In a process of its own, since a bad library kills it or changes its arithmetic. */
function buildAndCall(env = {}) {
  const url = (name) =>
    JSON.stringify(pathToFileURL(join(root, `dist/workers/compiler/${name}.js`)));
  const script = `import { buildLibrary, findCompiler } from ${url('native')};
    import { loadKoffi } from ${url('compiled')};
    import { C_PRELUDE } from ${url('c-prelude')};
    const path = await buildLibrary(findCompiler(), C_PRELUDE + ${JSON.stringify(CODE)});
    const library = loadKoffi().load(path);
    console.log(JSON.stringify({
      cancelled: library.func('double cancelled(double, double)')(1e20, 1),
      halved: library.func('double halved(double)')(1e-310),
    }));`;
  const { stdout, stderr, signal } = spawnSync(
    process.execPath,
    ['--input-type=module', '-e', script],
    {
      // Without AVX the prelude needs no large header.
      env: {
        ...process.env,
        FORESTWAVE_CACHE: join(folder, 'cache'),
        FORESTWAVE_CFLAGS: '',
        ...env,
      },
      encoding: 'utf8',
    },
  );
  return stdout ? JSON.parse(stdout) : (signal ?? stderr);
}

function compilerOf(script) {
  const path = join(folder, 'mock-cc');
  writeFileSync(path, `#!/bin/sh\necho "$@" >> "$0.log"\n${script}\n`, { mode: 0o755 });
  return { FORESTWAVE_CC: path };
}
const builds = () => readFileSync(join(folder, 'mock-cc.log'), 'utf8').match(/^.*-shared.*$/gm);

test('a damaged file in the cache is built again, and a sound one is not', () => {
  const env = compilerOf('exec cc "$@"');
  const damages = [
    ['.so', (path) => truncateSync(path, 5000)],
    [
      '.so',
      (path) => writeFileSync(path, readFileSync(path).fill(0xcc, 4096, statSync(path).size / 2)),
    ],
    ['.library', (path) => truncateSync(path, 7)],
  ];
  expect(buildAndCall(env)).toEqual(EXACT);
  for (const [ending, damage] of damages) {
    const names = readdirSync(join(folder, 'cache')).filter((name) => name.endsWith(ending));
    for (const name of names) damage(join(folder, 'cache', name));
    expect(buildAndCall(env)).toEqual(EXACT);
  }
  expect(buildAndCall(env)).toEqual(EXACT);
  expect(builds()).toHaveLength(1 + damages.length);
});

test.each(['-ffast-math', '-Ofast', '-funsafe-math-optimizations -ffinite-math-only'])(
  'a compiler that defaults to %s gives the same bits',
  (flags) => expect(buildAndCall(compilerOf(`exec cc ${flags} "$@"`))).toEqual(EXACT),
);

test("so do the user's own flags, and a compiler that insists on fast math is refused", () => {
  expect(buildAndCall({ FORESTWAVE_CFLAGS: '-Ofast' })).toEqual(EXACT);
  expect(buildAndCall(compilerOf('exec cc "$@" -ffast-math'))).toMatch(
    /NativeUnavailable.*keeps fast math on/,
  );
});

test.runIf(process.arch === 'x64')(
  'MinGW is told to move vectors unaligned, or else to use no AVX',
  () => {
    const oldAssembler = compilerOf(`case "$*" in
      *-dM*) exec cc -D__MINGW64__ -U__clang__ "$@";;
      *unaligned-vector-move*) exit 1;;
    esac
    exec cc "$@"`);
    expect(buildAndCall(oldAssembler)).toEqual(EXACT);
    expect(builds()).toEqual([
      expect.stringContaining('-Wa,-muse-unaligned-vector-move'),
      expect.stringContaining('-mno-avx'),
    ]);
  },
);
