import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { HUMP } from '../../support/cases';
import { linkTo, open } from './tab';

describe('the race', () => {
  test('runs the method on screen, may generate code, and goes with its problem', async () => {
    const { page, sees, text, choose, hold, idle } = await open(
      linkTo({ problem: HUMP, options: { method: 'godunov' }, until: 3, time: 0.5 }),
    );
    const invitation = await text('#race-result');
    const lanes = () => Promise.all(['#race-result', '#wasm-time', '#ts-time', '#race'].map(text));
    await page.click('#race');
    await sees('#race-result').toMatch(
      /times as fast \([\d.]+ to [\d.]+ in \d rounds\)\. Both ran godunov with n = 1,000, to t = 0\.5\. The answers are equal/,
    );
    for (const id of ['#wasm-time', '#ts-time']) expect(await text(id)).toMatch(/^[\d.]+ ms$/);
    await choose('#preset', 'A waterflood');
    expect(await lanes()).toEqual([invitation, '', '', 'Race']);

    await page.click('#race');
    await choose('#preset', 'A hump that breaks');
    expect(await lanes()).toEqual([invitation, '', '', 'Race']);

    await hold('lap');
    await page.click('#race');
    await page.keyboard.press('Escape');
    await idle();
    expect(await lanes()).toEqual(['Cancelled.', '', '', 'Race']);
  });

  test('times a quick solve over many, and says when the host makes TypeScript interpret', async () => {
    const problem = { flux: 'burgers', initial: { edges: [-1, 0, 1], values: [1, 0] } };
    const { page, sees } = await open(linkTo({ problem, until: 1, time: 1 }));
    await page.context().route('**/worker.js', (route) =>
      route.fulfill({
        body: readFileSync('dist/playground/worker.js'),
        contentType: 'text/javascript',
        headers: { 'Content-Security-Policy': "script-src 'self' 'wasm-unsafe-eval'" },
      }),
    );
    await page.evaluate(() => {
      const send = Worker.prototype.postMessage;
      window.laps = [];
      Worker.prototype.postMessage = function (call) {
        const start = performance.now();
        this.addEventListener('message', () => window.laps.push(performance.now() - start), { once: true });
        send.call(this, call);
      };
    });
    await page.click('#race');
    await sees('#race-result').toMatch(/rounds\)\. TypeScript had to interpret/);
    // A clock's tick is then a thousandth of what it measures.
    expect(Math.min(...(await page.evaluate(() => window.laps)))).toBeGreaterThan(99);
  });
});
