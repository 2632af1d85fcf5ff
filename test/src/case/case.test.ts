import { expect, test } from 'vitest';
import { prepare } from '#src/run/prepare';
import { expectRefusal, scratchFile } from '../../support/grids';
import { BY_FLUX, writePlugIn } from '../../support/plug-ins';

const CASE = 'domain: {lon: [170, -170], lat: [-10, 10]}\ntime: {end: 1.5h}\ntopography: -4000\n';
const read = async (text, ...set) => (await prepare(scratchFile(text, 'case.yaml'), { set })).plan;
const inDomain = (keys) => CASE.replace('10]}', `10], ${keys}}`);

test.each([
  ['', /case.yaml: the file is empty/],
  ['# only a remark', /is not a case/],
  ['domain:\n\tlon: [1, 2]', /case.yaml:2: is indented with a tab/],
  [`${CASE}time: {end: 2h}`, /:4: time is given twice/],
  [`${CASE}gauge: []`, /:4: gauge: unknown key\nDid you mean "gauges"/],
  [`${CASE}maxLevel: 3`, /belongs under `refine`/],
  [
    `${CASE}refine:\n  minLevel: 0\n  max_level: 3`,
    /:6: refine.max_level.*\nDid you mean "maxLevel"/,
  ],
  [`${CASE}refine: {maxLevel:3}`, /a colon and a space/],
  [`${CASE}refine: {maxLevel: 2.5}`, /must be a whole number, not 2.5/],
  [`${CASE}refine: {maxLevel: 1e3}`, /must be at most 24, not 1000/],
  [`${CASE}refine: {minLevel: 3, maxLevel: 2}`, /minLevel 3 is above maxLevel 2/],
  [`${CASE}refine: {resolution: 30}`, /Write 30m, 30arcsec or 30deg/],
  [
    `${CASE}refine:\n  regions:\n    - {polygon: [[1, 2], [3, 4], [5, 1]]}`,
    /:6: refine.regions\[0\].*outside/,
  ],
  [`${CASE}physics: {manning: 0,025}`, /decimals with a point/],
  [
    `${CASE}physics: {manning: [{bellow: 0, n: 0.02}]}`,
    /manning\[0\].bellow.*\nDid you mean "below"/,
  ],
  [`${CASE}refine: {maxLevel: "2"}`, /Remove the quotes/],
  [CASE.replace('-4000', '-4km'), /a bare number/],
  [`${CASE}physics: {coriolis: yes}`, /must be true or false/],
  [`${CASE}physics: {earthRadius: 6371}`, /6371km/],
  [`${CASE}frames: {every: 30m}`, /"30m" is not a time/],
  [`${CASE}source: {fault: absent.txt}`, /:4: source.fault: no such file/],
  [`${CASE}source: {fault: a, deformation: b}`, /does not go with/],
  [`${CASE}source: {fault: {lon: 1, lat: 2}}`, /an entry of a list/],
  [`${CASE}gauges: [{name: a, lon: 5, lat: 175}]`, /gauges\[0\].*outside.*\n.*swapped/],
  [`${CASE}gauges: [{name: a, lon: 180180, lat: 0}]`, /outside the domain/],
  [`${CASE}gauges: [{name: a, x: 5, y: 5}]`, /give lon and lat/],
  [`${CASE}gauges: [{name: a, lon: 180, lat: 0}, {name: A, lon: 180, lat: 1}]`, /share its file/],
  [`${CASE}__proto__: {}`, /:4: __proto__: unknown key/],
  [inDomain('blocks: [1e9, 1e9]'), /:1: domain.blocks.*limit of 65536/],
  [inDomain('boundary: {west: periodic}'), /both be periodic/],
  [
    CASE.replace(/domain.*/, 'domain: glob'),
    /:1: domain: "glob" is not a choice\nDid you mean "globe"/,
  ],
  [CASE.replace(/domain.*/, 'domain: disk'), /shape: disk, radius/],
  [CASE.replace(/domain.*/, 'domain: {shape: disc}'), /domain.shape: .*\nDid you mean "disk"/],
  [CASE.replace(/domain.*/, 'domain: {shape: disk}'), /domain.radius: is required/],
  [CASE.replace(/domain.*/, ''), /domain: is required, but missing/],
  [inDomain('boundary: custom'), /has no `boundary` of its own/],
  [
    `${CASE}physics: {equations: shalow-water}`,
    /:4: physics.equations.*\nDid you mean "shallow-water"/,
  ],
  [`${CASE}physics: {equations: ./absent.ts}`, /:4: physics.equations: there is no file/],
  [`${CASE}physics: {parameters: {gamma: 2}}`, /:4: physics.parameters.gamma: unknown key/],
  [
    `${CASE}physics: {parameters: 2}`,
    /physics.parameters: must be a set of keys and values, not 2/,
  ],
  [`${CASE}physics: {gamma: 2}`, /physics.gamma: unknown key\n.*physics.parameters/s],
  [`${CASE}initial: {surfce: 1}`, /:4: initial.surfce.*\nDid you mean "surface"/],
  [inDomain('patch: "8"'), /Remove the quotes/],
  [inDomain('boundary: wal'), /Did you mean "wall"/],
  [CASE.replace('[-10, 10]', '[0, 4000]'), /For metres, use x and y/],
  [CASE.replace('[-10, 10]', '[-10]'), /must have 2 items, not 1/],
  [CASE.replace('lon: [170, -170], lat', 'x: [-1e308, 1e308], y'), /domain.x: must stay within/],
])('refusal %#', (text, message) => expectRefusal(read(text), message));

test('JSON, Windows text and empty sections give the same plan', async () => {
  const json =
    '{\n\t"domain": {"lon": [170, 190], "lat": [-1e1, 10]}\n,\n\t"time": {"end": "90 min"}, "topography": -4e3}';
  const plan = await read(CASE);
  expect([plan.end, plan.domain.x]).toEqual([5400, [170, 190]]);
  for (const text of [
    json,
    Buffer.from(`\ufeff${CASE.replaceAll('\n', '\r\n')}`, 'utf16le'),
    `${CASE}refine:\n`,
  ]) {
    expect(await read(text)).toEqual(plan);
  }
});

test('names stay as typed', async () => {
  const names = ['007', '1.50', '1e3', '0x10', 'true', '__proto__'];
  const gauges = `[${names.map((name) => `{name: ${name}, lon: -175, lat: 0}`)}]`;
  for (const plan of [
    await read(`${CASE}gauges: ${gauges}`),
    await read(CASE, `gauges=${gauges}`),
  ]) {
    expect(plan.gauges.map(({ name, x }) => [name, x])).toEqual(names.map((name) => [name, 185]));
  }
  expect((await read(CASE, 'name=007')).name).toBe('007');
});

test('--set changes, adds and removes', async () => {
  const plan = await read(
    `${CASE}frames: {every: 1h}`,
    'time.end=2h',
    'frames=null',
    'maxima[0].name=all',
    'maxima.0.level=1',
  );
  expect([plan.end, plan.frames, plan.maxima[0].cells.level]).toEqual([7200, undefined, 1]);
});

test('--set reaches into `domain: globe`', async () => {
  const solver = JSON.stringify(writePlugIn({ 'solver.js': BY_FLUX }));
  const text = `domain: globe\ntime: {end: 1}\nphysics: {equations: ${solver}}`;
  expect((await read(text, 'domain.patch=16')).domain).toMatchObject({ shape: 'globe', patch: 16 });
});

test.each([
  ['time.end', /needs a key and a value/],
  ['time.end=', /needs a value/],
  ['time.ends=2h', /^--set time.ends: unknown key/],
  ['time.end.x=1', /time.end has no parts/],
  ['time[0]=1', /time is not a list/],
  ['domain.lon[5]=1', /a list of 2/],
  ['domain.lon=[1', /not YAML/],
  ['__proto__.polluted=1', /names no key/],
])('--set %s is refused', (setting, message) => expectRefusal(read(CASE, setting), message));
