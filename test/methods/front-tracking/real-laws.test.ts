// Roads, settling, runoff and sorption, against their closed forms.
import { prepare, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';

const near = (found, expected, allowed) => expect(Math.abs(found - expected)).toBeLessThanOrEqual(allowed);
const exactly = (found, expected) => near(found, expected, 2e-14 * Math.abs(expected));

const ROAD = { flux: 'min(100*u, 20*(K - u))', parameters: { K: 360 }, domain: [0, 20] };

describe.each(['wasm', 'ts'])('a road, on %s', (backend) => {
  test('a lane drop holds a queue', () => {
    const problem = {
      ...ROAD,
      initial: 'x < 8 ? 50 : 40',
      boundary: { left: { flow: 5000 } },
      interfaces: [{ x: 8, parameters: { K: 240 } }],
    };
    const u = solve(problem, 0.5, { backend });
    expect(u.shocks).toHaveLength(1);
    exactly(u.shocks[0].x, 38 / 11);
    // At the interface a query gives the limit from the left.
    for (const [x, state] of [
      [2, 50],
      [5, 160],
      [8, 160],
      [8.001, 40],
    ])
      exactly(u.valueAt(x), state);
    expect(u.errorKind).toBe('bound');
  });

  test('a ramp with priority holds a queue', () => {
    const u = solve(
      { ...ROAD, initial: 50, boundary: { left: { flow: 5000 } }, interfaces: [{ x: 8, inflow: 1500 }] },
      0.5,
      { backend },
    );
    exactly(u.shocks[0].x, 86 / 17);
    exactly(u.valueAt(7), 135);
    exactly(u.valueAt(15), 60);
  });

  test('a ramp with a small share of the room keeps the rest waiting', () => {
    const interfaces = [{ x: 8, inflow: { edges: [0, 0.5, 9], values: [1500, 0] }, priority: 0.1 }];
    const road = prepare(
      { ...ROAD, initial: 50, boundary: { left: { flow: 5000 } }, interfaces },
      { backend },
    );
    // The main road leaves 1000 an hour of the capacity of 6000.
    const waiting = road.waiting(8, [0.5, 0.625, 0.75, 2]);
    for (const [k, expected] of [250, 125, 0, 0].entries()) near(waiting[k], expected, 1e-11);
    expect(road.at(0.7).regionsAbove(61)).toEqual([]);
  });

  test('a queue holds up the cars that would leave at an exit', () => {
    const interfaces = [
      { x: 8, exit: 0.25 },
      { x: 9, capacity: 1500 },
    ];
    const road = prepare(
      { ...ROAD, initial: 40, boundary: { left: { flow: 4000, queue: true } }, interfaces },
      { backend },
    );
    const [before, after] = road.throughput(8, [1, 2]);
    near(after - before, 1500 / 0.75, 1e-9);
    exactly(road.at(2).valueAt(7), 360 - 2000 / 20);
  });

  test('an incident delays the traffic by the area between its counts', () => {
    const capacity = { edges: [0, 0.5, 3], values: [2000, 6000] };
    const road = prepare(
      {
        ...ROAD,
        initial: 45,
        boundary: { left: { flow: 4500, queue: true } },
        interfaces: [{ x: 15, capacity }],
      },
      { backend },
    );
    // The count is straight between these times: the queue clears at 4/3.
    const times = Array.from({ length: 13 }, (_, k) => k / 6);
    const delay = road
      .throughput(15, times)
      .reduce((sum, passed, k) => sum + (4500 * times[k] - passed) / 6, 0);
    near(delay, 2500 / 3, 1e-11);
  });

  test('three signals pass what their offsets allow', () => {
    const interfaces = [
      [300, 0],
      [390, 45],
      [690, 65],
    ].map(([x, offset]) => ({ x, capacity: `mod(t - ${offset}, 90) < 45 ? 0 : 1` }));
    const road = prepare(
      {
        flux: 'min(15*u, 5*(0.16 - u))',
        initial: 0,
        domain: [0, 800],
        boundary: { left: { flow: 0.25 } },
        interfaces,
      },
      { backend },
    );
    for (const [k, count] of [144, 129.6, 129.6].entries())
      near(road.throughput(interfaces[k].x, [900])[0], count, 1e-11);
  });

  test('a platoon that meets each light as it turns green leaves no queue there', () => {
    const stopLines = [300, 600, 1050];
    const road = prepare(
      {
        flux: 'min(15*u, 5*(0.16 - u))',
        initial: 0,
        domain: [0, 1200],
        boundary: { left: { flow: 0.25 } },
        interfaces: stopLines.map((x) => ({ x, capacity: `mod(t - ${(x - 300) / 15}, 90) < 45 ? 0 : 1` })),
      },
      { backend },
    );
    const jams = road.shockPaths(540).filter(({ left, right }) => Math.max(...left, ...right) > 0.15);
    expect(jams.length).toBeGreaterThan(0);
    expect(jams.filter(({ x }) => Math.max(...x) > 300)).toEqual([]);
  });

  test('a speed limit in the formula of the flux is an interface', () => {
    const { shocks } = solve({ flux: '(x < 0 ? 1 : 0.5)*u*(1 - u)', initial: 0.4, domain: [-1, 1] }, 1, {
      backend,
    });
    expect(shocks).toHaveLength(1);
    exactly(shocks[0].right, (1 + Math.SQRT1_2) / 2);
    near(shocks[0].speed, -0.2535533906, 1e-10);
    near(shocks[0].x, -0.2535533906, 1e-10);
  });
});

describe('settling', () => {
  const batch = (u) => 8 * u * Math.exp(-0.45 * u);
  const clarifier = (feed) => ({
    flux: '(-1 < x < 3)*8*u*exp(-0.45*u) + (x < 0 ? -u : u/2)',
    initial: 0,
    domain: [-2, 4],
    boundary: {},
    interfaces: [{ x: 0, inflow: feed, rule: 'viscous' }],
  });

  test('a clarifier that is not overloaded passes its feed', () => {
    near(solve(clarifier(5), 20).valueAt(1.5), 0.8336902705, 5e-11);
  });

  test("an overloaded one passes the flux's local minimum", () => {
    const passed = prepare(clarifier(7)).throughput(1.5, [1e6, 2e6]);
    near((passed[1] - passed[0]) / 1e6, 5.733487927, 5e-10);
    const u = solve(clarifier(7), 200).valueAt(1.5);
    near(batch(u) + u / 2, 5.733487927, 1e-3);
  });

  const column = {
    flux: 'u*(1 - u)^4.65',
    initial: 0.1,
    domain: [0, 1],
    boundary: { left: 'wall', right: 'wall' },
  };

  test('a closed column keeps its mass, and its shock slows', () => {
    const u = solve(column, 2, { tolerance: 5e-12 });
    expect(u.shocks).toHaveLength(1);
    near(u.shocks[0].x, 0.8609031233, 5e-11);
    near(u.shocks[0].right, 0.6269145456, 5e-11);
    expect(u.shocks[0].left).toBe(0);
    near(u.mass(0, 1), 0.1, 1e-10);
  });

  test('its two shocks meet', () => {
    const [top, bed] = solve(column, 1, { tolerance: 1e-10 }).shocks;
    near(1 + (bed.x - top.x) / (top.speed - bed.speed), 1.390615645, 5e-10);
  });
});

describe('sources', () => {
  const rain = {
    flux: '2*u^(5/3)',
    source: '1e-5*(t < 1800)',
    initial: 0,
    domain: [0, 100],
    boundary: { left: { flow: 0 } },
  };

  test('rain gives its hydrograph', () => {
    const outflow = (time) => 2 * solve(rain, time, { tolerance: 1e-11 }).valueAt(100) ** (5 / 3);
    near(outflow(600), 3.962312699e-4, 5e-14);
    // Until it is steady the outflow is 2 (1e-5 t)^(5/3), so half a microsecond is 8e-13 of it.
    near(outflow(1045.639553), 1e-3, 1e-12);
    near(outflow(1500), 1e-3, 1e-12);
    near(outflow(2213.918898), 5e-4, 1e-12);
  });

  test('a wall at the top of the slope is an inflow of 0', () => {
    const u = solve({ ...rain, boundary: { left: 'wall' } }, 1500, { tolerance: 1e-9 });
    near(u.valueAt(50), (5e-4 / 2) ** 0.6, 1e-10);
  });

  test('decay slows a shock', () => {
    const problem = { flux: 'burgers', source: '-u', initial: 'x < 0', domain: [-1, 1] };
    near(solve(problem, 1, { tolerance: 1e-11 }).shocks[0].x, 0.3160602794, 5e-11);
    near(solve(problem, 1, { method: 'front-tracking' }).shocks[0].x, 0.3160602794, 2e-6);
  });

  test.each(['auto', 'front-tracking'])('a stiff source gives a step no false speed, by %s', (method) => {
    const problem = { flux: 'u', source: '-1000*u*(u - 1)*(u - 0.5)', initial: 'x < 0.3', domain: [0, 1] };
    const { shocks } = solve(problem, 0.3, { method });
    expect(shocks).toHaveLength(1);
    near(shocks[0].x, 0.6, 1e-13);
  });
});

test('a Langmuir column gives its chromatogram', () => {
  const inlet = { edges: [0, 1, 9], values: [1, 0] };
  const problem = {
    flux: 'c',
    storage: 'c + 2*c/(1 + c)',
    initial: 0,
    domain: [0, 1],
    boundary: { left: inlet },
  };
  // The front reaches the outlet at t = 2.
  near(solve(problem, 2 - 1e-6).valueAt(1), 0, 1e-12);
  near(solve(problem, 2 + 1e-6).valueAt(1), 1, 1e-12);
  near(solve(problem, 2.1).valueAt(1), 1, 1e-12);
  near(solve(problem, 3, { tolerance: 1e-10 }).valueAt(1), Math.SQRT2 - 1, 1e-9);
});

describe('what cannot be', () => {
  const refusal = (problem, time = 1) => {
    try {
      solve({ initial: 0.5, domain: [0, 1], ...problem }, time);
    } catch ({ code, message }) {
      return `${code}: ${message}`;
    }
    return 'served';
  };

  test.each(['burgers', 'u', 'exp(u)', 'u/(1 + u)', '2*u^(5/3)'])(
    'no state of %s stops the flow at a wall',
    (flux) => {
      expect(refusal({ flux, boundary: { right: 'wall' } })).toMatch(
        /^out-of-range: boundary.right is a wall, but no state stops the flow/,
      );
    },
  );

  test('a flux that only rises holds no queue', () => {
    expect(refusal({ flux: 'u', interfaces: [{ x: 0.5, capacity: 0.1 }] })).toMatch(
      /interfaces\[0\] needs a flow that no state has/,
    );
  });

  test('a source that blows up gives the time', () => {
    for (const flux of ['burgers', 'cubic'])
      expect(refusal({ flux, source: 'u^2' }, 5)).toMatch(
        /^not-finite: source makes u blow up at about t = 2,/,
      );
  });

  test('a source that leaves the states gives the time', () => {
    for (const flux of ['greenshields', 'triangular'])
      expect(refusal({ flux, source: 1 })).toMatch(/^out-of-range: source drives u past 1, .* t = 0.5,/);
  });
});
