// Renews the README's picture of the playground. Build first.
import { launch, servePlayground, visit } from './chromium.mjs';

const [browser, server] = await Promise.all([launch(), servePlayground()]);
const { page } = await visit(browser, server.url, {
  viewport: { width: 1280, height: 800 },
  deviceScaleFactor: 1.5,
});
await page.waitForSelector('#diagram[aria-busy="false"]');
await page.selectOption('#overlay', 'godunov');
await page.fill('#overlay-n', '40');
// The first race after a launch is noisy.
for (let round = 0; round < 2; round++) {
  await page.click('#race');
  await page.getByText('The answers are').waitFor();
}
await page.mouse.move(900, 250);
await page.screenshot({ path: 'docs/playground.png', fullPage: true });
await browser.close();
server.stop();
