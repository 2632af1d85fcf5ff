import { expect, test } from 'vitest';
import { demFile, groundOf, TANK } from '../../support/cases';

const whole = (height, step = 1) => demFile([0, 64], [0, 64], step, height);
const sides = (boundary) => ({ ...TANK.domain, boundary });
/** The sea lies west of a dike at x = 44, and a polder east of it. */
const polder = (x) => (x === 44 ? 3 : -2);

test('low land behind a dike starts dry, even where cells are too coarse to show the dike', async () => {
  for (const level of [0, 2]) {
    const { depth } = await groundOf({ domain: sides('wall'), topography: whole(polder) }, level);
    expect([depth(10, 30), depth(55, 30)]).toEqual([2, 0]);
  }
});

test('a breach of one sample lets the sea in', async () => {
  const topography = whole((x, y) => (y === 7 ? -2 : polder(x)));
  expect((await groundOf({ domain: sides('wall'), topography })).depth(55, 30)).toBe(2);
});

test.each([
  [{ west: 'wall', east: 'open', south: 'wall', north: 'wall' }, 2],
  [{ west: 'periodic', east: 'periodic', south: 'wall', north: 'wall' }, 2],
  [{ west: 'wall', east: 'wall', south: 'periodic', north: 'periodic' }, 0],
])('with the sides %o, the polder is %d m deep', async (boundary, expected) => {
  const { depth } = await groundOf({ domain: sides(boundary), topography: whole(polder) });
  expect([depth(10, 30), depth(55, 30)]).toEqual([2, expected]);
});

test('twin basins are both sea', async () => {
  const topography = whole((x) => (x === 32 ? 3 : -2));
  const { depth } = await groundOf({ domain: sides('wall'), topography });
  expect([depth(10, 30), depth(55, 30)]).toEqual([2, 2]);
});

test('`initial.surface` fills a basin, and the sea level decides what is one', async () => {
  const walled = { domain: sides('wall'), topography: whole(polder) };
  const surface = demFile([48, 64], [0, 64], 16, () => -1);
  expect((await groundOf({ ...walled, initial: { surface } })).depth(55, 30)).toBe(1);
  expect((await groundOf({ ...walled, physics: { seaLevel: 4 } })).depth(55, 30)).toBe(6);
});

test('a fine DEM adds a dike, or a channel, that the coarse one lacks', async () => {
  const ring = (x, y) => (Math.max(Math.abs(x - 32), Math.abs(y - 32)) === 8 ? 3 : -2);
  const diked = await groundOf({
    topography: [whole(() => -2, 8), demFile([16, 48], [16, 48], 1, ring)],
  });
  expect([diked.depth(32, 32), diked.depth(18, 18), diked.depth(2, 2)]).toEqual([0, 2, 2]);

  const channel = demFile([32, 56], [28, 36], 1, () => -2);
  const opened = await groundOf({ domain: sides('wall'), topography: [whole(polder, 4), channel] });
  expect(opened.depth(60, 10)).toBe(2);
});

test.each(['wall', 'open'])(
  'a constant seabed round an atoll is the sea (%s sides)',
  async (boundary) => {
    const atoll = demFile([-4, 20], [-4, 20], 1, (x, y) => (Math.hypot(x - 9, y - 9) < 6 ? -2 : 3));
    const { depth } = await groundOf({ domain: sides(boundary), topography: [-5, atoll] });
    expect([depth(50, 50), depth(9, 9)]).toEqual([5, 0]);
  },
);
