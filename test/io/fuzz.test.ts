// Whatever is done to a sound input, only a result or a ShockfrontError comes out.
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { ShockfrontError, Solution, solve } from 'shockfront';
import { verify } from 'shockfront/analysis';
import { readRun, readSamples, readSignal, readSwof, writeCsv, writeNpy } from 'shockfront/io';
import { solve2d, solveSystem } from 'shockfront/multi';
import { expect, test } from 'vitest';
import { readLink } from '../../src/playground/link';
import { HUMP } from '../support/cases';
import { holds, settingsFor } from '../support/random';

const WORDS = [
  ...'0123456789.,;\t \n\r"#-+*/^()<>=?:eEdDxu%!&|[]{}\0é−',
  'NaN',
  '1e999',
  '1e-320',
  '99999999999',
  '1*',
  '--',
  'SWOF',
  'sqrt(',
  'log(',
  'pi',
  '\ufeff',
  '__proto__',
];
const edits = fc.array(fc.tuple(fc.nat(1e6), fc.nat(4), fc.constantFrom('', ...WORDS)), {
  minLength: 1,
  maxLength: 5,
});

/** Cuts and splices a text, and now and then truncates it. */
const damaged = (...texts) =>
  fc.tuple(fc.constantFrom(...texts), edits).map(([text, steps]) =>
    steps.reduce((now, [place, length, word]) => {
      const at = place % (now.length + 1);
      return now.slice(0, at) + word + (place % 23 === 0 ? '' : now.slice(at + length));
    }, text),
  );

const ODD_VALUES = [
  null,
  undefined,
  0,
  -1,
  0.5,
  3,
  1e300,
  -1e300,
  1e-300,
  Number.NaN,
  '',
  'x',
  'u',
  'input',
  true,
  [],
  [0],
  [1, 0],
  [[]],
  {},
  { length: 3 },
];

/** Replaces one or two values, at any depth, of some plain data. */
const altered = (...samples) =>
  fc
    .tuple(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.nat(1e6), fc.constantFrom(...ODD_VALUES)), { minLength: 1, maxLength: 2 }),
    )
    .map(([sample, steps]) => {
      const copy = structuredClone(sample);
      const slotsOf = (value) =>
        value && typeof value === 'object'
          ? Object.keys(value).flatMap((key) => [[value, key], ...slotsOf(value[key])])
          : [];
      for (const [place, value] of steps) {
        const slots = slotsOf(copy);
        const [owner, key] = slots[place % slots.length];
        owner[key] = structuredClone(value);
      }
      return copy;
    });

function survives(input, work, runs) {
  let [results, errors] = [0, 0];
  const check = (value) => {
    try {
      work(value);
      results++;
    } catch (error) {
      if (!(error instanceof ShockfrontError)) throw error;
      errors++;
    }
  };
  holds([input], check, runs);
  expect(Math.min(results, errors)).toBeGreaterThan(0);
}

const expectFinite = (values) => expect([...values].filter((value) => !Number.isFinite(value))).toEqual([]);
const latin = (text) => Buffer.from(text, 'latin1');

test('formulas', () => {
  const formulas = damaged(
    'sin(pi*x)/pi',
    '0 < x < 0.5 ? x^1.5 : -2**x % 1',
    'max(abs(x - 0.3), exp(-x*x), 0.1) && !x',
  );
  survives(
    formulas,
    (initial) => expectFinite(solve({ ...HUMP, initial }, 0.5, { n: 40 }).polyline().u),
    1500,
  );
  survives(
    damaged('u^2/(u^2 + (1-u)^2)', 'min(u, 0.2) - u^3/3'),
    (flux) => expectFinite(solve({ ...HUMP, flux }, 0.5, { n: 40 }).polyline().u),
    600,
  );
});

test('tables', () => {
  const tables = damaged(
    'x,u\n0,1\n0.5,2e-3\n1,-3\n',
    'A title\n"t (s)";"u"\r\n0,0;1\r\n1,5;2\r\n2;1.0D-03\r\n',
    '# t x u\n1 0 1\n1 1 2\n2 0 1\n2 1 5\n',
    'left,right,u\n0,1,1\n1,3,2\n',
  );
  for (const read of [readSamples, readSignal, (text) => readRun(text, { time: 1 })])
    survives(tables, (text) => expectFinite(read(text).u), 3000);
});

test('records with clocks, and tables with blocks, rows and totals', () => {
  const records = damaged(
    'Date,Time,Flow\n31/01/2024,11:55 PM,3\n01/02/2024,12:00 AM,4\n01/02/2024,12:05 AM,4\nTotal,,11\n',
    'time;count\n2024-05-06T07:00:00+02:00;1\n2024-05-06T07:05:00+02:00;2,5\n2024-05-06T07:30:00+02:00;2\n',
    '1714978800 1\n1714979100 2\n1714979400 20%\n',
  );
  for (const counts of [false, true]) {
    const check = (text) => {
      const { t, u } = readSignal(text, { timeUnit: 'h', counts, onWarning: () => {} });
      expectFinite([...t, ...u]);
    };
    survives(records, check, 2000);
  }
  const profiles = damaged(
    '# t = 0\n0 1\n1 2\n\nt = 1\n0 3\n1 4\n',
    'x,0,1,2,3\nu,1,1,2,5\n',
    'x,t=0,t=1\n0,1,2\n1,3,4\nSum,4,6\n',
  );
  for (const read of [readSamples, (text) => readRun(text, { time: 1 })])
    survives(profiles, (text) => expectFinite(read(text).u), 2000);
});

test('decks', () => {
  survives(
    damaged(readFileSync('examples/waterflood.data', 'utf8'), 'SWOF\n0 0 1 0\n.5 2* 0\n1 1 2*0 /\n/\nEND'),
    (text) => expectFinite(readSwof(text)[0].krw),
    3000,
  );
});

test('.npy files and Clawpack frames, through to their verdict', () => {
  const arrays = [writeNpy([0, 1, 0.5]), writeNpy([0, 1, 1, 2, 2, 0], [3, 2])].map((bytes) =>
    Buffer.from(bytes).toString('latin1'),
  );
  const frame =
    '1 grid_number\n1 AMR_level\n3 mx\n0.0E+00 xlow\n0.33333333E+00 dx\n\n 0.1E+00\n 0.3E+00\n 0.2E+00\n';
  const judge = (text) =>
    expectFinite([
      verify({ flux: 'burgers', initial: 'x', domain: [0, 1] }, 1, [readRun(latin(text))]).referenceError,
    ]);
  survives(damaged(...arrays), judge, 3000);
  survives(damaged(frame, 'x,u\n0.1,1\n0.3,2\n0.7,1\n'), judge, 2000);
});

test('saved solutions', () => {
  const saved = [
    { ...HUMP, flux: 'u^3/3' },
    { ...HUMP, boundary: 'periodic' },
    { ...HUMP, flux: Math.cosh },
  ].map((problem) => solve(problem, 4, { method: 's-sum', n: 4 }).toData());
  survives(
    altered(...saved),
    (data) => {
      const solution = Solution.fromData(data);
      solution.sample([0, 0.3, 2]);
      solution.cellAverages([0, 0.3, 2]);
      solution.polyline();
      solution.bases?.mass.at(0);
      solution.distance(solve({ flux: 'burgers', initial: solution }, 1, { n: 8 }));
    },
    2000,
  );
});

test('problem files', () => {
  const problems = JSON.parse(readFileSync('test/fixtures/problems-v1.json', 'utf8')).map(
    ({ problem }) => problem,
  );
  survives(
    altered(...problems),
    (problem) => {
      const solver = 'model' in problem ? solveSystem : 'streamFunction' in problem ? solve2d : solve;
      expectFinite([solver(problem, 1, { n: 12 }).valueAt(0.5, 0.5)].flat());
    },
    3000,
  );
});

test('links', async () => {
  const state = { problem: HUMP, options: {}, until: 1, time: 1 };
  const linkTo = (text) => `#v1.${deflateSync(text).toString('base64url')}`;
  const links = fc.oneof(
    damaged(linkTo(JSON.stringify(state))),
    damaged(JSON.stringify(state)).map(linkTo),
    altered(state).map(JSON.stringify).map(linkTo),
  );
  const check = async (link) => {
    const outcome = await readLink(link).catch((error) => error);
    expect(outcome.name === 'ShockfrontError' || +outcome.time <= +outcome.draft.texts.until).toBe(true);
  };
  await fc.assert(fc.asyncProperty(links, check), settingsFor(1000));
});

test("a user's text in a CSV cannot become a spreadsheet's formula", () => {
  expect(writeCsv({ '=1+1': [-1], '@x': [2], '+a\nb': [3] })).toBe(`"'=1+1","'@x","'+a\nb"\n-1,2,3\n`);
});
