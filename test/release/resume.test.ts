/** Each checkpoint of the first release resumes, and ends where the release did. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NetCDFReader } from 'netcdfjs';
import { expect, test } from 'vitest';
import { InputError, run } from '#src/index';
import { copyOf, storedWith, summaryIn } from './stored.js';

/**
 * A fixture that is not listed must give the release's results to the byte.
 *
 * - `mayGainFields`: its gauges and frames may hold more than the release's columns and variables.
 * - `tolerance`: for a fixture whose results a correction has changed; say which beside it. The
 *   surface in gauges, maxima and frames may then differ by this share of its largest value.
 */
const ALLOWANCES = {
  // Open sides return to sea level, and no longer repeat their last cells.
  'fine-dem': { tolerance: 0.03 },
  'incoming-wave': { tolerance: 0.01 },
  'sgn-open': { tolerance: 0.06 },
  // Water keeps its head onto a step, and loses no more than its velocity head off one.
  'fault-dem': { tolerance: 1e-3 },
  globe: { tolerance: 1e-5 },
  'total-wave': { tolerance: 3e-4 },
  'water-with-tracer': { mayGainFields: true },
};

const resume = (folder, set = []) =>
  run(join(folder, 'case.yaml'), {
    out: join(folder, 'stopped'),
    resume: true,
    threads: 1,
    backend: 'wasm',
    set,
  });

const textOf = (...path) => readFileSync(join(...path), 'utf8');
const filesIn = (folder) => (existsSync(folder) ? readdirSync(folder) : []);
const largest = (values) => Math.max(...values.filter(Number.isFinite).map(Math.abs));

/** A gauge's columns by name. Every row must be as long as the header. */
function columnsOf(...path) {
  const [names, ...rows] = textOf(...path)
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  expect(rows.filter((row) => row.length !== names.length)).toEqual([]);
  return Object.fromEntries(names.map((name, k) => [name, rows.map((row) => parseFloat(row[k]))]));
}

function variablesOf(...path) {
  const reader = new NetCDFReader(readFileSync(join(...path)));
  return Object.fromEntries(
    reader.variables.map(({ name }) => [name, reader.getDataVariable(name).flat()]),
  );
}

/** The maxima and frames that the release wrote, each with its SHA-256. */
const digestsIn = (folder) =>
  [...textOf(folder, 'finished.sha256').matchAll(/^(\w{64}) {2}(.+)$/gm)].map(
    ([, digest, file]) => [file, digest],
  );

function expectSameResults(folder, { mayGainFields }) {
  const [now, then] = [join(folder, 'stopped'), join(folder, 'finished')];
  const { checksum, cellUpdates, volume, conserved, gauges, maxima, source } = summaryIn(then);
  expect(summaryIn(now)).toMatchObject({
    checksum,
    cellUpdates,
    volume,
    conserved,
    gauges,
    maxima,
    source,
  });
  for (const name of filesIn(join(then, 'gauges'))) {
    expect(columnsOf(now, 'gauges', name)).toMatchObject(columnsOf(then, 'gauges', name));
    if (!mayGainFields) expect(textOf(now, 'gauges', name)).toBe(textOf(then, 'gauges', name));
  }
  for (const [file, digest] of digestsIn(folder)) {
    if (file.endsWith('.nc'))
      expect(variablesOf(now, file), file).toMatchObject(variablesOf(then, file));
    if (mayGainFields && file.endsWith('.nc')) continue;
    const bytes = readFileSync(join(now, file));
    expect(createHash('sha256').update(bytes).digest('hex'), file).toBe(digest);
  }
}

/** A series at other times, linear between its own. */
function sampled(times, values, at) {
  return at.map((time) => {
    const k = Math.max(
      times.findIndex((other) => other >= time),
      1,
    );
    const share = (time - times[k - 1]) / (times[k] - times[k - 1]);
    return values[k - 1] + share * (values[k] - values[k - 1]);
  });
}

function expectCloseResults(folder, { tolerance }) {
  const [now, then] = [join(folder, 'stopped'), join(folder, 'finished')];
  const expectClose = (values, released, what) => {
    expect(values.length, what).toBe(released.length);
    // A cell at the shore may be wet in one run and dry in the other, but few can be.
    const strays = released.filter((value, k) =>
      Number.isNaN(value)
        ? !Number.isNaN(values[k])
        : !(Math.abs(values[k] - value) <= tolerance * largest(released)),
    ).length;
    const dryInOne = released.filter((value, k) => isNaN(value) !== isNaN(values[k])).length;
    expect(strays - dryInOne, `${what}: values beyond the tolerance`).toBe(0);
    expect(dryInOne, `${what}: values dry in one run`).toBeLessThanOrEqual(
      tolerance * released.length,
    );
  };
  for (const name of filesIn(join(then, 'gauges'))) {
    const [gauge, released] = [now, then].map((at) => columnsOf(at, 'gauges', name));
    const [, surface] = Object.keys(released);
    expect(Object.keys(gauge)).toEqual(expect.arrayContaining(Object.keys(released)));
    expectClose(sampled(gauge.time, gauge[surface], released.time), released[surface], name);
  }
  for (const [file] of digestsIn(folder)) {
    expect(existsSync(join(now, file)), file).toBe(true);
    if (!file.endsWith('.nc')) continue;
    const [variables, released] = [now, then].map((at) => variablesOf(at, file));
    const surface =
      ['max_eta', 'eta'].find((name) => name in released) ?? Object.keys(released).at(-1);
    expectClose(variables[surface], released[surface], file);
  }
}

test.for(storedWith('stopped', 'finished'))(
  '%s resumes to the results of the release',
  async (name) => {
    const folder = copyOf(name);
    const summary = await resume(folder);
    const { endTime } = summaryIn(join(folder, 'finished'));
    expect(summary).toMatchObject({ status: 'done', endTime });
    // A run that started afresh would reach the same results.
    expect(summary.resumedFrom).toBeGreaterThan(0.2 * endTime);
    expect(summary.resumedFrom).toBeLessThan(0.9 * endTime);
    const allowance = ALLOWANCES[name] ?? {};
    if (allowance.tolerance) expectCloseResults(folder, allowance);
    else expectSameResults(folder, allowance);
  },
);

test('a tolerance lets a small change of the results pass, and no large one', async () => {
  const folder = copyOf('incoming-wave');
  await run(join(folder, 'case.yaml'), {
    out: join(folder, 'stopped'),
    threads: 1,
    backend: 'wasm',
    set: ['physics.gravity=9.85'],
  });
  expect(() => expectSameResults(folder, {})).toThrow();
  expect(() => expectCloseResults(folder, { tolerance: 1e-4 })).toThrow('beyond the tolerance');
  expectCloseResults(folder, { tolerance: 0.1 });
});

test.for([
  ['fault-dem', 'topography.1.blend=2km', 'topography'],
  ['fault-dem', 'physics.manning.0.n=0.021', 'physics.manning'],
  ['fault-dem', 'source.fault.0.slip=8.1', 'source'],
  ['fault-dem', 'refine.regions.0.until=45min', 'refine.regions'],
  ['total-wave', 'domain.boundary.west.total=false', 'domain.boundary'],
  ['total-wave', 'physics.linearDrag=0.002', 'physics.linearDrag'],
  ['total-wave', 'time.end=150', 'refine.onlyReachable'],
  ['kinematic', 'frames.every=40', 'frames'],
  ['kinematic', 'maxima.0.level=0', 'maxima'],
  ['sgn', 'physics.alpha=1.3', 'alpha'],
  ['sgn', 'initial.v=0.03', 'initial'],
  ['advection', 'physics.velocity=[1, 0.5]', 'velocity'],
  ['own-solver', 'physics.parameters.decay=0.3', 'decay'],
])('%s is not resumed with %s', async ([name, setting, key]) => {
  const error = await resume(copyOf(name), [setting]).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message.split('cannot be resumed')[1]).toContain(key);
});
