/** The 2011 tsunami on the globe, where it starts beside a corner of the cube, and on a rectangle. */
import type { Case } from 'forestwave';
import { within, withinSeconds, worst } from '../../check.js';
import { sharedFile } from '../../files.js';
import { crest, during, rescaled, type Trace } from '../../measures.js';
import { dashed, panel } from '../../panels.js';
import type { Study } from '../../study.js';

const BUOYS = [
  { name: '21418', lon: 148.694, lat: 38.711 },
  { name: '21401', lon: 152.583, lat: 42.617 },
  { name: '21419', lon: 155.736, lat: 44.455 },
  { name: '52402', lon: 154.116, lat: 11.883 },
  { name: '21415', lon: 171.849, lat: 50.183 },
  { name: '21414', lon: 178.281, lat: 48.938 },
  { name: '46404', lon: -128.736, lat: 45.857 },
];
/** Both have roots 90° wide, so their cells are 5.3 arcmin on level 5. */
const DOMAINS: Case['domain'][] = [
  { shape: 'globe', patch: 32 },
  { lon: [90, 270], lat: [-20, 70], blocks: [2, 1], patch: 32 },
];

/** The mesh is fine only on the way to the buoys. */
function tohokuOn(domain: Case['domain']): Case {
  const maxLevel = 5;
  return {
    name: 'Tohoku 2011',
    domain,
    time: { end: '9.5h' },
    topography: ['etopo5'],
    source: { fault: sharedFile('data/tohoku2011/sources/honshu-ucsb3.txt'), rupture: 'instant' },
    refine: {
      minLevel: 1,
      maxLevel: 2,
      waveHeight: 0.01,
      regions: [
        { lon: [138, 148], lat: [33, 43], minLevel: maxLevel, until: '30min' },
        { lon: [138, 160], lat: [8, 36], maxLevel, until: '4.5h' },
        { lon: [138, 175], lat: [33, 55], maxLevel, until: '4.5h' },
        { lon: [170, 205], lat: [40, 56], maxLevel, from: '2h', until: '7.5h' },
        { lon: [200, 235], lat: [40, 56], maxLevel, from: '5h' },
      ],
    },
    gauges: BUOYS,
  };
}

export const globeTohoku: Study = {
  name: 'globe-tohoku',
  needsShared: true,
  async perform(runner) {
    const globe = await runner('globe', tohokuOn(DOMAINS[0]));
    const rectangle = await runner('rectangle', tohokuOn(DOMAINS[1]));
    const buoys = BUOYS.map(({ name }) => {
      const [own, other] = [globe.gauge(name), rectangle.gauge(name)];
      const { at, height } = crest(other);
      const shown = (trace: Trace): Trace =>
        rescaled(during(trace, at - 1800, at + 1800), 1 / 3600);
      return {
        height: within(`crest at ${name}`, crest(own).height, height, 0.1, 'm'),
        time: withinSeconds(name, crest(own).at, at, 90),
        panel: panel(name, 'time, h', 'surface, m', [
          { label: 'globe', ...shown(own) },
          dashed('longitude-latitude', shown(other)),
        ]),
      };
    });
    const times = buoys.map(({ time }) => time);
    return {
      checks: [...buoys.map(({ height }) => height), worst('its time, worst of all', times)],
      figure: { title: 'Tohoku 2011 on the globe', panels: buoys.map((buoy) => buoy.panel) },
    };
  },
};
