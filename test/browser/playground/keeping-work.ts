import { describe, expect, test } from 'vitest';
import { expectNear } from '../../support/expectations';
import { open, server } from './tab';

describe("the user's work", () => {
  test('a text that is wrong stays, with its error, while other fields change', async () => {
    const { page, type, idle, values, errors, isOld, sees, choose } = await open();
    await choose('#boundary', 'two ends');
    await choose('#left-kind', 'state');
    const wrong = { '#parameters': 'k = 2, a = 0,5', '#domain': '1', '#left': '{flow: 1' };
    for (const [field, text] of Object.entries(wrong)) await type(field, text);
    await type('#flux', 'k*u^2');
    await page.check('#trajectories');
    await choose('#overlay', 'godunov');
    await idle();
    expect(await values(...Object.keys(wrong))).toEqual(Object.values(wrong));
    expect(await errors()).toEqual(['domain-error', 'left-error', 'parameters-error']);
    expect([await isOld(), await isOld('#diagram'), await isOld('#shock-table')]).toEqual([true, true, true]);
    await sees('#profile-status').toMatch(/^Out of date\. See the error under “Domain”/);

    await type('#parameters', 'k = 0.5');
    await type('#domain', '0, 2');
    await type('#left', '0');
    await idle();
    expect([await errors(), await isOld(), await page.isHidden('#profile-status')]).toEqual([
      [],
      false,
      true,
    ]);
  });

  test('a drawing outlasts a key in its field, and can be removed', async () => {
    const { page, draw, idle, readAt, sees, values } = await open();
    await draw([0.2, 0.1], [0.6, 0.1]);
    expectNear(await readAt(0.4), 0.1, 0.001);
    await page.press('#initial', 'x');
    await sees('#initial-attached').toMatch(/^Set aside/);
    await sees('#reading').toBe('x = 0.4, u = 0.4');
    await page.press('#initial', 'Backspace');
    await idle();
    expectNear(await readAt(0.4), 0.1, 0.001);
    expectNear(await readAt(0.8), Math.sin(0.8 * Math.PI) / Math.PI, 1e-3);
    await page.click('#initial-detach');
    expect(await values('#initial')).toEqual(['sin(pi*x)/pi']);
  });

  test('a file that is no problem, or a table of one row, is named and changes nothing', async () => {
    const { drop, sees, fields, isOld, page } = await open();
    const before = await fields();
    for (const [name, content] of [
      ['package.json', { name: 'mine', version: '1.0.0' }],
      ['list.json', [1, 2]],
      ['cut.json', '{"flux": '],
      ['slip.json', { flux: 'u^2/', initial: 0, domain: [0, 1] }],
      ['row.csv', 'x,u\n1,2\n'],
    ]) {
      await drop(name, content);
      await sees('#file-error').toContain(name);
      expect([await fields(), await isOld(), await page.isDisabled('#undo')]).toEqual([before, false, true]);
    }
  });

  test('both ends return when the boundary does', async () => {
    const { choose, fields, text } = await open();
    await choose('#preset', 'A traffic signal');
    const [before, shocks] = [await fields(), await text('#shocks')];
    await choose('#boundary', 'periodic');
    await choose('#boundary', 'two ends');
    expect([await fields(), await text('#shocks')]).toEqual([before, shocks]);
    expect(before).toMatchObject({ left: '0.02', right: 't % 90 < 45 ? 0.16 : 0' });
  });

  test('a stroke outside the domain is kept, and the outer state is too', async () => {
    const { draw, readAt, values, text } = await open();
    await draw([1.1, 0.2], [1.2, 0.2]);
    expectNear(await readAt(1.15), 0.2, 0.001);
    expect([await readAt(1.05), await readAt(5)]).toEqual([0, 0]);
    expect([await values('#domain'), await text('#warnings')]).toEqual([['0, 1.205'], '']);
  });

  test('new data replaces a formula whose parameter is then unused', async () => {
    const { type, draw, drop, readAt, sees, values, save, idle } = await open();
    await type('#initial', 'a*sin(pi*x)');
    await type('#parameters', 'a = 0.3');
    await draw([0.2, 0.1], [0.6, 0.1]);
    expectNear(await readAt(0.4), 0.1, 0.001);
    await drop('ramp.csv', 'x,u\n0,0\n1,2\n');
    await sees('#reading').toBe('x = 0.4, u = 0.8');
    await idle();
    expect(await values('#parameters')).toEqual(['a = 0.3']);
    await sees('#parameters-error').toBe('Nothing uses a.');
    expect(JSON.parse(await save('#save-json')).parameters).toBeUndefined();
  });

  test('a saved file restores the whole scene on a fresh page', async () => {
    const first = await open();
    await first.choose('#preset', 'A traffic signal');
    await first.choose('#overlay', 'muscl');
    await first.choose('#diagram-menu', 'map');
    await first.readAt(250);
    const saved = await first.save('#save-json');
    const { drop, sees, fields, idle, text } = await open();
    await drop('problem.json', saved);
    await sees('#facts').toContain('muscl');
    await idle();
    expect(await fields()).toEqual(await first.fields());
    expect(await fields()).toMatchObject({ until: '180', tolerance: '0.005', time: '60', place: '250' });
    expect(await text('#shocks')).toBe(await first.text('#shocks'));
  });

  test('undo and redo cover words, drawings and examples, by button and by key', async () => {
    const { page, type, draw, choose, fields, idle, text } = await open();
    const steps = [await fields()];
    await type('#flux', 'u^3/3');
    steps.push(await fields());
    await draw([0.2, 0.1], [0.6, 0.1]);
    steps.push(await fields());
    await choose('#preset', 'A waterflood');
    steps.push(await fields());
    await page.click('#undo');
    expect(await fields()).toEqual(steps[2]);
    expect(await text('#initial-attached')).toMatch(/drawing/);
    await page.press('#flux', 'Control+z');
    expect(await fields()).toEqual({ ...steps[1], time: '0' });
    await page.keyboard.press('Control+z');
    expect([await fields(), await page.isDisabled('#undo')]).toEqual([{ ...steps[0], time: '0' }, true]);
    await page.keyboard.press('Control+Shift+z');
    await page.keyboard.press('Control+y');
    await page.click('#redo');
    await idle();
    expect([await fields(), await page.isDisabled('#redo')]).toEqual([steps[3], true]);
  });

  test('a link that cannot be read leaves the present problem, and its address', async () => {
    const { page, type, sees, fields } = await open();
    await type('#flux', 'u^3/3');
    const before = await fields();
    await page.goto(`${server.url}#v2.cut`);
    await sees('#notice').toMatch(/cannot be opened\. It is damaged/);
    expect(await fields()).toEqual(before);
    await page.waitForURL(({ hash }) => hash.length > 100);
  });
});
