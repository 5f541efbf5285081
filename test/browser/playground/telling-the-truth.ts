import { describe, expect, test } from 'vitest';
import { HUMP } from '../../support/cases';
import { expectNear } from '../../support/expectations';
import { linkTo, numbersIn, open } from './tab';

const STEP = { flux: 'burgers', initial: 'x < 0', domain: [-1, 1] };

describe('what the page says', () => {
  test('a link that is made while a formula is wrong opens the same fields, and so does a reload', async () => {
    const first = await open('', { permissions: ['clipboard-read', 'clipboard-write'] });
    await first.type('#flux', 'u^3/');
    await first.type('#domain', '0;2');
    await first.page.click('#share');
    await first.sees('#notice').toContain('The link is copied.');
    const before = await first.fields();
    const link = await first.page.evaluate(() => navigator.clipboard.readText());
    const { fields, errors } = await open(new URL(link).hash);
    expect([await fields(), await errors()]).toEqual([before, ['domain-error']]);
    await first.type('#domain', '0, 2');
    await first.page.waitForURL((url) => url.href !== link);
    await first.page.reload();
    await first.sees('#flux-error').toContain('character 5');
    expect(await first.fields()).toEqual({ ...before, domain: '0, 2' });
  });

  test("an overlay's error is against the exact solution, and a grid says that it locates no shocks", async () => {
    const options = { method: 'godunov', n: 100 };
    const { text, save } = await open(
      linkTo({ problem: STEP, options, overlay: options, until: 1, time: 1 }),
    );
    // The shock is at 1/2, which is an edge of the cells. So each cell's exact mean is 1 or 0.
    const rows = (await save('#save-csv')).trim().split('\n').slice(1).map(numbersIn);
    const error = rows
      .slice(1)
      .reduce((sum, [x, u], k) => sum + (x - rows[k][0]) * Math.abs(u - Number(x < 0.51)), 0);
    expect(error).toBeGreaterThan(0.001);
    expectNear(numbersIn((await text('#facts')).split('Error of godunov')[1])[0], error, 0.01 * error);
    expect(await text('#shocks')).toBe('godunov works on a grid, and does not locate shocks.');
  });

  test('a time above the last one is the time that is drawn', async () => {
    const { type, idle, times, text, values, errors, isOld, shock } = await open(
      linkTo({ problem: STEP, until: 3, time: 1 }),
    );
    await type('#time', '10');
    await idle();
    expect([await times(), await shock(), await values('#until')]).toEqual([[10, 10, 10], 5, ['3']]);
    await type('#until', '2');
    await idle();
    expect(await times()).toEqual([2, 2, 2]);
    await type('#time', '-1');
    await idle();
    expect([await errors(), await isOld(), await text('#drawn')]).toEqual([['time-error'], true, 'at t = 2']);
  });

  test('an overlay that does not suit the flux is named, and the time still moves', async () => {
    const { type, choose, idle, times, errors, text, shock } = await open(
      linkTo({ problem: { ...STEP, flux: 'u^3', initial: 'x < 0 ? 1 : -1' }, until: 3, time: 1 }),
    );
    await choose('#overlay', 's-sum');
    await type('#time', '2');
    await idle();
    expect([await errors(), await times()]).toEqual([['overlay-error'], [2, 2, 2]]);
    expect(await text('#overlay-error')).toMatch(/^The overlay cannot be drawn/);
    expectNear(await shock(), 1.5, 1e-4);
  });

  test('cancelling while it plays leaves the time at what is drawn', async () => {
    const { page, hold, times, idle, isOld, shock } = await open(
      linkTo({ problem: STEP, until: 30, time: 0 }),
    );
    await page.click('#play');
    await page.waitForFunction(() => document.getElementById('profile').dataset.time > 0);
    await hold('frame');
    await page.click('#profile-status button:text("Cancel")');
    await idle();
    const [time] = await times();
    expect([await times(), await isOld(), await page.getAttribute('#play', 'aria-pressed')]).toEqual([
      [time, time, time],
      false,
      'false',
    ]);
    expectNear(await shock(), time / 2, 1e-3);
  });

  test('point masses at t = 0 are drawn as they are then', async () => {
    const problem = { flux: 'burgers', initial: { masses: [{ x: 0, mass: 2 }] } };
    const { times, text, type, sees } = await open(linkTo({ problem, until: 4, time: 0 }));
    expect(await times()).toEqual([0, 0, 0]);
    expect([await text('#profile'), await text('#shocks')]).toEqual([
      expect.stringContaining('a mass of 2 at x = 0'),
      'None at this time.',
    ]);
    // The shock is at √(2mt), even at a small share of the last time.
    await type('#time', '0.01');
    await sees('#shocks').toMatch(/^shock0\.2/);
  });

  test('a reading goes with its problem', async () => {
    const { page, pixelOf, text, choose, readAt, values, type, sees } = await open();
    await page.mouse.move(...(await pixelOf('#profile', 1.3, 0.1)));
    expect(await text('#reading')).toBe('x = 1.3, u = 0');
    await choose('#preset', 'A viscous shock');
    expect([await text('#reading'), await page.isHidden('#dot')]).toEqual(['', true]);
    // In a period, a typed place stands for its repeats.
    expect(await readAt(1.3)).toBe(await readAt(-0.7));
    await type('#flux', 'u^');
    await sees('#reading').toBe('');
    await choose('#preset', 'A waterflood');
    expect([await text('#reading'), await values('#place')]).toEqual(['', ['']]);
    await type('#place', '1.3');
    await sees('#place-error').toBe('x = 1.3 is outside the domain.');
    expect(await text('#reading')).toBe('');
  });

  test('long work is cancelled by Escape, stays cancelled, and its notice goes with it', async () => {
    const minutes = { problem: HUMP, options: { method: 'weno5', n: 100_000 }, until: 1, time: 1 };
    const { page, sees, hold, calls, choose, idle } = await open(linkTo(minutes), { waits: false });
    await sees('#profile-status').toContain('Working…');
    await page.keyboard.press('Escape');
    await sees('#profile-status').toContain('Cancelled.');
    await hold();
    await page.click('#theme');
    await page.setViewportSize({ width: 1200, height: 900 });
    await page.check('#trajectories');
    await page.press('#flux', ' ');
    await idle();
    expect(await calls()).toEqual([]);
    await sees('#profile-status').toContain('Cancelled.');
    await choose('#preset', 'A hump that breaks');
    await sees('#shocks').toContain('1.1049');
    expect(await page.locator('.status:visible').count()).toBe(0);
  });

  test('the notice of a link goes at the next edit', async () => {
    const { page, sees } = await open();
    await page.click('#share');
    await sees('#notice').toMatch(/link/);
    await page.press('#flux', '2');
    expect(await page.isHidden('#notice')).toBe(true);
  });

  test('an example keeps its name and note through a reload and a tick', async () => {
    const { page, choose, values, text, idle, type } = await open();
    const address = page.url();
    await choose('#preset', "Bornemann's box");
    const before = [await values('#preset'), await text('#note')];
    await page.check('#trajectories');
    expect([await values('#preset'), await text('#note')]).toEqual(before);
    await page.click('#share');
    await page.waitForURL((url) => url.href !== address);
    await page.waitForSelector('#notice');
    await page.reload();
    await idle();
    expect([await values('#preset'), await text('#note')]).toEqual([["Bornemann's box"], before[1]]);
    await choose('#overlay', 'godunov');
    expect(await text('#preset option:checked')).toBe("Bornemann's box (changed)");
    await type('#flux', 'u^2');
    expect(await text('#preset option:checked')).toBe('Your own problem');
  });

  test('a cancelled diagram stays cancelled as the time moves, and can be tried again', async () => {
    const { page, hold, calls, type, idle, sees, isOld } = await open();
    await hold('diagram');
    await type('#flux', 'u^2');
    await page.click('#diagram-status button:text("Cancel")');
    await hold();
    await type('#time', '1');
    await page.click('#theme');
    await idle();
    await sees('#diagram-status').toBe('Out of date. Cancelled.Try again');
    expect([(await calls()).includes('diagram'), await isOld('#diagram'), await isOld()]).toEqual([
      false,
      true,
      false,
    ]);
    await page.click('#diagram-status button');
    await idle();
    expect([await isOld('#diagram'), await page.isHidden('#diagram-status')]).toEqual([false, true]);
  });

  test('an error marks its own character, however the formula wraps', async () => {
    const { page, type, sees, text } = await open();
    const start = 'sin(pi*x)/pi + 0.01*cos(3*x) + 0.02*cos(5*x) + ';
    await type('#initial', `${start}$ + x`);
    await sees('#initial-error').toContain(`character ${start.length + 1}`);
    expect([await text('#initial-error mark'), await text('#initial-error code')]).toEqual([
      '$',
      `${start}$ + x`,
    ]);
    const [mark, code] = await Promise.all(
      ['mark', 'code'].map((tag) => page.locator(`#initial-error ${tag}`).boundingBox()),
    );
    expect(mark.y - code.y).toBeGreaterThan(mark.height);
  });
});
