/** Gathers the report's contents at the end of a run, within the size that a page may have. */
import type { Geometry } from '../../amr/index.js';
import type { RunInput, RunResult } from '../callbacks/messages.js';
import type { Contents, GaugeRecord } from '../formats/report.js';
import { sampleWithin } from '../grids/sampling.js';
import type { FinishedMaxima, WaterMaps } from '../model/presentation.js';
import { animationOf } from './animation.js';
import { asRecorded } from './filing.js';
import { overviewSheet } from './overview-sheet.js';
import { compress, type Stored } from './store.js';

/** As base64, with the summary and the scripts, this makes a page of under 10 MB. */
const MOST_BYTES = 6_600_000;
const MOST_MAP_PIXELS = 200_000;
const MOST_GRIDS = 200;
const MOST_GRID_PIXELS = 300_000;
const MOST_PIXELS_OF_ALL_GRIDS = 600_000;
const LEAST_DETAIL = 1 / 64;

export interface RunRecords {
  input: RunInput;
  result: RunResult;
  geometry: Geometry;
  /** The name of the first field. */
  field: string;
  maps?: WaterMaps;
  maxima: FinishedMaxima;
  gauges: GaugeRecord[];
}

function contentsAt(detail: number, records: RunRecords): Contents {
  const { input, result, geometry, field, maps, maxima, gauges } = records;
  const { plan } = input;
  const { map, thumbnail } = input.overview;
  const overview = overviewSheet(input, sampleWithin(map, MOST_MAP_PIXELS), geometry, maps);
  const sampling = sampleWithin(thumbnail, detail * MOST_MAP_PIXELS);
  const animation = animationOf(
    input,
    result.pictures,
    asRecorded(sampling, thumbnail, geometry),
    detail,
    geometry,
    maps?.water.seaLevel,
  );
  // The page falls back on the overview's terrain, so the usual case stores it once.
  if (animation.columns !== overview.columns || animation.rows !== overview.rows)
    animation.terrain = maps?.terrain(thumbnail, sampling);
  const shown = Math.min(plan.maxima.length, MOST_GRIDS);
  const pixels = detail * Math.min(MOST_GRID_PIXELS, MOST_PIXELS_OF_ALL_GRIDS / shown);
  return {
    checksum: result.checksum,
    radius: plan.domain.radius,
    field,
    water: maps?.water,
    overview,
    animation,
    source: maps?.source(result.finestLevel),
    joins: maps?.joins(),
    ...maxima.sheets(shown, pixels),
    gauges,
    omitted: {
      grids: plan.maxima.length - shown,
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
