import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { describe, expect, test } from 'vitest';
import { HUMP } from '../../support/cases';
import { linkTo, open, server } from './tab';

describe('links', () => {
  test('one of version 1 still opens', async () => {
    const { page, sees, values } = await open(readFileSync('test/fixtures/link-v1.txt', 'utf8').trim());
    await sees('#shocks').toContain('1.0583');
    expect([
      await values('#overlay-n'),
      await page.isChecked('#trajectories'),
      await page.isHidden('#notice'),
    ]).toEqual([['64'], true, true]);
  });

  test('one of version 1 with every term of the law fills their fields, and saves them again', async () => {
    const problem = {
      flux: '(x < 0.5 ? 1 : 2)*u',
      storage: '2*u',
      rate: 2,
      initial: 0,
      domain: [0, 2],
      boundary: { left: 1 },
      interfaces: [{ x: 0.25, exit: 0.5 }],
      states: [0, null],
    };
    const { page, fields, save } = await open(linkTo({ problem, until: 1, time: 1 }));
    expect(await fields()).toMatchObject({
      storage: '2*u',
      rate: '2',
      states: '0, inf',
      'interface0-exit': '0.5',
    });
    expect(await page.isVisible('#storage')).toBe(true);
    expect(JSON.parse(await save('#save-json'))).toEqual({ ...problem, playground: expect.anything() });
  });

  test('one that cannot be read says why, at the start or later', async () => {
    const { page, sees, values } = await open(linkTo({ problem: HUMP, until: 1, time: 1 }).slice(0, -9));
    await sees('#notice').toMatch(/damaged or cut short/);
    for (const [link, message] of [
      ['#v3.abc', /later release/],
      [linkTo({ problem: { ...HUMP, flux: ' '.repeat(9e6) } }), /more data than a link can/],
      [linkTo({ problem: { ...HUMP, '<img src=x>': 1 }, until: 1, time: 1 }), /Unknown name "<img src=x>"/],
    ]) {
      await page.goto(server.url + link);
      await sees('#notice').toMatch(message);
    }
    expect([await values('#flux'), await page.locator('#notice img').count()]).toEqual([['u^2/2'], 0]);
  });

  test("a link's text is shown as text", async () => {
    const markup = '<img src=x>';
    const problem = { ...HUMP, flux: markup, source: markup, parameters: { '<b>': 1 } };
    const { page, text, values } = await open(linkTo({ problem, until: 1, time: 1 }));
    expect(await values('#flux')).toEqual([markup]);
    for (const id of ['#flux-error', '#equation']) expect(await text(id)).toContain(markup);
    expect([await text('#sliders label'), await page.locator('main :is(img, b)').count()]).toEqual([
      '<b>',
      0,
    ]);
  });
});

test("the server has only the playground's files, and says when its port is taken", async () => {
  const { port } = new URL(server.url);
  for (const path of ['/../cli.js', '/%2e%2e/cli.js', '/package.json', '/constructor']) {
    const [response] = await once(get({ host: '127.0.0.1', port, path }), 'response');
    expect(response.resume().statusCode).toBe(404);
  }
  const second = spawnSync(process.execPath, ['dist/cli.js', 'play', '--port', port], { encoding: 'utf8' });
  expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining(`Port ${port} is taken`) });
});
