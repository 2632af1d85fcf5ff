/** Well-known text in its three dialects: WKT 1, WKT 2 and Esri's. */
import { areaOf } from './types.js';
import type { Crs, Vertical } from './types.js';

interface Node {
  keyword: string;
  /** Quoted text, numbers and bare words, in order. */
  values: string[];
  children: Node[];
  text: string;
}

const PROJECTED = /^(PROJCS|PROJCRS|PROJECTEDCRS|DERIVEDPROJCRS)$/;
const GEOGRAPHIC = /^(GEOGCS|GEOGCRS|GEOGRAPHICCRS|GEODCRS|GEODETICCRS)$/;
const BASE = /^(GEOGCS|BASEGEOGCRS|BASEGEODCRS)$/;
const VERTICAL = /^(VERT_CS|VERTCS|VERTCRS|VERTICALCRS)$/;
const WRAPPERS = /^(COMPD_CS|COMPOUNDCRS|SOURCECRS|BOUNDCRS|COORDINATEMETADATA|)$/;
const UNIT = /^(LENGTH|ANGLE)?UNIT$/;

/** The root has no keyword, since Esri lists a vertical system after the horizontal one. */
function parse(text: string): Node | undefined {
  const root: Node = { keyword: '', values: [], children: [], text };
  const open = [{ node: root, start: 0 }];
  const tokens = /"((?:[^"]|"")*)"|(\w+)\s*[[(]|([\])])|([^\s,"[\]()]+)/g;
  for (const { 1: quoted, 2: keyword, 3: closing, 4: word, index } of text.matchAll(tokens)) {
    const { node, start } = open[open.length - 1];
    if (keyword) {
      const child = { keyword: keyword.toUpperCase(), values: [], children: [], text: '' };
      node.children.push(child);
      open.push({ node: child, start: index });
    } else if (closing) {
      node.text = text.slice(start, index + 1);
      if (open.length > 1) open.pop();
    } else {
      node.values.push(quoted ?? word);
    }
  }
  return open.length === 1 ? root : undefined;
}

const childOf = (node: Node | undefined, keyword: RegExp): Node | undefined =>
  node?.children.find((child) => keyword.test(child.keyword));

/** The nodes from the root down to a system of one kind, through compound and bound systems. */
function pathTo(node: Node, keyword: RegExp): Node[] {
  if (keyword.test(node.keyword)) return [node];
  if (!WRAPPERS.test(node.keyword)) return [];
  const path = node.children.map((child) => pathTo(child, keyword)).find(({ length }) => length);
  return path ? [node, ...path] : [];
}

const unitOf = (system: Node | undefined, axis = childOf(system, /^AXIS$/)): Node | undefined =>
  childOf(axis, UNIT) ?? childOf(system, UNIT);

function codeOf(system: Node | undefined): number | undefined {
  const [authority, code] = childOf(system, /^(AUTHORITY|ID)$/)?.values ?? [];
  return /^epsg$/i.test(authority) ? Number(code) : undefined;
}

/** Of a vertical system, or of the third axis of a horizontal one. */
function verticalOf(system: Node | undefined): Vertical | undefined {
  if (!system) return undefined;
  const axis = system.children.find(
    ({ keyword, values }) => keyword === 'AXIS' && /^(up|down)$/i.test(values[1]),
  );
  if (!VERTICAL.test(system.keyword) && !childOf(axis, UNIT)) return undefined;
  const [name, metres] = unitOf(system, axis)?.values ?? [];
  const direction = system.children.find(({ values }) => /^direction$/i.test(values[0]));
  const down = axis ? /down/i.test(axis.values[1]) : Number(direction?.values[1]) < 0;
  return {
    unit: Number(metres) > 0 ? { name, metres: Number(metres) } : undefined,
    positive: down ? 'down' : 'up',
  };
}

/** Parameters and methods that proj4 reads only by another name. */
const RENAMED: [RegExp, string][] = [
  [/"longitude_of_origin"/i, '"Central_Meridian"'],
  [/"(Azimuth|Scale factor) o[fn] initial line"/gi, '"$1 at projection centre"'],
  [/"(Mercator_2SP|Mercator \(variant B\))"/gi, '"Mercator"'],
  // It takes the pole from the sign of the standard parallel.
  [/(?<=PROJECTION\[)"Stereographic_North_Pole"/i, '"Stereographic_South_Pole"'],
];

/** The parameters that proj4 reads. It passes over any other in silence. */
const READ_PARAMETERS = new RegExp(
  '^(false (east|north)ing|central (meridian|parallel)|standard parallel [12]|scale factor( (at|on) .*)?|' +
    '(lat|long)itude of (origin|cent(er|re)|(natural|false) origin|projection centre)|' +
    'latitude of ((1st|2nd) )?standard parallel|(east|north)ing at (false origin|projection centre)|' +
    'azimuth( at projection centre| of initial line)?|rectified grid angle|angle from rectified to skew grid|' +
    '.*pseudo standard parallel.*|co-latitude of cone axis|y scale|xy plane rotation|' +
    'height|projection plane origin height)$',
);

function unreadParameter(system: Node): string | undefined {
  const { children } = childOf(system, /^CONVERSION$/) ?? system;
  return children.find(
    ({ keyword, values: [name, value] }) =>
      keyword === 'PARAMETER' &&
      Number(value) !== 0 &&
      // Esri's way to turn Krovak's axes east and north.
      !(name === 'X_Scale' && Number(value) === -1) &&
      !READ_PARAMETERS.test(name.toLowerCase().replaceAll('_', ' ')),
  )?.values[0];
}

export const isWkt = (text: string): boolean => /^\s*\w+\s*[[(]/.test(text);

/** `codeArea` looks up the area of use, which only WKT 2 holds itself. */
export function crsFromWkt(text: string, codeArea: (code: number) => Crs['area']): Crs {
  const root = parse(text);
  if (!root) {
    const problem = 'has a coordinate system whose text is cut short';
    return { name: 'WKT', coordinates: /PROJ/i.test(text) ? 'projected' : 'geographic', problem };
  }
  const projected = pathTo(root, PROJECTED);
  const path = projected.length > 0 ? projected : pathTo(root, GEOGRAPHIC);
  const system = path.at(-1);
  const vertical = verticalOf(pathTo(root, VERTICAL).at(-1) ?? system);
  const name = (system ?? root.children[0])?.values[0] ?? 'WKT';
  if (!system) {
    if (vertical && root.children.length === 1) return { name, coordinates: 'unknown', vertical };
    const problem = `is in the local system "${name}", which is not tied to the Earth`;
    return { name, coordinates: 'projected', problem, vertical };
  }
  const base = childOf(system, BASE) ?? system;
  const datum = childOf(base, /^(DATUM|GEODETICDATUM|TRF|ENSEMBLE)$/);
  const bound = path.find(({ keyword }) => keyword === 'BOUNDCRS');
  const hasShift = childOf(datum, /^TOWGS84$/) || /X-axis translation/i.test(bound?.text ?? '');
  const box = childOf(childOf(system, /^USAGE$/) ?? system, /^BBOX$/)?.values.map(Number);
  const code = codeOf(system);
  const isDerived = childOf(system, /^DERIVINGCONVERSION$/) !== undefined;
  const isProjected = projected.length > 0;
  const size = Number(unitOf(system)?.values[1]) * (isProjected ? 1 : 180 / Math.PI);
  const unread = isDerived ? 'a deriving conversion' : unreadParameter(system);
  return {
    name,
    coordinates: isProjected || isDerived ? 'projected' : 'geographic',
    definition: RENAMED.reduce(
      (definition, [from, to]) => definition.replace(from, to),
      (hasShift && bound ? bound : system).text,
    ),
    problem:
      unread &&
      `is in "${name}", which has ${isDerived ? unread : `the parameter "${unread}"`} that is not understood`,
    datum: hasShift
      ? undefined
      : { code: codeOf(base), names: [datum, base].flatMap((node) => node?.values[0] ?? []) },
    unit: Math.abs(size - 1) > 1e-6 ? size : 1,
    area: box ? areaOf(box[0], box[1], box[2], box[3]) : code ? codeArea(code) : undefined,
    vertical,
  };
}
