// Viscous Burgers as training sets ask for it, with one value of each answer from a plain quadrature.
import type { Problem } from 'shockfront';
import type { Backend } from './jobs';

type Library = typeof import('shockfront');

interface ViscousCase {
  readonly title: string;
  /** Does the work, and gives the value to check. With `isSample`, a case that has a `sampled` does only that part of it. */
  run(library: Library, backend: Backend, isSample: boolean): number;
  expected(): number;
  readonly sampled?: number;
  /** How many times as fast as the first release it must be. */
  readonly gain: number;
}

const nodesOf = (count: number): Float64Array => Float64Array.from({ length: count }, (_, k) => k / count);

/** Sixteen waves of period 1, whose heights fall as those of the usual Gaussian random field do. */
function wavesAt(x: number): number {
  let sum = 0;
  for (let k = 1; k <= 16; k++)
    sum += (50 / ((2 * Math.PI * k) ** 2 + 25)) * Math.sin(2 * Math.PI * k * x + k * k);
  return sum;
}

/** The Cole–Hopf integral by the midpoint rule, over all that can reach [0, 1] in these cases. */
function integralAt(initial: (y: number) => number, viscosity: number, x: number, time: number): number {
  const [reach, step] = [5, 2 ** -16];
  let [potential, total, sum, least] = [0, 0, 0, Infinity];
  for (let y = step / 2 - reach; y < reach + 1; y += step) {
    const state = initial(y);
    const exponent = (potential + (state * step) / 2 + (x - y) ** 2 / (2 * time)) / (2 * viscosity);
    potential += state * step;
    const [old, weight] = [Math.exp(Math.min(exponent - least, 0)), Math.exp(Math.min(least - exponent, 0))];
    [total, sum, least] = [old * total + weight, old * sum + weight * state, Math.min(least, exponent)];
  }
  return sum / total;
}

function periodicSamples(count: number, viscosity: number) {
  const x = Float64Array.of(...nodesOf(count), 1);
  const u = x.map((place) => wavesAt(place % 1));
  const between = (y: number): number => {
    const place = (y - Math.floor(y)) * count;
    const k = Math.floor(place);
    return u[k] + (place - k) * (u[k + 1] - u[k]);
  };
  const problem: Problem = {
    flux: 'burgers',
    initial: { x, u },
    domain: [0, 1],
    boundary: 'periodic',
    viscosity,
  };
  return {
    problem,
    viscosity,
    nodes: x.subarray(0, count),
    values: u.subarray(0, count),
    exact: (place: number, time: number) => integralAt(between, viscosity, place, time),
  };
}

export const TRAJECTORY = {
  ...periodicSamples(1024, 0.01 / Math.PI),
  times: Float64Array.from({ length: 200 }, (_, k) => (k + 1) / 100),
};
/** The same waves, each row at its own phase and height. */
export const trainingRow = (row: number): Float64Array =>
  TRAJECTORY.nodes.map((x) => (1 + 0.3 * Math.sin(row)) * wavesAt(x + row / 97));
/** Four of its times, each in the middle of a quarter. */
const FEW_TIMES = TRAJECTORY.times.filter((_, k) => k % 50 === 24);
const OPERATOR = periodicSamples(8192, 0.1);
const FRAME: Problem = { flux: 'burgers', initial: 'sin(pi*x)/pi', domain: [0, 1], viscosity: 1e-3 };

const cases = {
  trajectory: {
    title: '1,024 samples to 200 times and 1,024 nodes, ν = 0.01/π',
    run: ({ prepare }, backend, isSample) => {
      const [evolution, times] = [
        prepare(TRAJECTORY.problem, { backend }),
        isSample ? FEW_TIMES : TRAJECTORY.times,
      ];
      const row = times.indexOf(0.25);
      // The first release has no `raster`.
      if (evolution.raster) return evolution.raster(times, TRAJECTORY.nodes)[1024 * row + 256];
      return Array.from(times, (time) => evolution.at(time).sample(TRAJECTORY.nodes))[row][256];
    },
    expected: () => TRAJECTORY.exact(0.25, 0.25),
    sampled: FEW_TIMES.length / TRAJECTORY.times.length,
    gain: 2000,
  },
  operator: {
    title: '8,192 samples to 8,192 nodes at t = 1, ν = 0.1',
    run: ({ solve }, backend) => solve(OPERATOR.problem, 1, { backend }).sample(OPERATOR.nodes)[2048],
    expected: () => OPERATOR.exact(0.25, 1),
    gain: 1000,
  },
  frame: {
    title: 'The hump at t = 1.5, ν = 1e-3',
    run: ({ solve }, backend) => solve(FRAME, 1.5, { backend }).valueAt(0.5),
    expected: () => integralAt((y) => (y > 0 && y < 1 ? Math.sin(Math.PI * y) / Math.PI : 0), 1e-3, 0.5, 1.5),
    gain: 10,
  },
} satisfies Record<string, ViscousCase>;

export type ViscousName = keyof typeof cases;
export const VISCOUS_CASES: Record<ViscousName, ViscousCase> = cases;
