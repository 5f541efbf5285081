import { solve } from 'shockfront';
import { verify } from 'shockfront/analysis';
import { readRun, writeNpy } from 'shockfront/io';
import { describe, expect, test } from 'vitest';
import { HUMP } from '../support/cases';
import { sandbox } from '../support/command';
import { expectError, expectNear } from '../support/expectations';

// The box from 0 to 1 under Burgers at t = 1: a fan up to x = 1, and a shock at 1.5.
const BOX = { flux: 'burgers', initial: '0 < x < 1', domain: [-1, 2] };
const BOX_FLAGS = '--flux burgers --initial 0<x<1 --domain -1,2';
const exact = (x) => (x < 1.5 ? Math.min(Math.max(x, 0), 1) : 0);
const potential = (x) => Math.min(Math.max(x, 0), 1) ** 2 / 2 + Math.min(Math.max(x - 1, 0), 0.5);
const uniform = (n, a = -1, b = 2) => Array.from({ length: n + 1 }, (_, k) => a + ((b - a) * k) / n);
const centres = (edges) => edges.slice(1).map((edge, k) => (edge + edges[k]) / 2);
const means = (edges, of = potential) =>
  edges.slice(1).map((edge, k) => (of(edge) - of(edges[k])) / (edge - edges[k]));
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const table = (header, ...columns) =>
  `${header}\n${columns[0].map((_, k) => columns.map((column) => column[k]).join(',')).join('\n')}\n`;

function frame(
  u,
  {
    header = [
      [1, 'grid_number'],
      [1, 'AMR_level'],
      [u.length, 'mx'],
      [-1, 'xlow'],
      [(3 / u.length).toExponential(8), 'dx'],
    ],
  } = {},
) {
  return `${header.map((line) => `  ${line.join('      ')}`).join('\n')}\n\n${u.map((value) => `  ${value.toExponential(8)}\n`).join('')}`;
}

describe('the errors', () => {
  test('of a known offset are its norms, mass, overshoot and order', () => {
    const runs = [140, 70].map((n) => ({ u: means(uniform(n)).map((u) => u + 49 / n ** 2) }));
    const {
      runs: [coarse, fine],
      referenceError,
      passed,
    } = verify(BOX, 1, runs, { expectOrder: 2.2, maxError: 0.008 });
    expect([coarse.cells, coarse.order, passed]).toEqual([70, undefined, true]);
    const expected = { l1: 0.03, l2: 0.01 * Math.sqrt(3), linf: 0.01, massError: 0.03, overshoot: 0.01 };
    for (const [key, value] of Object.entries(expected)) expectNear(coarse[key], value, 1e-12);
    for (const key of ['order', 'l2Order', 'linfOrder']) expectNear(fine[key], 2, 1e-9);
    expect(referenceError).toBeLessThan(1e-9);
    expect(
      verify(BOX, 1, runs, { expectOrder: 2.2, orderMargin: 0.1, maxError: 0.007 }).failures,
    ).toHaveLength(2);
  });

  test('of a shock moved by whole cells is that distance', () => {
    const moved = (x) => potential(x) + Math.min(Math.max(x - 1.5, 0), 0.09);
    expectNear(verify(BOX, 1, [{ u: means(uniform(100), moved) }]).runs[0].shocks[0].error, 0.09, 1e-12);
  });

  test('are limited to the window, on which a bare array lies', () => {
    const wrong = { edges: uniform(30), u: means(uniform(30)).map((u, k) => u + (k < 10 ? 1 : 0.1)) };
    const { runs } = verify(BOX, 1, [wrong, { u: means(uniform(50, 0, 2)) }], { window: [0, 2] });
    expectNear(runs[0].l1, 0.2, 1e-12);
    expectNear(runs[1].l1, 0, 1e-12);
  });

  test.each([HUMP, { ...HUMP, flux: 'thin-film', initial: 'sin(pi*x)' }, { ...HUMP, viscosity: 0.01 }])(
    'are a thousand times those of the reference, for %j',
    (problem) => {
      const u = solve(problem, 0.5, { method: 'weno5', n: 200 }).cellAverages(uniform(200, 0, 1));
      const { runs, referenceError } = verify(problem, 0.5, [{ u }]);
      expect(referenceError).toBeLessThan(2e-3 * runs[0].l1);
    },
  );
});

describe('a mesh', () => {
  const stretched = uniform(90, 0, 1).map((s) => -1 + (3 * Math.expm1(2 * s)) / Math.expm1(2));
  const errorOf = (text, options, problem = BOX) => verify(problem, 1, [readRun(text)], options).runs[0].l1;
  const even = uniform(70);

  test.each([
    [
      'of rounded centres',
      table(
        'x,u',
        centres(even).map((x) => x.toFixed(4)),
        means(even),
      ),
    ],
    ['of stretched centres', table('x,u', centres(stretched), means(stretched))],
    ['of edges', table('u,x_left,x_right', means(stretched), stretched.slice(0, -1), stretched.slice(1))],
    [
      'of centres and widths',
      table(
        'x,dx,q',
        centres(stretched),
        stretched.slice(1).map((x, k) => x - stretched[k]),
        means(stretched),
      ),
    ],
    ['that descends', table('x,u', centres(even).reverse(), means(even).reverse())],
    ['left out', table('u', means(even))],
    ['left out by pandas', table(',u', [...means(even).keys()], means(even))],
    ['left out of an .npy', writeNpy(means(even), [1, 70])],
    [
      'as a column of an .npy',
      writeNpy(
        centres(even).flatMap((x, k) => [x, means(even)[k]]),
        [70, 2],
      ),
    ],
    ['as a row of an .npy', writeNpy([...centres(even), ...means(even)], [2, 70])],
  ])('%s', (_, text) => expect(errorOf(text)).toBeLessThan(1e-12));

  test('of stretched centres whose ends are unknown is inferred, with a warning', () => {
    const result = verify({ ...BOX, domain: [-0.5, 1.5] }, 1, [
      { x: centres(stretched), u: means(stretched) },
    ]);
    expect(codes(result)).toContain('edges-inferred');
    expect(result.runs[0].l1).toBeLessThan(1e-9);
  });

  test('of points that include the ends of a bounded domain has half weights there', () => {
    const x = uniform(31);
    const run = table(
      'x,u',
      x,
      x.map((place) => exact(place) + 0.1),
    );
    expectNear(errorOf(run, { values: 'points' }, { ...BOX, boundary: {} }), 0.3, 1e-12);
    expectError(
      () => errorOf(run, {}, { ...BOX, boundary: {} }),
      'out-of-range',
      /leaves the bounded domain.*--values points/,
    );
  });

  test('of single-precision, big-endian values is read', () => {
    const bytes = Buffer.from(writeNpy([0], [1]));
    bytes.write(">f4', 'fortran_order': False, 'shape': (2,)", bytes.indexOf('<f8'));
    bytes.writeFloatBE(0.5, bytes.length - 8);
    bytes.writeFloatBE(-3, bytes.length - 4);
    expect([...readRun(bytes).u]).toEqual([0.5, -3]);
  });
});

describe('a faulty solver', () => {
  const runsOf = (problem, method) =>
    [200, 400, 800].map((n) => ({ u: solve(problem, 1, { method, n }).cellAverages(uniform(n, -2, 2)) }));
  const jump = (left, right) => ({ flux: 'burgers', initial: { edges: [-2, 0, 2], values: [left, right] } });

  test.each([
    ['upwind-nonconservative', 1, 0.2, 'shock-misplaced'],
    ['upwind', -1, 1, 'expansion-shock'],
  ])('%s from %d to %d is caught, and sound ones are not', (method, left, right, code) => {
    const verdict = (each) =>
      verify(jump(left, right), 1, runsOf(jump(left, right), each), { expectOrder: 0.9 });
    expect([verdict(method).passed, codes(verdict(method))]).toEqual([false, [code]]);
    for (const sound of ['godunov', 'muscl', 'lax-friedrichs'])
      expect([verdict(sound).passed, codes(verdict(sound))]).toEqual([true, []]);
  });

  test('that gives the other kind of values gets a hint', () => {
    const edges = uniform(70);
    expect(codes(verify(BOX, 1, [{ u: centres(edges).map(exact) }]))).toContain('values-look-like-points');
    expect(codes(verify(BOX, 1, [{ u: means(edges) }], { values: 'points' }))).toContain(
      'values-look-like-averages',
    );
  });
});

describe('the command', () => {
  const offset = (n) => means(uniform(n)).map((u) => u + 1 / n);
  const u = offset(20);
  const files = {
    'fort.q0002': frame(offset(70)),
    'fort.t0002': '  0.10000000E+01    time\n  1  meqn\n',
    'fine.csv': table('x,u', centres(uniform(140)), offset(140)),
    'times.csv': table(
      't,x,u',
      [...u.map(() => 0), ...u.map(() => 1)],
      [...centres(uniform(20)), ...centres(uniform(20))],
      [...u.map(() => 9), ...u],
    ),
    'edges.txt': uniform(20).join('\n'),
    'bare.npy': writeNpy(u),
    'cut.q': frame(u).split('\n').slice(0, 15).join('\n'),
    'clipped.q': frame(u).slice(0, -3),
    'cut.npy': writeNpy(u).subarray(0, 200),
    'cut.csv': table('x,u', centres(uniform(20)).slice(0, 12), u),
    'nan.csv': table('x,u', centres(uniform(20)), u.with(3, Number.NaN)),
    'places.csv': table('x', u),
    'nan.q': frame(u.with(3, Number.NaN)),
    'nan.npy': writeNpy(u.with(3, Number.NaN)),
    'flat.npy': writeNpy(u, [4, 5]),
    'flat.csv': table('x,y,u', [0, 1, 0, 1], [0, 0, 1, 1], u),
    'flat.q': frame(u, {
      header: ['patch_number', 'AMR_level', 'mx', 'my', 'xlow', 'ylow', 'dx', 'dy'].map((label) => [
        1,
        label,
      ]),
    }),
    'patches.q': `${frame(u)}\n${frame(u)}`,
  };

  test('sorts the runs, takes the time from Clawpack, and exits by the checks', () => {
    const box = sandbox(files);
    const line = `verify ${BOX_FLAGS} fine.csv fort.q0002`;
    const { status, stdout } = box.run(`${line} --expect-order 1 --json --plot errors.svg`);
    const { runs, passed } = JSON.parse(stdout);
    expect([status, passed, runs[0].file, runs[0].order, runs[1].cells]).toEqual([
      0,
      true,
      'fort.q0002',
      null,
      140,
    ]);
    expectNear(runs[0].l1, 3 / 70, 1e-8);
    expectNear(runs[1].order, 1, 1e-6);
    expect(String(box.read('errors.svg'))).toContain('L∞');
    expect(box.run(`${line} --expect-order 2`)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/FAILED: The L1 order of fine.csv is 1,/),
    });
    expect(box.run(`${line} --max-error 0.02`).status).toBe(1);
  });

  test.each(['times.csv', 'bare.npy --edges-file edges.txt'])('reads %s', (words) => {
    expectNear(
      JSON.parse(sandbox(files).run(`verify ${BOX_FLAGS} --time 1 --json ${words}`).stdout).runs[0].l1,
      3 / 20,
      1e-12,
    );
  });

  test.each([
    ['cut.q', /mx is 20, but 9 rows follow. The file is truncated/],
    ['clipped.q', /line 26: the file is truncated/],
    ['cut.npy', /truncated/],
    ['cut.csv fine.csv', /cut.csv: it covers \[-1, 0.8\].*truncated/],
    ['nan.csv', /line 5: column 2 is "NaN"/],
    ['places.csv', /none of values/],
    ['nan.q', /line 10: "NaN" is not a finite number/],
    ['nan.npy', /entry 3 is NaN/],
    ['flat.npy', /shape is \(4, 5\), but a run is 1-D/],
    ['flat.csv', /2-D/],
    ['flat.q', /2-D/],
    ['patches.q', /line 28: a second patch/],
    ['fort.q0002 --time 1.5', /it is for t = 1, but the time asked is 1.5/],
    ['times.csv --time 2', /it is for t = 1, but the time asked is 2/],
    ['fine.csv --left-boundary 0 --domain 0,2', /leaves the bounded domain \[0, 2\]/],
    ['fine.csv --expect-order 1', /two finest runs must be on cells of different sizes/],
    ['fine.csv --flux cubic --viscosity 1e-12', /no reference can be made/],
  ])('refuses %s', (words, message) => {
    const { status, stdout, stderr } = sandbox(files).run(`verify ${BOX_FLAGS} --time 1 ${words}`);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
  });
});

describe('a table as a solver prints it', () => {
  const values = means(uniform(40));

  test.each([
    [3000, 3],
    [9000, 4],
    [24000, 4],
  ])('with %d centres rounded to %d decimals is on its true mesh', (n, decimals) => {
    const edges = uniform(n - 7);
    const run = readRun(
      table(
        'x,u',
        centres(edges).map((x) => x.toFixed(decimals)),
        means(edges),
      ),
    );
    expect(verify(BOX, 1, [run]).runs[0].l1).toBeLessThan(1e-9);
  });

  test.each(['-nan(ind)', '1.#QNAN', '-1.#IND00', '""'])('names the line of a lone %s', (missing) => {
    for (const at of [0, 20])
      expectError(
        () => readRun(table('u', values.with(at, missing))),
        'invalid-file',
        new RegExp(`line ${at + 2}:`),
      );
  });

  test.each([',0', 'cell,u'])('has its index left out, under %s', (header) => {
    const { u, x } = readRun(
      table(
        header,
        values.map((_, k) => k),
        values,
      ),
    );
    expect([[...u], x]).toEqual([values, undefined]);
  });

  test('earns a warning if its unnamed index is taken for x', () => {
    const run = readRun(
      table(
        '',
        values.map((_, k) => k + 1),
        values,
      ),
    );
    expect(codes(verify(BOX, 1, [run]))).toContain('mesh-is-index');
  });

  test('may call its state T', () =>
    expect([...readRun(table('x,T', centres(uniform(40)), values)).u]).toEqual(values));

  test('is refused if it is cut inside its last exponent', () => {
    const text = table(
      'u',
      values.map((u) => (u + 0.001).toExponential(6)),
    );
    expect(readRun(text.slice(0, -1)).u).toHaveLength(40);
    expectError(() => readRun(text.slice(0, -4)), 'invalid-file', /line 41: .*truncated/);
  });

  test.each([
    ['\n', /5,000,000 lines/],
    [',', /20,000,000 cells/],
  ])('is refused with too many of %j', (mark, message) =>
    expectError(() => readRun(`x,u\n0,0\n1,1${mark.repeat(2.1e7)}`), 'limit-exceeded', message),
  );
});

test('a run whose error overflows fails', () => {
  const problem = { flux: 'burgers', initial: 'sin(pi*x)', domain: [0, 2], boundary: 'periodic' };
  const runs = [20, 40].map((cells) => ({ u: new Array(cells).fill(1e308) }));
  expect(verify(problem, 0.2, runs, { expectOrder: 5 }).verdict).toBe('failed');
});
