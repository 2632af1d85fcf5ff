import { expect, test } from 'vitest';
import { readSeries } from '#src/formats/series/read';
import { saved } from '../text/files.js';

const origin = '2011-03-11T05:46:24Z';

async function read(text, options?) {
  const { times, values, warnings } = await readSeries(saved(text), { origin, ...options });
  return { times: [...times], values: [...values], warnings };
}

const rows = (header, first, second, gap = ',') => `${header}\n${first}${gap}1\n${second}${gap}2\n`;
const TOKYO = ['2011-03-11 14:47', '2011-03-11 15:00'] as const;
const each = (form) => ['05:47', '06:00'].map((clock) => form.replace('@', clock));

test.each<[string, string, object?]>([
  ['a zone in brackets', rows('Time (JST),eta', ...TOKYO)],
  ['a zone after the name', rows('time_jst,eta', ...TOKYO)],
  ['an offset in the header', rows('local time (UTC+9),eta', ...TOKYO)],
  ['a region in a remark', rows('# Time zone: Asia/Tokyo\ntime,eta', ...TOKYO)],
  ['a zone in the row of units', rows('time,eta\nJST,m', ...TOKYO)],
  ['a zone in each row', rows('time,eta', ...TOKYO.map((time) => `${time} JST`))],
  ['a zone between spaces', rows('time eta', ...TOKYO.map((time) => `${time} JST`), ' ')],
  ['an offset after a space', rows('time,eta', ...TOKYO.map((time) => `${time}:00+09:00`))],
  ['a column of zones', rows('datetime,tz_cd,eta', '2011-03-10 21:47,PST', '2011-03-10 23:00,PDT')],
  ['the option', rows('time,eta', ...TOKYO), { timeZone: 'Asia/Tokyo' }],
  ['the option over the header', rows('time (GMT),eta', ...TOKYO), { timeZone: '+09:00' }],
  [
    'an event in a title',
    rows('Earthquake of 11 March 2011 at 14:46 JST\ntime,eta', ...each('2011-03-11 @')),
  ],
  ...[
    '11 Mar 2011 @',
    '11-MAR-11 @',
    '"March 11, 2011 @"',
    'Fri 11th March 2011 @',
    '2011/Mar/11 @',
  ].map((form): [string, string] => [form, rows('time,eta', ...each(form))]),
  ['a spelt month between spaces', rows('time eta', ...each('11 Mar 2011 @'), ' ')],
  [
    'a spelt origin',
    rows('time,eta', ...each('2011-03-11 @')),
    { origin: '11 Mar 2011 14:46:24 JST' },
  ],
  ['compact dates', rows('date,eta', '201103110547', '201103110600')],
  ['serial dates', rows('date,eta', '40613.2409722222', '40613.25')],
  ['rounded serial dates', rows('time,eta', '40613.24097', '40613.25')],
  ['serial dates from 1904', rows('date,eta', '39151.24097', '39151.25')],
  [
    'local serial dates',
    rows('when,eta', '40613.61597', '40613.625'),
    { timeUnit: 'serial', timeZone: 'JST' },
  ],
  ['a serial date and a clock', rows('date,time,eta', ...each('40613,@'))],
  ['a fraction of a day', rows('date,time,eta', '40613,0.240972222', '40613,0.25')],
  ['seconds since 1970', rows('time,eta', '1299822420', '1299823200')],
  ['minutes since a date', rows('time,eta\nminutes since 2011-03-11 05:00:00,m', '47', '60')],
])('dates are read with %s', async (_, text, options) => {
  expect(await read(text, options)).toEqual({ times: [36, 816], values: [1, 2], warnings: [] });
});

const coops = (zone, lines) =>
  `"Date","Time (${zone})","Predicted (ft)","Preliminary (ft)","Verified (ft)"\n${lines.join('\n')}\n`;
const JULY = ['2020/07/01,10:00,1,-,1', '2020/07/01,10:06,1,-,3'];
const PACIFIC = { timeZone: 'America/Los_Angeles', origin: '2020-07-01T17:00:00Z' };

test('local time of no stated zone is refused, unless the user may have allowed for it', async () => {
  const text = coops('LST/LDT', JULY);
  await expect(read(text)).rejects.toThrow(/local time \(LST\/LDT\).*\n.*`timeZone`/);
  const { times, warnings } = await read(text, { origin: '2020-07-01 10:00' });
  expect(times).toEqual([0, 360]);
  expect(warnings.join()).toMatch('local time');
  await expect(read(text, { timeZone: 'IST' })).rejects.toThrow(
    /timeZone: "IST" does not name one/,
  );
});

test('a region has daylight saving, except under the heading LST', async () => {
  expect((await read(coops('LST/LDT', JULY), PACIFIC)).times).toEqual([0, 360]);
  expect((await read(coops('LST', JULY), PACIFIC)).times).toEqual([3600, 3960]);
});

test('the hour that comes twice follows the rows, and the skipped one is refused', async () => {
  const lines = ['00:30', '01:00', '01:30', '01:00', '01:30', '02:00'].map(
    (clock, k) => `2020-11-01 ${clock},${k}`,
  );
  const options = { ...PACIFIC, origin: '2020-11-01T07:30:00Z' };
  for (const ordered of [lines, lines.toReversed()]) {
    const { times, values } = await read(`time,eta\n${ordered.join('\n')}`, options);
    expect(values).toEqual([0, 1, 2, 3, 4, 5]);
    expect(times).toEqual(values.map((k) => 1800 * k));
  }
  const spring = rows('time,eta', '2020-03-08 01:30', '2020-03-08 02:30');
  await expect(read(spring, PACIFIC)).rejects.toThrow(/:3: .*daylight saving skipped/);
});

test.each([
  [{ origin: '2011-03-11 14:46:24' }, /`origin` names no zone/],
  [{ timeShift: -9 * 3600 }, /a second time/],
  [{ origin: '2011-11-03T05:46:24Z' }, /237 days before `origin`/],
])('dates with %o get a warning', async (options, message) => {
  expect((await read(rows('time (JST),eta', ...TOKYO), options)).warnings.join()).toMatch(message);
});

test('preliminary values stand in for verified ones that are missing', async () => {
  const text = coops('GMT', [
    '2011/03/11,06:00,1,9,10',
    '2011/03/11,06:06,1,-,-',
    '2011/03/11,06:12,1,20,-',
    '2011/03/11,06:18,1,-,30',
  ]);
  expect((await read(text)).values).toEqual([10, 20, 30].map((feet) => 0.3048 * feet));
  expect((await read(text, { valueColumn: 'Verified' })).values).toHaveLength(2);
});

test.each([
  'time,waterlevel\nUTC,cm\n@1,100\n@2,200',
  'station,latitude,time,waterlevel,flag\n,degrees_north,UTC,cm,\nA,1,@1,100,ok\nA,1,@2,200,ok',
  'time,waterlevel,quality,pressure\nUTC,centimeters,1,hPa\n@1,100,1,1013\n@2,200,1,1013',
  'time,level\n(yyyy-mm-dd hh:mm),(cm)\n@1,100\n@2,200',
  '# Units: cm\ntime,level\n@1,100\n@2,200',
  'time,level (cm, MLLW)\n@1,100\n@2,200',
])('the unit is found in %j', async (text) => {
  expect((await read(text.replace(/@(\d)/g, '2011-03-11T06:0$1:00Z'))).values).toEqual([1, 2]);
});

test('an unknown unit below the names is refused', async () => {
  await expect(read(rows('time,level\nUTC,fathoms', ...TOKYO))).rejects.toThrow(/"fathoms"/);
});

test.each(['99.00', 'MM'])("NDBC's tide is in feet, and %s is a gap", async (gap) => {
  const text = `#YY  MM DD hh mm WDIR WVHT TIDE\n#yr  mo dy hr mn degT m ft
2011 03 11 06 00 99 ${gap} 1.0\n2011 03 11 07 00 999 1.5 ${gap}\n2011 03 11 08 00 100 1.5 3.0\n`;
  expect(await read(text, { valueColumn: 'TIDE' })).toMatchObject({
    values: [0.3048, 0.3048 * 3],
    warnings: [],
  });
  expect((await read(text, { valueColumn: 'WDIR' })).values).toEqual([99, 100]);
});

test.each([
  ['m', '-9999', 2, /took -9999 to mark a gap/],
  ['m', '999.9', 2, /took 999.9/],
  ['mm', '-32767', 2, /took -32767/],
  ['m', '9.96921e36', 2, /took 9.96921e\+36/],
  ['m', '***', 2, /^$/],
  ['m', '99', 3, /holds 99; if that marks a gap/],
  ['mm', '999', 3, /holds 999; if/],
])('in %s, %s leaves %i samples', async (unit, marker, count, warning) => {
  const { values, warnings } = await read(`t (s),eta (${unit})\n0,1\n1,${marker}\n2,3\n`);
  expect(values).toHaveLength(count);
  expect(warnings.join()).toMatch(warning);
});

test('nines among their like are values, and a declared marker needs no warning', async () => {
  expect(await read('t (s),eta (mm)\n0,900\n1,999\n2,1100\n')).toMatchObject({
    times: [0, 1, 2],
    warnings: [],
  });
  expect(await read('# missing value: -5\nt (s),eta\n0,1\n1,-5\n2,3\n')).toMatchObject({
    times: [0, 2],
    warnings: [],
  });
});

test('a long gap is warned of', async () => {
  const lines = Array.from({ length: 30 }, (_, k) => `${k},${k > 5 && k < 20 ? 'nan' : 1}`);
  expect((await read(`t (s),eta\n${lines.join('\n')}`)).warnings.join()).toMatch('from 5 to 20 s');
});
