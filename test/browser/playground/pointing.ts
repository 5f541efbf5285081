import { describe, expect, test } from 'vitest';
import { csvNumbers } from '../../support/command';
import { expectNear } from '../../support/expectations';
import { linkTo, numbersIn, open, PHONE } from './tab';

/** Along a characteristic of the hump, u keeps its value. */
function expectOnHump([x, u], time) {
  expectNear(u, Math.sin(Math.PI * (x - time * u)) / Math.PI, 2e-5);
}

describe('pointers, keys and fingers', () => {
  test('the pointer and the arrow keys land on round places, and a place can be typed', async () => {
    const { page, pixelOf, text, readAt } = await open();
    const reading = async () => numbersIn(await text('#reading'));
    for (const x of [0, 0.25, 0.5, 1]) {
      await page.mouse.move(...(await pixelOf('#profile', x, 0.1)));
      expect((await reading())[0]).toBe(x);
      expectOnHump(await reading(), 1.8);
    }
    for (const [key, x] of [
      ['ArrowLeft', 0.995],
      ['Shift+ArrowLeft', 0.945],
      ['ArrowRight', 0.95],
    ]) {
      await page.press('#profile', key);
      expect((await reading())[0]).toBe(x);
    }
    expectOnHump(await reading(), 1.8);
    expectOnHump([0.123456, await readAt(0.123456)], 1.8);
  });

  test("the slider lands on round times, and puts the hump's shock at 1.0583", async () => {
    const { page, idle, times, sees } = await open();
    const { x, y, width, height } = await page.locator('#slider').boundingBox();
    await page.mouse.click(Math.round(x + width / 2), Math.round(y + height / 2));
    await sees('#shocks').toContain('1.0583');
    for (const [key, time] of [
      ['ArrowRight', 1.52],
      ['End', 3],
      ['PageDown', 2.8],
      ['Home', 0],
    ]) {
      await page.keyboard.press(key);
      await idle();
      expect(await times()).toEqual([time, time, time]);
    }
  });

  test('only a drag that starts in the diagram moves the time', async () => {
    const { page, drag, pixelOf, times, idle } = await open();
    const field = await page.locator('#flux').boundingBox();
    await drag([Math.round(field.x + 20), Math.round(field.y + 10)], await pixelOf('#diagram', 0.5, 0.5));
    await idle();
    expect(await times()).toEqual([1.8, 1.8, 1.8]);
    await drag(await pixelOf('#diagram', 0.5, 0.5), await pixelOf('#diagram', 0.5, 2.5));
    await idle();
    expect([await times(), await page.isHidden('#record-card')]).toEqual([[2.5, 2.5, 2.5], true]);
  });

  test("a click on the heat map gives that place's record", async () => {
    const fan = { flux: 'burgers', initial: 'x > 0', domain: [-1, 1] };
    const { page, choose, pixelOf, idle, values, save, sees } = await open(
      linkTo({ problem: fan, until: 2, time: 0 }),
    );
    await choose('#diagram-menu', 'map');
    expect(await page.locator('#diagram image').count()).toBeGreaterThan(0);
    await page.mouse.click(...(await pixelOf('#diagram', 0.5, 1)));
    await idle();
    expect(await values('#place', '#time')).toEqual(['0.5', '1']);
    await sees('#record').toContain('x = 0.5');
    const rows = csvNumbers(await save('#record-csv'));
    expect(rows.at(-1)[0]).toBe(2);
    for (const [t, u] of rows) expectNear(u, Math.min(1, 0.5 / t), 1e-9);
    await choose('#column-menu', 'throughput');
    for (const [t, passed] of csvNumbers(await save('#record-csv')))
      expectNear(passed, t < 0.5 ? t / 2 : 0.5 - 0.125 / t, 1e-9);
    await choose('#column-menu', 'waiting');
    await sees('#record-status').toContain('Nothing can wait at x = 0.5');
    await page.click('#record-close');
    expect(await page.isHidden('#record-card')).toBe(true);
  });

  test('on a phone all of a reading shows, a finger moves the time and draws, and nothing covers the play button', async () => {
    const { page, pixelOf, swipe, choose, idle, times, text, hold, sees, readAt } = await open('', PHONE);
    await choose('#overlay', 'upwind-nonconservative');
    await page.touchscreen.tap(...(await pixelOf('#profile', 0.5, 0.1)));
    expect(await text('#reading')).toMatch(/^x = 0\.5, u = [\d.]+, upwind-nonconservative = [\d.]+$/);
    const overflow = await page.$eval('#reading', (each) => [
      each.scrollWidth - each.clientWidth,
      each.scrollHeight - each.clientHeight,
    ]);
    expect([overflow, await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([
      [0, 0],
      360,
    ]);

    await swipe(...(await Promise.all([0.5, 1, 2, 2.5].map((t) => pixelOf('#diagram', 0.5, t)))));
    await idle();
    expect(await times()).toEqual([2.5, 2.5, 2.5]);

    await page.tap('#draw');
    await idle();
    await swipe(...(await Promise.all([0.2, 0.4, 0.6].map((x) => pixelOf('#profile', x, 0.1)))));
    expectNear(await readAt(0.5), 0.1, 0.002);

    await hold('frame');
    await page.tap('#play');
    await sees('#profile-status').toContain('Working…');
    const [bar, play] = await Promise.all(
      ['#profile-status', '#play'].map((id) => page.locator(id).boundingBox()),
    );
    expect(bar.y + bar.height).toBeLessThan(play.y);
    await page.touchscreen.tap(Math.round(play.x + 18), Math.round(play.y + 18));
    expect(await page.getAttribute('#play', 'aria-pressed')).toBe('false');
  });

  test('a tap just after a quick drag is not lost', async () => {
    const { page, pixelOf, swipe, calls } = await open('', PHONE);
    const path = await Promise.all([0.2, 0.8, 1.4, 2, 2.6].map((t) => pixelOf('#diagram', 0.5, t)));
    await page.evaluate(() => addEventListener('click', () => window.calls.push('click')));
    await swipe(...path);
    // A fling takes a moment to start.
    await page.waitForTimeout(100);
    await page.touchscreen.tap(path[0][0], path[0][1] + 30);
    await expect.poll(calls).toContain('click');
  });

  test('moving the time ends drawing, and Escape drops a stroke that is not finished', async () => {
    const { page, idle, pixelOf, values } = await open();
    await page.click('#draw');
    await idle();
    await page.mouse.move(...(await pixelOf('#profile', 0.2, 0.1)));
    await page.mouse.down();
    await page.mouse.move(...(await pixelOf('#profile', 0.6, 0.1)));
    await page.keyboard.press('Escape');
    await page.mouse.up();
    expect(await values('#initial')).toEqual(['sin(pi*x)/pi']);
    await page.click('#draw');
    await page.press('#slider', 'ArrowRight');
    expect(await page.getAttribute('#draw', 'aria-pressed')).toBe('false');
  });

  test('it follows a dark theme, and saves the picture that it shows', async () => {
    const { page, idle, save } = await open('', { colorScheme: 'dark' });
    expect(await page.getAttribute('#profile rect', 'fill')).toBe('#171c26');
    await page.click('#theme');
    await idle();
    expect(await save('#profile-save')).toMatch(/^<svg xmlns.*<rect [^>]*fill="#ffffff"/s);
  });
});
