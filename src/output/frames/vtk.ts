/** Frames of the whole adaptive mesh, as VTK unstructured grids with an index for ParaView. */
import { statSync } from 'node:fs';
import type { Geometry, Mapping, Point, Snapshot } from '../../../amr/index.js';
import { pointOf } from '../../grids/chart.js';
import type { Variables } from '../../model/variables.js';
import { overwriteFrom } from '../append.js';
import { writePieces } from '../chunked-file.js';
import type { OutputFolder } from '../folder.js';
import { escapeMarkup } from '../markup.js';
import { NOWHERE, patchesOf, readCell, type FramePatch, type FrameWriter } from './cells.js';

export const VTK_FILES = /^frames\/mesh(\.pvd|_\d+\.vtu)$/;

const VTK_QUAD = 9;
const INDEX_START =
  '<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n<Collection>\n';
const INDEX_END = '</Collection>\n</VTKFile>\n';

type Numbers = Float64Array | Float32Array | Int32Array | Uint8Array;

interface DataArray {
  section: 'Points' | 'Cells' | 'CellData';
  name: string;
  /** Holds one patch's part at a time. */
  part: Numbers;
  fill(part: Numbers, patch: FramePatch, index: number): void;
}

/** A point of a patch of a mapped domain, in space. */
function pointIn(patch: FramePatch, i: number, j: number, geometry: Geometry): Point | undefined {
  if (!geometry.mapping) return undefined;
  const { block, u, v } = pointOf(patch, i, j, geometry);
  return geometry.mapping.point(block, u, v);
}

function meshArrays(size: number, geometry: Geometry): DataArray[] {
  const [cells, side] = [size * size, size + 1];
  const corners = [0, 1, side + 1, side];
  return [
    {
      section: 'Points',
      name: 'points',
      part: new Float64Array(3 * side * side),
      fill(part, patch) {
        const { level, column, row } = patch;
        for (let k = 0; k < side * side; k++) {
          const [i, j] = [k % side, Math.floor(k / side)];
          const point = pointIn(patch, i, j, geometry);
          part[3 * k] = point?.x ?? geometry.x(level, column + i);
          part[3 * k + 1] = point?.y ?? geometry.y(level, row + j);
          part[3 * k + 2] = point?.z ?? 0;
        }
      },
    },
    {
      section: 'Cells',
      name: 'connectivity',
      part: new Int32Array(4 * cells),
      fill(part, _, index) {
        for (let cell = 0; cell < cells; cell++) {
          const southWest = index * side * side + cell + Math.floor(cell / size);
          for (let k = 0; k < 4; k++) part[4 * cell + k] = southWest + corners[k];
        }
      },
    },
    {
      section: 'Cells',
      name: 'offsets',
      part: new Int32Array(cells),
      fill(part, _, index) {
        for (let cell = 0; cell < cells; cell++) part[cell] = 4 * (index * cells + cell + 1);
      },
    },
    {
      section: 'Cells',
      name: 'types',
      part: new Uint8Array(cells),
      fill: (part) => part.fill(VTK_QUAD),
    },
  ];
}

function cellArrays(
  { size, names }: Snapshot,
  variables: Variables,
  geometry: Geometry,
): DataArray[] {
  const placeOf = (patch: FramePatch, cell: number): { x: number; y: number } => {
    if (!variables.needsPlace) return NOWHERE;
    const centre = pointIn(patch, (cell % size) + 0.5, Math.floor(cell / size) + 0.5, geometry);
    const [x, y] = (geometry.mapping as Mapping).coordinates(centre as Point);
    return { x, y };
  };
  const stored = new Float64Array(names.length);
  const arrays = variables.list.map(({ name }, k): DataArray => ({
    section: 'CellData',
    name,
    part: new Float32Array(size * size),
    fill(part, patch) {
      for (let cell = 0; cell < part.length; cell++)
        part[cell] = variables.list[k].value(readCell(patch, cell, stored), placeOf(patch, cell));
    },
  }));
  const levels: DataArray = {
    section: 'CellData',
    name: 'level',
    part: new Int32Array(size * size),
    fill: (part, { level }) => part.fill(level),
  };
  return [...arrays, levels];
}

function* vtuPieces(
  snapshot: Snapshot,
  arrays: DataArray[],
): Generator<string | Numbers | BigUint64Array> {
  const { size, time } = snapshot;
  const patches = patchesOf(snapshot);
  const bytesOf = ({ part }: DataArray): number => part.byteLength * patches.length;
  yield (
    '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="1.0" ' +
    'byte_order="LittleEndian" header_type="UInt64">\n<UnstructuredGrid>\n<FieldData>' +
    `<DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${time}</DataArray></FieldData>\n` +
    `<Piece NumberOfPoints="${patches.length * (size + 1) ** 2}" NumberOfCells="${patches.length * size ** 2}">\n`
  );
  let offset = 0;
  for (const [k, array] of arrays.entries()) {
    const { section, name, part } = array;
    const type = part.constructor.name.replace('Array', '').replace('Uint', 'UInt');
    const components = section === 'Points' ? ' NumberOfComponents="3"' : '';
    if (section !== arrays[k - 1]?.section) yield `<${section}>\n`;
    yield `<DataArray type="${type}" Name="${escapeMarkup(name)}"${components} format="appended" offset="${offset}"/>\n`;
    if (section !== arrays[k + 1]?.section) yield `</${section}>\n`;
    offset += BigUint64Array.BYTES_PER_ELEMENT + bytesOf(array);
  }
  yield '</Piece>\n</UnstructuredGrid>\n<AppendedData encoding="raw">\n_';
  for (const array of arrays) {
    yield BigUint64Array.of(BigInt(bytesOf(array)));
    for (const [index, patch] of patches.entries()) {
      array.fill(array.part, patch, index);
      yield array.part;
    }
  }
  yield '\n</AppendedData>\n</VTKFile>\n';
}

export function vtkWriter(geometry: Geometry, folder: OutputFolder): FrameWriter {
  const indexPath = folder.grow('frames/mesh.pvd', INDEX_START + INDEX_END);
  // A resumed run finds the index cut back to its earlier length, perhaps in the middle of an entry.
  let listedUpTo = statSync(indexPath).size - INDEX_END.length;
  overwriteFrom(indexPath, listedUpTo, INDEX_END);
  return {
    write(snapshot, variables) {
      const file = `mesh_${String(snapshot.index).padStart(4, '0')}.vtu`;
      const arrays = [
        ...meshArrays(snapshot.size, geometry),
        ...cellArrays(snapshot, variables, geometry),
      ];
      writePieces(folder.claim(`frames/${file}`), vtuPieces(snapshot, arrays));
      // The index is complete after every frame, so ParaView can open a run that is under way.
      const entry = `<DataSet timestep="${snapshot.time}" file="${file}"/>\n`;
      overwriteFrom(indexPath, listedUpTo, entry + INDEX_END);
      listedUpTo += entry.length;
    },
  };
}
