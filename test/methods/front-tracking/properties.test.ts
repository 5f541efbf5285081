import fc from 'fast-check';
import { prepare, solve } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { expectNear } from '../../support/expectations';
import { godunov } from '../../support/front-oracle';
import { holds, thousandths, trace, variation } from '../../support/random';

const method = 'front-tracking';
// Round numbers make fronts of equal speed, and collisions at one place and time.
const eighths = (min, max) => fc.integer({ min: 8 * min, max: 8 * max }).map((k) => k / 8);
const state = fc.oneof(eighths(0, 1), thousandths(0, 1));
const time = fc.oneof(eighths(0.125, 2), thousandths(0.001, 3));
const uniform = (count, length = 1) => Array.from({ length: count + 1 }, (_, k) => (length * k) / count);
const values = (least, most) => fc.array(state, { minLength: least, maxLength: most });

const table = fc
  .oneof(
    fc.array(eighths(-0.25, 0.25), { minLength: 2, maxLength: 9 }),
    fc.array(thousandths(-0.3, 0.3), { minLength: 2, maxLength: 9 }),
  )
  .map((rows) => {
    const u = uniform(rows.length - 1);
    const f = (s) => {
      const k = Math.min(Math.floor(s * (rows.length - 1)), rows.length - 2);
      return rows[k] + ((s - u[k]) / u[1]) * (rows[k + 1] - rows[k]);
    };
    return { flux: { u, f: rows }, f };
  });
const formula = fc
  .tuple(
    eighths(-1, 1),
    eighths(-1, 1),
    eighths(-1, 1),
    fc.integer({ min: 1, max: 14 }),
    fc.constantFrom(0, 0, 0.5, -0.25),
    state,
  )
  .map(([a, b, c, k, d, kink]) => ({
    flux: `${a}*u + ${b}*u^3 + ${c}*sin(${k}*u)/${k} + ${d}*abs(u - ${kink})`,
    f: (u) => a * u + b * u ** 3 + (c * Math.sin(k * u)) / k + d * Math.abs(u - kink),
  }));

const steps = values(1, 8).map((list) => ({ edges: uniform(list.length), values: list }));
const samples = values(2, 7).map((u) => ({ x: uniform(u.length - 1), u }));
const stepSignal = values(1, 4).map((list) => ({ edges: uniform(list.length), values: list, period: 1 }));
const rampSignal = values(2, 4).map((u) => ({ t: uniform(u.length - 1, 1.5), u, period: 2 }));
const sides = (...signals) => {
  const side = fc.oneof(fc.constant('open'), state, ...signals);
  return fc.record({ left: side, right: side });
};
const unbounded = fc.constantFrom('line', 'periodic');
const setting = (law, initial, boundary) =>
  fc
    .record({ law, initial, boundary, time, backend: fc.constantFrom('wasm', 'ts') })
    .map(({ law: { flux, f }, initial, boundary, time, backend }) => ({
      f,
      time,
      problem: { flux, initial, boundary, domain: [0, 1] },
      options: { method, backend },
    }));
const exact = (boundary) => setting(table, steps, boundary);
const general = (boundary) => setting(fc.oneof(formula, formula, table), fc.oneof(steps, samples), boundary);
const anyBoundary = fc.oneof(unbounded, sides(stepSignal, rampSignal));

const statesOf = (data) => (typeof data === 'number' ? [data] : (data?.values ?? data?.u ?? []));
const WIDE = [-20, 21];

function checkMass({ f, problem, time, options }, tolerance) {
  const evolution = prepare(problem, { ...options, tolerance });
  const [before, after] = [evolution.at(0), evolution.at(time)];
  const slack = 1e-12 + before.errorEstimate + after.errorEstimate;
  if (problem.boundary === 'periodic') return expectNear(after.integral(0, 1), before.integral(0, 1), slack);
  const [a, b] = problem.boundary === 'line' ? WIDE : [0, 1];
  const [entered, left] = [a, b].map((x) => evolution.throughput(x, [time])[0]);
  expectNear(after.integral(a, b) - before.integral(a, b), entered - left, 2 * slack);
  // The throughput itself, against the midpoint rule on the flow.
  const middles = uniform(200, time)
    .slice(1)
    .map((t) => t - time / 400);
  const flows = Array.from(evolution.valuesOverTime(a, middles), f);
  const doubt = problem.boundary === 'line' ? 2 * slack : (time / 200) * (variation(flows) + 4) + 100 * slack;
  expectNear(entered, flows.reduce((sum, flow) => sum + flow) * (time / 200), doubt);
}

function checkOleinik({ f }, solution, slack) {
  for (const { left, right, speed } of solution.shocks) {
    expectNear(speed * (right - left), f(right) - f(left), 1e-13);
    // Rising, the flux stays above the chord; falling, below it.
    for (const share of uniform(64)) {
      const u = left + share * (right - left);
      expect(Math.sign(right - left) * (f(u) - f(left) - speed * (u - left))).toBeGreaterThanOrEqual(-slack);
    }
  }
}

describe('a piecewise linear flux with step data', () => {
  const boundary = fc.oneof(unbounded, sides(stepSignal));

  test('keeps its mass to round-off', () => holds([exact(boundary)], (given) => checkMass(given, 1e-9)));

  test("is exact, and every jump is listed and meets Oleinik's condition", () =>
    holds([exact(boundary)], (given) => {
      const solution = solve(given.problem, given.time, given.options);
      expect(solution.errorEstimate).toBeLessThan(1e-11);
      checkOleinik(given, solution, 1e-13);
      if (given.problem.boundary !== 'periodic')
        expectNear(
          solution.shocks.reduce((sum, { left, right }) => sum + Math.abs(left - right), 0),
          variation(trace(solution)),
          1e-9,
        );
    }));

  test("is what Godunov's scheme converges to, with boundaries", () =>
    holds(
      [exact(sides(stepSignal))],
      ({ problem, time, options }) => {
        const evolution = prepare(problem, options);
        const stateAt = (side, t) =>
          side === 'open' ? undefined : (side.values?.[Math.floor((t % 1) * side.values.length)] ?? side);
        const [coarse, fine] = [40, 640].map((cells) => {
          const [start, end] = [0, time / 2].map((t) => evolution.at(t).cellAverages(uniform(cells)));
          const outside = (t) => [stateAt(problem.boundary.left, t), stateAt(problem.boundary.right, t)];
          return godunov(problem.flux, start, 1 / cells, outside, time / 2).reduce(
            (sum, u, k) => sum + Math.abs(u - end[k]) / cells,
            0,
          );
        });
        // Contacts converge at order ½, and only once they are resolved.
        expect(fine).toBeLessThan(Math.max(0.6 * coarse, 0.01));
      },
      40,
    ));
});

describe('any flux and data', () => {
  test('mass changes by the throughputs, within the estimate', () =>
    holds([general(anyBoundary)], (given) => checkMass(given, 1e-4), 100));

  test('the estimate covers the distance to a far finer answer', () =>
    holds(
      [general(anyBoundary), fc.constantFrom(1e-2, 1e-3, 1e-4, 1e-5)],
      ({ problem, time, options }, tolerance) => {
        const coarse = solve(problem, time, { ...options, tolerance });
        const fine = solve(problem, time, { method, n: 6 * coarse.stats.n + 1000 });
        expect(coarse.errorEstimate).toBeLessThanOrEqual(tolerance);
        // Fans that have not met are exact, and then the other answer is the coarse one.
        const claimed =
          coarse.errorKind === 'bound'
            ? Math.max(coarse.errorEstimate, fine.errorEstimate)
            : coarse.errorEstimate;
        expect(coarse.distance(fine)).toBeLessThanOrEqual(claimed + 1e-12);
      },
      200,
    ));

  test("stays within the data's bounds, and meets Oleinik's condition", () =>
    holds([general(anyBoundary)], (given) => {
      const { initial, boundary } = given.problem;
      const states = [initial, boundary.left, boundary.right].flatMap(statesOf);
      const solution = solve(given.problem, given.time, { ...given.options, n: 1000 });
      for (const u of [Math.min, Math.max].map((extreme) => extreme(...trace(solution)))) {
        expect(u).toBeGreaterThanOrEqual(Math.min(...states) - 1e-14);
        expect(u).toBeLessThanOrEqual(Math.max(...states) + 1e-14);
      }
      // A state is off by a level at most, and the flux leaves its tangent as the square of that.
      checkOleinik(given, solution, 1e-4);
    }));

  test('variation does not grow', () =>
    holds([general(unbounded)], ({ problem, time, options }) => {
      const closed = (list) => (problem.boundary === 'periodic' ? [...list, ...list.slice(0, 1)] : list);
      const solution = solve(problem, time, { ...options, n: 500 });
      // A jump at a period's seam is stored at both of its ends.
      const inside = trace(solution).slice(1, -1);
      expect(
        variation(closed(problem.boundary === 'periodic' ? inside : trace(solution))),
      ).toBeLessThanOrEqual(variation(closed(statesOf(problem.initial))) + 1e-10);
    }));

  test('two solutions never move apart in L1', () =>
    holds(
      [
        general(fc.oneof(fc.constant('periodic'), fc.record({ left: stepSignal, right: rampSignal }))),
        fc.oneof(steps, samples),
      ],
      ({ problem, time, options }, initial) => {
        const pair = (t) =>
          [problem, { ...problem, initial }].map((each) => solve(each, t, { ...options, tolerance: 1e-4 }));
        const [before, after] = [pair(0), pair(time)];
        const slack = [...before, ...after].reduce((sum, { errorEstimate }) => sum + errorEstimate, 1e-12);
        expect(after[0].distance(after[1])).toBeLessThanOrEqual(before[0].distance(before[1]) + slack);
      },
      100,
    ));

  test('both backends give the same answer', () =>
    holds(
      [general(anyBoundary)],
      ({ problem, time }) => {
        const [wasm, ts] = ['wasm', 'ts'].map((backend) => solve(problem, time, { method, backend, n: 200 }));
        expect(wasm.distance(ts)).toBeLessThan(1e-9);
      },
      100,
    ));
});
