import { prepare } from 'shockfront';
import {
  plotBases,
  plotCharacteristics,
  plotEqualArea,
  plotProbe,
  plotProfiles,
  plotSpaceTime,
} from 'shockfront/plot';
import { expect, test } from 'vitest';
import { HUMP } from '../support/cases';
import { sandbox } from '../support/command';
import { expectError, expectNear } from '../support/expectations';
import { imageOf, panelsOf } from '../support/svg';

const BOX = { flux: 'burgers', initial: '0 < x < 1', domain: [-1, 2] };
const SMALL = { width: 260, height: 200 };
const [SHOCK, WHITE] = ['#f4511e', '#ffffff'];
const linesOf = (svg, wanted) => panelsOf(svg)[0].filter(({ color }) => color === wanted);
/** The queue has the density 160, and its tail moves at −100/11. */
const LANE_DROP = {
  flux: 'min(100*u, 20*(K - u))',
  parameters: { K: 360 },
  initial: 'x < 8 ? 50 : 40',
  domain: [0, 20],
  boundary: { left: { flow: 5000, queue: true } },
  interfaces: [{ x: 8, parameters: { K: 240 } }],
};

test.each(['vertical', 'horizontal'])("the box's map, shock and particle, with time %s", (timeAxis) => {
  const options = { ...SMALL, timeAxis, window: [-1, 5], range: [0, 1], trajectories: [0.5] };
  const svg = plotSpaceTime(prepare(BOX), 8, options);
  const inOrder = (pair) => (timeAxis === 'vertical' ? pair : pair.toReversed());
  const shockAt = (t) => (t < 2 ? 1 + t / 2 : Math.sqrt(2 * t));
  const { rows } = imageOf(svg);
  const errors = rows.flatMap((row, j) =>
    row.map((index, i) => {
      const [across, up] = inOrder([(i + 0.5) / row.length, 1 - (j + 0.5) / rows.length]);
      const [x, t] = [6 * across - 1, 8 * up];
      if (Math.abs(x - shockAt(t)) < 1e-6) return 0;
      return Math.abs(index - 255 * (x > 0 && x < shockAt(t) ? Math.min(x / t, 1) : 0));
    }),
  );
  expect(Math.max(...errors)).toBeLessThan(0.51);
  const shocks = linesOf(svg, SHOCK);
  expect(shocks.length).toBeGreaterThan(0);
  for (const [x, t] of shocks.flatMap(({ points }) => points.map(inOrder))) expectNear(x, shockAt(t), 2e-3);
  for (const [x, t] of linesOf(svg, WHITE)[0].points.map(inOrder))
    expectNear(x, t < 1 ? 0.5 + t / 2 : Math.sqrt(t), 2e-3);
  const [{ points }] = linesOf(plotCharacteristics(prepare(BOX), 8, { timeAxis }), '#d55e00');
  expect(inOrder(points.at(-1)).map((value) => +value.toFixed(2))).toEqual([4, 8]);
});

test("the colours' lightness rises evenly, in CIE L*", () => {
  const lightness = imageOf(plotSpaceTime(prepare(BOX), 1, SMALL)).palette.map((color) => {
    const [r, g, b] = color.map((level) => ((level / 255 + 0.055) / 1.055) ** 2.4);
    return 116 * Math.cbrt(0.2126 * r + 0.7152 * g + 0.0722 * b) - 16;
  });
  for (const [k, value] of lightness.entries())
    expectNear(value, lightness[0] + (k / 255) * (lightness[255] - lightness[0]), 2.5);
  expect(lightness[255] - lightness[0]).toBeGreaterThan(70);
});

test('thousands of weak shocks hide neither diagram, nor the strong one, and a short trip is drawn whole', () => {
  const values = Array.from(
    { length: 2000 },
    (_, k) => (k === 1000 ? 0 : k < 1000 ? 0.03 : 0.9) + 0.1 * (k % 2),
  );
  const left = { edges: [...values.keys(), values.length], values };
  const day = prepare({ flux: 'u', initial: 0, domain: [0, 1], boundary: { left } });
  const map = plotSpaceTime(day, 2000, { trajectories: [{ x: 0, start: 1500.5 }] });
  for (const [svg, color] of [
    [map, SHOCK],
    [plotCharacteristics(day, 2000, { count: 0 }), '#d55e00'],
  ]) {
    expect(svg.length).toBeLessThan(50_000);
    const times = linesOf(svg, color).flatMap(({ points }) => points.map(([, t]) => Math.round(t)));
    expect(times).toEqual([1001, 1002]);
  }
  expect(linesOf(map, WHITE)[0].points.at(-1)[0]).toBeGreaterThan(0.85);
});

test.each([
  [{ ...HUMP, viscosity: 0.01 }, {}],
  [
    { ...HUMP, boundary: 'periodic' },
    { method: 'godunov', n: 50 },
  ],
  [{ ...HUMP, initial: 1 }, {}],
  [{ flux: 'burgers', initial: { masses: [{ x: 0, mass: 1 }] } }, {}],
  [{ ...BOX, source: '-u' }, { tolerance: 1e-3 }],
  [{ ...BOX, storage: 'u + u^2', rate: '1 + t' }, { tolerance: 1e-3 }],
])('the last row of the map is the solution, for %j', (problem, options) => {
  const evolution = prepare(problem, options);
  const { rows } = imageOf(plotSpaceTime(evolution, 1, { ...SMALL, window: [0, 2], range: [0, 2] }));
  const solution = evolution.at(1 - 0.5 / rows.length);
  const errors = rows[0].map((index, k) =>
    Math.abs(index / 127.5 - solution.valueAt((2 * k + 1) / rows[0].length)),
  );
  expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeLessThan(0.004);
});

test('a lane drop has its interface, its standing jump and its own flux downstream', () => {
  const road = prepare(LANE_DROP);
  const svg = plotSpaceTime(road, 0.5, SMALL);
  for (const [x] of linesOf(svg, WHITE)[0].points) expectNear(x, 8, 1e-2);
  expectNear(linesOf(svg, SHOCK).at(-1).points.at(-1)[0], 38 / 11, 1e-2);
  const [[{ points }]] = panelsOf(plotProfiles(road.at(0.5)));
  expect(points.filter(([x]) => Math.abs(x - 8) < 1e-3).map(([, u]) => Math.round(u))).toEqual([160, 40]);
  // The tail reaches the inlet at t = 0.88, and 1,000 an hour wait from then on.
  const [, flow, , waiting] = panelsOf(plotProbe(road, 0, [0.5, 1.88]));
  expectNear(flow[0].points.at(-1)[1], 4000, 1);
  expectNear(waiting[0].points.at(-1)[1], 1000, 1);
});

test("the flux plot puts a shock's chord on its own link, and against the storage", () => {
  const chordOf = (problem) => {
    const box = sandbox({ 'p.json': JSON.stringify(problem) });
    const { stdout } = box.run('solve p.json --time 0.1 --plot - --plot-kind flux');
    return linesOf(stdout, '#d55e00')[0]
      .points.flat()
      .map((value) => +value.toFixed(2) + 0);
  };
  expect(chordOf({ flux: '(x < 0 ? 1 : 3)*u', initial: '0.5 < x', domain: [-1, 1] })).toEqual([0, 0, 1, 3]);
  expect(chordOf({ flux: 'u', storage: 'u + 2*u/(1 + u)', initial: 'x < 0', domain: [-1, 1] })).toEqual([
    2, 1, 0, 0,
  ]);
});

test('bad input names its cause', () => {
  expectError(() => plotSpaceTime(BOX, 1), 'invalid-input', /prepare/);
  expectError(() => plotSpaceTime(prepare(BOX), 0), 'invalid-input', /until/);
  expectError(() => plotSpaceTime(prepare(BOX), 1, { timeAxis: 'x' }), 'invalid-input', /timeAxis/);
  expectError(
    () => plotSpaceTime(prepare({ ...BOX, boundary: {} }), 1, { window: [0, 3] }),
    'out-of-range',
    /^window/,
  );
  for (const [field, value] of Object.entries({
    storage: '2*u',
    source: 1,
    rate: 2,
    interfaces: [{ x: 0.5 }],
  }))
    for (const draw of [plotBases, plotEqualArea])
      expectError(() => draw({ ...HUMP, [field]: value }, 1), 'method-unsuitable', field);
});
