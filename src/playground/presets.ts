import fiveSpot from '../../examples/five-spot.json';
import hump from '../../examples/hump.json';
import rotational from '../../examples/rotational.json';
import { once } from '../core/once';
import type { Draft, State } from './model/draft';
import { keyOf, readDraft } from './model/read-draft';
import { draftOf } from './model/write-draft';
import type { Scene } from './scene';

export interface Preset extends State {
  readonly group: string;
  readonly name: string;
  readonly note: string;
}

function group(
  title: string,
  entries: readonly (readonly [
    name: string,
    note: string,
    time: number,
    scene: Omit<Scene, 'options'> & Partial<Scene>,
  ])[],
): Preset[] {
  return entries.map(([name, note, time, scene]) => ({
    group: title,
    name,
    note,
    time: String(time),
    draft: { ...draftOf({ options: {}, ...scene }), example: name },
  }));
}

export const PRESETS: readonly Preset[] = [
  ...group('From the papers', [
    [
      'A hump that breaks',
      'Faster states overtake slower ones, and at t = 1 a shock is born.',
      1.8,
      { problem: hump, until: 3 },
    ],
    [
      "Kim's 40 base functions",
      'Each tooth is a self-similar base function. Where teeth merge, there is a shock.',
      1.5,
      { problem: hump, overlay: { method: 's-sum', n: 40, timeIndex: 0.5 }, until: 3 },
    ],
    [
      "Kim's flux with no inverse",
      "f' has no closed inverse, and the method needs none.",
      0.5,
      { problem: { flux: '2/3*u^1.5 + u^2/2 + u^3/3', initial: '5*x^2*(x-1)^2', domain: [0, 1] }, until: 1 },
    ],
    [
      'A thin film',
      'The flux is not convex, so shocks touch fans and send out new waves.',
      3,
      {
        problem: { flux: 'u^2 - u^3', initial: '2/3*abs(sin(2*pi*x))', domain: [0, 2] },
        options: { tolerance: 1e-4 },
        until: 6,
      },
    ],
    [
      "Bornemann's box",
      'A fan catches up with a shock, and wears it down.',
      2.5,
      { problem: { flux: 'u^4/4', initial: '0 < x < 1', domain: [-1, 2] }, until: 5 },
    ],
    [
      "Bornemann's sine",
      'A wave on a moving background breaks at t = 1/π.',
      0.6,
      { problem: { flux: 'burgers', initial: '2.4 + sin(pi*(x - 0.5))', domain: [0.5, 2.5] }, until: 1 },
    ],
    [
      'A Gaussian, against Godunov',
      'A grid smears the shock that the exact answer keeps sharp.',
      0.8,
      {
        problem: { flux: 'burgers', initial: 'exp(-16*x^2)', domain: [-1, 1] },
        overlay: { method: 'godunov', n: 50 },
        until: 1.2,
      },
    ],
  ]),
  ...group('Applications', [
    [
      'A traffic signal',
      'The light at x = 300 m is red for 45 s in every 90. A queue grows, and then dissolves.',
      60,
      {
        problem: {
          flux: 'greenshields',
          parameters: { freeSpeed: 15, jamDensity: 0.16 },
          initial: 0.02,
          domain: [0, 300],
          boundary: { left: 0.02, right: 't % 90 < 45 ? 0.16 : 0' },
        },
        options: { tolerance: 0.005 },
        until: 180,
        trajectories: true,
      },
    ],
    [
      'A corridor with a lane drop',
      'A ramp joins at 8 km, and three lanes become two at 16 km. In the rush, a queue grows back from there. Times are in hours.',
      0.9,
      {
        problem: {
          flux: 'min(100*u, 20*(120*lanes - u))',
          initial: 'x < 8 ? 30 : 36',
          domain: [0, 20],
          boundary: { left: { flow: '0.25 < t < 1.25 ? rush : 3000', queue: true } },
          parameters: { lanes: 3, rush: 4500 },
          interfaces: [
            { x: 8, inflow: 600 },
            { x: 16, parameters: { lanes: 2 } },
          ],
        },
        until: 4.5,
        diagram: 'map',
      },
    ],
    [
      'Coordinated signals',
      'Each light turns green after the last by the offset. At 20 s, the time to drive between them, cars stop only once. Try another.',
      130,
      {
        problem: {
          flux: 'min(15*u, 5*(0.16 - u))',
          initial: 0,
          domain: [0, 1200],
          boundary: { left: { flow: 0.2, queue: true } },
          parameters: { offset: 20, red: 45 },
          interfaces: ['t', 't - offset', 't - 2*offset'].map((clock, k) => ({
            x: 300 * (k + 1),
            capacity: `mod(${clock}, 90) < red ? 0 : 1`,
          })),
        },
        until: 270,
        diagram: 'map',
        trajectories: true,
      },
    ],
    [
      'Rain on a slope',
      "u is the water's depth in millimetres, and it runs off by Manning's law. The record is the flow at the foot. Times are in minutes.",
      12,
      {
        problem: {
          flux: '1.2*u^(5/3)',
          initial: 0,
          domain: [0, 100],
          boundary: { left: 0 },
          parameters: { rain: 0.6, storm: 30 },
          source: 'rain*(t < storm)',
          states: [0, 50],
        },
        options: { method: 'front-tracking', tolerance: 0.2 },
        until: 60,
        diagram: 'map',
        place: [100],
        column: 'f',
      },
    ],
    [
      'A chromatogram',
      "A pulse of solute sorbs by Langmuir's isotherm, so its front is sharp and its tail is long. The record is that of the outlet.",
      1.5,
      {
        problem: {
          flux: 'u',
          initial: 0,
          domain: [0, 1],
          boundary: { left: 't < pulse' },
          parameters: { K: 2, pulse: 0.3 },
          storage: 'u + K*u/(1 + u)',
          states: [0, 1],
        },
        options: { tolerance: 1e-5 },
        until: 4,
        diagram: 'map',
        place: [1],
      },
    ],
    [
      'A settling column',
      "x is the height, and u the solids' share. Clear water opens at the top, while a sediment builds up from the floor.",
      0.8,
      {
        problem: {
          flux: '-u*(1 - u)^n',
          initial: 'solids',
          domain: [0, 1],
          boundary: { left: 'wall', right: 'wall' },
          parameters: { solids: 0.1, n: 4.65 },
          states: [0, 1],
        },
        until: 3,
        diagram: 'map',
      },
    ],
    [
      'A waterflood',
      'Water pushes oil from a core. Time is in pore volumes.',
      0.25,
      {
        problem: {
          flux: 'buckley-leverett',
          parameters: { oilViscosity: 4, connateWater: 0.2, residualOil: 0.2 },
          initial: 0.2,
          domain: [0, 1],
          boundary: { left: 0.8 },
        },
        until: 0.6,
      },
    ],
    [
      'A viscous shock',
      'Viscosity gives the shock a width. Drag it, and see the layer sharpen.',
      0.5,
      {
        problem: {
          flux: 'burgers',
          initial: '-sin(pi*x)',
          domain: [-1, 1],
          boundary: 'periodic',
          viscosity: 0.01,
        },
        options: { tolerance: 1e-4 },
        until: 1.2,
      },
    ],
  ]),
  ...group('Beyond one scalar law', [
    [
      'A quarter five-spot',
      'Water flows from one well to another. Each streamline is a 1-D problem.',
      0.45,
      { problem: fiveSpot, options: { n: 100 }, until: 0.9 },
    ],
    [
      'The rotational system',
      'The length of (u, v) forms a shock, and its direction rides on the mass.',
      0.6,
      { problem: rotational, options: { tolerance: 1e-4 }, until: 1.5 },
    ],
  ]),
];

function keyOfDraft(draft: Draft): string | undefined {
  const { scene } = readDraft(draft);
  return scene && keyOf(scene.problem, scene.options, scene.overlay, scene.until);
}

const KEYS = once(() => new Map(PRESETS.map((preset) => [keyOfDraft(preset.draft), preset])));

/** The example that a draft states, or else the one that it was changed from. */
export function presetOf(draft: Draft): { preset?: Preset; isChanged: boolean } {
  const same = KEYS().get(keyOfDraft(draft));
  return {
    preset: same ?? PRESETS.find(({ name }) => name === draft.example),
    isChanged: same === undefined,
  };
}
