// Times one backend. It has a process to itself, because growing a WASM memory slows every
// typed-array loop in the process, which would make the TypeScript backend look worse than it is.
import { solve } from 'shockfront';
import { Bench } from 'tinybench';
import { CASES, checkAnswer } from './cases.mjs';

const backend = process.argv[2];

/** The least of each figure that `work` returns. Noise only ever adds time. */
function least(work, iterations) {
  const best = {};
  const bench = new Bench({ time: 100, iterations, warmupTime: 50, warmupIterations: 1, throws: true });
  bench.add(
    'work',
    () => {
      for (const [key, ms] of Object.entries(work())) best[key] = Math.min(best[key] ?? Infinity, ms);
    },
    { async: false },
  );
  bench.runSync();
  return best;
}

function elapsed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

// In small calls, so that the loop runs as optimised code and not as code replaced in mid-flight.
let sink = 0;
function someSines(first) {
  let sum = 0;
  for (let i = first; i < first + 1000; i++) sum += Math.sin(i * 3e-6);
  return sum;
}

function sines() {
  for (let first = 0; first < 1e6; first += 1000) sink += someSines(first);
}

function timeSolve({ name, options: given }) {
  const options = { ...given, backend };
  const { problem, time } = CASES[name];
  const size = Math.min(options.n ?? 1000, 1e6);
  const points = Float64Array.from({ length: size }, (_, i) => i / size);
  const values = new Float64Array(size);
  return least(
    () => {
      let solution;
      const total = elapsed(() => {
        solution = solve(problem, time, options);
      });
      checkAnswer(name, solution, options);
      const { discretize, evolve, display } = solution.stats.ms;
      const sample = name === 'late' ? 0 : elapsed(() => solution.sample(points, values));
      return { discretize, evolve, display, total, sample, n: solution.stats.n };
    },
    options.n > 1e6 ? 1 : 3,
  );
}

/** The whole solve, with its error, which must be that of a first-order scheme or better. */
function timeGrid({ name, options }) {
  const { problem, time, speed } = CASES[name];
  const exact = solve(problem, time, { backend, tolerance: name === 'hump' ? 1e-10 : 1e-6 });
  const { n, cfl } = options;
  return least(() => {
    const solution = solve(problem, time, { ...options, backend });
    const error = solution.distance(exact);
    if (solution.stats.backend !== backend || !(error < 10 / n))
      throw new Error(`${options.method} is off by ${error}`);
    const { total, evolve } = solution.stats.ms;
    return {
      total,
      error,
      ...(cfl && { perStep: (1e6 * evolve) / (n * Math.ceil((time * speed * n) / cfl)) }),
    };
  }, 1);
}

const JOBS = {
  grid: timeGrid,
  solve: timeSolve,
  sines: () => least(() => ({ total: elapsed(sines), sink }), 5),
};

process.on('message', (job) => process.send(JOBS[job.kind](job)));
