// Real Chromium, and the playground as the command serves it. The benchmark uses these too.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

export const CHROMIUM =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find(existsSync);

export function launch(flags = []) {
  if (!CHROMIUM) throw new Error('Chromium is not on the PATH. Install it, or set CHROMIUM to its path.');
  return chromium.launch({
    executablePath: CHROMIUM,
    args: ['--disable-quic', '--disable-background-networking', ...flags],
  });
}

export async function servePlayground(cli = 'dist/cli.js') {
  const child = spawn(process.execPath, [cli, 'play', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [url] = /http:\S+/.exec((await once(child.stdout, 'data'))[0]);
  return { url, stop: () => child.kill() };
}

/** A new tab. `faults` gathers its console errors, and its requests to any other origin, which are blocked. */
export async function visit(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1360, height: 940 }, ...options });
  const faults = [];
  await context.route(
    ({ origin }) => origin !== new URL(url).origin,
    (route) => {
      faults.push(route.request().url());
      return route.abort();
    },
  );
  const page = await context.newPage();
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  await page.goto(url);
  return { page, faults, close: () => context.close() };
}
