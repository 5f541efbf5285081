import { describe, expect, test } from 'vitest';
import { csvNumbers } from '../../support/command';
import { expectNear } from '../../support/expectations';
import { linkTo, open } from './tab';

const ROAD = { flux: 'min(u, 1 - u)', initial: 0, domain: [0, 2] };

describe('the laws', () => {
  test('each example draws, with no error or warning', async () => {
    const { page, choose, errors, text, values } = await open();
    const names = await page.locator('#preset optgroup option').allTextContents();
    expect(names.length).toBeGreaterThanOrEqual(17);
    for (const name of names.toReversed()) {
      await choose('#preset', name);
      for (const panel of await page.locator('.panel:visible').all())
        expect(await panel.innerHTML(), name).toMatch(
          /^(?!.*="[^"]*NaN[ L"]).*(<image|data-range="[^"]*"><path)/s,
        );
      const flaws = await page.locator('.old, .status:visible').count();
      expect([await values('#preset'), await errors(), await text('#warnings'), flaws]).toEqual([
        [name],
        [],
        '',
        0,
      ]);
    }
  });

  test('an end takes a flow, a queue, a capacity or a wall from its menu, and all of a signal shows', async () => {
    const { page, choose, type, readAt, save, idle } = await open(
      linkTo({ problem: ROAD, until: 4, time: 3 }),
    );
    await choose('#boundary', 'two ends');
    await choose('#left-kind', { label: 'a given flow' });
    await type('#left-flow', 't < 1000 ? 0.25 : 0.25 + 0.1*sin(2*pi*t/90)*exp(-t/3600)');
    expect(await readAt(1)).toBe(0.25);
    expect(
      await page.$eval('#left-flow', (each) => [
        each.scrollWidth - each.clientWidth,
        each.scrollHeight - each.clientHeight,
      ]),
    ).toEqual([0, 0]);
    await choose('#right-kind', 'capacity');
    await type('#right-capacity', '0.1');
    expect(await readAt(1.9)).toBe(0.9);
    await choose('#right-kind', 'wall');
    expect(await readAt(1.9)).toBe(1);

    // The road takes 0.5, so the rest of 0.75 waits.
    await choose('#right-kind', 'open');
    await choose('#left-kind', 'queue');
    await type('#left-flow', '0.75');
    await readAt(0);
    await choose('#column-menu', 'waiting');
    await idle();
    for (const [t, waiting] of csvNumbers(await save('#record-csv'))) expectNear(waiting, t / 4, 1e-9);
  });

  test('interfaces are added, set, dragged and removed', async () => {
    const problem = { ...ROAD, initial: 0.3, boundary: { left: 0.3 } };
    const { page, type, choose, readAt, idle, errors, drag, values } = await open(
      linkTo({ problem, until: 1, time: 1 }),
    );
    await page.click('#add-interface');
    await page.keyboard.type('3');
    await page.keyboard.press('Tab');
    await page.keyboard.type('0.2');
    await idle();
    expect(await errors()).toEqual(['interface0-x-error']);
    await type('#interface0-x', '1');
    expect([await readAt(0.95), await readAt(1.5)]).toEqual([0.8, 0.2]);

    const { x, y, width, height } = await page.locator('#slide-interface0-capacity').boundingBox();
    await drag(...[0.5, 0.25].map((share) => [Math.round(x + share * width), Math.round(y + height / 2)]));
    const capacity = Number(await values('#interface0-capacity'));
    expectNear(capacity, 0.1, 0.02);
    await idle();
    expect(await readAt(1.5)).toBe(capacity);

    await page.click('#add-interface');
    await page.keyboard.type('1.2');
    await choose('#interface1-add', { label: 'Inflow' });
    await page.keyboard.type('0.1');
    expectNear(await readAt(1.4), capacity + 0.1, 1e-9);
    await page.click('#interface0-remove');
    expect(await readAt(1.4)).toBe(0.4);
    await type('#interface1-inflow', 't +');
    await idle();
    expect(await errors()).toEqual(['interface1-inflow-error']);
  });

  test('storage, source and rate have fields, and the equation follows them', async () => {
    const problem = { flux: 'u', initial: 'x < 0', domain: [-1, 3] };
    const { page, type, text, idle, readAt, shock } = await open(linkTo({ problem, until: 1, time: 1 }));
    expect([await text('#equation'), await page.isVisible('#storage')]).toEqual(['ut + ux = 0', false]);
    await page.click('#terms summary');
    await type('#storage', '2*u');
    await type('#rate', '3');
    await type('#source', '-u');
    await idle();
    expect(await text('#equation')).toBe('(2·u)t + 3 ux = −u');
    expect(await shock()).toBe(1.5);
    expectNear(await readAt(0), Math.exp(-0.5), 1e-5);
  });

  test('a viscosity is dragged, in one step that can be undone', async () => {
    const problem = { flux: 'burgers', initial: '-tanh(x/2/0.1)', domain: [-4, 4], viscosity: 0.1 };
    const { page, drag, idle, values, readAt, text } = await open(linkTo({ problem, until: 30, time: 30 }));
    const { x, y, width, height } = await page.locator('#slide-viscosity').boundingBox();
    await drag(...[0.66, 0.5].map((share) => [Math.round(x + share * width), Math.round(y + height / 2)]));
    await idle();
    const viscosity = Number(await values('#viscosity'));
    expectNear(Math.log10(viscosity), -1.5, 0.15);
    expect(await text('#equation')).toBe(`ut + f(u)x = ${viscosity} uxx`);
    // By now the layer is the steady one.
    expectNear(await readAt(0.05), -Math.tanh(0.05 / 2 / viscosity), 1e-4);
    await page.click('#undo');
    await page.click('#undo');
    expect([await values('#viscosity'), await page.isDisabled('#undo')]).toEqual([['0.1'], true]);
  });
});
