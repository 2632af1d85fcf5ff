/** The report in real Chromium. */
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { rebuildReport } from '#src/report/rebuild';
import { needProgram, root, scratchFolder } from '../../support/needs';
import { beach, flume, island, output, runInto, tracer } from '../output/cases';

let browser;
afterAll(() => browser?.close());

/** The test fails if the page logs anything, or asks for anything but itself. */
async function open(context, out) {
  needProgram(context, 'chromium');
  browser ??= await chromium.launch({ executablePath: output('which', ['chromium']).trim() });
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, offline: true });
  const url = pathToFileURL(join(out, 'report.html')).href;
  const problems = [];
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.message));
  page.on(
    'request',
    (request) =>
      request.url() === url || request.url().startsWith('data:') || problems.push(request.url()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(url);
  await page.waitForSelector('main:not([aria-busy])');
  expect(await page.innerHTML('main')).not.toMatch(/NaN|undefined|Infinity|could not be drawn/);
  return page;
}

async function report(context, given) {
  const out = scratchFolder();
  const summary = await runInto(out, given);
  return { out, summary, page: await open(context, out) };
}

/** The tip at some shares of a map's width and height, from its south-west corner. */
async function tipAt(page, section, east, north) {
  const canvas = page.locator(`${section} canvas`).first();
  await canvas.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await canvas.boundingBox();
  await page.mouse.move(x + east * width, y + (1 - north) * height);
  return page.locator(`${section} .tip`).first().innerText();
}

const pictureOf = (page, section) =>
  page.$eval(`${section} canvas`, (canvas) => canvas.toDataURL());

test('a flood report answers to the pointer, the slider and the switches', async (context) => {
  const observed = join(scratchFolder(), 'observed.txt');
  writeFileSync(observed, '0 0\n50 1.25\n100 -0.5\n150 0\n9000 77\n');
  const { page, summary } = await report(
    context,
    beach({ gauges: [{ name: 'pier', x: 1200, y: 400, observed }] }),
  );

  expect(await page.getAttribute('#overview .contour', 'd')).toMatch(/^M\d/);
  expect(await page.textContent('#overview .legend')).toContain('(m)');
  expect(await tipAt(page, '#overview', 0.45, 0.4)).toMatch(/Largest wave (3\.9\d?|4) m/);
  expect(await tipAt(page, '#overview', 0.98, 0.4)).not.toContain('Largest wave');

  expect(await page.innerText('#flooding')).toContain(
    `${summary.maxima.town.maxRunup.toPrecision(3) * 1} m`,
  );
  expect(await page.textContent('#flooding .scale-bar')).toBe('100 m');
  expect(await tipAt(page, '#flooding', 0.42, 0.4)).toMatch(/Flood depth [\d.]+ m[^]*Ground/);
  expect(await tipAt(page, '#flooding', 0.98, 0.4)).toContain('Not flooded');
  await page.getByLabel('Show').selectOption('Fastest current');
  expect(await page.textContent('#flooding .legend')).toContain('(m/s)');

  const slider = page.getByRole('slider');
  await slider.fill('0');
  expect(await page.innerText('#animation output')).toBe('0 s');
  expect(await tipAt(page, '#animation', 0.45, 0.4)).toMatch(/Surface about (3\.[89]|4) m/);
  const first = await pictureOf(page, '#animation');
  await slider.press('End');
  expect(await page.innerText('#animation output')).toBe('2 min 30 s');
  expect(await pictureOf(page, '#animation')).not.toBe(first);
  expect(await page.isVisible('.patches')).toBe(false);
  await page.getByLabel('Patches').check();
  expect(await page.isVisible('.patches')).toBe(true);
  await page.getByRole('button', { name: 'Play' }).click();
  await page.waitForFunction(() =>
    /^[1-9][\d.]* s$/.test(document.querySelector('output').textContent),
  );
  await page.getByRole('button', { name: 'Pause' }).click();

  expect(await page.innerText('#gauges tbody td:last-child')).toBe('1.25');
  await page.hover('.u-over');
  await expect.poll(() => page.innerText('.u-legend')).toMatch(/Computed−?\d.* mObserved1\.25 m/);
  expect(await page.innerText('#run')).toMatch(/Unexplained[^]*Regridding/);
});

test('names stay text, and their files stay in the folder', async (context) => {
  const name = '../../</script><img src=x> "&amp; <!-- $&';
  const { page, out } = await report(
    context,
    island({
      name,
      gauges: [name, '__proto__'].map((own) => ({ name: own, lon: -179.8, lat: -17.2 })),
      maxima: [{ ...island().maxima[0], name }],
    }),
  );
  for (const place of ['h1', '#gauges h3', '#flooding summary'])
    expect(await page.textContent(place)).toBe(name);
  expect(await page.locator('img').count()).toBe(0);
  expect(readdirSync(join(out, 'gauges'))).toHaveLength(2);
  expect(readdirSync(join(out, 'maxima'))).toHaveLength(9);
  expect(await page.innerText('#source')).toMatch(/Mw 7\.\d\d/);
  expect(await tipAt(page, '#overview', 0.9, 0.5)).toMatch(/179\.75\d*°W/);
});

test('a solver with no water gets maps of its first field, and pages of gauges', async (context) => {
  const gauges = Array.from({ length: 30 }, (_, k) => ({
    name: `g${k}`,
    x: (k + 0.5) / 30,
    y: 0.4,
  }));
  const { page } = await report(context, tracer({ gauges }));
  expect(await page.innerText('main')).not.toMatch(/water|wave\b(?! simulation)|sea level/i);
  expect(await tipAt(page, '#overview', 0.25, 0.25)).toMatch(/Largest q 0\.9/);
  await page.getByLabel('Plot').selectOption('g24 to g29');
  expect(await page.locator('.uplot').count()).toBe(6);
});

test('a flume is drawn wide enough to read, and says so', async (context) => {
  const { page } = await report(context, flume());
  expect((await page.locator('#overview canvas').boundingBox()).height).toBeGreaterThan(100);
  expect(await page.innerText('#overview figcaption')).toContain('stretched');
  expect(await tipAt(page, '#overview', 0.8, 0.5)).toMatch(/Largest wave 0\.0(29\d|3) m/);
});

test('a sea at rest has a report too', async (context) => {
  const { page } = await report(context, beach({ initial: {}, time: { end: 10 } }));
  expect(await page.innerText('#flooding')).toMatch(/Land flooded\s+None/);
  expect(await page.innerText('#gauges')).toContain('never wet');
});

test('a folder stored in format 1 still opens', async (context) => {
  const out = scratchFolder();
  cpSync(join(root, 'test/fixtures/format-1/report-only/finished'), out, { recursive: true });
  rebuildReport(out);
  const page = await open(context, out);
  expect(await page.locator('section').count()).toBeGreaterThanOrEqual(6);
  expect(await tipAt(page, '#overview', 0.5, 0.2)).toMatch(/Largest wave \d/);
});
