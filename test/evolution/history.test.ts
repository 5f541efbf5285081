import { prepare } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { BUMP, HUMP } from '../support/cases';
import { csvNumbers, sandbox } from '../support/command';
import { expectError, expectNear } from '../support/expectations';
import { gauss } from '../support/oracle';

const BOX = { flux: 'burgers', initial: '0 < x < 1', domain: [-1, 2] };
const GREEN_LIGHT = { flux: 'greenshields', initial: { edges: [-4, -1, 0, 4], values: [0, 1, 0] } };
const burgers = (initial, domain, more = {}) => ({ flux: 'burgers', initial, domain, ...more });

test.each([
  ['the hump', HUMP, 1, 1e-12],
  ["Bornemann's Example 2", burgers('2.4 + sin(pi*(x - 0.5))', [0.5, 2.5]), 1 / Math.PI, 1e-13],
  ['a Gaussian', burgers('exp(-16*x^2)', [-2, 2]), Math.sqrt(Math.E / 32), 1e-13],
  ['an opaque Gaussian', burgers((x) => Math.exp(-16 * x * x), [-2, 2]), Math.sqrt(Math.E / 32), 1e-9],
  ['the hump, cut off by a kink', burgers('(0 < x < 1)*sin(pi*x)/pi', [-0.3, 1.4]), 1, 1e-12],
  ['the hump under u³/3', { ...HUMP, flux: 'u^3/3' }, Math.PI, 1e-12],
  ['the bump under a square root', { ...HUMP, flux: '2/3*u^1.5', initial: BUMP }, 1 / Math.sqrt(5), 1e-9],
  [
    'traffic',
    { flux: 'greenshields', initial: '0.5 + sin(x)/4', domain: [0, 2 * Math.PI], boundary: 'periodic' },
    2,
    1e-12,
  ],
  ['samples', burgers({ x: [0, 1, 2, 4], u: [0, 3, 1, 0] }), 0.5, 1e-15],
  ['samples under u³/3', { flux: 'u^3/3', initial: { x: [0, 1], u: [2, 1] } }, 0.25, 1e-8],
  ['an infinite slope', burgers('sqrt(1 - x)', [0, 1]), 0, 0],
  ['an opaque infinite slope', burgers((x) => Math.sqrt(1 - x), [0, 1]), 0, 0],
  ['samples under a square root', { flux: 'u^1.5', initial: { x: [0, 1], u: [1, 0] } }, 0, 0],
  ['a box', BOX, 0, 0],
  ['a seam', burgers('x', [0, 1], { boundary: 'periodic' }), 0, 0],
  ['a point mass', burgers({ masses: [{ x: 0, mass: 1 }] }), 0, 0],
])('the breaking time of %s', (_, problem, expected, tolerance) => {
  for (const options of [{}, { method: 's-sum', n: 50 }])
    expectNear(prepare(problem, options).breakingTime, expected, tolerance);
});

test.each([
  burgers('x > 0 ? 1 + x : 0', [-1, 1]),
  burgers(2, [0, 1]),
  { ...HUMP, flux: 'advection' },
  { ...HUMP, viscosity: 0.1 },
])('%j never breaks', (problem) => {
  expect(prepare(problem).breakingTime).toBe(Infinity);
  expect(prepare(problem).shockPaths(5)).toEqual([]);
});

function expectPath({ t, x }, [from, to], exact, tolerance = 1e-9) {
  expectNear(t[0], from, tolerance);
  expectNear(t.at(-1), to, tolerance);
  t.forEach((time, k) => {
    expectNear(x[k], exact(time), tolerance);
    if (k > 0) expectNear((x[k] + x[k - 1]) / 2, exact((time + t[k - 1]) / 2), 1e-5);
  });
}

describe('shock paths', () => {
  test.each([{}, { n: 100 }])('of a box follow the closed form, with %j', (options) => {
    const paths = prepare(BOX, options).shockPaths(8);
    expect(paths).toHaveLength(1);
    expectPath(paths[0], [0, 8], (t) => (t < 2 ? 1 + t / 2 : Math.sqrt(2 * t)));
  });

  test('of two shocks end where they merge, and a third begins', () => {
    const paths = prepare(burgers({ edges: [-1, 0, 0.7, 2], values: [2, 1, 0] })).shockPaths(3);
    expect(paths).toHaveLength(3);
    expectPath(paths[0], [0, 0.7], (t) => 1.5 * t);
    expectPath(paths[1], [0, 0.7], (t) => 0.7 + t / 2);
    expectPath(paths[2], [0.7, 3], (t) => 0.35 + t);
  });

  test('of the hump begin at the breaking time', () => {
    const paths = prepare(HUMP).shockPaths(10);
    expect(paths).toHaveLength(1);
    expectPath(
      paths[0],
      [1, 10],
      (t) => {
        // The foot is at the angle a, where (1 + cos a)(2 − t(1 − cos a)) = 0.
        const angle = Math.acos(1 - 2 / Math.max(t, 1));
        return (angle + t * Math.sin(angle)) / Math.PI;
      },
      1e-7,
    );
  });

  test('run on across the seam of a period', () => {
    const paths = prepare(burgers('1/2 + sin(2*pi*x)', [0, 1], { boundary: 'periodic' })).shockPaths(5);
    expect(paths).toHaveLength(1);
    expectPath(paths[0], [1 / (2 * Math.PI), 5], (t) => 0.5 + t / 2, 1e-7);
  });

  test('of a point mass and of contacts', () => {
    expectPath(
      prepare(burgers({ masses: [{ x: 1, mass: 2 }] })).shockPaths(1)[0],
      [0, 1],
      (t) => 1 + 2 * Math.sqrt(t),
      1e-9,
    );
    const contacts = prepare({ ...BOX, flux: 'advection' }).shockPaths(2);
    expect(contacts).toHaveLength(2);
    expectPath(contacts[1], [0, 2], (t) => 1 + t);
  });

  test('of many shocks form a tree', () => {
    const evolution = prepare(burgers('sin(40*x)*(1 + x)*(0 < x < 1)', [-0.1, 1.1]));
    const paths = evolution.shockPaths(2);
    const survivors = paths.filter(({ t }) => t.at(-1) === 2);
    expect(survivors.map(({ x }) => x.at(-1)).sort()).toEqual(
      evolution
        .at(2)
        .shocks.map(({ x }) => x)
        .sort(),
    );
    for (const { t, x } of paths.filter((path) => !survivors.includes(path))) {
      expect(paths.filter((next) => next.t[0] === t.at(-1) && next.x[0] === x.at(-1))).toHaveLength(1);
    }
    // Seven falling stretches break, and each merger adds a curve and takes a shock away.
    expect(paths.length).toBe(7 + (7 - survivors.length));
  });
});

test('characteristics end where they meet a shock, unless they are not cut', () => {
  const evolution = prepare(BOX);
  const ends = evolution.characteristics(3, 6).map(({ t, x }) => [x[0], t.at(-1), x.at(-1)]);
  const expected = [
    [-0.75, 3, -0.75],
    [-0.25, 3, -0.25],
    [0.25, 1.5, 1.75],
    [0.75, 0.5, 1.25],
    [1.25, 0.5, 1.25],
    [1.75, 1.5, 1.75],
  ];
  expect(ends).toEqual(expected.map((row) => row.map((value) => expect.closeTo(value, 8))));
  expect(evolution.characteristics(3, 6, { cut: false })[2].x.at(-1)).toBe(3.25);
});

test('a detector at a green light sees the capacity until the last car has passed', () => {
  const evolution = prepare(GREEN_LIGHT);
  expect(Array.from(evolution.valuesOverTime(0, [0, 1, 3.9, 4.1]))).toEqual([1, 0.5, 0.5, 0]);
  expect(Array.from(evolution.throughput(0, [0, 2, 9]))).toEqual(
    [0, 0.5, 1].map((count) => expect.closeTo(count, 14)),
  );
  expect(evolution.flux(0.5)).toBe(0.25);
  expectError(() => evolution.flux(2), 'out-of-range', /only from 0 to 1/);
});

test.each([
  ['on the line', { flux: 'exp(u)', initial: '1 - x + sin(6*x)/3', domain: [0, 1] }],
  [
    'periodic',
    { flux: 'u - u^2', initial: '0.3 + x*(1 - x)*sin(6*x)', domain: [0, 1], boundary: 'periodic' },
  ],
  [
    'viscous',
    { flux: 'burgers', initial: '0.3 + sin(2*pi*x)', domain: [0, 1], boundary: 'periodic', viscosity: 0.02 },
  ],
])('throughput agrees with the change of mass, %s', (_, problem) => {
  const evolution = prepare(problem, { tolerance: 1e-9 });
  for (const time of [0.2, 7]) {
    const [[entered], [left]] = [0.2, 1.6].map((x) => evolution.throughput(x, [time]));
    expectNear(
      entered - left,
      evolution.at(time).integral(0.2, 1.6) - evolution.at(0).integral(0.2, 1.6),
      3e-9,
    );
  }
});

test.each(['lax-hopf', 's-sum-2', 's-sum'])(
  'throughput by %s is the integral of the flux over time, in a period',
  (method) => {
    const evolution = prepare(burgers('3 + sin(2*pi*x)/20', [0, 1], { boundary: 'periodic' }), { method });
    const flow = (time) => evolution.flux(evolution.valuesOverTime(0.4, [time])[0]);
    let total = 0;
    for (let k = 0; k < 20; k++) total += gauss(flow, k / 20, (k + 1) / 20);
    expectNear(evolution.throughput(0.4, [1])[0], total, 1e-5);
  },
);

describe('trajectories at a green light', () => {
  const evolution = prepare(GREEN_LIGHT);
  const expectPlaces = (places, expected) =>
    expect(Array.from(places)).toEqual(expected.map((x) => expect.closeTo(x, 9)));

  test('a queued car waits for the fan, and then follows t − 2√(dt)', () => {
    expectPlaces(evolution.trajectory(-0.25, [0, 0.2, 1, 9]), [-0.25, -0.25, 0, 6]);
    expectPlaces(evolution.trajectory(0, [0.1, 9], { start: 1 }), [-0.25, 6]);
  });

  test('a car on an empty road runs free until it joins the queue', () => {
    expectPlaces(evolution.trajectory(0, [5]), [5]);
    expectPlaces(evolution.trajectory(-1.5, [0.25, 0.75, 9]), [-1.25, -1, 3]);
  });

  test('particles have no paths where the data changes sign', () => {
    expectError(() => prepare(burgers('x', [-1, 1])).trajectory(0.5, [1]), 'method-unsuitable', /one sign/);
  });
});

test('a car on a ring road laps it', () => {
  const ring = prepare({
    flux: 'greenshields',
    initial: '0.25 + sin(2*pi*x)/10',
    domain: [0, 1],
    boundary: 'periodic',
  });
  const [early, late] = ring.trajectory(0.3, [1000, 2000]);
  expectNear(late - early, 750, 1e-3);
});

test('queries over time check their arguments', () => {
  const evolution = prepare(HUMP);
  expectError(() => evolution.throughput(0, [1, -1]), 'invalid-input', /times\[1\]/);
  expectError(() => evolution.shockPaths(Infinity), 'invalid-input', /until/);
  expectError(() => evolution.characteristics(1, 5, { cutt: true }), 'invalid-input', /Did you mean "cut"/);
});

test('--probe gives t, u, f(u) and the throughput', () => {
  const { run, read } = sandbox({ 'road.json': JSON.stringify(GREEN_LIGHT) });
  const { stdout } = run('solve road.json --time 1:2:2 --probe 0 --out - --plot probe.svg --tolerance 1e-9');
  expect(stdout).toMatch(/^t,u,f,throughput\n/);
  expect(csvNumbers(stdout)).toEqual([1, 2].map((time) => [time, 0.5, 0.25, expect.closeTo(time / 4, 14)]));
  expect(String(read('probe.svg'))).toContain('>x = 0<');
  expect(JSON.parse(run('solve road.json --time 2 --probe 0 --json').stdout)).toEqual({
    time: 2,
    x: 0,
    u: 0.5,
    f: 0.25,
    throughput: expect.closeTo(0.5, 14),
  });
});

test('fans fill what the feet leave empty', () => {
  // A box's fan is centred on the origin, and those that reach its shock, x = √(2t), end there.
  const fan = prepare(BOX).characteristics(3, 12, { fans: true }).slice(12);
  const rays = fan.filter(({ x }) => x[1] > x[0]);
  expect(rays.length).toBeGreaterThan(5);
  for (const { t, x } of rays) {
    expect([t[0], x[0]]).toEqual([0, expect.closeTo(0, 4)]);
    if (t[1] < 3) expectNear(x[1], Math.sqrt(2 * t[1]), 1e-2);
  }
  const fed = prepare({ flux: 'advection', initial: 0, domain: [0, 1], boundary: { left: 't' } })
    .characteristics(3, 10, { fans: true })
    .slice(10);
  expect(fed.length).toBeGreaterThan(5);
  for (const { t, x } of fed)
    expect([x[0], x[1]]).toEqual([0, Math.min(1, 3 - t[0])].map((end) => expect.closeTo(end, 9)));
});

test('the rays of a fan end at its shock in a period that has gone round many times', () => {
  const ring = { flux: 'burgers', initial: 'x < 0.5 ? 5 : 6', domain: [0, 1], boundary: 'periodic' };
  const evolution = prepare(ring);
  const rays = evolution.characteristics(3, 200, { fans: true }).slice(200);
  expect(rays.length).toBeGreaterThan(3);
  // The shock stays half a period from the fan's centre, which moves at 5.5.
  for (const { t, x } of rays) {
    const lead = Math.abs((x[1] - x[0]) / (t[1] - t[0]) - 5.5);
    expectNear(t[1], Math.min(3, 0.5 / lead), 1e-3);
  }
});

test.each(['front-tracking', 'godunov'])('a shock path bends under a coefficient, with %s', (method) => {
  const problem = burgers(0, [0, 10], { coefficient: '1/(1+x)', boundary: { left: 2 } });
  const [{ t, x }] = prepare(problem, { method }).shockPaths(40);
  // x + x²/2 = t, also between the points.
  for (let k = 1; k < t.length; k++)
    expectNear((x[k - 1] + x[k]) / 2, Math.sqrt(1 + t[k - 1] + t[k]) - 1, 2e-5);
  expect(t.at(-1)).toBe(40);
});

test('a characteristic bends at a narrow slow place in a coefficient', () => {
  const coefficient = '1/(1 + 1e6*(abs(x - 2.1) < 5e-7))';
  const [{ t, x }] = prepare({ flux: 'u', initial: 'x', domain: [-1, 1], coefficient }).characteristics(5, 1);
  for (let k = 1; k < t.length; k++) {
    const time = (t[k - 1] + t[k]) / 2;
    expectNear((x[k - 1] + x[k]) / 2, time < 2.1 ? time : Math.max(2.1, time - 1), 1e-5);
  }
});

test.each(['line', {}])('characteristics end at a focus, with the boundary %j', (boundary) => {
  const problem = burgers({ x: [0, 1, 2, 3, 4], u: [0.2, -0.4, -0.8, -1, 0.4] }, [0, 4], { boundary });
  for (const { t } of prepare(problem).characteristics(5, 8).slice(0, 2)) expectNear(t.at(-1), 5 / 3, 1e-8);
});

test.each(['exp(-x^2)', '1e-20 + exp(-x^2)', 'exp(-x^2)*(abs(x) < 9)'])(
  'a car on a road that is all but empty runs free: %s',
  (initial) => {
    expectNear(
      prepare({ flux: 'greenshields', initial, domain: [-10, 10] }).trajectory(-8, [1])[0],
      -7,
      1e-9,
    );
  },
);

test('round-off in the data is no shock, and a narrow dip is one', () => {
  for (const initial of [(x) => Math.exp(x) / (1 + Math.exp(x)), 'exp(x)/(1 + exp(x))'])
    expect(prepare(burgers(initial, [-40, 40])).breakingTime).toBe(Infinity);
  const { breakingTime } = prepare(burgers('sin(x)-1e-4*tanh((x-1)/1e-6)', [0, 6]));
  expectNear(breakingTime, 1 / (100 - Math.cos(1)), 1e-12);
});

test('a fan from a boundary is no shock, wherever its states lie among the levels', () => {
  for (let k = 1; k < 10; k++) {
    const road = prepare(
      { flux: 'greenshields', initial: 1, domain: [0, 4], boundary: { right: `${0.5 + k / 20} - 0.01*t` } },
      { until: 2 },
    );
    expect([road.breakingTime, road.shockPaths(2), road.at(2).shocks]).toEqual([Infinity, [], []]);
  }
  expectNear(
    prepare({ flux: 'greenshields', initial: '0.8*x', domain: [0, 1], boundary: { left: 0.2 } }).breakingTime,
    0.625,
    1e-9,
  );
});

test('a sigmoid that cancels to 0 breaks where it is steepest, or never', () => {
  const falling = (x) => 1 - Math.exp(x) / (1 + Math.exp(x));
  expectNear(prepare(burgers(falling, [-40, 40])).breakingTime, 4, 1e-6);
  expect(prepare(burgers((x) => -falling(x), [-40, 40])).breakingTime).toBe(Infinity);
});

test.each([
  ['45*u*log(130/u)', 45 * Math.log(130)],
  ['(1 - cos(u))/u', 1 - Math.cos(1)],
  ['1 - u/(exp(u) - 1)', 1 - 1 / (Math.E - 1)],
])('a car moves under %s, whose limit at 0 is 0', (flux, speed) => {
  expectNear(
    prepare({ flux, initial: 'x < 0', domain: [-1, 1] }).trajectory(-0.5, [1e-3])[0],
    -0.5 + 1e-3 * speed,
    1e-9,
  );
});
