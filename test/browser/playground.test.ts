import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { deflateSync } from 'node:zlib';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { HUMP } from '../support/cases';
import { csvNumbers } from '../support/command';
import { expectNear } from '../support/expectations';
import { launch, servePlayground, visit } from './chromium.mjs';

const [browser, server] = await Promise.all([launch(), servePlayground()]);

afterAll(() => Promise.all([browser.close(), server.stop()]));

const linkTo = (state) => `#v1.${deflateSync(JSON.stringify(state)).toString('base64url')}`;

/** Every test ends by checking that there was no console error, and no request to another host. */
async function open(hash = '', options = {}, waits = true) {
  const { page, faults, close } = await visit(browser, server.url + hash, options);
  onTestFinished(async () => {
    await close();
    expect(faults).toEqual([]);
  });
  if (waits) await page.waitForSelector('#profile[data-time]');
  const sees = (selector) => expect.poll(() => page.textContent(selector));
  const drop = async (name, text) => {
    const dataTransfer = await page.evaluateHandle(
      ([fileName, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([content], fileName));
        return transfer;
      },
      [name, text],
    );
    await page.dispatchEvent('body', 'drop', { dataTransfer });
  };
  const save = async (button) => {
    const [download] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
    return readFileSync(await download.path(), 'utf8');
  };
  return { page, sees, drop, save };
}

test('each preset draws', async () => {
  const { page } = await open();
  const names = await page.locator('#preset optgroup option').allTextContents();
  expect(names.length).toBeGreaterThanOrEqual(12);
  for (const name of names.toReversed()) {
    const before = await page.innerHTML('#profile');
    await page.selectOption('#preset', name);
    await expect.poll(() => page.innerHTML('#profile'), { message: name }).not.toBe(before);
    await page.waitForSelector('#diagram:not([aria-busy="true"])', { state: 'attached' });
    for (const panel of await page.locator('.panel:visible').all())
      expect(await panel.innerHTML(), name).toMatch(
        /^(?!.*="[^"]*NaN[ L"]).*(<image|data-range="[^"]*"><path)/s,
      );
    expect(
      [await page.locator('.error:not(:empty)').count(), await page.textContent('#warnings')],
      name,
    ).toEqual([0, '']);
  }
});

test("the slider puts the hump's shock at 1.0583, and the keyboard and the pointer read values", async () => {
  const { page, sees } = await open();
  await page.fill('#slider', '1.495');
  await page.press('#slider', 'ArrowRight');
  await sees('#shocks').toContain('1.0583');
  const box = await page.locator('#profile [data-window] path').boundingBox();
  await page.mouse.move(box.x + 0.4 * box.width, box.y + 50);
  await sees('#reading').toMatch(/x = 0\.5\d*, u = 0\.2/);
  await page.press('#profile', 'ArrowRight');
  const [x, u] = (await page.textContent('#reading')).match(/[\d.]+/g).map(Number);
  expectNear(u, Math.sin(Math.PI * (x - 1.5 * u)) / Math.PI, 2e-4);
  await page.press('#play', 'Enter');
  await expect.poll(() => page.getAttribute('#profile', 'data-time').then(Number)).toBeGreaterThan(1.7);
});

test('a link restores the state', async () => {
  const first = await open();
  await first.page.fill('#flux', 'u^3/3');
  await first.page.fill('#until', '5');
  await first.page.selectOption('#overlay', 'muscl');
  await first.page.fill('#time', '4');
  await first.sees('#shocks').toContain('0.94858');
  await first.page.click('#share');
  await first.sees('#notice').toMatch(/link/);
  const { page, sees } = await open(new URL(first.page.url()).hash);
  await sees('#shocks').toContain('0.94858');
  await sees('#facts').toContain('Error of muscl');
  expect(
    await Promise.all(['#flux', '#until', '#time', '#overlay'].map((id) => page.inputValue(id))),
  ).toEqual(['u^3/3', '5', '4', 'muscl']);
});

test('a link of version 1 still opens', async () => {
  const { page, sees } = await open(readFileSync('test/fixtures/link-v1.txt', 'utf8').trim());
  await sees('#shocks').toContain('1.0583');
  expect([
    await page.inputValue('#overlay-n'),
    await page.isChecked('#trajectories'),
    await page.isHidden('#notice'),
  ]).toEqual(['64', true, true]);
});

test.each([
  ['broken', () => linkTo({ problem: HUMP, until: 1, time: 1 }).slice(0, -9), /damaged or cut short/],
  ['from the future', () => '#v2.abc', /later release/],
  ['huge', () => linkTo({ problem: { ...HUMP, flux: ' '.repeat(5e7) } }), /more data than a link can/],
  [
    'unsolvable',
    () => linkTo({ problem: { ...HUMP, flux: '<img src=x>' }, until: 1, time: 1 }),
    /<img src=x>/,
  ],
])('a link that is %s gets a message and the default problem', async (_, link, message) => {
  const { page, sees } = await open(link());
  await sees('#notice').toMatch(message);
  expect([await page.inputValue('#flux'), await page.locator('#notice img').count()]).toEqual(['u^2/2', 0]);
});

test('a link that asks for minutes of work leaves the page alive, and can be cancelled', async () => {
  const { page, sees } = await open(
    linkTo({ problem: HUMP, options: { method: 'weno5', n: 100_000 }, until: 1, time: 1 }),
    {},
    false,
  );
  await page.click('#cancel');
  await sees('#notice').toMatch(/Cancelled/);
  await page.selectOption('#preset', 'A hump that breaks');
  await sees('#facts').toContain('spectral');
});

test('a dropped CSV solves, and a bad one is named as text', async () => {
  const { page, sees, drop } = await open();
  await page.fill('#time', '1');
  await drop('ramp.csv', 'x;u\n0;1\n0,5;0\n3;0\n');
  await sees('#shocks').toContain('0.75');
  await drop('<b>.csv', 'p,<em>,r\n0,1,2\n1,0,0\n');
  await sees('#initial-error').toMatch(/<b>\.csv: .*\(p, <em>, r\)/);
  await page.fill('#columns', 'p, r');
  await page.press('#columns', 'Enter');
  await sees('#shocks').toContain('1.5');
  await sees('#file-name').toMatch(/x from "p", u from "r".*Not read: "<em>"/);
});

test('a link or a file keeps the fields that the form does not show', async () => {
  const problem = {
    flux: '(x < 0.5 ? 1 : 2)*u',
    storage: '2*u',
    rate: 2,
    initial: 0,
    domain: [0, 2],
    boundary: { left: 1 },
    interfaces: [{ x: 0.25, exit: 0.5 }],
    states: [0, null],
  };
  const { page, sees, drop, save } = await open(linkTo({ problem, until: 1, time: 1 }));
  await sees('#facts').toContain('storage, rate, states, interfaces');
  await page.waitForSelector('#diagram [data-range]');
  const dropped = { ...HUMP, source: '-u' };
  await drop('decay.json', JSON.stringify(dropped));
  await sees('#facts').toMatch(/Also in force\s*source/);
  await page.waitForSelector('#diagram:not([aria-busy="true"]) [data-range]');
  expect(JSON.parse(await save('#save-json'))).toEqual(dropped);
});

test('a workbook is read, and a bare array asks where it lies', async () => {
  const { page, sees } = await open();
  await page.setInputFiles('#file', 'test/fixtures/files/run.xlsx');
  await sees('#file-name').toMatch(/run\.xlsx: x from "x", u from "u"/);
  await page.fill('#time', '1');
  await page.setInputFiles('#file', 'test/fixtures/files/run-int16.npy');
  await sees('#initial-error').toMatch(/6 values and no places.* with Values\.$/);
  await page.selectOption('#values', 'averages');
  // The workbook's domain is [-0.5, 2.5], so the step from 1 to 0 starts at 0.5.
  await sees('#shocks').toMatch(/shock\s*1(?![.\d])|shock\s*1\.0|shock1/);
});

test('an error stands beside its field, and the last good picture stays', async () => {
  const { page, sees } = await open();
  const picture = await page.innerHTML('#profile');
  await page.fill('#flux', 'u^2/');
  await sees('#flux-error').toMatch(/at character 5/);
  expect(await page.innerHTML('#profile')).toBe(picture);
  await page.fill('#flux', 'burgers');
  await sees('#flux-error').toBe('');
  await page.fill('#domain', '1');
  await sees('#domain-error').toMatch(/two numbers/);
});

test('data can be drawn, and everything can be saved', async () => {
  const { page, save } = await open();
  await page.click('#draw');
  await page.waitForSelector('#profile[data-time="0"]');
  const box = await page.locator('#profile [data-window] path').boundingBox();
  await page.mouse.move(box.x + 0.1 * box.width, box.y + box.height / 2);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.6 * box.width, box.y + box.height / 2, { steps: 3 });
  await page.mouse.up();
  await expect.poll(() => page.getAttribute('#initial', 'placeholder')).toMatch(/samples/);
  expectNear(JSON.parse(await save('#save-json')).initial.u[80], 0.5 / Math.PI, 0.005);
  expectNear(
    Math.max(...csvNumbers(await save('#save-csv')).map(([, u]) => u)),
    Math.sin(0.79 * Math.PI) / Math.PI,
    0.02,
  );
  expect(await save('#profile-save')).toMatch(/^<svg xmlns/);
});

test('the race gives two times and equal answers', async () => {
  const { page, sees } = await open();
  await page.click('#race');
  await sees('#race-result').toMatch(/n = 1,000,000\. The answers are equal/);
  for (const id of ['#wasm-time', '#ts-time']) expect(await page.textContent(id)).toMatch(/^[\d.]+ ms$/);
});

test('it fits a phone, and follows a dark theme', async () => {
  const { page } = await open('', {
    viewport: { width: 360, height: 740 },
    isMobile: true,
    colorScheme: 'dark',
  });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect(await page.getAttribute('#profile rect', 'fill')).toBe('#171c26');
  await page.click('#theme');
  await expect.poll(() => page.getAttribute('#profile rect', 'fill')).toBe('#ffffff');
});

test("the server has only the playground's files, and says when its port is taken", async () => {
  const { port } = new URL(server.url);
  for (const path of ['/../cli.js', '/%2e%2e/cli.js', '/package.json', '/constructor']) {
    const [response] = await once(get({ host: '127.0.0.1', port, path }), 'response');
    expect(response.resume().statusCode).toBe(404);
  }
  const second = spawnSync(process.execPath, ['dist/cli.js', 'play', '--port', port], { encoding: 'utf8' });
  expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining(`Port ${port} is taken`) });
});

test('an error stays beside its own field while other things change', async () => {
  const { page, sees } = await open();
  await page.fill('#domain', '1');
  await sees('#domain-error').not.toBe('');
  await page.check('#trajectories');
  await sees('#diagram').toContain('trajectories');
  await sees('#domain-error').not.toBe('');
  await page.fill('#flux', 'u^2/');
  await sees('#flux-error').toContain('character 5');
  await page.selectOption('#overlay', 'godunov');
  await page.waitForTimeout(500);
  expect(await page.locator('.error:not(:empty)').evaluateAll((all) => all.map(({ id }) => id))).toEqual([
    'flux-error',
  ]);
});

test('moving the time ends drawing, and the box shows the time that is drawn', async () => {
  const { page } = await open();
  await page.click('#draw');
  await page.fill('#time', '10');
  await page.press('#time', 'Tab');
  expect([await page.inputValue('#time'), await page.getAttribute('#draw', 'aria-pressed')]).toEqual([
    '3',
    'false',
  ]);
});
