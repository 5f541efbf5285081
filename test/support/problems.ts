// Problems for which the brute-force oracle has the answer.
import { LAWS } from './cases';

const { sin, cos, exp, abs, sqrt, PI, SQRT1_2 } = Math;
const GOLDEN = (sqrt(5) - 1) / 2;
const graded = (center) => [center, ...[1e-2, 1e-4, 1e-6].flatMap((gap) => [center - gap, center + gap])];
const STEPS = { edges: [0, 0.2, 0.45, 0.7, 1], values: [0.1, 0.9, 0, 0.6] };
const SAMPLES = { x: [0, 0.25, 0.5, 0.75, 1], u: [0, 0.8, 0.1, 0.5, 0.2] };

/** `initial` is what the library gets, and is `u0` itself if absent. `breaks` are for the oracle alone. */
export const DATA = {
  hump: { initial: 'sin(pi*x)/pi', u0: (x) => sin(PI * x) / PI },
  bump: { initial: '5*x^2*(x-1)^2', u0: (x) => 5 * x * x * (x - 1) ** 2 },
  'a wave through 0': { initial: 'sin(2*pi*x)/2 + x/5', u0: (x) => sin(2 * PI * x) / 2 + x / 5 },
  'a wave that is odd about every midpoint': {
    initial: 'sin(2048*pi*x)/1e5',
    u0: (x) => sin(2048 * PI * x) / 1e5,
    cells: 60_000,
  },
  'a cubic that is odd about the middle': { initial: '-4*(x - 0.5)^3', u0: (x) => -4 * (x - 0.5) ** 3 },
  'a spike': {
    initial: 'exp(-((x - 0.3137)/3e-4)^2)',
    u0: (x) => exp(-(((x - 0.3137) / 3e-4) ** 2)),
    breaks: [0.311, 0.316],
    cells: 20_000,
  },
  'an opaque spike': {
    u0: (x) => Math.max(0, 1 - abs(x - GOLDEN) / 5e-4),
    breaks: [GOLDEN - 5e-4, GOLDEN, GOLDEN + 5e-4],
  },
  'an opaque narrow box': {
    u0: (x) => (x > GOLDEN && x < GOLDEN + 1e-3 ? 1 : 0),
    breaks: [GOLDEN, GOLDEN + 1e-3],
  },
  'a cusp': { initial: '1 - sqrt(abs(x - 0.4))', u0: (x) => 1 - sqrt(abs(x - 0.4)), breaks: graded(0.4) },
  'an opaque cusp': { u0: (x) => sqrt(abs(x - GOLDEN)) / 2, breaks: graded(GOLDEN) },
  'fast oscillation': { initial: 'sin(200*x)/200', u0: (x) => sin(200 * x) / 200, cells: 8000 },
  'opaque jumps': {
    u0: (x) => (x < 1 / PI ? x : x < SQRT1_2 ? 1 + cos(5 * x) / 3 : 0.2),
    breaks: [1 / PI, SQRT1_2],
  },
  'kinks and jumps': {
    initial: 'x < 0.6 ? min(3*x, 0.7) : abs(x - 0.8)',
    u0: (x) => (x < 0.6 ? Math.min(3 * x, 0.7) : abs(x - 0.8)),
    breaks: [0.7 / 3, 0.6, 0.8],
  },
  steps: {
    initial: STEPS,
    u0: (x) => STEPS.values[STEPS.edges.slice(1, -1).filter((edge) => edge < x).length],
    breaks: STEPS.edges,
  },
  samples: {
    initial: SAMPLES,
    u0: (x) => {
      const k = Math.min(3, Math.floor(4 * x));
      return SAMPLES.u[k] + (4 * x - k) * (SAMPLES.u[k + 1] - SAMPLES.u[k]);
    },
    breaks: SAMPLES.x,
  },
};

/** [law, data, time] */
export const TOLERANCE_CASES = [
  ['burgers', 'hump', 0.5],
  ['burgers', 'hump', 1.001],
  ['burgers', 'hump', 100],
  ['threeHalves', 'hump', 1],
  ['opaque', 'hump', 3],
  ['threeHalves', 'bump', 1],
  ['langmuir', 'bump', 1],
  ['noInverse', 'bump', 0],
  ['quartic', 'a wave through 0', 0.1],
  ['quartic', 'a wave through 0', 5],
  ['concave', 'a wave through 0', 1],
  ['traffic', 'a wave through 0', 0.3],
  ['burgers', 'a wave that is odd about every midpoint', 1],
  ['burgers', 'a cubic that is odd about the middle', 0.5],
  ['quartic', 'a cubic that is odd about the middle', 1],
  ['burgers', 'a spike', 0],
  ['traffic', 'a spike', 0.1],
  ['burgers', 'an opaque spike', 1e-4],
  ['quartic', 'an opaque spike', 1],
  ['burgers', 'an opaque narrow box', 0.01],
  ['burgers', 'a cusp', 0],
  ['noInverse', 'a cusp', 0.2],
  ['burgers', 'an opaque cusp', 0.3],
  ['langmuir', 'an opaque cusp', 0.01],
  ['burgers', 'fast oscillation', 0.5],
  ['traffic', 'fast oscillation', 2],
  ['burgers', 'opaque jumps', 0.1],
  ['opaque', 'opaque jumps', 1],
  ['threeHalves', 'kinks and jumps', 0.2],
  ['traffic', 'kinks and jumps', 2],
  ['quartic', 'steps', 1],
  ['opaque', 'steps', 0.3],
  ['quartic', 'samples', 0.5],
  ['burgers', 'samples', 0.5],
];

export function caseOf(lawName, dataName) {
  const { initial, ...data } = DATA[dataName];
  const law = LAWS[lawName];
  return {
    law,
    data: { ...data, domain: [0, 1] },
    problem: { flux: law.flux, initial: initial ?? data.u0, domain: [0, 1] },
  };
}
