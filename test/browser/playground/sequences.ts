import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Account, sequences } from '../../playground/sequences';
import { csvNumbers } from '../../support/command';
import { expectNear } from '../../support/expectations';
import { settingsFor } from '../../support/random';
import { open } from './tab';

/** The curve on screen, in the data's units. */
function drawnCurve(inner) {
  const box = inner.viewBox.baseVal;
  const [[a, b], [low, high]] = [inner.dataset.window, inner.dataset.range].map((text) =>
    text.split(' ').map(Number),
  );
  const points = inner.querySelector('path').getAttribute('d').slice(1).split('L');
  const curve = points
    .map((point) => point.split(' ').map(Number))
    .map(([x, y]) => [
      a + ((b - a) * (x - box.x - 1)) / (box.width - 2),
      high - ((high - low) * (y - box.y - 1)) / (box.height - 2),
    ]);
  return { curve, area: (b - a) * (high - low) };
}

/** The L1 distance from straight lines to a solution. */
function distance(points, solution) {
  return points.slice(1).reduce((sum, [x, u], k) => {
    const [from, start] = points[k];
    return sum + (x - from) * Math.abs((u + start) / 2 - solution.valueAt((x + from) / 2));
  }, 0);
}

test('after random edits, drops, cancels and undos, nothing is lost and the picture is a fresh solve', async () => {
  const { page, type, drop, idle, fields, isOld, save } = await open();
  const account = new Account();
  const acts = {
    type: async (id, text) => {
      await type(`#${id}`, text);
      await page.keyboard.press('Tab');
    },
    choose: (id, text) => page.selectOption(`#${id}`, text),
    drop: (name, text) => drop(name, text).then(idle),
    time: (text) => type('#time', text).then(() => page.focus('#flux')),
    undo: () => page.keyboard.press('Control+z'),
    redo: () => page.keyboard.press('Control+y'),
    cancel: () => page.keyboard.press('Escape'),
    theme: () => page.click('#theme'),
    wait: () => page.keyboard.press('Shift').then(idle),
  };
  let solved = 0;
  for (const steps of fc.sample(sequences(7), settingsFor(14))) {
    for (const step of steps) {
      if (!account.isChange(step)) continue;
      await acts[step[0]](...step.slice(1));
      account.take(step);
    }
    await idle();
    const retry = page.locator('#profile-status button:text("Try again"):visible');
    if (await retry.count()) await retry.click().then(idle);
    expect(await fields(), JSON.stringify(steps)).toMatchObject({ ...account.now.texts, time: account.time });
    const solution = account.solution();
    expect(await isOld(), JSON.stringify(account.now)).toBe(solution === undefined);
    if (solution === undefined) continue;
    solved++;
    const { curve, area } = await page.$eval('#profile [data-window]', drawnCurve);
    expectNear(distance(curve, solution), 0, 1e-3 * area);
    if (solved === 1) expectNear(distance(csvNumbers(await save('#save-csv')), solution), 0, 1e-5 * area);
  }
  expect(solved).toBeGreaterThan(3);
});
