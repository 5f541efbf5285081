// Renews the README's picture of the playground. Build first.
import { launch, servePlayground, visit } from './chromium.mjs';

const [browser, server] = await Promise.all([launch(), servePlayground()]);
const { page } = await visit(browser, server.url, {
  viewport: { width: 1280, height: 800 },
  deviceScaleFactor: 1.5,
});
const idle = () => page.waitForSelector('#results[aria-busy="false"]');
await idle();
await page.selectOption('#overlay', 'godunov');
await page.fill('#overlay-n', '40');
await idle();
await page.click('#race');
await page.getByText('The answers are').waitFor();
await page.mouse.move(893, 250);
await page.screenshot({ path: 'docs/playground.png', fullPage: true });
await browser.close();
server.stop();
