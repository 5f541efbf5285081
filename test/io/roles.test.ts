// Which columns, rows and arrays are read, and when the reader asks.
import { readRun, readSamples, writeNpy } from 'shockfront/io';
import { describe, expect, test } from 'vitest';
import { matOf, npzOf, xlsxOf, zipOf } from '../../bench/file-writers';
import { expectError } from '../support/expectations';
import { fixture } from '../support/files';

const lists = ({ x, u }) => [x && Array.from(x), Array.from(u)];
const [X, U] = [
  [-0.5, 0.5, 1.5, 2.5],
  [1, 1, 1.5, 2],
];
const OTHER = [7, 8, 9, 9];
const csv = (header, ...columns) =>
  `${header}\n${X.map((_, k) => `${columns.map((column) => column[k])}\n`).join('')}`;
/** An .npz of arrays, each given as [values, shape]. */
const npz = (arrays) =>
  zipOf(
    Object.fromEntries(
      Object.entries(arrays).map(([name, [values, shape]]) => [`${name}.npy`, writeNpy(values, shape)]),
    ),
  );
const interleaved = (...rows) => X.flatMap((_, k) => rows.map((row) => row[k]));
const same = (value) => X.map(() => value);

describe.each([
  ['a run', (content, options) => readRun(content, { time: 0, ...options })],
  ['initial data', readSamples],
])('%s', (_, read) => {
  test.each([
    ['two rows', `${X}\n${U}\n`],
    ['labelled rows', `A title\nu,${U}\npressure,${OTHER}\nx,${X}\n`],
    ['blocks', `# t = 0.5\n${csv('', X, OTHER)}\n\n# t = 0\n${csv('', X, U)}`],
    [
      'blocks with plain titles and headers',
      `time = 0\n${csv('x,u', X, U)}time = 2\n${csv('x,u', X, OTHER)}`,
    ],
    ['a column of times', `${csv('t,x,u', same(1), X, OTHER)}${csv('', same(0), X, U)}`],
    ['columns headed by times', csv('x,t=1,t=0', X, OTHER, U)],
    ['a line through a 3-D field', csv('x,y,z,id,u', X, same(0), same(0), [0, 1, 2, 3], U)],
    ['a line along y', csv('x,y,z,T', same(3), X, same(0), U)],
    ['a name with more words', csv('Mean density (veh/km),Road position', U, X)],
    ['an error beside the values', csv('x,u_error,u_left', X, OTHER, U)],
    ["ParaView's points", csv('"S","Points:0","Points:1","Points:2"', U, X, same(0), same(0))],
    ["COMSOL's columns", csv('% X,u (1) @ t=1,u (1) @ t=0', X, OTHER, U).replaceAll(',', '   ')],
    [
      "Tecplot's zone",
      `VARIABLES = "U", "P", "X"\nZONE I=4, F=POINT${csv('', U, OTHER, X).replaceAll(',', ' ')}`,
    ],
    [
      'blocks under titles as wide as they are',
      `# n = 4, t = 1\n${csv('x,u', X, OTHER)}# n = 4, t = 0\n${csv('x,u', X, U)}`,
    ],
    ['one profile with a remark on a time', csv('# t = 0', X, U).replace('1.5,', '# here at t = 5\n1.5,')],
    ['values beside a temperature', csv('x,T,u', X, OTHER, U)],
    ['values beside a date', csv('x,h,date', X, U, same('2024-05-06'))],
    ['an initial state', csv('x_i,u0', X, U)],
    ['y against r', csv('r,y,label', X, U, same('a'))],
    [
      'arrays beside a final time T',
      npz({
        T: [[2], []],
        t: [[0, 1]],
        x: [X],
        u: [
          [...U, ...OTHER],
          [2, 4],
        ],
      }),
    ],
    ['rows of an array', writeNpy([...X, ...U], [2, 4])],
    ['columns of an array', writeNpy(interleaved(X, U), [4, 2])],
    ['run.npz', fixture('run.npz')],
    ['run.mat', fixture('run.mat')],
    ['run.xlsx', fixture('run.xlsx')],
    ['arrays among others', matOf({ nu: [0.1], history: [1, 2], rho: U, p: OTHER, x: X })],
    ['one matrix in an archive', npz({ data: [interleaved(X, U), [4, 2]], nu: [[0.1], []] })],
    [
      'a first axis of time',
      npz({
        t: [[0, 1]],
        x: [X],
        field: [
          [...U, ...OTHER],
          [2, 4],
        ],
      }),
    ],
    [
      'a last axis of time',
      npz({
        t: [
          [1, 0],
          [2, 1],
        ],
        x: [X, [4, 1]],
        usol: [interleaved(OTHER, U), [4, 2]],
      }),
    ],
    [
      'coordinates from meshgrid',
      npz({
        X: [
          [...X, ...X],
          [2, 4],
        ],
        T: [
          [...same(0), ...same(1)],
          [2, 4],
        ],
        U: [
          [...U, ...OTHER],
          [2, 4],
        ],
      }),
    ],
  ])('is read from %s', (_, content) => expect(lists(read(content))).toEqual([X, U]));

  test('is the array or the sheet that variable names', () => {
    expect(lists(read(npzOf({ a: OTHER, b: U, x: X }), { variable: 'b' }))).toEqual([X, U]);
    expect(lists(read(npzOf({ u: OTHER, error: U, x: X }), { variable: 'error' }))).toEqual([X, U]);
  });

  test.each([
    [csv('x,density,saturation', X, U, OTHER), {}, /not clear.*--columns/],
    [csv('x,error', X, U), {}, /"error" would be read as u, but its name says otherwise/],
    [csv('x,Water,Pressure', X, ['20%', '40%', '80%', '80%'], OTHER), {}, /\(x, Water, Pressure\)/],
    [csv('x,Water,Pressure', X, ['2 kg', '4 kg', '8 kg', '8 kg'], OTHER), {}, /\(x, Water, Pressure\)/],
    [csv('x,density,pressure', X, same(''), OTHER), {}, /line 2: column 2 is empty/],
    [csv('x,u', X, ['20%', '0', '0.4', '1%']), {}, /line 4: .*others in it are percentages/],
    [npzOf({ x: X, a: U, b: OTHER }), {}, /\(x, a, b\).*--variable/],
    [npzOf({ a: U, b: [1, 2] }), {}, /a \(4\), b \(2\)\. Choose with --variable/],
    [npzOf({ x: [...X, 3, 4], u: U }), {}, /"x" has 6 entries, but "u" has 4/],
    [npzOf({ r: X, us: U }), { variable: 'us' }, /"r" may hold x.*--columns r,us/],
    [npzOf({ x: X, u: U }), { variable: 'uu' }, /no array of real numbers called "uu"/],
    [
      npz({
        x: [X],
        u: [
          [...U, ...U],
          [2, 4],
        ],
      }),
      {},
      /"u" has the shape \(2, 4\), and no array t/,
    ],
    [
      npz({
        x: [X],
        t: [X],
        u: [
          [...U, ...U, ...U, ...U],
          [4, 4],
        ],
      }),
      {},
      /either axis may be that of "t"/,
    ],
    [writeNpy([...X, ...U, ...U], [3, 4]), {}, /its shape is \(3, 4\)/],
    [writeNpy([...X.toReversed(), ...U], [2, 4]), {}, /its shape is \(2, 4\)/],
    [writeNpy([...X, ...U], [2, 2, 2]), {}, /its shape is \(2, 2, 2\)/],
    [writeNpy([...X, 1, 1, Number.NaN, 2], [2, 4]), {}, /entry 2 of row 2 is NaN/],
    [xlsxOf({ x: X, u: U }), { variable: 'Data' }, /no sheet called "Data"/],
    [csv('x,u', X, U), { variable: 'u' }, /this is a text file/],
    [fixture('run.h5'), {}, /HDF5/],
  ])('is refused in case %#', (content, options, message) =>
    expectError(() => read(content, options), 'invalid-file', message),
  );
});

describe('beside the exact values', () => {
  test.each([
    'numerical,u_exact',
    'mine,u_exact',
    'u_num,u_ref',
    'u_h,uexact',
    'u (computed),u (analytical)',
    'u,u0',
    'T,T_exact',
    'depth,u_exact',
    'u,exact',
  ])('the run in x,%s is the first', (names) => {
    expect(lists(readRun(csv(`x,${names}`, X, U, OTHER)))).toEqual([X, U]);
    expect(lists(readRun(csv(`x,${names.split(',').reverse()}`, X, OTHER, U)))).toEqual([X, U]);
  });

  test('a struct of exact values is set aside', () => {
    expect(lists(readRun(npzOf({ x: X, 'exact.u': OTHER, phi: U })))).toEqual([X, U]);
  });

  test('the exact values are no places', () => {
    expect(lists(readRun(csv('u,u_exact', U, X)))).toEqual([undefined, U]);
  });

  test.each(['x,u,u_num', 'x,numerical,u', 'x,godunov,u_riemann', 'x,a,b', 'x,u0,u1', 'x,u_exact,error'])(
    '%s asks',
    (header) => expectError(() => readRun(csv(header, X, U, OTHER)), 'invalid-file', /--columns/),
  );
});

test('a run knows its time, and its edges', () => {
  const run = readRun(
    npz({
      t: [[0, 0.5]],
      edges: [[0, 1, 2, 3, 5]],
      u: [
        [...OTHER, ...U],
        [2, 4],
      ],
    }),
    { time: 0.4 },
  );
  expect([run.time, Array.from(run.edges), Array.from(run.u)]).toEqual([0.5, [0, 1, 2, 3, 5], U]);
  const close = readRun('# t = 100\n1\n2\n# t = 100.25\n4\n5\n', { time: 100.25 });
  expect([close.time, ...close.u]).toEqual([100.25, 4, 5]);
  expect(readRun(`# initial condition at t = 0\n${csv('x,u', X, U)}`).time).toBeUndefined();
  expect(lists(readSamples(csv('x,u,days', X, U, [0, 0, 1, 1])))).toEqual([X, U]);
  expectError(() => readRun(csv('x,u,t', X, U, OTHER), { time: 9 }), 'invalid-file', /not for one time/);
  expect(readRun(matOf({ T: [5], t: [2], x: X, u: U })).time).toBe(2);
  expectError(
    () => readRun(`# t = 0\n${csv('', X, U)}# t = 1\n${csv('', X, U)}`),
    'invalid-file',
    /several times.*--time/,
  );
  expectError(
    () => readSamples(`# t = 2\n${csv('', X, U)}# t = 1\n${csv('', X, U)}`),
    'invalid-file',
    /none is 0/,
  );
  expectError(() => readRun(csv('x,y,u', X, OTHER, U)), 'invalid-file', /2-D/);
});

test("Clawpack's cells are counted where mx is too wide for its field", () => {
  const frame = '1 grid_number\n1 AMR_level\n***** mx\n0.0 xlow\n0.5 dx\n\n5.0\n6.0\n';
  expect(Array.from(readRun(frame).edges)).toEqual([0, 0.5, 1]);
  expect(lists(readSamples(frame))).toEqual([
    [0, 0.5, 0.5, 1],
    [5, 5, 6, 6],
  ]);
});

describe('every row is kept or named', () => {
  test.each([
    ['name,x,u\nLoop # 1,0,1\nB,1,2\nC,2,3\n', [1, 2, 3]],
    ['x,u\n0,–0.5 # the first\n1,1\n2,2\n', [-0.5, 1, 2]],
    ['x,u,pipe\n0,1,6" main\n1,9,8" main\n2,3,none\n', [1, 9, 3]],
    ['x,u,note\n0,1,"\n1,9,"\n2,3,"two\nlines"\n', [1, 9, 3]],
    ['x,u,note\n0,1,\n1,9,total closure\n2,3,\n', [1, 9, 3]],
    ['x,u\n0,7%\n1,0\n2,12.5 %\n', [0.07, 0, 0.125]],
    ['x;u;v\n0;1.800;0,5\n1;950;1,5\n2;0;2\n', [1800, 950, 0]],
    ['x;u;v\n0;1.800;0.5\n1;9;1.5\n2;0;2\n', [1.8, 9, 0]],
    ['level,x,u\naverage,0,1\nlow,1,2\naverage,2,3\n', [1, 2, 3]],
  ])('%j', (text, u) => expect(lists(readSamples(text))).toEqual([[0, 1, 2], u]));

  test('Windows-1252 has its letters and dashes', () => {
    const bytes = Buffer.from('L\xe4nge;H\xf6he;Dichte\n\x961;5;0,1\n1;6;0,2\n', 'latin1');
    expect(lists(readSamples(bytes, { columns: ['Länge', 'Dichte'] }))).toEqual([
      [-1, 1],
      [0.1, 0.2],
    ]);
  });

  test.each(['Total,3,6', 'Summe:,,6', 'Mean,,2\nSource: our own loops'])(
    'the foot %j is left out with a word',
    (foot) => {
      const [text, heard] = [`name,x,u\na,0,1\nb,1,2\nc,2,3\n${foot}\n`, []];
      expect(lists(readSamples(text, { onWarning: (warning) => heard.push(warning) }))[1]).toEqual([1, 2, 3]);
      expect(heard).toEqual([
        { code: 'row-left-out', message: expect.stringMatching(/line 5: .* not read/) },
      ]);
      expectError(() => readSamples(text), 'invalid-file', /line 5: .*onWarning/);
    },
  );

  test.each([
    ['x,u\n~0,~1\n1,2\n2,3\n', /line 2/],
    ['0 1\n1,2\n2,3\n3,4\n', /line 1/],
    ['x u\n0 (1)\n1 (0.5)\n2 3\n3 4\n', /line 2/],
    ['x;u\n0;0\n20;950\n40;1.800\n', /line 4: the point in "1.800" may mark decimals or thousands/],
    ['x\tu\n0\t0\n20\t950\n40\t1.800\n', /line 4: the point/],
    ['name,x,u\na,0,1\nb,1,2\nMax,1,2\n', /line 4: "Max" may label a row of data/],
    ['x,u,note\n0,1,a\n1,2,b\n2,3,total closure\n', /line 4: "total closure" may label a row of data/],
    ['name,x,u\na,0,1\nb,1,2\nSubtotal,1,3\nc,2,2\n', /line 4: "Subtotal"/],
    [`${[1, 2, 3, 4, 5, 6, 7, 8].map((k) => `${k},2\n`).join('')}36,16\n`, /line 9: it holds the sums/],
  ])('%j is refused', (text, message) => expectError(() => readSamples(text), 'invalid-file', message));
});
