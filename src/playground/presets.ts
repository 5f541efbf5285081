import fiveSpot from '../../examples/five-spot.json';
import hump from '../../examples/hump.json';
import rotational from '../../examples/rotational.json';
import type { State } from './link';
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
    time,
    scene: { options: {}, ...scene },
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
      'Viscosity gives the shock a width. The x–t diagram is that of the inviscid law.',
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
