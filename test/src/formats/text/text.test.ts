import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { detectDialect } from '#src/formats/text/dialect';
import { readHeadLines, readLines } from '#src/formats/text/lines';
import { parseNumber } from '#src/formats/text/number';
import { ROW_CAPACITY, scanRows } from '#src/formats/text/scan';
import { numberAt, readTable } from '#src/formats/text/table';
import { scratchFolder } from '../../../support/needs.js';
import { saved, TABLE_SAVINGS } from './files.js';

async function scanned(file: string, fromLine = 1): Promise<number[][]> {
  const dialect = detectDialect(file, await readHeadLines(file));
  const rows: number[][] = [];
  await scanRows(file, { dialect, fromLine }, (values, count) => {
    rows.push([...values.subarray(0, count)]);
  });
  return rows;
}

describe('files', () => {
  test('that cannot be read are refused with the cause', async () => {
    await expect(readLines(`${scratchFolder()}/absent`)).rejects.toThrow('no such file');
    await expect(readLines(scratchFolder())).rejects.toThrow('is a folder');
    await expect(readLines(saved(''))).rejects.toThrow('is empty');
    await expect(readLines(saved('PK\x03\x04\0\0'))).rejects.toThrow('is binary');
    const cut = gzipSync('1 2\n'.repeat(1000)).subarray(0, 30);
    await expect(readLines(saved(cut))).rejects.toThrow('cut short');
  });

  test('keep their line numbers across mixed endings', async () => {
    const lines = await readLines(saved('a\r\n\rb\nc'));
    expect(lines.map(({ line }) => line)).toEqual([1, 3, 4]);
  });
});

describe('numbers', () => {
  test.each([
    ['1.5D+02', 150],
    ['0.25-100', 0.25e-100],
    ['−.5', -0.5],
    ['1,234.5', 1234.5],
    ['-NaN', NaN],
    ['0x10', undefined],
    ['1e999', undefined],
    ['1.2.3', undefined],
    ['', undefined],
  ])('%s is %s', (field, value) => expect(parseNumber(field)).toBe(value));

  test('whose comma may mark thousands need an option', async () => {
    const file = saved('0;1,234\n1;2,500\n');
    await expect(readTable(file)).rejects.toThrow(/:1: .*"1,234".*\n.*`decimal`/);
    for (const [decimal, value] of [
      ['comma', 1.234],
      ['point', 1234],
    ] as const) {
      const table = await readTable(file, { decimal });
      expect(numberAt(table, table.rows[0], 1)).toBe(value);
    }
  });
});

test.each(Object.entries(TABLE_SAVINGS))('a table and a scan survive %s', async (_, save) => {
  const file = saved(save('a,b,c\n1.5,-2.25,3\n4,5.125,-6.5\n7,8,9.75\n'));
  const expected = [
    [1.5, -2.25, 3],
    [4, 5.125, -6.5],
    [7, 8, 9.75],
  ];
  const table = await readTable(file);
  const rows = table.rows.map((row) => row.fields.map((_, k) => numberAt(table, row, k)));
  expect(rows).toEqual(expected);
  expect(await scanned(file, table.rows[0].line)).toEqual(expected);
});

describe('scanning', () => {
  test('rounds as the engine does', async () => {
    const double = fc.double({ noNaN: true, min: -1e300, max: 1e300 });
    const usual = fc.integer().map((whole) => whole / 7919);
    const written = fc.tuple(fc.oneof(double, usual), fc.integer({ min: 1, max: 19 }));
    const fields = fc
      .sample(written, { seed: 1, numRuns: 30_000 })
      .map(([value, digits]) => value.toPrecision(digits));
    expect((await scanned(saved(fields.join('\n')))).flat()).toEqual(fields.map(Number));
  });

  test('counts lines across chunks, wherever a CRLF falls', async () => {
    for (const padding of ['', ' ', '  ', '   ']) {
      const file = saved(`${padding}${'12\r\n'.repeat(70_000)}1x\r\n`);
      await expect(scanned(file)).rejects.toThrow(':70001: "1x" is not a number');
    }
  });

  test('delivers a very long line in pieces', async () => {
    const rows = await scanned(saved('7 '.repeat(ROW_CAPACITY + 5)));
    expect(rows.map((row) => row.length)).toEqual([ROW_CAPACITY, 5]);
  });

  test('keeps empty cells in place and skips remarks', async () => {
    const rows = await scanned(saved('1,,3\n# note\n,5,nan # why\n'));
    expect(rows).toEqual([
      [1, NaN, 3],
      [NaN, 5, NaN],
    ]);
  });
});
