// Each plot is read back from its SVG, in the data's own units.
import { prepare, solve } from 'shockfront';
import { solve2d } from 'shockfront/multi';
import * as plot from 'shockfront/plot';
import { expect, test } from 'vitest';
import { HUMP, HUMP_SHOCK } from '../support/cases';
import { sandbox } from '../support/command';
import { expectError, expectNear } from '../support/expectations';
import { imageOf, panelsOf } from '../support/svg';

const BOX = { flux: 'burgers', initial: '0 < x < 1', domain: [-1, 2] };
const [BLUE, ORANGE] = ['#0072b2', '#d55e00'];

const signedArea = (points) =>
  points.reduce((sum, [x, y], k) => sum + ((x - points.at(k - 1)[0]) * (y + points.at(k - 1)[1])) / 2, 0);

test('a shock is a vertical line', () => {
  const [[{ points }]] = panelsOf(plot.plotProfiles(solve(HUMP, 1.5)));
  const k = points.findIndex(([x, u], j) => x === points[j + 1]?.[0] && u - points[j + 1][1] > 0.29);
  expectNear(points[k][0], HUMP_SHOCK.x, 1e-4);
});

test("the x–t diagram has the box's shock and a particle's path", () => {
  const [lines] = panelsOf(plot.plotCharacteristics(prepare(BOX), 8, { count: 6, trajectories: [0.5] }));
  // Six feet, a shock and a trajectory, besides the fan's rays from the origin.
  const isRay = ({ points: [[x, t]] }) => Math.hypot(x, t) < 1e-2;
  expect(lines.filter((line) => !isRay(line))).toHaveLength(8);
  expect(lines.filter(isRay).length).toBeGreaterThan(2);
  for (const [x, t] of lines.find(({ color }) => color === ORANGE).points)
    expectNear(x, t < 2 ? 1 + t / 2 : Math.sqrt(2 * t), 1e-3);
  for (const [x, t] of lines.find(({ color }) => color === BLUE).points)
    expectNear(x, t < 1 ? 0.5 + t / 2 : Math.sqrt(t), 1e-3);
});

test('the hull of u³ has its chord to −½', () => {
  const [lines] = panelsOf(plot.plotFlux('cubic', 1, -1));
  for (const [k, value] of lines.at(-1).points.flat().entries())
    expectNear(value, [1, 1, -0.5, -0.125][k], 1e-3);
});

test("Kim's Figure 4.2 has 40 bases and then 25, with the same mass", () => {
  const panels = panelsOf(plot.plotBases(HUMP, 1.5, { timeIndex: 0.5 })).map((lines) =>
    lines.filter(({ isFilled }) => isFilled),
  );
  expect(panels.map(({ length }) => length)).toEqual([40, 25]);
  for (const bases of panels)
    expectNear(
      bases.reduce((sum, { points }) => sum + signedArea(points), 0),
      2 / Math.PI ** 2,
      1e-4,
    );
});

test.each([HUMP, BOX])('the shock cuts equal areas, for %j', (problem) => {
  const { points } = panelsOf(plot.plotEqualArea(problem, 4))[0].find(({ isFilled }) => isFilled);
  const lobe = signedArea(points.filter(([x]) => x >= points[0][0]).slice(0, -1));
  expect(lobe).toBeGreaterThan(0.02);
  expectNear(signedArea(points), 0, lobe / 100);
});

test('a probe shows u, f(u) and the throughput', () => {
  const panels = panelsOf(
    plot.plotProbe(
      prepare(BOX),
      0.5,
      Array.from({ length: 20 }, (_, k) => 1 + k / 19),
    ),
  );
  for (const [k, [{ points }]] of panels.entries())
    expectNear(points.at(-1)[1], [0.25, 1 / 32, 0.4375][k], 1e-4);
});

test('a heat map is a sound PNG, with y upward', () => {
  const field = solve2d(
    {
      flux: 'burgers',
      initial: 'y > 0.5',
      domain: [
        [0, 1],
        [0, 1],
      ],
      velocity: [1, 0],
    },
    0,
    { n: 2 },
  );
  expect(imageOf(plot.plotField(field)).rows).toEqual([
    [255, 255],
    [0, 0],
  ]);
});

test("a user's text is never markup", () => {
  const text = '</text><script>"&';
  const svg = plot.plotProfiles(solve(HUMP, 1), { title: text, xLabel: text, yLabel: text, labels: [text] });
  expect(svg).not.toContain('<script');
  expect(svg.match(/&#60;script&#62;/g)).toHaveLength(5);
});

test('bad input names its cause', () => {
  expectError(() => plot.plotEqualArea({ ...BOX, flux: 'thin-film' }, 1), 'method-unsuitable', /convex/);
  expectError(
    () => plot.plotBases({ ...BOX, flux: 'advection' }, 1),
    'method-unsuitable',
    /no base functions/,
  );
  expectError(() => plot.plotMesh(BOX, 1), 'invalid-input', /prepare/);
  expectError(() => plot.plotProfiles(solve(HUMP, 1), { theme: 'drak' }), 'invalid-input', /"dark"/);
});

test.each([
  ['--plot-kind characteristics --trajectories 0.2,0.5', 'trajectories'],
  ['--plot-kind space-time --time-axis horizontal --trajectories 0.2,0.5@1', 'trajectories'],
  ['--plot-kind flux', 'f(u)'],
  ['--plot-kind bases', 'after merging'],
  ['--plot-kind mesh', 'mesh points'],
  ['--plot-kind equal-area --theme dark', 'equal areas'],
  ['--probe 1', 'throughput'],
])('the command draws %s', (flags, label) => {
  const box = sandbox({ 'p.json': JSON.stringify(HUMP) });
  expect(box.run(`solve p.json --time 1,2 --plot - ${flags}`).stdout).toContain(label);
});
