import { readSignal, readSwof } from 'shockfront/io';
import { describe, expect, test } from 'vitest';
import { csvNumbers, sandbox } from '../support/command';
import { expectError, expectNear } from '../support/expectations';

const ROWS = '0.2 0 1 0\n0.5 0.25 0.5 0\n0.8 0.5 0 0';
const TABLE = { s: [0.2, 0.5, 0.8], krw: [0, 0.25, 0.5], kro: [1, 0.5, 0] };
const read = (text) => readSwof(text).map(({ s, krw, kro }) => ({ s: [...s], krw: [...krw], kro: [...kro] }));

describe('a deck', () => {
  test.each([
    [
      'with other keywords',
      `RUNSPEC\nTITLE\nSWOF study\nDIMENS\n1 1 1 /\nSWOF\n${ROWS} /\nSGOF\n0 0 1 0\n1 1 0 0 /\nEND\nSWOF\n`,
    ],
    [
      'with comments',
      `-- SWOF\nSWOF -- water/oil\n-- Sw krw\n${ROWS} -- last / row\n/ table 1: sand\n\nPVTW -- water\n1 2 /`,
    ],
    ['with rows across lines', 'SWOF\n0.2 0 1 0 0.5 0.25\n0.5 0 0.8, 0.5, 2*0/'],
    ['with Fortran numbers and CRLF', 'swof\r\n2.0D-01\t0. 1.E0 0\r\n.5 .25 .5 1*\r\n0.8 0.5 0 0\r\n/\r\n'],
    ['with a skipped block', `SKIP\nSWOF\n0 0 1 0\n1 1 0 0 /\nENDSKIP\nSWOF\n${ROWS} /`],
  ])('%s', (_, text) => expect(read(text)).toEqual([TABLE]));

  test('defaults are interpolated in the saturation, and an empty table repeats the last', () => {
    const tables = read(`SWOF\n${ROWS} /\n0 0 1 0\n0.25 2* 0\n0.5 1* 0.25 1*\n1 1 0 0 /\n/\nROCK\n`);
    const second = { s: [0, 0.25, 0.5, 1], krw: [0, 0.25, 0.5, 1], kro: [1, 0.625, 0.25, 0] };
    expect(tables).toEqual([TABLE, second, second]);
  });

  test.each([
    ['PROPS\nSGOF\n0 0 1 0 /', /no SWOF keyword/],
    ["INCLUDE\n'a/scal.inc' /", /give the included file/],
    [`SWOF\n${ROWS}`, /line 4: the file ends inside/],
    [`SWOF\n${ROWS}\nSGOF\n`, /line 5: "SGOF" in SWOF is not a number.*end the table/],
    ['SWOF\n0.2 0 1 0\n0.5 0.25 0.5\n0.8 0.5 0 0 /', /line 3: .* this line has 3/],
    ['SWOF\n0 0 1\n.2 .1 .8\n.5 .2 .5\n1 1 0 /', /line 2: .* this line has 3/],
    ['SWOF\n0.2 0 1 0\n0.2 0.5 0 0 /', /line 3: Sw goes from 0.2 to 0.2/],
    ['SWOF\n0.2 1* 1 0\n0.8 1* 0 0 /', /line 2: krw is defaulted in every row/],
    ['SWOF\n20 0 1 0\n80 1 0 0 /', /line 2: Sw is 20/],
    ['SWOF\n0.2 1 0 0\n0.8 0 1 0 /', /line 3: krw goes from 1 to 0/],
    [`SWOF\n${ROWS} /\nNaN 0 1 0\n1 1 0 0 /`, /line 5: "NaN"/],
    [`SWOF\n${ROWS} /\nSWOF\n${ROWS} /`, /line 5: SWOF appears again/],
  ])('%j is refused', (text, message) => expectError(() => readSwof(text), 'invalid-file', message));
});

test('a signal is read by its headers', () => {
  const { t, u } = readSignal('density;time (s)\n0,5;0\n0,25;10\n');
  expect([...t, ...u]).toEqual([0, 10, 0.5, 0.25]);
});

describe('the command', () => {
  // Corey curves with exponent 2, as a table with 13 rows and four decimals.
  const corey = Array.from({ length: 13 }, (_, k) =>
    [0.2 + k / 20, (k / 12) ** 2, (1 - k / 12) ** 2].map((value) => value.toFixed(4)),
  );
  const files = {
    'two.DATA': `SWOF\n${ROWS} /\n${corey.map((row) => `${row.join(' ')} 0`).join('\n')} /\n`,
    'corey.csv': `kro,Sw,krw\n${corey.map(([s, krw, kro]) => [kro, s, krw]).join('\n')}`,
    'demand.csv': 't,flow\n0,0.5\n1,0.5\n1,0\n3,0\n',
    'road.json': JSON.stringify({ flux: 'burgers', initial: 0, domain: [0, 1], boundary: { left: 1 } }),
  };
  const VISCOSITIES = '--param waterViscosity=0.3 --param oilViscosity=3';

  test.each(['two.DATA --table 2', 'corey.csv'])('floods a core from %s', (source) => {
    const flood = `solve --relperm ${source} ${VISCOSITIES} --initial 0.2 --left-boundary 0.8 --domain 0,1`;
    const { shocks } = JSON.parse(sandbox(files).run(`${flood} --time 0.25 --json`).stdout);
    const expected = [0.45237, 0.44731, 1.8754, 0.40508, 0.39395, 3.0417, 0.376916, 0.2, 3.617017];
    const found = shocks.flatMap(({ left, right, speed }) => [left, right, speed]);
    expect(found).toHaveLength(expected.length);
    for (const [k, value] of found.entries()) expectNear(value, expected[k], k < 6 ? 5e-6 : 5e-7);
  });

  test('riemann prints the waves, for people and as JSON', () => {
    const { run } = sandbox(files);
    expect(run('riemann --flux u^3 --left 1 --right -1').stdout).toBe(
      'shock from 1 to -0.5, speed 0.75\nrarefaction from -0.5 to -1, speeds 0.75 to 3\n',
    );
    const { stdout, stderr } = run('riemann --relperm two.DATA --left 0.2 --right 0.8 --json');
    expect(JSON.parse(stdout).waves.at(-1).right).toBe(0.8);
    expect(stderr).toMatch(/has 2 SWOF tables, and the first is used/);
  });

  test('a flow file feeds a probe, and a side is laid over a problem file', () => {
    const { run } = sandbox(files);
    expect(
      csvNumbers(
        run('solve road.json --left-flow-file demand.csv --time 0.5,2 --probe 0 --out -').stdout,
      ).map((row) => Number(row[3].toFixed(12))),
    ).toEqual([0.25, 0.5]);
    const { shocks } = JSON.parse(run('solve road.json --right-boundary -1 --time 0.5 --json').stdout);
    expect(shocks.map(({ x }) => x)).toEqual([0.25, 0.75]);
  });

  test.each([
    ['--left-flow-file demand.csv --time 1,4', /boundary\.left\.flow ends at t = 3/],
    ['--left-flow 1 --left-boundary 1 --time 1', /cannot be used with/],
    ['--boundary periodic --left-boundary 1 --time 1', /has no sides/],
    ['--relperm two.DATA --time 1', /another flux/],
    ['--flux buckley-leverett --relperm two.DATA --table 3 --time 1', /at most 2/],
    ['--table 1 --time 1', /no deck/],
    ['--time 1 --window 0,2 --out -', /outside the bounded domain/],
  ])('refuses %s', (flags, message) => {
    const { status, stdout, stderr } = sandbox(files).run(`solve road.json ${flags}`);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
  });
});
