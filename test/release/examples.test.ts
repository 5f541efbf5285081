// Each worked example runs, draws its plot, and prints what its field's hand method gives.
import { expect, test } from 'vitest';
import { sandbox } from '../support/command';
import { expectNear } from '../support/expectations';

function expectFigures(name, expected, tolerance) {
  const box = sandbox();
  const { status, stdout, stderr } = box.example(name);
  expect([status, stderr]).toEqual([0, '']);
  expect(String(box.read(`${name}.svg`))).toMatch(/^<svg(?!.*NaN).*<\/svg>\n$/s);
  const figures = [...stdout.matchAll(/: (\S+)$/gm)].map(([, figure]) => Number(figure));
  expect(figures).toHaveLength(expected.length);
  for (const [k, figure] of figures.entries()) expectNear(figure, expected[k], tolerance);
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

test("the signal agrees with the queue's triangle and Webster's uniform delay", () => {
  const [demand, capacity, red, cycle, jam] = [0.25, 0.6, 45, 90, 0.16];
  const stopped = (demand * red) / (1 - demand / capacity);
  expectFigures('signal', [stopped / jam, (red * stopped) / 2 / (demand * cycle)], 0.006);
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
