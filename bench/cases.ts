// The problems that are timed, each with an answer known from elsewhere.
import type { Options, Problem, Solution } from 'shockfront';
import type { Problem2d } from 'shockfront/multi';
import fiveSpot from '../examples/five-spot.json';

interface Case {
  readonly title: string;
  readonly problem: Problem;
  readonly time: number;
  /** The place of the last shock, and how many there are if not one. */
  readonly shock?: number;
  readonly count?: number;
  /** That of the fastest wave. */
  readonly speed?: number;
}

const domain = [0, 1];
const HUMP: Problem = { flux: 'u^2/2', initial: 'sin(pi*x)/pi', domain };
const RING: Problem = { flux: 'burgers', initial: '-sin(pi*x)', domain: [1, 3], boundary: 'periodic' };

const cases = {
  hump: { title: 'Burgers hump, t = 1.5', problem: HUMP, time: 1.5, shock: 1.058331606048 },
  // Once the hump has passed its shock, the equal-area rule gives √(2(1 + t)m) to about 1/t.
  late: {
    title: 'Burgers hump, t = 1e6',
    problem: HUMP,
    time: 1e6,
    shock: Math.sqrt(4 * (1e6 + 1)) / Math.PI,
  },
  second: {
    title: "Bornemann's Example 2, t = 1",
    problem: { flux: 'burgers', initial: '2.4 + sin(pi*(x - 0.5))', domain: [0.5, 2.5] },
    time: 1,
    shock: 3.9,
  },
  first: {
    title: "Bornemann's Example 1, t = 5",
    problem: { flux: 'u^4/4', initial: '0 < x < 1', domain: [-1, 2] },
    time: 5,
    shock: (4 / 3) ** 0.75 * 5 ** 0.25,
  },
  ring: { title: 'Periodic −sin πx, t = 1', problem: RING, time: 1, shock: 2 },
  lateRing: { title: 'Periodic −sin πx, t = 1e9', problem: RING, time: 1e9, shock: 2 },
  film: {
    title: 'Thin film, t = 6',
    problem: { flux: 'u^2 - u^3', initial: '2/3*abs(sin(2*pi*x))', domain: [0, 2] },
    time: 6,
    shock: 3.437722,
    count: 8,
  },
  // In a period a grid has exactly n cells, and the fastest wave sets the number of steps. Both end before a
  // shock forms, so that every scheme converges.
  wave: {
    title: 'Burgers',
    problem: { flux: 'burgers', initial: '0.5 + sin(2*pi*x)', domain, boundary: 'periodic' },
    time: 0.15,
    speed: 1.5,
  },
  cubicWave: {
    title: 'u³',
    problem: { flux: 'cubic', initial: 'sin(2*pi*x)', domain, boundary: 'periodic' },
    time: 0.05,
    speed: 3,
  },
  mixed: {
    title: "Kim's Table 4.3, t = 0.5",
    problem: { flux: '2/3*u^1.5 + u^2/2 + u^3/3', initial: '5*x^2*(x-1)^2', domain },
    time: 0.5,
    shock: 1.048467249896,
  },
} satisfies Record<string, Case>;

export type CaseName = keyof typeof cases;
export const CASES: Record<CaseName, Case> = cases;

const ROTATION: Problem2d = {
  flux: 'burgers',
  initial: '1 + x*max(0, 0.81 - x^2 - y^2)',
  domain: [
    [-1, 1],
    [-1, 1],
  ],
  velocity: ['-y', 'x'],
};

export const PLANES = {
  'Burgers in rotation': { problem: ROTATION, early: { time: 3, mass: 4 }, late: { time: 3e6, mass: 4 } },
  'Quarter five-spot': { problem: fiveSpot, early: { time: 0.4, mass: 0.4 }, late: { time: 4e5, mass: 1 } },
};
export type PlaneName = keyof typeof PLANES;

/** The values of n for the S-summations. */
export const sizesFor = (isQuick: boolean): number[] => [1e3, 1e4, 1e5, 1e6, ...(isQuick ? [] : [1e7])];

/** Throws unless the shocks are as many as they should be, and the last is where it belongs. */
export function checkAnswer(
  name: CaseName,
  { shocks, stats }: Solution,
  { n = stats.n, tolerance, backend }: Options,
): void {
  const { shock = Number.NaN, title, count = 1 } = CASES[name];
  const allowed = (tolerance ?? 3 / n ** 2) + (name === 'late' || name === 'film' ? 1e-6 : 1e-11);
  if (
    stats.backend !== backend ||
    shocks.length !== count ||
    !(Math.abs(shocks[count - 1].x / shock - 1) <= allowed)
  ) {
    throw new Error(
      `${title} on ${stats.backend}: the shock belongs at ${shock}, but got ${JSON.stringify(shocks)}`,
    );
  }
}
