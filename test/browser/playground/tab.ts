// A tab with the playground in it, and what a person can do there.
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { afterAll, expect, onTestFinished } from 'vitest';
import { launch, servePlayground, visit } from '../chromium.mjs';

export const [browser, server] = await Promise.all([launch(), servePlayground()]);

afterAll(() => Promise.all([browser.close(), server.stop()]));

export const PHONE = { viewport: { width: 360, height: 640 }, isMobile: true, hasTouch: true };

/** A link of version 1, which is the shortest way to state a scene. */
export const linkTo = (state) => `#v1.${deflateSync(JSON.stringify(state)).toString('base64url')}`;

export const numbersIn = (text) =>
  (text.replaceAll('−', '-').match(/-?\d[\d.]*(e-?\d+)?/g) ?? []).map(Number);

/** Runs in the page. A call to a service that is held never reaches its worker, so it stands for long work that takes no core. */
function watchWorkers() {
  const send = Worker.prototype.postMessage;
  Object.assign(window, { held: [], calls: [] });
  Worker.prototype.postMessage = function (call) {
    window.calls.push(call.service);
    if (!window.held.includes(call.service)) send.call(this, call);
  };
}

/** Every test ends by checking that there was no console error, and no request to another host. */
export async function open(hash = '', { waits = true, ...options } = {}) {
  const { page, faults, close } = await visit(browser, server.url + hash, options);
  onTestFinished(async () => {
    await close();
    expect(faults).toEqual([]);
  });
  await page.evaluate(watchWorkers);
  const idle = () => page.waitForFunction(() => document.getElementById('results').ariaBusy === 'false');
  if (waits) await idle();

  /** The whole pixel that is nearest to a point of a picture's data. */
  const pixelOf = async (panel, x, y) => {
    await page.locator(panel).scrollIntoViewIfNeeded();
    return page.locator(`${panel} [data-window]`).evaluate(
      (inner, [px, py]) => {
        const corner = inner.ownerSVGElement.getBoundingClientRect();
        const box = inner.viewBox.baseVal;
        const [[a, b], [low, high]] = [inner.dataset.window, inner.dataset.range].map((text) =>
          text.split(' ').map(Number),
        );
        return [
          Math.round(corner.left + box.x + 1 + ((box.width - 2) * (px - a)) / (b - a)),
          Math.round(corner.top + box.y + 1 + ((box.height - 2) * (high - py)) / (high - low)),
        ];
      },
      [x, y],
    );
  };
  const drag = async (from, to, steps = 4) => {
    await page.mouse.move(...from);
    await page.mouse.down();
    for (let k = 1; k <= steps; k++)
      await page.mouse.move(
        ...from.map((start, axis) => Math.round(start + ((to[axis] - start) * k) / steps)),
      );
    await page.mouse.up();
  };
  const text = (selector) => page.textContent(selector);

  return {
    page,
    idle,
    pixelOf,
    drag,
    text,
    sees: (selector) => expect.poll(() => text(selector), { interval: 20 }),
    values: (...selectors) => Promise.all(selectors.map((selector) => page.inputValue(selector))),
    /** Replaces a field's text, key by key. */
    type: async (selector, keys) => {
      await page.focus(selector);
      await page.keyboard.press('Control+a');
      await (keys ? page.keyboard.type(keys) : page.keyboard.press('Backspace'));
    },
    choose: async (selector, option) => {
      await page.selectOption(selector, option);
      await idle();
    },
    /** Draws data from one point to another. */
    draw: async (from, to) => {
      if ((await page.getAttribute('#draw', 'aria-pressed')) === 'false') await page.click('#draw');
      await idle();
      await drag(await pixelOf('#profile', ...from), await pixelOf('#profile', ...to));
      await idle();
    },
    /** A finger's path, in whole pixels. */
    swipe: async (...points) => {
      const session = await page.context().newCDPSession(page);
      for (const [k, [x, y]] of points.entries())
        await session.send('Input.dispatchTouchEvent', {
          type: k ? 'touchMove' : 'touchStart',
          touchPoints: [{ x, y }],
        });
      await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    },
    drop: async (name, content) => {
      await page.evaluate(
        ([fileName, body]) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([body], fileName));
          document.body.dispatchEvent(
            new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }),
          );
        },
        [name, typeof content === 'string' ? content : JSON.stringify(content)],
      );
    },
    save: async (button) => {
      const [download] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
      return readFileSync(await download.path(), 'utf8');
    },
    /** u as the page reads it at a place that is typed. */
    readAt: async (x) => {
      await page.fill('#place', String(x));
      await page.press('#place', 'Enter');
      await page.waitForFunction(() => document.getElementById('reading').textContent.includes('u ='));
      return numbersIn(await text('#reading'))[1];
    },
    /** Every field that can be seen or unfolded, with its text. */
    fields: () =>
      page.$$eval('aside :is(input, textarea, select), #time, #place, #diagram-menu', (all) =>
        Object.fromEntries(
          all.filter((each) => !each.closest('[hidden]')).map(({ id, value }) => [id, value]),
        ),
      ),
    /** The place of the first shock in the table. */
    shock: async () => numbersIn(await text('#shocks td:nth-child(2)'))[0],
    errors: () => page.$$eval('.error:not(:empty)', (all) => all.map(({ id }) => id)),
    /** The time in the box, in the heading, and of the picture. */
    times: async () => [
      Number(await page.inputValue('#time')),
      numbersIn(await text('#drawn'))[0],
      Number(await page.getAttribute('#profile', 'data-time')),
    ],
    isOld: (panel = '#profile') => page.locator(panel).evaluate(({ classList }) => classList.contains('old')),
    hold: (...services) => page.evaluate((held) => Object.assign(window, { held, calls: [] }) && 0, services),
    calls: () => page.evaluate(() => window.calls),
  };
}
