import { readFileSync } from 'node:fs';
import { solve } from 'shockfront';
import { solve2d } from 'shockfront/multi';
import { describe, expect, test } from 'vitest';
import { csvNumbers, sandbox } from '../support/command';
import { expectError, expectNear } from '../support/expectations';
import { bisect } from '../support/oracle';
import { volumes2d } from '../support/volumes';

const { sin, cos, exp, PI, abs } = Math;
const UNIT = [
  [0, 1],
  [0, 1],
];
const FIVE_SPOT = JSON.parse(readFileSync('examples/five-spot.json', 'utf8'));
const fiveSpot = (x, y) =>
  (2 / PI) *
  Math.atan2(
    sin((PI * y) / 2) * cos((PI * x) / 2) * exp(0.1657 * (cos(PI * y) - cos(PI * x))),
    sin((PI * x) / 2) * cos((PI * y) / 2),
  );
const buckley = (u) => (u * u) / (u * u + 0.5 * (1 - u) ** 2);

/** The mean of |u − exact| over the raster. */
function meanError({ raster: { x, y, u } }, exact) {
  return (
    u.reduce(
      (sum, value, k) => sum + abs(value - exact(x[k % x.length], y[Math.floor(k / x.length)], k)),
      0,
    ) / u.length
  );
}

test.each(['wasm', 'ts'])('a uniform diagonal flow gives the 1-D answer, on %s', (backend) => {
  const hump = '(0 < s < 1)*sin(pi*s)/pi';
  const line = solve({ flux: 'burgers', initial: hump.replaceAll(/\bs\b/g, 'x'), domain: [-2, 3] }, 1.5, {
    tolerance: 1e-9,
  });
  const problem = {
    flux: 'burgers',
    initial: hump.replaceAll(/\bs\b/g, '(x + y)'),
    velocity: [0.5, 0.5],
    domain: [
      [-2, 2],
      [-2, 2],
    ],
    inflow: 0,
  };
  const plane = solve2d(problem, 1.5, { n: 160, backend });
  for (const s of [0.2, 0.5, 1.05, 1.065])
    expectNear(plane.valueAt(s / 2 + 0.3, s / 2 - 0.3), line.valueAt(s), 2e-4);
  const isInside = (x, y) => abs(x - y) < 3;
  expect(
    meanError(plane, (x, y, k) => (isInside(x, y) ? line.valueAt(x + y) : plane.raster.u[k])),
  ).toBeLessThan(2e-5);
});

describe('solid rotation', () => {
  const u0 = (x, y) =>
    0.5 + 0.4 * exp(-12 * ((x - 0.4) ** 2 + y * y)) * Math.max(0, 1 - (x * x + y * y) / 0.81) ** 3;
  const problem = {
    flux: 'burgers',
    initial: u0,
    domain: [
      [-1, 1],
      [-1, 1],
    ],
    velocity: ['-y', 'x'],
  };
  const exact = (time) => (x, y) => {
    const back = (u) => u0(x * cos(u * time) + y * sin(u * time), y * cos(u * time) - x * sin(u * time));
    return bisect((u) => u < back(u), 0.4, 1);
  };

  test('follows its characteristics, to second order', () => {
    const [coarse, fine] = [60, 240].map((n) => solve2d(problem, 1, { n }));
    expect(Math.log2(meanError(coarse, exact(1)) / meanError(fine, exact(1))) / 2).toBeGreaterThan(1.8);
    expectNear(fine.valueAt(0.3, 0.3), exact(1)(0.3, 0.3), 1e-4);
    expect(fine.valueAt(0, 0)).toBe(u0(0, 0));
  });

  test('keeps its mass through shocks, with the same streamlines at any time', () => {
    const mass = solve2d(problem, 0, { n: 400 }).integral();
    const runs = [5, 1e6].map((time) => solve2d(problem, time, { n: 101 }));
    for (const run of runs) expectNear(run.integral(), mass, 0.1 / 101);
    expect(runs[0].stats.streamlines).toBe(runs[1].stats.streamlines);
    expect(runs[0].stats.streamlines).toBeLessThan(5 * 101);
  });

  test('turns a disc without smearing it', () => {
    const disc = solve2d({ ...problem, flux: 'advection', initial: 'hypot(x - 0.5, y) < 0.2' }, PI / 2, {
      n: 50,
    });
    expect([0.199, 0.201].map((x) => disc.valueAt(x, 0.5))).toEqual([1, 0]);
  });
});

describe.each([
  [
    'a quarter five-spot',
    FIVE_SPOT,
    0.4,
    {
      stream: fiveSpot,
      initial: () => 0,
      wells: [
        { cell: () => 0, rate: 1, state: 1 },
        { cell: (n) => n * n - 1, rate: -1 },
      ],
    },
  ],
  [
    'a cellular flow',
    {
      flux: FIVE_SPOT.flux,
      parameters: FIVE_SPOT.parameters,
      initial: 'x < 0.3',
      domain: UNIT,
      streamFunction: 'sin(2*pi*x)*sin(pi*y)/(2*pi)',
    },
    0.5,
    { stream: (x, y) => (sin(2 * PI * x) * sin(PI * y)) / (2 * PI), initial: (x) => Number(x < 0.3) },
  ],
])('Buckley–Leverett in %s', (_, problem, time, setting) => {
  test('is what finite volumes converge to', () => {
    const errors = [20, 40, 80].map((n) => {
      const cells = volumes2d({ f: buckley, fastest: 2.1, ...setting }, n, time);
      return meanError(solve2d(problem, time, { n }), (_x, _y, k) => cells[k]);
    });
    for (const k of [1, 2]) expect(errors[k - 1] / errors[k]).toBeGreaterThan(1.4);
  });

  test('keeps its mass to first order', () => {
    for (const n of [50, 200])
      expectNear(solve2d(problem, time, { n }).integral(), setting.wells ? time : 0.3, 0.1 / n);
  });

  test('is the same from a JS stream function', () => {
    const [formula, opaque] = [problem.streamFunction, setting.stream].map((streamFunction) =>
      solve2d({ ...problem, streamFunction }, time, { n: 31 }),
    );
    expect(meanError(opaque, (_x, _y, k) => formula.raster.u[k])).toBeLessThan(1e-3);
  });
});

test("a tracer breaks through the five-spot at Muskat's 0.718 pore volumes, and wells and corners have values", () => {
  const at = (time) => solve2d({ ...FIVE_SPOT, flux: 'advection', parameters: {} }, time, { n: 40 });
  expect([0.716, 0.72].map((time) => at(time).valueAt(1, 1))).toEqual([0, 1]);
  const late = at(1e9);
  expect(
    [
      [0, 0],
      [1, 0],
      [0, 1],
      [0.5, 0],
    ].map(([x, y]) => late.valueAt(x, y)),
  ).toEqual([1, 0, 0, 1]);
  expect(late.raster.u.every((u) => u === 1)).toBe(true);
});

test('an inflow may depend on the place and the time, and is by default the initial value', () => {
  const channel = {
    flux: 'advection',
    initial: 'x + y',
    domain: [
      [0, 100],
      [0, 2],
    ],
    velocity: ['10*(1 + y)', 0],
  };
  expectNear(solve2d(channel, 3, { n: 10 }).valueAt(50, 1), 1, 1e-9);
  for (const inflow of ['y*t + x', (x, y, t) => y * t + x]) {
    const solution = solve2d({ ...channel, inflow }, 3, { n: 10 });
    expectNear(solution.valueAt(50, 1.5), 1.5, 1e-3);
    expectNear(solution.valueAt(90, 1), 31, 1e-3);
  }
});

test('layers, a refracted flow and no flow at all are served', () => {
  const tracer = (velocity, x, y) =>
    solve2d({ flux: 'advection', initial: 'x', domain: UNIT, velocity }, 0.2, { n: 20 }).valueAt(x, y);
  expectNear(tracer(['y < 0.5 ? 1 : -2', 0], 0.5, 0.6), 0.9, 1e-9);
  expectNear(tracer([1, 'x < 0.5 ? 0 : 1'], 0.6, 0.6), 0.4, 1e-5);
  expect(tracer([0, 0], 0.5, 0.5)).toBe(0.5);
});

test.each([
  [{ velocity: ['x', 'y'] }, 'invalid-input', /divergence is 2 at \(x, y\) = /],
  [
    { velocity: ['1 + (x > 0.7)*(y > 0.8)*(x - 0.7)', 0] },
    'invalid-input',
    /divergence is 1 at \(x, y\) = \(0\.[7-9]\d*, 0\.[89]/,
  ],
  [{ velocity: ['x < 0.5 ? 1 : 2', 0] }, 'invalid-input', /divergence-free.*jump.*\(0\.5, /],
  [{ velocity: ['sqrt(y - 0.5)', 0] }, 'not-finite', /velocity is NaN at/],
  [{ velocity: ['t', 0] }, 'invalid-formula', /x and y alone/],
  [{ streamFunction: 'y' }, 'invalid-input', /both velocity and streamFunction/],
  [{ domain: [0, 1] }, 'invalid-input', /\[\[x0, x1\], \[y0, y1\]\]/],
  [{ initial: 'log(x - 0.5)' }, 'not-finite', /initial is NaN at/],
  [{ flux: 'greenshields', inflow: 2 }, 'out-of-range', /inflow at .* reaches 2/],
])('%j is refused', (change, code, message) =>
  expectError(
    () => solve2d({ flux: 'burgers', initial: 'x', domain: UNIT, velocity: [1, 0], ...change }, 1, { n: 20 }),
    code,
    message,
  ),
);

test('the command solves a 2-D problem file', () => {
  const box = sandbox({
    'p.json': JSON.stringify({
      flux: 'advection',
      initial: 'x + 10*y',
      domain: UNIT,
      velocity: [1, 0],
      inflow: '10*y - t',
    }),
  });
  expectNear(
    JSON.parse(box.run('solve p.json --time 0.5 -n 8 --json --plot p.svg --out p.csv').stdout).integral,
    5,
    1e-3,
  );
  for (const [x, y, u] of csvNumbers(box.read('p.csv'))) expectNear(u, x + 10 * y - 0.5, 1e-3);
  expect(String(box.read('p.svg'))).toContain('data:image/png');
  box.run('solve p.json --time 0,1 -n 8 --out p.npy');
  expect(String(box.read('p.npy'))).toContain('(2, 8, 8)');
  expect(box.run('solve p.json --time 1 --probe 0').stderr).toMatch(
    /--probe does not apply to a 2-D problem/,
  );
});

describe('on a square round the origin', () => {
  const domain = [
    [-1, 1],
    [-1, 1],
  ];
  const flood = (flow, n = 60) =>
    solve2d({ flux: 'advection', initial: 0, inflow: 'hypot(x, y) < 0.1', domain, ...flow }, 0.125, { n });

  test.each([0, 2, 5, 20])('a well with a swirl of %d fills a disc of radius 0.5', (k) => {
    const solution = flood({ velocity: [`(x - ${k}*y)/(x^2 + y^2)`, `(y + ${k}*x)/(x^2 + y^2)`] });
    expectNear(solution.integral(), PI / 4, 0.02);
    expect([0.005, 0.02, 0.49, 0.51].map((x) => solution.valueAt(x, 0))).toEqual([1, 1, 1, 0]);
  });

  test.each([
    ['x/max(x^2 + y^2, 1e-4)', 'y/max(x^2 + y^2, 1e-4)'],
    ['x/max(x^2 + y^2, 1e-6)', 'y/max(x^2 + y^2, 1e-6)'],
    ['x < 0 ? 1 : 0', 0],
    ['x < 0 ? 1 : -1', 0],
    ['x < 0 ? -1 : 1', 0],
    ['2 + tanh(1000*x)', 0],
  ])('the narrow source in (%s, %s) is refused', (...velocity) =>
    expectError(() => flood({ velocity }), 'invalid-input', /divergence-free.*\(x, y\) = /),
  );

  test('a flow past a cylinder carries its own stream function unchanged', () => {
    const stream = 'y*(1 - 0.25/(x^2 + y^2))';
    const solution = solve2d(
      { flux: 'advection', initial: `tanh(${stream})`, domain, streamFunction: stream },
      0.5,
      { n: 40 },
    );
    expectNear(solution.valueAt(0.6, 0.3), Math.tanh(0.3 * (1 - 0.25 / 0.45)), 1e-3);
  });

  test.each([
    ['exp(-400*(x^2 + y^2))', 0.05, exp(-1)],
    ['(x^2 + y^2 < 0.25)', 0.45, 1],
    ['0.25/max(x^2 + y^2, 0.25)', 0.8, 0.25 / 0.64],
  ])('a vortex that turns at %s does so', (rate, radius, angle) => {
    const solution = solve2d(
      { flux: 'advection', initial: 'x', domain, velocity: [`-y*${rate}`, `x*${rate}`] },
      1,
      { n: 100 },
    );
    expectNear(solution.valueAt(0, radius), radius * sin(angle), 1e-3);
  });
});
