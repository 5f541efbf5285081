// Data for viscous Burgers, as the library and as the oracle take it.
import { linesThrough } from './heat-oracle';

const { PI, sin, cos } = Math;
const still = (from, to, total) => ({ from, to, u: () => 0, potential: () => total, steepness: 0 });
const SAMPLES = Array.from({ length: 25 }, (_, k) => [
  k / 24,
  0.2 + 0.5 * sin((k * PI) / 12) + 0.2 * cos(((k % 24) ** 2 * 7) % 11),
]);
const RAMPS = [
  [0, 0.5],
  [0.25, -0.75],
  [0.5, 0.25],
  [1, -0.25],
];
const samplesOf = (points) => ({ x: points.map(([x]) => x), u: points.map(([, u]) => u) });
const oddAboutZero = (points) => [...points.map(([x, u, mass = 0]) => [-x, -u, -mass]).reverse(), ...points];
const massesOf = (points) => ({
  masses: points.filter(([, , mass]) => mass).map(([x, , mass]) => ({ x, mass })),
});
const MASSES = [
  [0, 0],
  [0.25, 0, 0.25],
  [0.75, 0, -0.125],
  [1, 0],
];
const unit = (initial, boundary) => ({ flux: 'burgers', initial, domain: [0, 1], boundary });

export const VISCOUS_CASES = {
  'a formula on the line': [
    unit('sin(pi*x)/pi', 'line'),
    {
      pieces: [
        still(-Infinity, 0, 0),
        {
          from: 0,
          to: 1,
          u: (y) => sin(PI * y) / PI,
          potential: (y) => 2 * (sin((PI * y) / 2) / PI) ** 2,
          steepness: 1,
        },
        still(1, Infinity, 2 / PI ** 2),
      ],
      height: 1 / PI,
    },
  ],
  'a formula in a period': [
    unit('0.25 + sin(2*pi*x)', 'periodic'),
    {
      pieces: [
        {
          from: 0,
          to: 1,
          u: (y) => 0.25 + sin(2 * PI * y),
          potential: (y) => y / 4 + sin(PI * y) ** 2 / PI,
          steepness: 7,
        },
      ],
      isPeriodic: true,
      height: 1.25,
    },
  ],
  'a formula between held ends': [
    unit('cos(2*x)', { left: 0, right: 0 }),
    {
      pieces: [-1, 1].map((side) => ({
        from: Math.min(side, 0),
        to: Math.max(side, 0),
        u: (y) => side * cos(2 * y),
        potential: (y) => (side * sin(2 * y) - sin(2)) / 2,
        steepness: 2,
      })),
      isPeriodic: true,
      height: 1,
    },
  ],
  'samples in a period': [unit(samplesOf(SAMPLES), 'periodic'), linesThrough(SAMPLES, true)],
  'samples between held ends': [
    unit(samplesOf(RAMPS), { left: 0, right: 0 }),
    linesThrough(oddAboutZero(RAMPS), true),
  ],
  'steps on the line': [
    unit({ edges: [0, 0.25, 0.5, 1], values: [-0.25, 0.75, 0.125] }, 'line'),
    linesThrough([
      [0.25, -0.25],
      [0.25, 0.75],
      [0.5, 0.75],
      [0.5, 0.125],
    ]),
  ],
  'masses on the line': [unit(massesOf(MASSES), 'line'), linesThrough(MASSES.slice(1, 3))],
  'masses in a period': [unit(massesOf(MASSES), 'periodic'), linesThrough(MASSES, true)],
  'masses between held ends': [
    unit(massesOf(MASSES), { left: 0, right: 0 }),
    linesThrough(oddAboutZero(MASSES), true),
  ],
};
