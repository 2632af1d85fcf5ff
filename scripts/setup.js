// Installs and builds whatever is missing or stale. Plain JavaScript: it runs before the compiler
// is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const sources = ['amr', 'solvers', 'workers', 'src', 'bench', 'validation', 'examples', 'scripts'];

/** @type {(path: string) => number} */
const modified = (path) => (existsSync(join(root, path)) ? statSync(join(root, path)).mtimeMs : 0);

/** @type {(folder: string) => string[]} */
const typeScriptFiles = (folder) =>
  existsSync(join(root, folder))
    ? readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
        .filter((name) => name.endsWith('.ts'))
        .map((name) => join(folder, name))
    : [];

/** @type {(command: string) => void} */
function npm(command) {
  // Output goes to standard error, so that `npm start -- info --json` stays parseable.
  const { status } = spawnSync(`npm ${command}`, { cwd: root, shell: true, stdio: [0, 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  npm('ci --include=dev --ignore-scripts --no-audit --no-fund');
}
const built = modified('dist/.built');
if (['tsconfig.json', ...sources.flatMap(typeScriptFiles)].some((file) => modified(file) > built)) {
  npm('run --silent build');
  writeFileSync(join(root, 'dist/.built'), '');
}
