// Characteristics and the first shock, under a source and across interfaces, against closed forms.
import { prepare } from 'shockfront';
import { describe, expect, test } from 'vitest';
import { expectError, expectNear } from '../support/expectations';

const WAVE = { flux: 'burgers', initial: 'sin(x)', domain: [0, 2 * Math.PI], boundary: 'periodic' };
const endsOf = ({ t, x }) => [t[0], x[0], t.at(-1), x.at(-1)];
const expectAll = (found, expected, tolerance) => {
  expect(found).toHaveLength(expected.length);
  for (const [k, value] of expected.entries()) expectNear(found[k], value, tolerance);
};

/** At each point of the curve, and halfway between them. */
function expectPath({ t, x }, placeAt, tolerance) {
  for (let k = 1; k < t.length; k++) {
    expectNear(x[k], placeAt(t[k]), tolerance);
    expectNear((x[k - 1] + x[k]) / 2, placeAt((t[k - 1] + t[k]) / 2), tolerance);
  }
}

describe('a source bends them', () => {
  test.each([
    ['a formula', {}, (t) => 2 * (1 - Math.exp(-t / 2))],
    ['functions', { flux: (u) => (u * u) / 2, source: (u) => -u / 2 }, (t) => 2 * (1 - Math.exp(-t / 2))],
    ['a rate', { rate: 'exp(t/2)' }, (t) => t],
    ['a storage', { storage: '2*u' }, (t) => 2 * (1 - Math.exp(-t / 4))],
    ['a coefficient', { coefficient: -2 }, (t) => -4 * (1 - Math.exp(-t / 2))],
  ])('decay, with %s', (_, more, way) => {
    const curves = prepare({ ...WAVE, source: '-u/2', ...more }).characteristics(3, 4, { cut: false });
    for (const [k, curve] of curves.entries()) {
      const foot = (Math.PI * (k + 0.5)) / 2;
      expect(curve.t.at(-1)).toBe(3);
      expectPath(curve, (t) => foot + Math.sin(foot) * way(t), 2e-5);
    }
  });

  test('each ends at the shock, which stands at π', () => {
    const evolution = prepare({ ...WAVE, source: '-u/2' }, { method: 'front-tracking', tolerance: 1e-4 });
    const foot = 0.75 * Math.PI;
    const meeting = -2 * Math.log(1 - (Math.PI - foot) / (2 * Math.sin(foot)));
    expectAll(endsOf(evolution.characteristics(3, 4)[1]), [0, foot, meeting, Math.PI], 1e-3);
  });

  test('the one that meets a shock at its birth ends there', () => {
    const evolution = prepare({ ...WAVE, source: '-u/2' }, { method: 'front-tracking', tolerance: 1e-3 });
    expectAll(endsOf(evolution.characteristics(3, 3)[1]), [0, Math.PI, 2 * Math.LN2, Math.PI], 0.01);
  });

  test('a narrow source is not missed', () => {
    // u²/2 gains the source's integral, which is 1.5, and so the speed doubles.
    const problem = { flux: 'burgers', initial: 1, domain: [0, 2], source: '7500*(abs(x - 1.3) < 1e-4)' };
    const [curve] = prepare(problem).characteristics(1, 1, { cut: false });
    expectNear(curve.x.at(-1), 1.3 + 2 * 0.7, 1e-4);
  });

  test('those from an inlet start there, and leave by the other end', () => {
    const slope = { flux: 'burgers', initial: 0, domain: [0, 1], boundary: { left: 0 }, source: 1 };
    const curves = prepare(slope, { tolerance: 1e-5 }).characteristics(4, 5, { fans: true });
    expectAll(endsOf(curves[2]), [0, 0.5, 1, 1], 1e-5);
    expect(curves.length).toBeGreaterThan(7);
    for (const curve of curves.slice(5)) {
      // On x = (t − t0)²/2, as any point of it shows.
      const t0 = curve.t.at(-1) - Math.sqrt(2 * curve.x.at(-1));
      expectPath(curve, (t) => (t - t0) ** 2 / 2, 1e-3);
      expect(curve.x[0]).toBeLessThan(0.01);
    }
  });
});

test('each link gives them its own speed, and they end and start at interfaces', () => {
  const problem = { flux: 'u', initial: 'x < 1 ? 2 : 1', domain: [0, 2], boundary: { left: 2 } };
  const evolution = prepare({ ...problem, interfaces: [{ x: 1, flux: '2*u' }] });
  const [first, second] = evolution.characteristics(1, 2).map(endsOf);
  expectAll([...first, ...second], [0, 0.5, 0.5, 1, 0, 1.5, 0.25, 2], 1e-12);
  const added = evolution.characteristics(3, 10, { fans: true }).slice(10).map(endsOf);
  expect(new Set(added.map(([, x]) => Math.round(1e9 * x) / 1e9 + 0))).toEqual(new Set([0, 1]));
  for (const [start, from, end, to] of added)
    expectNear(to - from, (end - start) * (from < 0.5 ? 1 : 2), 1e-12);
});

test("a grid's fans have the slopes of their states", () => {
  const opening = { flux: 'burgers', initial: 'x < 0 ? 1 : 3', domain: [-1, 1] };
  const fan = prepare(opening, { method: 'muscl' }).characteristics(1, 10, { fans: true }).slice(10);
  expect(fan.length).toBeGreaterThan(3);
  for (const [start, from, end, to] of fan.map(endsOf)) expectNear((to - from) / (end - start), 2, 1.01);
});

test('the first shock comes later under decay, and on a link whose flux bends less', () => {
  const damped = { ...WAVE, boundary: { left: '0*t', right: 0 }, source: '-u/2' };
  expectNear(prepare(damped, { until: 3 }).breakingTime, 2 * Math.LN2, 1e-3);
  const links = {
    flux: 'u^2',
    initial: '2 + exp(-20*(x - 3)^2)',
    domain: [0, 6],
    interfaces: [{ x: 0.5, flux: 'u^2/4 + 3' }],
  };
  expectNear(prepare(links, { until: 3 }).breakingTime, 2 / Math.sqrt(40 / Math.E), 1e-3);
});

// In the wave, characteristics first cross when one with u = 1 has gone a distance of 1.
test.each([
  ['decay', { source: '-u/2' }, 2 * Math.LN2],
  ['growth', { source: 'u' }, Math.LN2],
  ['decay and a rate', { source: '-u', rate: 2 }, Math.LN2],
  ['decay and a rate that varies', { source: '-u/2', rate: 'exp(t/2)' }, 1],
  ['an interface in the period', { initial: '2 + sin(x)', interfaces: [{ x: 1, capacity: 99 }] }, 1],
])('the first shock is found with no until, under %s', (_, more, time) => {
  expectNear(prepare({ ...WAVE, ...more }).breakingTime, time, 1e-3);
});

test.each([
  ['a light turns red', { capacity: 't < 5 ? 1 : 0' }],
  ['a ramp opens', { inflow: 't < 5 ? 0 : 0.2' }],
])('the first shock on an even road is when %s', (_, control) => {
  const road = { flux: 'u*(1-u)', initial: '0.3', domain: [0, 2], interfaces: [{ x: 1, ...control }] };
  expectNear(prepare(road).breakingTime, 5, 1e-9);
  expect(prepare(road, { until: 3 }).breakingTime).toBe(Infinity);
});

test('where decay prevents every shock, the search needs a last time', () => {
  const damped = { ...WAVE, source: '-2*u' };
  expect(prepare(damped, { until: 5 }).breakingTime).toBe(Infinity);
  expectError(() => prepare(damped).breakingTime, 'invalid-input', /until is missing.*the source has no end/);
});

// Behind the shock u = e^−t, and ahead of it u = 0, so its speed is r e^−t / 2.
test.each([
  ['1 + t', (t) => 1 - (1 + t / 2) * Math.exp(-t)],
  ['0.5', (t) => (1 - Math.exp(-t)) / 4],
  [
    't < 0.5 ? 1 : t < 1 ? 0 : 1',
    (t) => (1 - Math.exp(-Math.min(t, 0.5)) + 1 / Math.E - Math.exp(-Math.max(t, 1))) / 2,
  ],
])("a shock's path under decay is in the user's time, at the rate %s", (rate, placeAt) => {
  const evolution = prepare({ flux: 'burgers', initial: 'x < 0', domain: [-1, 1], source: '-u', rate });
  const [path, ...others] = evolution.shockPaths(2);
  expect(others).toEqual([]);
  expect(path.t.at(-1)).toBe(2);
  expectPath(path, placeAt, 1e-5);
  expectNear(path.left.at(-1), Math.exp(-2), 1e-5);
  // The characteristic from 0.125 stands still until the shock reaches it.
  const { t, x } = evolution.characteristics(2, 8)[4];
  expectAll([x.at(-1), placeAt(t.at(-1))], [0.125, 0.125], 1e-5);
});
