import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { readSwof } from 'shockfront/io';
import { describe, expect, test } from 'vitest';
import { isDeck, readDeck } from '../../src/io/decks/deck';
import { sandbox } from '../support/command';
import { expectNear } from '../support/expectations';

const ROWS = '0.2 0 0.9 0\n0.5 0.1 0.2 0\n0.8 0.4 0 0';
const SWOF = `SWOF\n${ROWS} /\n`;
const TABLE = { s: [0.2, 0.5, 0.8], krw: [0, 0.1, 0.4], kro: [0.9, 0.2, 0] };
const OTHER = 'SWOF\n0.1 0 1 0\n0.9 1 0 0 /\n';

const SWFN = 'SWFN\n0.2 0 0\n0.4 0.04 0\n0.6 0.15 0\n0.8 0.3 0 /\n';
const SOF2 = 'SOF2\n0.2 0\n0.4 0.08\n0.6 0.35\n0.8 0.8 /\n';
const SOF3 = 'SOF3\n0.2 0 0\n0.4 0.1 0.08\n0.6 0.5 0.35\n0.8 0.8 0.8 /\n';
const SGOF = 'SGOF\n0 0 0.8 0\n0.2 0.04 0.35 0\n0.4 0.15 0.08 0\n0.6 0.3 0 0 /\n';
const SLGOF = 'SLGOF\n0.4 0.3 0 0\n0.6 0.15 0.08 0\n0.8 0.04 0.35 0\n1 0 0.8 0 /\n';
const SGFN = 'SGFN\n0 0 0\n0.2 0.04 0\n0.4 0.15 0\n0.6 0.3 0 /\n';
const DRY_SOF2 = 'SOF2\n0.4 0\n0.6 0.08\n0.8 0.35\n1 0.8 /\n';
const WATER = { s: [0.2, 0.4, 0.6, 0.8], krw: [0, 0.04, 0.15, 0.3], kro: [0.8, 0.35, 0.08, 0] };
const GAS = { ...WATER, s: [0, 0.2, 0.4, 0.6] };

const plain = (tables) => tables.map(({ s, krw, kro }) => ({ s: [...s], krw: [...krw], kro: [...kro] }));
const include = (path) => `INCLUDE\n'${path}' /\n`;

/** Reads a deck among files held in memory, and lists those that it opened. */
function read(text, files = {}, keyword = undefined) {
  const opened = [];
  const open = (path) => {
    opened.push(path);
    if (!(path in files)) throw new Error(`There is no ${path}.`);
    return { name: path, text: files[path] };
  };
  const deck = readDeck('deck', text, { include: open, keyword });
  return { ...deck, tables: plain(deck.tables), opened };
}

describe('families of keywords', () => {
  test.each([
    [SWFN + SOF2, undefined, WATER, 'water: SWFN SOF2', ''],
    [SOF3 + SGFN + SWFN, undefined, { ...WATER, kro: [0.8, 0.5, 0.1, 0] }, 'water: SWFN SOF3', 'SGFN'],
    [SGOF, undefined, GAS, 'gas: SGOF', ''],
    [SLGOF, undefined, GAS, 'gas: SLGOF', ''],
    [SGFN + DRY_SOF2, undefined, GAS, 'gas: SGFN SOF2', ''],
    [SWFN + SGFN + SOF3, 'SGFN', GAS, 'gas: SGFN SOF3 SWFN', ''],
    [`RUNSPEC\nOIL\nGAS\nPROPS\n${SWFN}${SGFN}${DRY_SOF2}`, undefined, GAS, 'gas: SGFN SOF2', 'SWFN'],
    [SGOF + SWOF, undefined, TABLE, 'water: SWOF', 'SGOF'],
    [SWOF + SGOF, 'sgof', GAS, 'gas: SGOF', 'SWOF'],
    [`SGOF\n0 oops\n${SWOF}SGWFN\n0 0 1 0 /`, undefined, TABLE, 'water: SWOF', 'SGOF SGWFN'],
  ])('%j, asked for %s', (text, keyword, table, source, unread) => {
    const deck = read(text, {}, keyword);
    expect([deck.tables, deck.cautions]).toEqual([[table], []]);
    expect([`${deck.phase}: ${deck.keywords.join(' ')}`, deck.unread.join(' ')]).toEqual([source, unread]);
    expect(isDeck(text)).toBe(true);
  });

  test('curves with different rows keep every corner, region by region', () => {
    const { tables, cautions } = read('SWFN\n0 0 0\n.5 .25 0\n1 1 0 /\n/\nSOF2\n.25 0\n1 .75 /\n0 0\n1 1 /');
    expect(tables).toEqual([
      { s: [0, 0.5, 0.75, 1], krw: [0, 0.25, 0.625, 1], kro: [0.75, 0.25, 0, 0] },
      { s: [0, 0.5, 1], krw: [0, 0.25, 1], kro: [1, 0.5, 0] },
    ]);
    expect(cautions).toEqual([]);
  });

  test('the library gives gas only when asked', () => {
    expect(plain(readSwof(SWFN + SOF2))).toEqual([WATER]);
    expect(plain(readSwof(SWOF + SGOF, { keyword: 'SGOF' }))).toEqual([GAS]);
    expect(() => readSwof(SGOF)).toThrow(/no SWOF keyword, but it has SGOF. Ask for the keyword SGOF/);
  });

  test.each([
    [SWFN + SGOF, undefined, /line 1: SWFN has no curve for oil/],
    [`SWOFLET\n1 2 /\n${SGOF}`, undefined, /no SWOF keyword, but it has SWOFLET, SGOF/],
    [SWOF, 'SGOF', /no SGOF keyword, but it has SWOF/],
    [SWOF, 'PVTO', /must be one of SWOF/],
    [SWFN + SGFN + SOF2, 'SGFN', /SOF2 is the curve of oil against water/],
    [`${SWFN}/\n${SOF2}`, undefined, /line 7: SOF2 and SWFN must have as many tables/],
    [`${SWFN}SOF2\n.8 0\n1 1 /`, undefined, /line 6: .*Give tables that overlap/],
    [`${SWFN}SOF2\n.2 .8\n.8 0 /`, undefined, /line 8: kro goes from 0.8 to 0, but it must not decrease/],
    ['SGOF\n0 1 0 0\n1 0 1 0 /', undefined, /line 3: krg goes .* krg and krog seem to be swapped/],
    ['SLGOF\n0 0 1 0\n1 1 0 0 /', undefined, /line 3: krg goes from 0 to 1, but it must not increase/],
    ['SWOF\n0 .5 1 0\n.5 2* 0\n1 .4 0 0 /', undefined, /line 4: krw goes from 0.5 to 0.4/],
    ['SWOF\n1* 0 1 0\n1 1 0 0 /', undefined, /line 2: Sw is defaulted/],
    ['SWOF\n0,2 0 1 0\n0,8 1 0 0 /', undefined, /line 2: .*write decimals with a point/],
    ['SWOF\n999999999999*0 /', undefined, /line 2: .*fills two rows/],
    [`TITLE\n${SWOF}`, undefined, /SWOF at deck, line 2 is no keyword, because of the TITLE on line 1/],
    [`SKIP\n${SWOF}`, undefined, /because of the SKIP on line 1/],
  ])('%j, asked for %s, is refused', (text, keyword, message) =>
    expect(() => read(text, {}, keyword)).toThrow(message),
  );

  test.each([
    [SGFN + SOF3, /no SWFN to give the connate water/],
    [SGFN + SOF2, /SOF2 has So from 0.2 to 0.8, but that of SGFN implies 0.4 to 1/],
    ['SWOF\n0 0 1 3\n1 1 0 0 /', /capillary pressure in SWOF is left out/],
    [`RUNSPEC\nENDSCALE\n/\nPROPS\n${SWOF}`, /ENDSCALE is not applied/],
    [`TABDIMS\n2 1 /\n${SWOF}`, /number of tables as 2, but SWOF has 1/],
    [`TABDIMS\n1* 3 /\n${SWOF}/`, /number of tables as 1, but SWOF has 2/],
    [`SWOF\n${ROWS} / 0 0 1 0 1 1 0 0 /`, /line 4: the numbers after the \/ are a comment/],
    [`${SWOF}Second rock\n${ROWS} /`, /line 5: "Second rock" is taken for a keyword/],
  ])('%j is read with a caution', (text, caution) =>
    expect(read(text).cautions).toEqual([expect.stringMatching(caution)]),
  );
});

describe('what is not a keyword', () => {
  test.each([
    `RPTPROPS\nSWOF SGOF /\n${SWOF}`,
    `RPTPROPS\nSWOF\nSGOF\n/\n${SWOF}`,
    `${SWOF}RPTPROPS\n'SGOF'\nSWOF /`,
    `RPTPROPS SGOF /\n${SWOF}`,
    `RPTPROPS\n${SWOF}`,
    `RPTRUNSP\n${SWOF}`,
    `,${SWOF},,,\n,PVTW\n1 2 /`,
    `${SWOF}ENDINC\n${OTHER}`,
    `${SWOF}END ====\n${OTHER}`,
    `TITLE\n\n${SWOF}`,
    `TITLE\n-- none\n${SWOF}`,
    `TITLE\n\nSWOF and SGOF compared\n${SWOF}`,
    ...['END', 'SKIP', 'INCLUDE', 'SGOF', 'TITLE'].map((title) => `TITLE\n${title}\n${SWOF}`),
    `SKIP100\n${OTHER}END\n${include('absent')}ENDSKIP\nSKIP300\n${SWOF}ENDSKIP`,
    `PYINPUT\nSWOF = 1\nPYEND\n${SWOF}`,
    `--${include('absent').replace('\n', '\n--')}SWOF--SGOF\n${ROWS} / SGOF\nSTRESSEQUILNUM\n1 /`,
  ])('%j', (text) => {
    expect(read(text)).toMatchObject({ tables: [TABLE], unread: [], cautions: [], opened: [] });
    expect(isDeck(text)).toBe(true);
  });
});

test("a default in an end row takes its neighbour's value", () => {
  expect(read('SWOF\n0.1 1* 1* 0\n0.2 0 0.9 0\n0.7 0.3 0 0\n0.8 0.4 1* 0 /').tables).toEqual([
    { s: [0.1, 0.2, 0.7, 0.8], krw: [0, 0, 0.3, 0.4], kro: [0.9, 0.9, 0, 0] },
  ]);
});

describe('INCLUDE', () => {
  const files = {
    scal: SWOF,
    'in/a--b c': SWOF,
    rows: `${ROWS} /`,
    props: `PROPS\n${include('scal')}`,
    paths: "PATHS\n'DIR' 'in' /\n'DIR' 'other' /\n/",
    short: `ENDINC\n${OTHER}`,
    last: `${SWOF}END`,
    pvt: 'PVTW 1 2 /',
    bad: 'SWOF\n0 0 1 0\n1 2 0 0 /',
    ping: include('pong'),
    pong: `-- back\n${include('ping')}`,
  };

  test.each([
    [include('scal'), 'scal'],
    ['include -- tables\n  scal\n/', 'scal'],
    ['INCLUDE "scal" / tables', 'scal'],
    ['INCLUDE scal /', 'scal'],
    [include(' in\\a--b c '), 'in/a--b c'],
    [`RUNSPEC\n${include('paths')}PROPS\n${include('$DIR/a--b c')}`, 'paths,in/a--b c'],
    [`SWOF\n${include('rows')}`, 'rows'],
    [include('short') + SWOF, 'short'],
    [include('last') + OTHER, 'last'],
    [SWOF + include('pvt') + include('pvt'), 'pvt,pvt'],
    [`GRID\n${include('absent')}PROPS\n${include('scal')}SCHEDULE ===\n${include('absent')}`, 'scal'],
    [`GRID\n${include('absent')}${include('props')}`, 'absent,props,scal'],
  ])('%j', (text, opened) => {
    expect(read(text, files)).toMatchObject({ tables: [TABLE], cautions: [], opened: opened.split(',') });
    expect(isDeck(text)).toBe(true);
  });

  test('a missing file is a caution if the tables are found without it', () => {
    expect(read(include('absent') + SWOF).cautions).toEqual([
      'deck, line 1: INCLUDE "absent" cannot be followed. There is no absent. SWOF was found without it.',
    ]);
    expect(read(include('absent') + SGOF, {}, 'SGOF').tables).toEqual([GAS]);
    expect(plain(readSwof(include('absent') + SWOF))).toEqual([TABLE]);
  });

  test.each([
    [`PROPS\n${include('absent')}`, /^deck, line 2: INCLUDE "absent" cannot be followed/],
    [SGOF + include('absent'), /^deck, line 6: INCLUDE "absent"/],
    [SWFN + include('absent'), /^deck, line 6: INCLUDE "absent"/],
    [`SWOF\n${include('absent')}`, /^deck, line 2: INCLUDE "absent"/],
    [include('$DIR/scal'), /alias "DIR", which no PATHS/],
    ['INCLUDE\nin/scal /', /Put a path that has a \/ in quotes/],
    ['INCLUDE\n/', /names no file/],
    [`PROPS\nREGIONS\n${include('scal')}`, /files included in REGIONS were not opened/],
    [include('bad'), /^bad, line 3: krw is 2/],
    [SWOF + include('scal'), /^scal, line 1: SWOF appears again, after deck, line 1/],
    [include('ping'), /^pong, line 2: this INCLUDE is circular: ping includes pong includes ping/],
  ])('%j is refused', (text, message) => expect(() => read(text, files)).toThrow(message));

  test.each([
    ['doubles', (k) => (k < 60 ? include(k + 1).repeat(2) : ''), /line \d: INCLUDE is met more than/],
    ['never ends', (k) => include(k + 1), /^100, line 1: INCLUDE is nested more than 100 deep/],
    ['repeats', (k) => (k === 1 ? include(2).repeat(999) : `-- ${'-'.repeat(1e6)}`), /repeats 2 too often/],
  ])('a deck that %s is refused', (_, textOf, message) => {
    const open = (name) => ({ name, text: textOf(Number(name)) });
    expect(() => readDeck('deck', include(1), { include: open })).toThrow(message);
  });
});

test.each([
  '',
  '0.2 0 1\n0.8 1 0\n',
  'SWOF\nSw krw kro\n0.2 0 1\n0.8 1 0\n',
  'SWOF\n0.2 0 1\n0.8 1 0\n',
  'SWOF table, 1/2/2020\nSw / -\tkrw / -\tkro / -\n0.2\t0\t1\n',
  'props,include,date\n1,2,3/4/2020\n5,6,7/Jan/2020\n',
  'INCLUDE x u\n// a comment\n/* another */\n1/s m/s m/s\n1 0 1\n',
  'x u\n0 1\n1 2 /\n',
])('%j is not a deck', (text) => expect(isDeck(text)).toBe(false));

test('a deck is known when cut short, and after a long grid', () => {
  expect(isDeck(`\ufeffswof\r-- Sw\r${ROWS}`)).toBe(true);
  expect(isDeck(`PROPS\nSWOF\n${ROWS}`)).toBe(true);
  expect(isDeck(`ZCORN\n${'1 2 3 4\n'.repeat(20_000)}/\n${SWOF}`)).toBe(true);
});

describe('the command', () => {
  const FLOOD = 'riemann --param oilViscosity=2 --json --relperm';

  // At the front's row f = 0.15 / (0.15 + 0.08 / 2) = 15/19, and the saturation has risen by 0.4.
  test.each([
    [SWFN + SOF2, '--left 0.8 --right 0.2', 0.6, /^$/],
    [SWOF + SGOF, '--left 0.6 --right 0 --variable SGOF', 0.4, /^$/],
    [SGOF, '--left 0.6 --right 0', 0.4, /SGOF, for gas and oil/],
  ])('finds the front of %j', (text, states, front, note) => {
    const { stdout, stderr } = sandbox({ 'scal.inc': text }).run(`${FLOOD} scal.inc ${states}`);
    const shock = JSON.parse(stdout).waves.at(-1);
    expectNear(shock.left, front, 1e-12);
    expectNear(shock.speeds[0], 15 / 19 / 0.4, 1e-12);
    expect(stderr).toMatch(note);
  });

  test("follows paths from the deck's real folder, and knows a file by any spelling", () => {
    const box = sandbox();
    for (const [name, text] of Object.entries({
      'case/A.DATA': include('in/props.inc'),
      'case/in/props.inc': include('in/water.inc') + SOF2,
      'case/in/water.inc': SWFN,
      'case/loop.DATA': SWOF + include('in/../loop.DATA'),
      'case/lost.DATA': `PROPS\n${include('in/lost.inc')}`,
      'case/folder.DATA': include('in'),
    })) {
      mkdirSync(dirname(box.path(name)), { recursive: true });
      writeFileSync(box.path(name), text);
    }
    symlinkSync(box.path('case/A.DATA'), box.path('link.DATA'));
    const run = (path, input) => box.run(`${FLOOD} ${path} --left 0.8 --right 0.2`, input);
    for (const { stdout } of [run('link.DATA'), run('-', include('case/in/water.inc') + SOF2)])
      expectNear(JSON.parse(stdout).waves.at(-1).left, 0.6, 1e-12);
    expect(run('./case/loop.DATA').stderr).toMatch(/loop.DATA, line 5: this INCLUDE is circular/);
    expect(box.run(`${FLOOD} case/A.DATA --left 1 --right 0 --plot case/in/water.inc`).status).toBe(2);
    expect(String(box.read('case/in/water.inc'))).toBe(SWFN);
    expect(run('case/folder.DATA').stderr).toMatch(/case.in: this is not a regular file/);
    expect(run('case/lost.DATA')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(
        /lost.DATA, line 2: .*Cannot read case.in.lost.inc: there is no such file/,
      ),
    });
  });
});
