/** Gathers the report's contents at the end of a run, within the size that a page may have. */
import type { Geometry } from '../../amr/geometry.js';
import type { RunInput, RunResult } from '../model/messages.js';
import type { MaximaValues } from '../output/maxima-files.js';
import { animationOf } from './animation.js';
import type { Contents, GaugeRecord } from './contents.js';
import { asRecorded } from './filing.js';
import { sampleWithin } from './sampling.js';
import { domainTerrain, gridSheets, overviewSheet, sourceSheet } from './sheets.js';
import { compress, type Stored } from './store.js';

/** As base64, with the summary and the scripts, this makes a page of under 10 MB. */
const MOST_BYTES = 6_600_000;
const MOST_MAP_PIXELS = 200_000;
const LEAST_DETAIL = 1 / 64;

export interface RunRecords {
  input: RunInput;
  result: RunResult;
  geometry: Geometry;
  /** The name of the first field. */
  field: string;
  maxima: MaximaValues[];
  gauges: GaugeRecord[];
}

function contentsAt(detail: number, records: RunRecords): Contents {
  const { input, result, geometry, field, maxima, gauges } = records;
  const { plan } = input;
  const { map, picture } = input.overview;
  const water = plan.water?.parameters;
  const overview = overviewSheet(input, sampleWithin(map, MOST_MAP_PIXELS), geometry);
  const sampling = sampleWithin(picture, detail * MOST_MAP_PIXELS);
  const animation = animationOf(
    input,
    result.pictures,
    asRecorded(sampling, picture, geometry),
    detail,
    geometry,
  );
  // The page falls back on the overview's terrain, so the usual case stores it once.
  if (animation.columns !== overview.columns || animation.rows !== overview.rows)
    animation.terrain = domainTerrain(plan, picture, sampling);
  const grids = gridSheets(input, maxima, geometry, detail);
  return {
    checksum: result.checksum,
    radius: plan.domain.radius,
    field,
    water: water && { seaLevel: water.seaLevel, arrivalHeight: water.arrivalHeight },
    overview,
    animation,
    source: sourceSheet(plan, geometry, result.finestLevel),
    grids,
    gauges,
    omitted: {
      grids: plan.maxima.length - grids.length,
      gauges: plan.gauges.length - gauges.length,
    },
  };
}

export function gatherReport(records: RunRecords): Stored {
  for (let detail = 1; ; detail /= 2) {
    const contents = contentsAt(detail, records);
    const compressed = compress(contents);
    if (compressed.length <= MOST_BYTES || detail <= LEAST_DETAIL) return { contents, compressed };
  }
}
