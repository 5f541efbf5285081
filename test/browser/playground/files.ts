import { solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { HUMP } from '../../support/cases';
import { sandbox } from '../../support/command';
import { expectNear } from '../../support/expectations';
import { linkTo, numbersIn, open } from './tab';

describe('files', () => {
  test("a table's doubts are asked as text, and go with their file", async () => {
    const { page, sees, drop, type, choose, idle } = await open();
    const doubts = () =>
      page.locator('#file-doubts :is(input, select):visible').evaluateAll((all) => all.map(({ id }) => id));
    await type('#time', '1');
    await drop('<b>.csv', 'p,<em>,r\n0,1,2\n1,0,0\n');
    await sees('#file-error').toMatch(/<b>\.csv: .*\(p, <em>, r\).*Columns/);
    await type('#file-columns', 'p, r');
    await page.keyboard.press('Enter');
    await sees('#shocks').toMatch(/^shock1\.5/);
    await sees('#initial-attached').toMatch(/x from "p", u from "r".*Not read: "<em>"/);
    expect([await doubts(), await page.locator('aside :is(b, em)').count()]).toEqual([['file-columns'], 0]);

    await drop('ramp.csv', 'x;u\n0;1\n0,5;0\n3;0\n');
    await sees('#shocks').toMatch(/^shock0\.75/);
    expect(await doubts()).toEqual([]);
    await drop('doubt.csv', 'x;u\n0;1.500\n1;2.250\n');
    await idle();
    expect(await doubts()).toEqual(['file-decimal']);
    await choose('#preset', 'A waterflood');
    expect([await doubts(), await page.textContent('#file-error')]).toEqual([[], '']);
  });

  test('a workbook is read, and a bare array asks where it lies', async () => {
    const { page, sees, type, choose } = await open();
    await page.setInputFiles('#file', 'test/fixtures/files/run.xlsx');
    await sees('#initial-attached').toMatch(/run\.xlsx: x from "x", u from "u"/);
    await type('#time', '1');
    await page.setInputFiles('#file', 'test/fixtures/files/run-int16.npy');
    await sees('#file-error').toMatch(/6 values and no places.* with Values\.$/);
    await choose('#file-values', 'averages');
    // The workbook's domain is [-0.5, 2.5], so the step from 1 to 0 starts at 0.5.
    await sees('#shocks').toMatch(/shock1/);
  });

  test('a saved solution opens, and so does a list of them', async () => {
    const { page, drop, sees, type } = await open();
    const list = [1, 2, 3].map((time) =>
      solve({ flux: 'burgers', initial: 'x < 0', domain: [-1, 1] }, time).toData(),
    );
    await type('#time', '1');
    await drop('one.json', list[1]);
    await sees('#shocks').toMatch(/^shock1\.510/);
    await drop('three.json', list);
    await sees('#shocks').toMatch(/^shock210/);
    await sees('#initial-attached').toBe('three.json: the solution at t = 3, one of 3.');
    await type('#file-time', '1');
    await page.keyboard.press('Enter');
    await sees('#shocks').toMatch(/^shock110/);
  });

  test('a problem file that holds no scene opens, and one that the page saves serves the command', async () => {
    const { drop, sees, fields, save, type, idle } = await open();
    const problem = {
      flux: 'greenshields',
      parameters: { freeSpeed: 15, jamDensity: 0.16 },
      initial: 0.02,
      domain: [0, 300],
      boundary: { left: 0.02, right: 't % 90 < 45 ? 0.16 : 0' },
    };
    await drop('problem.json', problem);
    await sees('#notice').toContain('problem.json holds no times');
    expect(await fields()).toMatchObject({
      parameters: 'freeSpeed = 15, jamDensity = 0.16',
      'right-kind': 'state',
    });
    await type('#time', '2');
    await idle();
    const saved = await save('#save-json');
    expect(JSON.parse(saved)).toEqual({ ...problem, playground: expect.anything() });
    // The queue's tail moves at (0 − f(0.02))/(0.16 − 0.02).
    const { stdout } = sandbox({ 'problem.json': saved }).run('solve problem.json --time 2 --json');
    expect(stdout).toMatch(/296\.25/);
    await sees('#shocks').toContain('296.25');
  });

  test('a table of 100,000 rows is solved whole, and its diagram is drawn from its means', async () => {
    const { page, drop, idle, text, readAt, sees } = await open(linkTo({ problem: HUMP, until: 3, time: 0 }));
    const noisy = (k) => Math.sin(k / 20_000) + ((k * 7919) % 101) / 1000;
    await drop(
      'long.csv',
      `x,u\n${Array.from({ length: 100_000 }, (_, k) => `${k / 1e5},${noisy(k)}`).join('\n')}`,
    );
    await sees('#diagram-note').toBe('The data is averaged over 500 cells for this picture.');
    await idle();
    expect(await page.locator('.status:visible').count()).toBe(0);
    expect(await text('#diagram')).toContain('shocks');
    expectNear(await readAt(0.12345), noisy(12_345), 1e-5);
  });

  test('reading a file can be cancelled, and an example takes the place of one that is still being read', async () => {
    const { page, hold, drop, sees, fields, choose } = await open();
    const before = await fields();
    await hold('read');
    await drop('slow.csv', 'x,u\n0,1\n1,0\n');
    await sees('#file-status').toContain('Reading…');
    await page.keyboard.press('Escape');
    await sees('#file-status').toContain('Cancelled.');
    expect(await fields()).toEqual(before);
    await page.click('#file-status button');
    await sees('#file-status').toContain('Reading…');
    await choose('#preset', 'A waterflood');
    expect(await page.isHidden('#file-status')).toBe(true);
  });

  test('the five-spot has an Open button, keeps its colours, and plays coarsely until it rests', async () => {
    const { page, choose, type, idle, text, sees, drop } = await open();
    await choose('#preset', 'A quarter five-spot');
    const labels = async () => numbersIn((await page.locator('#profile text').allTextContents()).join(' '));
    const later = await labels();
    await type('#time', '0');
    await idle();
    expect(await labels()).toEqual(later);
    await page.click('#play');
    await page.waitForFunction(() => document.getElementById('profile').dataset.time > 0.1);
    await page.click('#play');
    await idle();
    expect(await labels()).toEqual(later);
    expect([await text('#facts'), await text('#drawn')]).toEqual([
      expect.stringContaining('n = 100'),
      expect.not.stringContaining('roughly'),
    ]);

    await drop('ramp.csv', 'x,u\n0,1\n1,0\n');
    await sees('#file-error').toMatch(/^ramp\.csv: it holds data for a 1-D scalar law/);
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.click('#open')]);
    await chooser.setFiles('examples/rotational.json');
    await page.waitForSelector('#initial-v');
    expect(await page.locator('#boundary option').allTextContents()).toEqual(['line', 'periodic']);
  });
});
