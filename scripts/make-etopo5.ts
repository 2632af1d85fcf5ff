/**
 * Makes data/etopo5.bin from etopo5.cdf of Debian's ferret-datasets:
 *   node dist/scripts/make-etopo5.js [ETOPO5.CDF]
 */
import { writeFileSync } from 'node:fs';
import { copyOverlap, wholeBox } from '../src/formats/grids/blocks.js';
import { encodeTile, ETOPO5, tileBoxes } from '../src/formats/grids/etopo5-tiles.js';
import { ETOPO5_PATH } from '../src/formats/grids/etopo5.js';
import { openGrid } from '../src/formats/grids/open.js';

const file = await openGrid(process.argv[2] ?? '/usr/share/ferret-vis/data/etopo5.cdf');
const grid = await file.read();
file.close();

const { columns, rows, x0, y0, values } = grid;
if (columns !== ETOPO5.columns || rows !== ETOPO5.rows || x0 !== 0 || y0 !== -90) {
  throw new Error(`${file.path} does not have the nodes of ETOPO5`);
}
if (!values.every((value) => Number.isInteger(value) && Math.abs(value) < 2 ** 15)) {
  throw new Error(`${file.path} does not fit 16-bit integers without loss`);
}

const tiles = tileBoxes().map((box) => {
  const tile = new Int16Array(box.columns * box.rows);
  copyOverlap(values, wholeBox(grid), tile, box);
  return encodeTile(tile);
});
const table = Buffer.alloc(4 * (tiles.length + 1));
let end = table.length;
table.writeUInt32LE(end, 0);
tiles.forEach((tile, index) => table.writeUInt32LE((end += tile.length), 4 * index + 4));
writeFileSync(ETOPO5_PATH, Buffer.concat([table, ...tiles]));
console.log(`${ETOPO5_PATH}: ${tiles.length} tiles, ${end} bytes`);
