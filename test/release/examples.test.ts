// Each worked example runs, draws its plot, and prints what its field's hand method gives.
import { expect, test } from 'vitest';
import { bisect } from '../support/closed-forms';
import { sandbox } from '../support/command';
import { expectNear } from '../support/expectations';

/** Each figure must be right to its last digit, or within `tolerance`. */
function expectFigures(name, expected, tolerance = undefined) {
  const box = sandbox();
  const { status, stdout, stderr } = box.example(name);
  expect([status, stderr]).toEqual([0, '']);
  expect(String(box.read(`${name}.svg`))).toMatch(/^<svg(?!.*NaN).*<\/svg>\n$/s);
  const figures = [...stdout.matchAll(/: (\S+)$/gm)].map(([, figure]) => figure);
  expect(figures).toHaveLength(expected.length);
  for (const [k, figure] of figures.entries())
    expectNear(Number(figure), expected[k], tolerance ?? 0.6 * 10 ** -figure.split('.')[1].length);
}

test("the waterflood agrees with Welge's tangents", () => {
  const krw = [0, 0.008, 0.036, 0.09, 0.17, 0.28, 0.42];
  const kro = [0.9, 0.6, 0.37, 0.2, 0.085, 0.02, 0];
  const cut = (s) => {
    const row = Math.min(5, Math.floor(10 * s - 2));
    const [water, oil] = [krw, kro].map((kr) => kr[row] + (10 * s - 2 - row) * (kr[row + 1] - kr[row]));
    return water / (water + oil / 8);
  };
  const states = Array.from({ length: 600_000 }, (_, k) => 0.2 + (k + 1) / 1e6);
  const best = (gain) => states.reduce((p, q) => (gain(q) > gain(p) ? q : p));
  const [front, outlet] = [best((s) => cut(s) / (s - 0.2)), best((s) => 2 * cut(s) - s)];
  const mean = outlet + 2 * (1 - cut(outlet));
  expectFigures('waterflood', [front, (front - 0.2) / cut(front), cut(outlet), (mean - 0.2) / 0.8], 1e-5);
});

test('the corridor agrees with a queue at a point', () => {
  const [usual, heavy, capacity] = [0.9 * 3000 + 600, 0.9 * 4500 + 600, 4000];
  const held = heavy - capacity;
  // The queue's tail runs upstream until the last car of the heavy hour meets it.
  const tail = held / (360 - capacity / 20 - heavy / 100);
  expectFigures('corridor', [
    tail / (1 + tail / 100),
    (held * (1 + held / (capacity - usual))) / 2,
    60 * (20 / 100 + held / capacity),
  ]);
});

test('the signals agree with three queues at points', () => {
  const [demand, capacity, red, jam, step] = [0.25, 0.6, 45, 0.16, 0.01];
  // No queue reaches the light before it, so each delays the cars as if it had no length.
  const delayWith = (offsets) => {
    let arriving = Array.from(
      { length: 50_000 },
      (_, k) => step * (k < 16_000 ? 0.15 : k < 34_000 ? demand : 0),
    );
    const cars = arriving.reduce((sum, count) => sum + count);
    let delay = 0;
    for (const [j, x] of [300, 600, 1050].entries()) {
      let queue = 0;
      // Here time is counted from when a free car would have entered the road.
      arriving = arriving.map((count, k) => {
        const isRed = ((k + 0.5) * step + x / 15 - offsets[j] + 90) % 90 < red;
        const leaving = isRed ? 0 : Math.min(queue + count, capacity * step);
        queue += count - leaving;
        delay += queue * step;
        return leaving;
      });
    }
    return delay / cars;
  };
  const reach = (demand * red) / (1 - demand / capacity) / jam;
  expectFigures('signal', [reach, delayWith([0, 20, 50]), reach, delayWith([0, 0, 0])]);
});

test('the hydrograph agrees with the kinematic wave', () => {
  const [length, rain, storm, end] = [100, 1e-5, 1800, 3600];
  const depthOf = (flow) => (flow / 2) ** 0.6;
  const speedOf = (flow) => (10 / 3) * depthOf(flow) ** (2 / 3);
  // After the storm, the flow q travels on from where it stood, at x = q/rain.
  const arrivalOf = (flow) => storm + (length - flow / rain) / speedOf(flow);
  const last = bisect((flow) => end - arrivalOf(flow), 0, rain * length);
  const left = length * depthOf(last) - (0.375 * last * depthOf(last)) / rain - (end - storm) * last;
  expectFigures('hydrograph', [
    1000 * rain * length,
    depthOf(rain * length) / rain / 60,
    arrivalOf((rain * length) / 2) / 60,
    1 - left / (rain * storm * length),
  ]);
});

test("the settling tanks agree with Kynch's theory and the limiting flux", () => {
  const [f, slope] = [(u) => u * (1 - u) ** 4.65, (u) => (1 - u) ** 3.65 * (1 - 5.65 * u)];
  // All the solids lie in the fan from the floor, below the surface.
  const under = bisect((u) => 0.1 - 2 * (f(u) - u * slope(u)), 0.4, 1);
  const dense = bisect((u) => 8 * Math.exp(-0.45 * u) * (1 - 0.45 * u) + 0.5, 4.5, 20);
  const limit = 8 * dense * Math.exp(-0.45 * dense) + dense / 2;
  expectFigures('settling', [-2 * slope(under), under, 5 / 0.5, limit / 0.5, 7 - limit]);
});

test('the radial flood agrees with Buckley and Leverett, in pore volumes', () => {
  const [f, slope] = [
    (s) => (3 * s * s) / (3 * s * s + (1 - s) ** 2),
    (s) => (6 * s * (1 - s)) / (3 * s * s + (1 - s) ** 2) ** 2 / 0.6,
  ];
  const ring = Math.PI * 0.2 * 10;
  const pores = ring * (100 ** 2 - 0.1 ** 2);
  // With this ratio of viscosities, the front has half of the movable saturation.
  const front = slope(0.5);
  const injected = (8000 + 120 * 400) / pores;
  const outlet = bisect((s) => 1 - injected * slope(s), 0.5, 1);
  expectFigures('radial-flood', [
    Math.sqrt(0.1 ** 2 + (8000 * front) / ring),
    200 + (pores / front - 8000) / 120,
    f(outlet),
    (0.6 * outlet + injected * (1 - f(outlet))) / 0.8,
  ]);
});

test('the sorption column agrees with its characteristics', () => {
  const [K, a, pulse] = [2, 0.6, 4];
  const tail = (volumes) => ((volumes - pulse - 1) / (a * K)) ** (1 / (a - 1));
  expectFigures('sorption', [1 + K, tail(10), 1 - (K * (1 - a) * tail(16) ** a) / pulse], 1e-5);
});

test('the lessons show a standing shock, an expansion shock and the overshoot of a plain Lax–Wendroff loop', () => {
  const box = sandbox();
  const { status, stdout } = box.example('lessons');
  const [standing, moving, kept, opened, overshoot] = [...stdout.matchAll(/: (\S+)$/gm)].map(([, figure]) =>
    Number(figure),
  );
  expect([status, standing, moving, kept]).toEqual([0, 0, 0.5, 1]);
  // A first-order fan lags by under two cells, of 0.02 each.
  expectNear(opened, 0.25, 0.04);
  const c = 50 / 63;
  let u = Array.from({ length: 150 }, (_, k) => Number(k < 75));
  for (let step = 0; step < 63; step++)
    u = u.map(
      (own, k, all) =>
        (c * (c + 1) * (all[k - 1] ?? 1)) / 2 + (1 - c * c) * own + (c * (c - 1) * (all[k + 1] ?? 0)) / 2,
    );
  expectNear(overshoot, Math.max(...u) - 1, 1e-4);
  expect(box.list()).toEqual(['expansion-shock.svg', 'oscillations.svg', 'wrong-speed.svg']);
});

test('the Galerkin solver of degree 4 has the order 5, down to an error of 1e-13', () => {
  const { status, stdout, stderr } = sandbox().example('galerkin');
  expect([status, stderr]).toEqual([0, '']);
  const rows = [...stdout.matchAll(/error (\S+), order (\S+)$/gm)].map((row) => row.slice(1).map(Number));
  expect(rows).toHaveLength(4);
  for (const [, order] of rows) expectNear(order, 5, 0.2);
  expect(rows[3][0]).toBeLessThan(1e-13);
  expect(stdout).toMatch(/^Verdict: passed$/m);
});
