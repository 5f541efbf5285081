import fc from 'fast-check';
import { solve } from 'shockfront';
import { expect, test } from 'vitest';
import { BACKENDS, LAWS, S_SUMS } from '../support/cases';
import { expectNear } from '../support/expectations';
import { holds, thousandths, trace, variation } from '../support/random';

const state = fc.oneof(thousandths(-1, 1), fc.constantFrom(0, 1));
const time = fc.oneof(thousandths(0.001, 3), fc.constantFrom(1e-3, 50));

/** Samples with kinks, jumps and plateaus. */
const profile = fc.array(fc.tuple(fc.integer({ min: 0, max: 40 }), state), { maxLength: 12 });
const setting = fc.record({
  name: fc.constantFrom(...Object.keys(LAWS)),
  ends: fc.tuple(state, state),
  points: profile,
  time,
  method: fc.constantFrom(...S_SUMS),
  n: fc.integer({ min: 1, max: 600 }),
  backend: fc.constantFrom(...BACKENDS),
});

function build({ name, ends, points, method, n, backend }) {
  const law = LAWS[name];
  const rows = [[0, ends[0]], ...points.toSorted((a, b) => a[0] - b[0]), [40, ends[1]]];
  const initial = { x: rows.map(([k]) => k / 40), u: rows.map(([, u]) => (law.signed ? u : Math.abs(u))) };
  return { law, initial, problem: { flux: law.flux, initial }, options: { method, n, backend } };
}

test('the mass of the discrete data is kept to round-off', () => {
  holds([setting], (chosen) => {
    const { law, initial, problem, options } = build(chosen);
    const [before, after] = [0, chosen.time].map((t) => solve(problem, t, options));
    const from = Math.min(before.window[0], after.window[0]);
    const to = Math.max(before.window[1], after.window[1]);
    const inflow = chosen.time * (law.f(initial.u[0]) - law.f(initial.u.at(-1)));
    // Where f has an offset, each arc's mean carries some ulps of it, multiplied by the time.
    const roundOff = 2e-13 * (to - from + chosen.time) + 4e-15 * chosen.n * chosen.time * Math.abs(law.f(0));
    expectNear(after.integral(from, to), before.integral(from, to) + inflow, roundOff);
  });
});

test('two solutions never move apart in L1', () => {
  holds([setting, profile, time], (chosen, points, later) => {
    const pair = [build(chosen), build({ ...chosen, points })];
    const distanceAt = (t) => {
      const [first, second] = pair.map(({ problem, options }) => solve(problem, t, options));
      return first.distance(second);
    };
    expect(distanceAt(chosen.time + later)).toBeLessThanOrEqual(distanceAt(chosen.time) * (1 + 1e-6) + 1e-10);
  });
});

test('every shock obeys the entropy condition and has the Rankine–Hugoniot speed', () => {
  holds([setting], (chosen) => {
    const { law, problem, options } = build(chosen);
    const u = solve(problem, chosen.time, options);
    for (const { kind, x, left, right, speed } of u.shocks) {
      expect(kind).toBe('shock');
      expect(u.valueAt(x)).toBe(left);
      expect(law.df(left)).toBeGreaterThan(speed);
      expect(law.df(right)).toBeLessThan(speed);
      expectNear(speed * (left - right), law.f(left) - law.f(right), 1e-13);
    }
  });
});

test('shocks move at the speed that they report', () => {
  let checked = 0;
  holds([setting], (chosen) => {
    const { problem, options } = build({ ...chosen, method: 's-sum-2' });
    const step = 1e-7 * chosen.time;
    const [before, after] = [-step, step].map(
      (offset) => solve(problem, chosen.time + offset, options).shocks,
    );
    fc.pre(before.length === after.length);
    before.forEach((shock, k) => {
      const change = Math.abs(after[k].speed - shock.speed);
      expectNear(
        (after[k].x - shock.x) / (2 * step),
        shock.speed,
        1e-4 + change + 1e-14 / (step * Math.abs(shock.left - shock.right)),
      );
      checked++;
    });
  });
  expect(checked).toBeGreaterThan(200);
});

test('s-sum-2 keeps to the bounds of the data, and its total variation does not grow', () => {
  holds([setting, time], (chosen, later) => {
    const { initial, problem, options } = build({ ...chosen, method: 's-sum-2' });
    const [first, second] = [chosen.time, chosen.time + later].map((t) => trace(solve(problem, t, options)));
    expect(Math.min(...second)).toBeGreaterThanOrEqual(Math.min(...initial.u));
    expect(Math.max(...second)).toBeLessThanOrEqual(Math.max(...initial.u));
    expect(variation(first)).toBeLessThanOrEqual(variation(initial.u) + 1e-11);
    expect(variation(second)).toBeLessThanOrEqual(variation(first) + 1e-11);
  });
});

test('solving to t1 and then on for t2 agrees with t1 + t2', () => {
  holds([setting, time], (chosen, later) => {
    const { law, problem, options } = build(chosen);
    const halfway = solve(problem, chosen.time, options);
    const direct = solve(problem, chosen.time + later, options);
    // Arcs of the same formula are exact data. A function is tabulated anew, so its arcs are sampled.
    const isFormula = typeof law.flux === 'string';
    const resumed = solve({ flux: law.flux, initial: halfway }, later, { n: isFormula ? 10 : 20_000 });
    expect(resumed.distance(direct)).toBeLessThan((isFormula ? 1e-11 : 1e-6) * (1 + chosen.time + later));
  });
});

test('the backends agree', () => {
  holds([setting], (chosen) => {
    const { problem, options } = build(chosen);
    const [wasm, ts] = BACKENDS.map((backend) => solve(problem, chosen.time, { ...options, backend }));
    expect(wasm.distance(ts)).toBeLessThan(1e-12 * (1 + chosen.time));
    expect(wasm.shocks.length).toBe(ts.shocks.length);
  });
});
