import { prepare, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { expectError } from '../support/expectations';
import { bisect } from '../support/oracle';

const SECOND_ORDER = ['muscl', 'weno5', 'lax-wendroff', 'richtmyer', 'maccormack'];
const CONSERVATIVE = ['godunov', 'lax-friedrichs', 'upwind', ...SECOND_ORDER];
const near = (found, expected, slack) => expect(Math.abs(found - expected), `${found}`).toBeLessThan(slack);

/** The L1 error at the cells' centres. */
function errorOf(problem, time, method, n, exact) {
  const [a, b] = problem.domain;
  const solution = solve(problem, time, { method, n });
  let sum = 0;
  for (let k = 0; k < n; k++) {
    const x = a + ((b - a) * (k + 0.5)) / n;
    sum += Math.abs(solution.valueAt(x) - exact(x));
  }
  return (sum * (b - a)) / n;
}

function expectOrder(problem, time, method, exact, n = 200) {
  const [coarse, fine] = [n, 2 * n].map((cells) => errorOf(problem, time, method, cells, exact));
  expect(Math.log2(coarse / fine)).toBeGreaterThan(SECOND_ORDER.includes(method) ? 1.8 : 0.85);
}

/** Where the solution first passes a level. */
const crossing = (solution, level, [a, b]) => {
  const sign = Math.sign(solution.valueAt(a) - level);
  let x = a;
  while (x < b && Math.sign(solution.valueAt(x) - level) === sign) x += (b - a) / 4000;
  return x;
};

const WAVE = { flux: 'burgers', initial: '1 + 0.5*sin(x)', domain: [0, 2 * Math.PI], boundary: 'periodic' };
const wave = (x, time) => bisect((u) => u < 1 + 0.5 * Math.sin(x - u * time), 0.4, 1.6);

describe('a source', () => {
  test.each([...CONSERVATIVE, 'upwind-nonconservative'])('%s keeps its order as u grows', (method) => {
    const growth = Math.exp(0.5);
    expectOrder({ ...WAVE, source: 'u' }, 0.5, method, (x) => growth * wave(x, growth - 1));
  });

  test('in u, x and t, a formula and a function give a made-up solution', () => {
    const exact = (x) => 2 + Math.sin(x - 1);
    for (const source of ['(u - 1)*(cos(x)*cos(t) + sin(x)*sin(t))', (u, x, t) => (u - 1) * Math.cos(x - t)])
      expectOrder({ ...WAVE, initial: '2 + sin(x)', source }, 1, 'muscl', exact);
  });

  test.each(['godunov', ...SECOND_ORDER])('%s keeps its order with a rate', (method) => {
    // With r = e^t the decay is made up for, so v's clock is t itself.
    expectOrder({ ...WAVE, source: '-u', rate: 'exp(t)' }, 1, method, (x) => wave(x, 1) / Math.E);
  });

  test('a step decays on the line, with its outer state', () => {
    const step = { flux: 'burgers', initial: 'x < 0 ? 1 : 0', domain: [-1, 1], source: '-u' };
    const solution = solve(step, 1, { method: 'muscl', n: 1000 });
    near(solution.valueAt(-50), 1 / Math.E, 1e-8);
    near(solution.integral(0, 1) * Math.E, 0.3160602794, 1e-5);
    // ∫ e^(−2t)/2 dt passes every place behind the step.
    near(prepare(step, { method: 'muscl', n: 400 }).throughput(-0.5, [1])[0], (1 - Math.exp(-2)) / 4, 1e-5);
  });

  test('rain on a dry bed gives the hydrograph', () => {
    const rain = {
      flux: '2*u^(5/3)',
      initial: 0,
      domain: [0, 100],
      boundary: { left: 'wall' },
      source: 't < 1800 ? 1e-5 : 0',
    };
    const evolution = prepare(rain, { method: 'muscl', n: 500 });
    const flows = evolution.valuesOverTime(100, [600, 1500, 2213.918898]).map((h) => 2 * h ** (5 / 3));
    for (const [k, flow] of [3.962312699e-4, 1e-3, 5e-4].entries()) near(flows[k], flow, 2e-6);
    near(evolution.at(2500).integral(0, 100) + evolution.throughput(100, [2500])[0], 1.8, 1e-11);
  });

  test('a pulse far shorter than a step is not lost', () => {
    const pulse = { ...WAVE, source: 't > 0.5 && t < 0.50001 ? 1e5 : 0' };
    near(solve(pulse, 1, { method: 'godunov', n: 50 }).integral(...WAVE.domain), 4 * Math.PI, 1e-8);
  });

  test("LeVeque and Yee's stiff source stops a coarse grid's front, and a fine grid moves it", () => {
    const stiff = {
      flux: 'u',
      initial: 'x < 0.3 ? 1 : 0',
      domain: [0, 1],
      boundary: { left: 1 },
      source: '-1000*u*(u - 1)*(u - 0.5)',
    };
    const front = (n, cfl) => solve(stiff, 0.3, { method: 'godunov', n, cfl }).integral(0, 1);
    near(front(20, 0.3), 0.3, 0.01);
    const [coarse, fine] = [2000, 4000].map((n) => Math.abs(front(n, 0.9) - 0.6));
    expect(fine).toBeLessThan(Math.min(0.55 * coarse, 0.003));
  });

  test('one that blows up, or leaves the states, says when', () => {
    const options = { method: 'godunov', n: 100 };
    for (const flux of ['u', 'burgers'])
      expectError(
        () => solve({ ...WAVE, flux, initial: 1, source: 'u^2' }, 2, options),
        'not-finite',
        /blow up at about t = 1,/,
      );
    const filling = { ...WAVE, flux: 'u*(1 - u)', states: [0, 1], initial: 0.5, source: 1 };
    expectError(() => solve(filling, 1, options), 'out-of-range', /past 1,.* t = 0.5,/);
  });
});

const road = (initial, inflow, interfaces) => ({
  flux: 'min(100*u, 20*(K - u))',
  parameters: { K: 360 },
  initial,
  domain: [0, 20],
  boundary: { left: { flow: inflow } },
  interfaces,
});
const LANE_DROP = road('x < 8 ? 50 : 40', 5000, [{ x: 8, parameters: { K: 240 } }]);
const RAMP = road(50, 5000, [{ x: 8, inflow: 1500 }]);
const clarifier = (inflow) => ({
  flux: 'x < -1 ? -u : x < 0 ? 8*u*exp(-0.45*u) - u : x < 3 ? 8*u*exp(-0.45*u) + u/2 : u/2',
  initial: 0,
  domain: [-2, 4],
  boundary: {},
  interfaces: [
    { x: -1, rule: 'viscous' },
    { x: 0, inflow, rule: 'viscous' },
    { x: 3, rule: 'viscous' },
  ],
});
const BUSY = {
  ...road(30, 0, [
    { x: 5.03, inflow: '2000*(1 + sin(9*t))', priority: 0.2 },
    { x: 9, exit: 0.25 },
    { x: 14, parameters: { K: 240 }, capacity: { edges: [0, 0.1, 0.2], values: [0, 9000], period: 0.2 } },
  ]),
  boundary: { left: { flow: 6500, queue: true }, right: { capacity: 1800 } },
};

describe('interfaces', () => {
  test.each(['godunov', 'muscl', 'weno5'])('%s finds the queues at a lane drop and a ramp', (method) => {
    const [drop, ramp] = [LANE_DROP, RAMP].map((problem) => solve(problem, 0.5, { method, n: 403 }));
    near(drop.valueAt(7), 160, 0.05);
    near(drop.valueAt(8), 160, 0.05);
    near(drop.valueAt(8 + 1e-9), 40, 0.05);
    near(crossing(drop, 105, [0, 8]), 38 / 11, 0.05);
    near(ramp.valueAt(7), 135, 0.05);
    near(ramp.valueAt(10), 60, 0.05);
    near(crossing(ramp, 92.5, [0, 8]), 86 / 17, 0.05);
  });

  test('an incident causes its delay', () => {
    const capacity = { edges: [0, 0.5, 9], values: [2000, 1e4] };
    const times = Array.from({ length: 400 }, (_, k) => (k + 0.5) / 200);
    const evolution = prepare(road(45, 4500, [{ x: 15, capacity }]), { method: 'godunov', n: 400 });
    const delay = evolution.throughput(15, times).reduce((sum, count, k) => sum + 4500 * times[k] - count, 0);
    near(delay / 200, 2500 / 3, 0.5);
  });

  test('three signals pass their counts', () => {
    const places = [300, 390, 690];
    const signals = {
      flux: 'min(15*u, 5*(0.16 - u))',
      initial: 0,
      domain: [0, 900],
      boundary: { left: { flow: 0.25 } },
      interfaces: places.map((x, k) => ({ x, capacity: `mod(t + 90 - ${[0, 45, 65][k]}, 90) < 45 ? 0 : 1` })),
    };
    const evolution = prepare(signals, { method: 'godunov', n: 1800 });
    for (const [k, count] of [144, 129.6, 129.6].entries())
      near(evolution.throughput(places[k], [900])[0], count, 0.3);
  });

  test('a speed limit on the line sends back its shock, by either rule and in either direction', () => {
    const limit = { flux: '(x < 0 ? 1 : 0.5)*u*(1 - u)', initial: 0.4, domain: [-1, 1] };
    const jam = (1 + Math.SQRT1_2) / 2;
    const mirrored = { ...limit, flux: '(x > 0 ? 1 : 0.5)*u*(1 - u)', coefficient: -1 };
    for (const [problem, side] of [
      [limit, -1],
      [{ ...limit, interfaces: [{ x: 0, rule: 'viscous' }] }, -1],
      [mirrored, 1],
    ]) {
      const solution = solve(problem, 8, { method: 'muscl', n: 100 });
      near(solution.valueAt(side * 0.5), jam, 1e-6);
      near((side * solution.integral(0, side * 3) - 1.2) / (jam - 0.4), 8 * 0.2535533906, 1e-6);
    }
  });

  test('a clarifier reaches its steady states', () => {
    const options = { method: 'godunov', n: 300 };
    near(solve(clarifier(5), 20, options).valueAt(1.5), 0.8336902705, 1e-8);
    const [early, late] = prepare(clarifier(7), options).throughput(1.5, [99, 100]);
    near(late - early, 5.733487927, 2e-3);
  });

  test.each(CONSERVATIVE)('%s keeps its order through two interfaces of a ring', (method) => {
    // In the time of travel y, the flow is a wave of period 3.
    const ring = {
      flux: 'x < 1 ? u : u/2',
      initial: 'x < 1 ? 2 + sin(2*pi*x/3) : 2*(2 + sin(2*pi*(2*x - 1)/3))',
      domain: [0, 2],
      boundary: 'periodic',
    };
    const flow = (y) => 2 + Math.sin((2 * Math.PI * (y - 2)) / 3);
    expectOrder(ring, 2, method, (x) => (x < 1 ? flow(x) : 2 * flow(2 * x - 1)));
  });

  // The overshoots of the other schemes grow without bound at this flux's kink.
  test.each(['godunov', 'lax-friedrichs', 'upwind', 'muscl', 'weno5'])(
    '%s counts every vehicle',
    (method) => {
      const evolution = prepare(BUSY, { method, n: 100 });
      const [passed, waiting] = ['throughput', 'waiting'].map((query) => (x) => evolution[query](x, [1])[0]);
      expect(Math.min(waiting(0), waiting(5.03))).toBeGreaterThan(100);
      near(passed(0) + waiting(0), 6500, 1e-8);
      const ramp = passed(5.03 + 1e-13) - passed(5.03);
      near(ramp + waiting(5.03), 2000 * (1 + (1 - Math.cos(9)) / 9), 0.01);
      near(evolution.at(1).integral(0, 20), 600 + passed(0) + ramp - passed(9) / 4 - passed(20), 1e-8);
      expect(passed(20)).toBeLessThan(1800 + 1e-8);
    },
  );

  test('an outlet and a queue serve a road that runs to the left', () => {
    const back = {
      flux: '-u*(1 - u)',
      initial: 0.2,
      domain: [0, 1],
      boundary: { left: { capacity: 0.09 }, right: { flow: -0.16, queue: true } },
    };
    const evolution = prepare(back, { method: 'godunov', n: 100 });
    // The jam of 0.9 grows at the speed 0.1, and fills the road at t = 10.
    near(evolution.at(15).valueAt(0.5), 0.9, 1e-9);
    near(evolution.waiting(1, [15])[0], 5 * 0.07, 1e-9);
    near(evolution.throughput(0, [15])[0], -15 * 0.09, 1e-12);
  });

  test('an inflow claims its share of the room', () => {
    const merge = road(60, 6000, [{ x: 8, inflow: 4000, priority: 0.25 }]);
    near(prepare(merge, { method: 'godunov', n: 100 }).waiting(8, [0.2])[0], 0.2 * 2500, 1e-8);
  });

  test('what cannot be served is refused', () => {
    const close = road(50, 5000, [{ x: 8 }, { x: 8.01 }]);
    expectError(() => solve(close, 1, { method: 'godunov', n: 100 }), 'out-of-range', /n = 200[01] or more/);
    expectError(
      () => solve({ ...RAMP, viscosity: 1 }, 1, { method: 'muscl' }),
      'method-unsuitable',
      /interfaces/,
    );
    expectError(() => solve(RAMP, 1, { method: 'upwind-nonconservative' }), 'method-unsuitable', /no fluxes/);
    const meeting = {
      flux: 'x < 0 ? u : -u',
      initial: 1,
      domain: [-1, 1],
      interfaces: [{ x: 0, rule: 'viscous' }],
    };
    expectError(() => solve(meeting, 1, { method: 'godunov', n: 20 }), 'out-of-range', /needs a state/);
  });
});

const WALLS = { left: 'wall', right: 'wall' };
const COLUMN = { flux: 'u*(1 - u)^4.65', initial: 0.1, domain: [0, 1], boundary: WALLS };

describe('walls and viscosity', () => {
  test.each(['godunov', 'muscl'])('%s settles a closed column', (method) => {
    const solution = solve(COLUMN, 2, { method, n: 1000 });
    near(solution.integral(0, 1), 0.1, 1e-13);
    near(crossing(solution, 0.3, [0, 1]), 0.8609031233, 2e-3);
    near(solution.valueAt(0.865), 0.6269145456, 0.01);
  });

  test('a wall needs a state that stops the flow, or a viscosity', () => {
    const drift = { ...COLUMN, flux: 'u', initial: 1 };
    expectError(
      () => solve(drift, 1, { method: 'godunov' }),
      'out-of-range',
      /boundary.right is a wall, but no state/,
    );
    const layer = (x) => (4 * Math.exp(4 * x)) / Math.expm1(4);
    expectOrder({ ...drift, viscosity: 0.25 }, 6, 'muscl', layer, 40);
  });

  test('a viscosity acts while the rate is 0', () => {
    const rate = { edges: [0, 0.3, 0.6, 1], values: [2, 0, 1] };
    const problem = { ...WAVE, flux: 'u', initial: 'sin(x)', viscosity: 0.02, rate };
    const exact = (x) => Math.exp(-0.02) * Math.sin(x - 1);
    expectOrder(problem, 1, 'weno5', exact);
  });

  test.each(['godunov', 'muscl', 'weno5'])('%s serves a storage with a viscosity and a source', (method) => {
    // u = 2 + sin(x − t) makes m(u)_t + u_x − νu_xx this source.
    const source = '-2*u*cos(x - t) + 0.05*(u - 2)';
    const problem = {
      ...WAVE,
      flux: 'u',
      storage: 'u + u^2',
      initial: '2 + sin(x)',
      viscosity: 0.05,
      source,
    };
    const [coarse, fine] = [200, 400].map((n) =>
      errorOf(problem, 0.5, method, n, (x) => 2 + Math.sin(x - 0.5)),
    );
    // The viscous term is first order in time, except under Runge and Kutta.
    expect(Math.log2(coarse / fine)).toBeGreaterThan(method === 'weno5' ? 1.8 : 0.85);
    expect(fine).toBeLessThan(0.02);
  });

  test('a sorption front moves at the speed of its chord, and keeps its mass', () => {
    const column = {
      flux: 'u',
      storage: 'u + 2*u/(1 + u)',
      initial: 0,
      domain: [0, 1],
      boundary: { left: { flow: 1 } },
      viscosity: 0.002,
    };
    const solution = solve(column, 1, { method: 'muscl', n: 400 });
    const cells = Array.from({ length: 400 }, (_, k) => solution.valueAt((k + 0.5) / 400));
    near(cells.reduce((sum, u) => sum + u + (2 * u) / (1 + u), 0) / 400, 1, 1e-9);
    near(crossing(solution, 0.5, [0, 1]), 0.5, 0.01);
  });
});

test.each(['godunov', 'muscl', 'weno5'])('the backends agree on %s', (method) => {
  for (const problem of [BUSY, clarifier(7), COLUMN, { ...WAVE, source: 'sin(x) - u*t', rate: '1 + t' }]) {
    const [wasm, ts] = ['wasm', 'ts'].map((backend) => solve(problem, 0.5, { method, n: 60, backend }));
    const [a, b] = problem.domain;
    for (let x = a + 0.01; x < b; x += (b - a) / 60) near(ts.valueAt(x), wasm.valueAt(x), 1e-9);
  }
});
