/** The EPSG registry, as the epsg-index package holds it. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

export interface RegistryEntry {
  code: string;
  kind: string;
  name: string;
  wkt: string | null;
  proj4: string | null;
  /** North, west, south, east. */
  bbox: [number, number, number, number] | null;
  unit: string | null;
}

function load<Content>(file: string): Content {
  const { resolve } = createRequire(import.meta.url);
  return JSON.parse(readFileSync(resolve(`epsg-index/${file}`), 'utf8'));
}

export function registryEntry(code: number): RegistryEntry | undefined {
  // A missing package is an error; a missing code is not.
  load('package.json');
  try {
    return load(`s/${code}.json`);
  } catch {
    return undefined;
  }
}

/** What is common to EPSG's, GDAL's and Esri's spellings of a datum's name. */
function keyOf(name: string): string {
  return name
    .toLowerCase()
    .replace(/^(d|gcs)_/, '')
    .split(/[^a-z\d+]+/)
    .filter((word) => !['datum', 'geodetic', 'of', 'ensemble'].includes(word))
    .join('')
    .replace(/19(\d\d)/g, '$1');
}

/** Esri's names that are no spelling of EPSG's, where the shift matters most. */
const ESRI_NAMES = {
  D_Belge_1972: 4313,
  D_Israel: 4141,
  'IG05(2012)_Intermediate_Datum': 6990,
  D_Provisional_S_American_1956: 4248,
};

let codesByName: Map<string, number> | undefined;

/** The code of longitude and latitude on the datum with one of these names. */
export function datumCodeOf(names: readonly string[]): number | undefined {
  if (!codesByName) {
    codesByName = new Map(Object.entries(ESRI_NAMES).map(([name, code]) => [keyOf(name), code]));
    for (const { kind, code, name, wkt } of Object.values(load<RegistryEntry[]>('all.json'))) {
      if (kind !== 'CRS-GEOGCRS') continue;
      for (const key of [name, /DATUM\["([^"]+)/.exec(wkt ?? '')?.[1] ?? name].map(keyOf)) {
        if (!codesByName.has(key)) codesByName.set(key, Number(code));
      }
    }
  }
  return names.map((name) => codesByName?.get(keyOf(name))).find(Boolean);
}
