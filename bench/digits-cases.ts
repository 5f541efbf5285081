// Work that needs many digits, with one value of each answer that is known from elsewhere.
import type { Problem } from 'shockfront';
import { CASES } from './cases';
import type { Backend } from './jobs';

type Library = typeof import('shockfront');

interface DigitsCase {
  readonly title: string;
  /** Does the work, and gives the value to check. */
  run(library: Library, backend: Backend): number;
  readonly expected: number;
  readonly allowed: number;
  /** How many times as fast as the first release it must be. */
  readonly gain?: number;
}

const HUMP = CASES.hump.problem;
const [SHOCK, MIDDLE] = [1.058331606047946, 0.194138574353];
const FLOOD: Problem = { flux: 'u^2/(u^2 + (1 - u)^2/2)', initial: 0, domain: [0, 1], boundary: { left: 1 } };
const WAVES: Problem = { flux: 'burgers', initial: 'sin(2000*pi*x)', domain: [0, 1], boundary: 'periodic' };
const TIMES = Float64Array.from({ length: 1000 }, (_, k) => (k + 1) / 400);
let million: [points: Float64Array, values: Float64Array] | undefined;

const hump = (title: string, tolerance: number | undefined, gain: number): DigitsCase => ({
  title,
  run: ({ solve }, backend) => solve(HUMP, 1.5, { tolerance, backend }).shocks[0].x,
  expected: SHOCK,
  allowed: 1e-11,
  gain,
});

const cases = {
  finest: hump('The hump at 1e-13', 1e-13, 500),
  fine: hump('The hump at 1e-10', 1e-10, 10),
  usual: hump('The hump at the default tolerance', undefined, 2 / 3),
  sampled: {
    title: 'The same, with `sample` at a million points',
    run: ({ solve }, backend) => {
      million ??= [Float64Array.from({ length: 1e6 }, (_, k) => k / 1e6), new Float64Array(1e6)];
      return solve(HUMP, 1.5, { backend }).sample(...million)[5e5];
    },
    expected: MIDDLE,
    allowed: 1e-6,
    gain: 2 / 3,
  },
  probes: {
    title: '1,000 probe times on the hump at 1e-10',
    run: ({ prepare }, backend) =>
      prepare(HUMP, { tolerance: 1e-10, backend }).valuesOverTime(0.5, TIMES)[599],
    expected: MIDDLE,
    allowed: 1e-9,
    gain: 100,
  },
  flood: {
    title: 'Buckley–Leverett, 1 into 0, at 1e-10',
    run: ({ solve }, backend) => solve(FLOOD, 0.5, { tolerance: 1e-10, backend }).shocks[0].x,
    expected: (1 + Math.sqrt(3)) / 4,
    allowed: 1e-9,
    gain: 200,
  },
  mixed: {
    title: "Kim's Table 4.3 at the default tolerance",
    run: ({ solve }, backend) => solve(CASES.mixed.problem, 0.5, { backend }).shocks[0].x,
    expected: CASES.mixed.shock as number,
    allowed: 1e-11,
  },
  waves: {
    title: 'A thousand shocks at the default tolerance',
    run: ({ solve }, backend) => solve(WAVES, 0.01, { backend }).shocks[999].x,
    expected: 0.9995,
    allowed: 1e-9,
  },
} satisfies Record<string, DigitsCase>;

export type DigitsName = keyof typeof cases;
export const DIGITS_CASES: Record<DigitsName, DigitsCase> = cases;
