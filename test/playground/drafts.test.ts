import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import Ajv from 'ajv';
import { solve } from 'shockfront';
import { expect, test } from 'vitest';
import { readLink, writeLink } from '../../src/playground/link';
import { withAttachment, withTexts } from '../../src/playground/model/draft';
import { equationsOf } from '../../src/playground/model/equation';
import { judge } from '../../src/playground/model/race';
import { fieldBlamed, readDraft } from '../../src/playground/model/read-draft';
import { slidersOf, stopsOf } from '../../src/playground/model/sliders';
import { draftOf } from '../../src/playground/model/write-draft';
import { PRESETS } from '../../src/playground/presets';
import { readSaved, writeSaved } from '../../src/playground/saved';
import { HUMP } from '../support/cases';

const LIGHT = { edges: [0, 45, 90], values: [0, 1], period: 90 };
const ROAD = {
  flux: { name: 'triangular', freeSpeed: 15, waveSpeed: 5 },
  initial: { nodes: Array.from({ length: 200 }, (_, k) => k / 7000) },
  domain: [0, 300],
  boundary: { left: { flow: 0.25, queue: true }, right: { capacity: LIGHT } },
  parameters: { jamDensity: 0.16 },
  interfaces: [
    { x: 200, inflow: '0.1*(t > 5)', priority: 0.5, exit: 1e-7, rule: 'demand-supply' },
    { x: 100, capacity: LIGHT, parameters: { jamDensity: 0.1 }, storage: '2*u', states: [null, 0.1] },
  ],
};
const SQUARE = [
  [0, 1],
  [-1, 1],
];

const sceneOf = (problem, more = {}) => ({ problem, options: {}, until: 2, ...more });

test.each([
  sceneOf(ROAD, { options: { method: 'muscl', n: 64, cfl: 0.5, backend: 'ts' }, trajectories: true }),
  sceneOf({ ...HUMP, boundary: { left: { t: [0, 9], u: [0, 1] }, right: 'wall' }, viscosity: 1e-3 }),
  sceneOf({ ...HUMP, boundary: { right: { flow: 't' } }, coefficient: '1 + x^2', rate: LIGHT, source: -1 }),
  sceneOf({ flux: '0', initial: { masses: [{ x: 0, mass: 1 }] } }, { overlay: { method: 'godunov' } }),
  sceneOf(HUMP, {
    overlay: { method: 'lax-hopf', tolerance: 0.1, backend: 'ts' },
    diagram: 'map',
    place: [0.5],
  }),
  sceneOf({ flux: 'u', initial: 'hypot(x, y)', domain: SQUARE, velocity: ['-y', 1], inflow: 't' }),
  sceneOf({ model: 'planar', c: 3, initial: [LIGHT, 'x'], domain: [0, 90], boundary: 'periodic' }),
])('a scene comes back whole from its fields: %#', (scene) => {
  expect(readDraft(draftOf(scene)).scene).toEqual(scene);
});

test('what no field would hold is refused, and not dropped', () => {
  for (const [scene, message] of [
    [sceneOf({ ...HUMP, viscocity: 1 }), /"viscocity" in problem\. Did you mean "viscosity"/],
    [sceneOf({ ...HUMP, method: 'godunov' }), /"method" in problem/],
    [sceneOf({ ...HUMP, boundary: 'ring' }), /boundary must be one of/],
    [
      sceneOf({ ...HUMP, boundary: { left: { flow: 1, capacity: 1 } } }),
      /"capacity" in problem\.boundary\.left/,
    ],
    [sceneOf({ ...HUMP, interfaces: [{ x: 0.5, lanes: 2 }] }), /"lanes"/],
    [sceneOf({ ...HUMP, interfaces: 3 }), /"interfaces"/],
    [sceneOf(HUMP, { options: { method: 'spectral', n: 5 } }), /"n" in options/],
  ])
    expect(() => draftOf(scene)).toThrow(message);
});

test("the library's errors stand beside their own fields", () => {
  const draft = draftOf(sceneOf(ROAD));
  for (const [id, text] of Object.entries({
    flux: 'u +',
    initial: 'y',
    'left-flow': 'x',
    'right-capacity': '-1',
    'interface0-x': '400',
    'interface0-priority': '2',
    'interface1-storage': 'u +',
    'interface1-parameters': 'lanes = 2',
    viscosity: '-1',
    source: 'v',
    rate: '-1',
    method: 'characteristics',
    n: '0.5',
  })) {
    const { scene, fields } = readDraft(withTexts(draft, { [id]: text }));
    const message = (() => {
      try {
        return `solved at ${solve(scene.problem, 0, scene.options).time}`;
      } catch (error) {
        return error.message;
      }
    })();
    expect(fieldBlamed(fields, message), message).toBe(id);
  }
});

test.each([
  [{}, 'u_t + (u^2/2)_x = 0'],
  [{ flux: 'burgers', viscosity: '1e-3', source: '-u' }, 'u_t + f(u)_x = −u + 1e-3 u_xx'],
  [{ flux: 'u^(5/3)', rate: '1', coefficient: '1 + x', viscosity: '0' }, 'u_t + (1 + x) (u^5/3)_x = 0'],
  [{ storage: 'u + 2*u/(1 + u + 0.1*u^2)', rate: 't < 1 ? 2 : 0' }, 'm(u)_t + r(t) (u^2/2)_x = 0'],
])('the equation shows the terms that are in force: %j', (texts, expected) => {
  const [tokens] = equationsOf(withTexts(PRESETS[0].draft, texts));
  const marks = { sub: '_', sup: '^' };
  expect(tokens.map((token) => (token.tag ? marks[token.tag] + token.text : token)).join('')).toBe(expected);
});

test('a slider rewrites its own number, and leaves the rest as it was typed', () => {
  const draft = withTexts(PRESETS[0].draft, {
    parameters: 'a=1,  w = 2*pi, b = -3e2 , c = 0,5',
    viscosity: ' 0.02',
  });
  const sliders = slidersOf(draft, readDraft(draft).fields);
  expect(sliders.map(({ label }) => label)).toEqual(['a', 'b', 'c', 'viscosity']);
  expect(sliders[1].textWith(-250)).toBe('a=1,  w = 2*pi, b = -250 , c = 0,5');
  expect(sliders.map(stopsOf).map((stops) => [stops[0], stops.at(-1)])).toEqual([
    [0, 2],
    [-600, 0],
    [0, 1],
    [1e-4, 0.1],
  ]);
});

const UNFINISHED = {
  draft: withTexts(withAttachment(draftOf(sceneOf(ROAD)), 'initial', { x: [0, 300], u: [0, 0.1] }, 'Mine'), {
    domain: '0;',
    initial: 'set aside',
    boundary: 'line',
  }),
  time: '1/',
};

test('a link and a saved file hold every text, in use or not and right or wrong', async () => {
  for (const { draft, time } of [UNFINISHED, ...PRESETS]) {
    expect(await readLink(await writeLink({ draft, time }))).toEqual({ draft, time });
    expect(readSaved(JSON.parse(writeSaved({ draft, time }, [])))).toEqual({ draft, time });
  }
  expect(Object.keys(JSON.parse(writeSaved(UNFINISHED, [])))).toEqual(['playground']);
});

test('a link of version 2, as the manual describes it, opens', async () => {
  const texts = {
    flux: 'burgers',
    domain: '0, 4',
    until: '2',
    boundary: 'two ends',
    'left-kind': 'flow',
    'left-flow': '1',
    'interface7-x': '2',
    'interface7-capacity': '0.5',
  };
  const initial = { x: [0, 4], u: [0, 1] };
  const state = {
    kind: 'scalar',
    texts,
    attachments: { initial: { value: initial, label: '' } },
    rows: [7],
    time: '1',
  };
  const { draft } = await readLink(`#v2.${deflateSync(JSON.stringify(state)).toString('base64url')}`);
  expect(readDraft(draft).scene).toEqual(
    sceneOf({
      flux: 'burgers',
      initial,
      domain: [0, 4],
      boundary: { left: { flow: 1 } },
      interfaces: [{ x: 2, capacity: 0.5 }],
    }),
  );
});

test('a saved file meets the schema, and an edit to its problem wins over its state', () => {
  const isProblem = new Ajv({ strict: false }).compile(
    JSON.parse(readFileSync('src/problem/problem.schema.json', 'utf8')),
  );
  for (const preset of PRESETS) expect(isProblem(JSON.parse(writeSaved(preset, []))), preset.name).toBe(true);
  const draft = draftOf(sceneOf({ ...HUMP, parameters: { a: 1 } }, { options: { tolerance: 0.01 } }));
  const saved = JSON.parse(writeSaved({ draft, time: '1' }, ['a']));
  expect([saved.parameters, readSaved(saved).draft]).toEqual([undefined, draft]);
  expect(readDraft(readSaved({ ...saved, flux: 'u^3' }).draft).scene).toEqual(
    sceneOf({ ...HUMP, flux: 'u^3' }, { options: { tolerance: 0.01 } }),
  );
});

test("a race's verdict gives the median ratio of its rounds with their spread, whichever is ahead", () => {
  const lap = (ms) => ({ ms, method: 'muscl', n: 1000, values: Float64Array.of(1) });
  const rounds = [
    [1, 2],
    [10, 30],
    [2, 5],
  ].map((pair) => pair.map(lap));
  expect(judge(rounds, 1)).toEqual({
    ms: [2, 5],
    verdict: expect.stringMatching(/^WASM is 2\.5 times as fast \(2 to 3 in 3 rounds\)\. Both ran muscl/),
  });
  expect(
    judge(
      rounds.map((pair) => pair.toReversed()),
      1,
    ).verdict,
  ).toMatch(/^TypeScript is 2\.5 times as fast \(2 to 3/);
});
