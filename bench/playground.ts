// The playground's frames in Chromium: from the request for one to its pictures, laid out.
import { deflateSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { CHROMIUM, launch, servePlayground, visit } from '../test/browser/chromium.mjs';
import { CASES } from './cases';
import type { Part } from './part';
import { pathOf } from './paths';
import { figure, printTable, type Row, skipped, target } from './report';

/** In milliseconds. */
const [LINE_FRAME, PLANE_FRAME] = [16, 100];

interface Timing {
  readonly ms: number;
  readonly isRough: boolean;
}

/** Runs in the page. It plays from the start to the end, or drags each parameter's slider to and fro. */
async function timeFrames([motion, isQuick]: readonly ['play' | 'drag', boolean]): Promise<Timing[]> {
  const byId = (id: string): HTMLInputElement => document.getElementById(id) as HTMLInputElement;
  const nextFrame = (): Promise<number> => new Promise(requestAnimationFrame);
  const move = (input: HTMLInputElement, value: number): void => {
    input.valueAsNumber = value;
    input.dispatchEvent(new Event('input'));
  };
  const timings: Timing[] = [];
  const send = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (this: Worker, call: { argument?: { motion?: string } }): void {
    const start = performance.now();
    // The page's own listener comes first, and has shown the frame by now.
    const note = ({ data }: MessageEvent): void => {
      if ('progress' in data) return;
      this.removeEventListener('message', note);
      byId('profile').getBoundingClientRect();
      if (data.result) timings.push({ ms: performance.now() - start, isRough: data.result.isRough });
    };
    if (call.argument?.motion) this.addEventListener('message', note);
    send.call(this, call);
  };
  if (motion === 'play') {
    move(byId('slider'), isQuick ? 0.6 * Number(byId('slider').max) : 0);
    byId('play').click();
    while (byId('play').ariaPressed === 'true') await nextFrame();
  }
  const sliders = motion === 'drag' ? Array.from(document.querySelectorAll('#sliders input')) : [];
  for (const slider of sliders as HTMLInputElement[]) {
    const [middle, steps] = [slider.valueAsNumber, (isQuick ? 90 : 240) / sliders.length];
    for (let k = 1; k <= steps; k++) {
      await nextFrame();
      move(slider, middle + Math.round(10 * Math.sin((2 * Math.PI * k) / steps)));
    }
    move(slider, middle);
  }
  Worker.prototype.postMessage = send;
  return timings;
}

const idle = (page: Page): Promise<unknown> =>
  page.waitForSelector('#results[aria-busy="false"]', { timeout: 0 });

/** The median milliseconds, and the share of the frames that were drawn roughly. */
async function measure(page: Page, motion: 'play' | 'drag', isQuick: boolean): Promise<number[]> {
  await idle(page);
  const timings = await page.evaluate(timeFrames, [motion, isQuick] as const);
  const sorted = timings.map(({ ms }) => ms).sort((a, b) => a - b);
  await idle(page);
  return [sorted[sorted.length >> 1], timings.filter(({ isRough }) => isRough).length / timings.length];
}

async function run(_: unknown, isQuick: boolean): Promise<Row[]> {
  if (!CHROMIUM) return [skipped('A frame of the playground', 'there is no Chromium')];
  const [browser, server] = await Promise.all([launch(), servePlayground(pathOf('dist/cli.js'))]);
  try {
    const { page } = await visit(browser, server.url);
    await idle(page);
    const rows: Row[] = [];
    const medians = { play: [] as number[], drag: [] as number[], plane: [] as number[] };
    for (const name of await page.locator('#preset optgroup option').allTextContents()) {
      await page.selectOption('#preset', name);
      const isPlane = (await page.getAttribute('body', 'data-kind')) === 'plane';
      const [play, rough] = await measure(page, 'play', isQuick);
      await page.selectOption('#preset', name);
      const [drag] =
        (await page.locator('#sliders input').count()) > 0 ? await measure(page, 'drag', isQuick) : [];
      medians[isPlane ? 'plane' : 'play'].push(play);
      if (drag !== undefined) medians[isPlane ? 'plane' : 'drag'].push(drag);
      rows.push([name, figure(play), `${Math.round(100 * rough)}%`, drag === undefined ? '' : figure(drag)]);
    }
    const header = ['Example', 'Playing', 'Drawn roughly', 'Dragging a parameter'];
    printTable('Median ms for a frame of the playground', header, rows);
    const targets = [
      target(
        'Median ms for a frame of a 1-D example as it plays, at worst',
        Math.max(...medians.play),
        'at most',
        LINE_FRAME,
      ),
      target(
        'Median ms for a frame as a parameter is dragged, at worst',
        Math.max(...medians.drag),
        'at most',
        LINE_FRAME,
      ),
      target(
        'Median ms for a frame of the five-spot, played or dragged',
        Math.max(...medians.plane),
        'at most',
        PLANE_FRAME,
      ),
    ];
    for (const method of ['s-sum', 's-sum-2']) {
      const state = { problem: CASES.hump.problem, options: { method, n: 1e5 }, until: 1.5, time: 0 };
      await page.goto(`${server.url}#v1.${deflateSync(JSON.stringify(state)).toString('base64url')}`);
      await page.waitForSelector('#profile[data-time="0"]');
      const [ms] = await measure(page, 'play', isQuick);
      const shocks = await page.textContent('#shocks');
      if (!shocks?.includes('1.0583')) throw new Error(`The playground lists ${shocks}`);
      targets.push(target(`Median ms for a frame as n = 1e5 plays: ${method}`, ms, 'at most', LINE_FRAME));
    }
    return targets;
  } finally {
    await browser.close();
    server.stop();
  }
}

export const playground: Part = { run };
