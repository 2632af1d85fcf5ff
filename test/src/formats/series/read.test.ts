import { expect, test } from 'vitest';
import { readSeries, type SeriesOptions } from '#src/formats/series/read';
import { needShared } from '../../../support/needs.js';
import { saved, SAVINGS, TABLE_SAVINGS } from '../text/files.js';

const origin = '2011-03-11T05:46:24Z';

async function pairs(text: string | Uint8Array, options?: SeriesOptions): Promise<number[][]> {
  const { times, values } = await readSeries(saved(text), options);
  return Array.from(times, (time, k) => [time, values[k]]);
}

test.each(Object.entries(TABLE_SAVINGS))(
  'a table is sorted and merged after %s',
  async (_, save) => {
    const text = 'time (min),eta (cm)\n2,-50.0\n0.5,25\n1,nan\n2,-100\n3,12.5\n';
    expect(await pairs(save(text))).toEqual([
      [30, 0.25],
      [120, -0.75],
      [180, 0.125],
    ]);
  },
);

test.each(Object.entries(SAVINGS))('an NDBC file survives %s', async (_, save) => {
  const text = `#YY  MM DD hh mm ss T   HEIGHT\n#yr  mo dy hr mn  s -        m
2011 03 11 06 00 00 1 5263.5\n2011 03 11 05 50 00 2 9999.000\n2011 03 11 05 46 30 3 5263.25\n`;
  expect(await pairs(save(text), { origin })).toEqual([
    [6, 5263.25],
    [816, 5263.5],
  ]);
});

test.each<[string, string, SeriesOptions?]>([
  ['ISO stamps', 'time,eta\n2011-03-11T05:47:00Z,1\n2011-03-11T15:00:00+09:00,2\n'],
  ['a date and a clock under one name', 'time eta\n2011-03-11 05:47 1\n2011-03-11 06:00 2\n'],
  [
    'NOAA water levels',
    'Date Time, Water Level, Sigma\n2011-03-11 05:47,1,0.1\n2011-03-11 06:00,2,0.1\n',
  ],
  [
    'days first',
    'date;level\n11.03.2011 5:47 AM;1\n11.03.2011 6:00 AM;2\n',
    { dateOrder: 'day-first' },
  ],
  ['numbers for names', 'time,21401,21418\n36,0.5,1\n816,0.5,2\n', { valueColumn: '21418' }],
  ['a position above the header', '148.7 38.7\nt eta\n36 1\n816 2\n'],
  [
    'chosen columns',
    '1000 9 0\n2000 9 13\n-99 9 14\n',
    {
      timeColumn: 3,
      valueColumn: 1,
      timeUnit: 'min',
      valueUnit: 'mm',
      timeShift: 36,
      missing: -99,
    },
  ],
])('reads %s', async (_, text, options) => {
  expect(await pairs(text, { origin, ...options })).toEqual([
    [36, 1],
    [816, 2],
  ]);
});

test.each([
  ['dates with no origin', 'date,eta\n2011-03-11,1\n2011-03-12,2\n', /`origin`/],
  ['an open order of dates', 'date,eta\n03/11/2011,1\n03/12/2011,2\n', /:2: .*\n.*`dateOrder`/],
  ['a day that never was', 'date,eta\n2011-02-28,1\n2011-02-30,2\n', /:3: "2011-02-30"/],
  ['numbers that are no dates', 'date,eta\n13,1\n14,2\n', /:2: .*not a date/],
  ['several gauges', 'time,a,b\n0,1,2\n1,2,3\n', /`valueColumn`.*time, a, b/],
  ['a profile', 'x,eta\n0,1\n1,2\n', /`timeColumn`/],
  ['a damaged first row', 't,eta\noops,1\n1,2\n2,3\n', /:2: "oops"/],
  ['a short row', 't a eta\n0 1 2\n1 2\n2 3 4\n3 4 5\n', /:3: the row has 2 fields/],
  ['a single row', '0 1\n', /at least two rows/],
])('refuses %s', async (_, text, message) => {
  await expect(pairs(text)).rejects.toThrow(message);
});

test('warns when bare times may be hours', async () => {
  const file = saved('0 1\n24 2\n');
  expect((await readSeries(file)).warnings.join()).toMatch('`timeUnit`');
  expect((await readSeries(file, { timeUnit: 'h' })).warnings).toEqual([]);
});

// Crests from the README of the data or, for the raw records, from their own highest rows.
test.for<[string, SeriesOptions, number, number]>([
  ['tohoku2011/dart/21419_notide.txt', {}, 0.54, 5376],
  ['tohoku2011/dart/21415_5day-03132011_notide.txt', { timeShift: 111 }, 0.27, 11436],
  ['tohoku2011/dart/21418.txt', { origin }, 5664.236, 1956],
  ['tohoku2011/hilo/TG_1617760_detided.txt', {}, 1.15, 31296],
  ['tohoku2011/kahului/1615680_detided.txt', { timeUnit: 'h' }, 2.02, 32196],
  ['tohoku2011/kahului/1615680__2011-03-11_to_2011-03-13.csv', { origin }, 2.35, 30036],
  ['chile2010/geoclaw_output/gauge32412.txt', {}, 0.192, 11992],
])('finds the crest in %s', async ([path, options, crest, time], context) => {
  const { times, values } = await readSeries(needShared(context, `data/${path}`), options);
  const highest = values.indexOf(Math.max(...values));
  expect(values[highest]).toBeCloseTo(crest, 2);
  expect(Math.abs(times[highest] - time)).toBeLessThan(1);
});
