/** `join` against the truth: windows of ETOPO1 along Japan's coast are joined to ETOPO5. */
import type { Case } from '../../src/case/schema.js';
import { valueAt, type LayeredGrid } from '../../src/grids/layered.js';
import type { Panel } from '../../src/plot/figure.js';
import { prepare } from '../../src/run/prepare.js';
import type { TsunamiData } from '../../src/tsunami/data.js';
import { atLeast, atMost } from '../check.js';
import { sharedFile } from '../files.js';
import { panel } from '../panels.js';
import type { Study } from '../study.js';

const TRUTH = 'data/tohoku2011/topo/etopo1min139E147E34N41N.asc.gz';
const LATITUDES = [35.5, 36.3, 37, 37.6, 38, 38.7, 39.3, 39.9, 40.4];

async function reliefOf(topography: Case['topography']): Promise<LayeredGrid> {
  const domain: Case['domain'] = { lon: [139.5, 143], lat: [34.5, 40.9] };
  const { plan } = await prepare({ domain, time: { end: 1 }, topography }, {});
  return (plan.data as TsunamiData).dems;
}

/** The share of the ground within about 17 km of a point that is sea where it should be land, or the reverse. */
function wrongShare(relief: LayeredGrid, truth: LayeredGrid, lon: number, lat: number): number {
  let [wrong, all] = [0, 0];
  for (let x = lon - 0.2; x < lon + 0.2; x += 0.01)
    for (let y = lat - 0.15; y < lat + 0.15; y += 0.01, all++)
      wrong += Number(valueAt(relief, x, y) < 0 !== valueAt(truth, x, y) < 0);
  return wrong / all;
}

/** The least depth on the deepest way from a point to 60 km away, over the depth at the point. */
function sillShare(relief: LayeredGrid, lon: number, lat: number): number {
  const [half, step] = [80, 0.008];
  const side = 2 * half + 1;
  const bed = (k: number): number =>
    valueAt(relief, lon + ((k % side) - half) * step, lat + (Math.floor(k / side) - half) * step);
  const start = half * side + half;
  const isOnEdge = (k: number): boolean =>
    [k % side, Math.floor(k / side)].some((at) => at % (side - 1) === 0);
  for (let share = 1; share > 0; share -= 0.02) {
    const reached = new Set([start]);
    for (const k of reached) {
      if (isOnEdge(k)) return share;
      for (const other of [k - 1, k + 1, k - side, k + side])
        if (bed(other) <= share * bed(start)) reached.add(other);
    }
  }
  return 0;
}

export const joinedRelief: Study = {
  name: 'joined-relief',
  isDry: true,
  needsShared: true,
  async perform(_, quick) {
    const truth = await reliefOf(sharedFile(TRUTH));
    const latitudes = quick ? LATITUDES.slice(4, 6) : LATITUDES;
    const found: { wrong: number; sill: number }[][] = [[], []];
    for (const lat of latitudes) {
      let shore = 142.6;
      while (valueAt(truth, shore, lat) < 0) shore -= 0.005;
      for (const join of [false, true]) {
        const formula = (x: number, y: number): number => valueAt(truth, x, y);
        const relief = await reliefOf([
          'etopo5',
          {
            formula,
            spacing: '10arcsec',
            x: [shore - 0.04, shore + 0.07],
            y: [lat - 0.04, lat + 0.04],
            join,
          },
        ]);
        found[+join].push({
          wrong: wrongShare(relief, truth, shore, lat),
          sill: sillShare(relief, shore + 0.06, lat),
        });
      }
    }
    const [before, after] = found.map((all) => all.reduce((sum, { wrong }) => sum + wrong, 0));
    const plot = (title: string, part: 'wrong' | 'sill'): Panel =>
      panel(
        title,
        'latitude',
        '%',
        found.map((all, k) => ({
          label: k ? 'joined' : 'as stacked',
          x: latitudes,
          y: all.map((one) => 100 * one[part]),
        })),
      );
    return {
      checks: [
        atMost('land and sea confused, over the same without `join`', after / before, 0.5),
        atLeast(
          "shallowest sill, over the DEM's own depth",
          Math.min(...found[1].map(({ sill }) => sill)),
          0.8,
        ),
      ],
      figure: {
        title: 'Windows of ETOPO1, joined to ETOPO5',
        panels: [plot('land and sea confused', 'wrong'), plot('depth over the sill', 'sill')],
      },
    };
  },
};
