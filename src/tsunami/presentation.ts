/** The tsunami model in `check`, the summary, the maxima files and the report. */
import { boxIntersection, SIDES, type Geometry } from '../../amr/index.js';
import type { ModelDescription, Presentation } from '../model/presentation.js';
import { brief, showBox, showMetres } from '../show.js';
import { groundAtGauge } from './bathymetry/gauge-ground.js';
import type { TsunamiInputs, TsunamiRun } from './data.js';
import { summariseSource } from './earthquake/summary.js';
import { unresolvedWarnings } from './gauge-sites.js';
import { waterMaxima } from './inundation/maxima.js';
import { demShares } from './inundation/watch.js';
import { waterMaps } from './report-maps.js';

const showShare = (share: number): string =>
  share > 0 && share < 1e-4 ? 'under 0.01 %' : `${brief(100 * share, 3)} %`;

function topographyLines({ data: { dems }, domain }: TsunamiRun): string[] {
  const shares = demShares(dems, domain);
  return dems.map(({ name, spacing, box }, k) => {
    const kind = Number.isFinite(spacing) ? `spacing ${showMetres(spacing)}` : 'constant';
    const where = showBox(boxIntersection(box, domain));
    return `${name}: ${kind}, within ${where}, wins on ${showShare(shares[k])} of the domain`;
  });
}

function sourceLines(data: TsunamiInputs): string[] {
  const lines = Object.keys(data.initial).map((name) => `initial.${name}`);
  if (data.sources.length > 0) {
    const { mw, minUplift, maxUplift } = summariseSource(data);
    const last = Math.max(...data.sources.map(({ times }) => times[times.length - 1]));
    const motion = `peak uplift ${brief(maxUplift, 3)} m, peak subsidence ${brief(Math.max(-minUplift, 0), 3)} m`;
    lines.push(
      `${mw === undefined ? '' : `magnitude Mw ${mw.toFixed(2)}, `}${motion}, complete at ${brief(last, 4)} s`,
    );
  }
  data.waves.forEach((wave, side) => {
    if (!wave) return;
    const highest = wave.values.reduce((a, b) => Math.max(a, b));
    lines.push(`a wave of up to ${brief(highest, 3)} m on the ${SIDES[side]} side`);
  });
  return lines.length > 0 ? lines : ['none: the water stays at rest'];
}

function sideName({ data, domain }: TsunamiRun, side: number): string | undefined {
  if (data.waves[side]) return 'wave';
  if (domain.boundaries[side] !== 'open') return undefined;
  const beyond = data.beyond[side];
  if (!beyond) return 'open (extrapolated, for the flow that `initial` gives)';
  if (beyond.hasWaterOnLand) return 'open (extrapolated on its land)';
  if (beyond.level !== data.parameters.seaLevel)
    return `open (to a lake at ${brief(beyond.level)} m)`;
  return beyond.isGuiding ? 'open (a plane wave runs along it)' : undefined;
}

function describe(run: TsunamiRun, geometry: Geometry): ModelDescription {
  const { dems } = run.data;
  return {
    equations: [`scheme: ${run.data.parameters.fourthOrder ? 'fourth-order' : 'classic'}`],
    sections: { Topography: topographyLines(run), Source: sourceLines(run.data) },
    side: (side) => sideName(run, side),
    gauge(place) {
      const { height, level } = groundAtGauge(place, run, geometry);
      return `: ground ${brief(Math.abs(height), 4)} m ${height < 0 ? 'below' : 'above'} sea level, on level ${level}`;
    },
    grid({ cells }) {
      const used = demShares(dems, geometry.boxOf(cells)).flatMap((share, k) =>
        share > 0 ? [`${dems[k].name} (${showShare(share)})`] : [],
      );
      return `, on ${used.join(' and ')}`;
    },
  };
}

export function presentTsunami(run: TsunamiRun, geometry: Geometry): Presentation {
  return {
    describe: () => describe(run, geometry),
    summarise: ({ speedsCapped = 0 }) => ({ source: summariseSource(run.data), speedsCapped }),
    maxima: waterMaxima(run, geometry),
    maps: waterMaps(run.data, geometry),
    gaugeWarnings: (isResolved) => unresolvedWarnings(run.data.sites, run.gauges, isResolved),
  };
}
