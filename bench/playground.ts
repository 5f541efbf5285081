// A frame of the playground's slider in Chromium: from the input event to the new pictures, laid out.
import { deflateSync } from 'node:zlib';
import { CHROMIUM, launch, servePlayground, visit } from '../test/browser/chromium.mjs';
import { CASES } from './cases';
import type { Part } from './part';
import { pathOf } from './paths';
import { type Row, skipped, target } from './report';

/** Runs in the page. */
async function dragSlider(): Promise<[ms: number, shocks: string]> {
  const [slider, profile, shocks] = ['slider', 'profile', 'shocks'].map(
    (id) => document.getElementById(id) as HTMLElement,
  );
  const times: number[] = [];
  for (let k = 1; k <= 150; k++) {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    await new Promise((resolve) => {
      new MutationObserver((_, observer) => resolve(observer.disconnect())).observe(profile, {
        attributeFilter: ['data-time'],
      });
      (slider as HTMLInputElement).valueAsNumber = k / 100;
      slider.dispatchEvent(new Event('input'));
    });
    profile.getBoundingClientRect();
    times.push(performance.now() - start);
  }
  return [times.sort((p, q) => p - q)[times.length >> 1], shocks.textContent];
}

async function run(): Promise<Row[]> {
  if (!CHROMIUM) return [skipped('A frame of the slider', 'there is no Chromium')];
  const [browser, server] = await Promise.all([launch(), servePlayground(pathOf('dist/cli.js'))]);
  const targets: Row[] = [];
  for (const method of ['s-sum', 's-sum-2']) {
    const state = { problem: CASES.hump.problem, options: { method, n: 1e5 }, until: 3, time: 0 };
    const { page, close } = await visit(
      browser,
      `${server.url}#v1.${deflateSync(JSON.stringify(state)).toString('base64url')}`,
    );
    await page.waitForSelector('#diagram[aria-busy="false"]');
    const [ms, shocks] = await page.evaluate(dragSlider);
    if (!shocks.includes('1.0583')) throw new Error(`The playground lists ${shocks}`);
    targets.push(target(`Median ms for a frame of the slider at n = 1e5: ${method}`, ms, 'at most', 16));
    await close();
  }
  await browser.close();
  server.stop();
  return targets;
}

export const playground: Part = { run };
