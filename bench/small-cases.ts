// Solves so small that reading the problem is much of their cost, each with a value known in closed form.
import type { Options, Problem } from 'shockfront';
import { CASES } from './cases';
import type { Backend } from './jobs';

interface SmallCase {
  run(library: typeof import('shockfront'), backend: Backend): { valueAt(x: number): number };
  readonly x: number;
  readonly u: number;
  /** Default: 1e-4. */
  readonly allowed?: number;
}

const solving =
  (problem: Problem, time: number, options?: Options): SmallCase['run'] =>
  ({ solve }, backend) =>
    solve(problem, time, { ...options, backend });

/** The state `u` that starts at `foot`, and has met no shock. */
const carried = (foot: number, u: number, speed: number, time: number) => ({ x: foot + speed * time, u });

const domain = [0, 1];
const [HUMP, KIM] = [CASES.hump.problem, CASES.mixed.problem];
const hump = (x: number): number => Math.sin(Math.PI * x) / Math.PI;
const ON_HUMP = carried(0.25, hump(0.25), hump(0.25), 1.5);
const KIM_TOP = 5 / 16;
const QUEUE = { edges: [-4, -1, 0, 4], values: [0.1, 1, 0] };
const FOURIER = 'sin(2*pi*x) + 0.5*sin(4*pi*x) + 0.25*cos(6*pi*x)';
const coarse = (method: Options['method']): SmallCase => ({
  run: solving(HUMP, 1.5, { method, n: 100 }),
  ...ON_HUMP,
  allowed: 0.01,
});

const cases = {
  Hump: { run: solving(HUMP, 1.5), ...ON_HUMP },
  "Kim's Table 4.3": {
    run: solving(KIM, 0.2),
    ...carried(0.5, KIM_TOP, Math.sqrt(KIM_TOP) + KIM_TOP + KIM_TOP ** 2, 0.2),
  },
  Gaussian: {
    run: solving({ flux: 'burgers', initial: 'exp(-16*x^2)', domain: [-1, 1] }, 0.8),
    ...carried(-0.25, 1 / Math.E, 1 / Math.E, 0.8),
  },
  // A queue discharges at capacity.
  'Steps, triangular flux': { run: solving({ flux: 'triangular', initial: QUEUE }, 0.5), x: 0.25, u: 0.5 },
  // f' = 2u(1 − u)/(u² + (1 − u)²)², behind the front.
  'Buckley–Leverett injection': {
    run: solving({ flux: 'buckley-leverett', initial: 0, domain, boundary: { left: 1 } }, 0.5),
    ...carried(0, 0.8, 0.32 / 0.68 ** 2, 0.5),
  },
  'Flux table': {
    run: solving({ flux: { u: [0, 0.3, 0.6, 1], f: [0, 0.3, 0.36, 0] }, initial: QUEUE }, 0.5),
    x: 0.25,
    u: 0.3,
  },
  'Function data': { run: solving({ ...HUMP, initial: hump }, 1.5), ...ON_HUMP },
  'Function flux': { run: solving({ ...HUMP, flux: (u) => (u * u) / 2 }, 1.5), ...ON_HUMP },
  // A characteristic obeys x' = (1 + x)u.
  Coefficient: {
    run: solving({ ...HUMP, coefficient: '1 + x' }, 0.5),
    x: 1.25 * Math.exp(0.5 * hump(0.25)) - 1,
    u: hump(0.25),
  },
  'Periodic Fourier sum': {
    run: solving({ flux: 'burgers', initial: FOURIER, domain, boundary: 'periodic' }, 0.5),
    ...carried(0, 0.25, 0.25, 0.5),
  },
  // The flow 0.16 is that of the density 0.2.
  'Flow boundary': {
    run: solving({ flux: 'greenshields', initial: 0.4, domain, boundary: { left: { flow: 0.16 } } }, 1),
    x: 0.3,
    u: 0.2,
  },
  's-sum, n = 100': coarse('s-sum'),
  's-sum-2, n = 100': coarse('s-sum-2'),
  'godunov, n = 100': coarse('godunov'),
  'Riemann problem': { run: ({ riemann }) => riemann('u^3', 1, -1), x: 1.92, u: -0.8 },
} satisfies Record<string, SmallCase>;

export type SmallName = keyof typeof cases;
export const SMALL_CASES: Record<SmallName, SmallCase> = cases;
