// Times one backend of one build. It has a process to itself, because growing a WASM memory slows every
// typed-array loop in the process, which would make the TypeScript backend look worse than it is.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Problem } from 'shockfront';
import { CASES, checkAnswer, PLANES } from './cases';
import { DIFFUSION_CASES } from './diffusion-cases';
import { DIGITS_CASES } from './digits-cases';
import type { Backend, Figures, Job, Requests } from './jobs';
import { pathOf } from './paths';
import { SMALL_CASES } from './small-cases';
import { repeated, timed } from './statistics';
import { VISCOUS_CASES } from './viscous-cases';

const [backend, mode, root] = process.argv.slice(2) as [Backend, 'generateCode' | 'default', string];
const { resolve } = createRequire(join(root, 'package.json'));
const load = (name: string) => import(pathToFileURL(resolve(name)).href);
const loaded: typeof import('shockfront') = await load('shockfront');
const settings = mode === 'generateCode' ? { generateCode: true } : {};
if (settings.generateCode) {
  // A host that forbade it would flatter WASM.
  const { warnings } = loaded.solve(CASES.hump.problem, 0, { backend, ...settings });
  if (warnings.length > 0) throw new Error(warnings[0].message);
}
const library: typeof loaded = {
  ...loaded,
  solve: (problem, time, options) => loaded.solve(problem, time, { ...options, ...settings }),
  prepare: (problem, options) => loaded.prepare(problem, { ...options, ...settings }),
};
const { solve2d }: typeof import('shockfront/multi') = await load('shockfront/multi');
const { solveMany }: typeof import('shockfront/parallel') = await load('shockfront/parallel');
const { solve } = library;

function check(what: string, found: number, expected: number, allowed: number): void {
  if (!(Math.abs(found - expected) <= allowed))
    throw new Error(`${what} is ${found}, not ${expected}, on ${backend} in ${root}`);
}

// In small calls, so that the loop runs as optimised code and not as code replaced in mid-flight.
let sink = 0;
function someSines(first: number): number {
  let sum = 0;
  for (let i = first; i < first + 1000; i++) sum += Math.sin(i * 3e-6);
  return sum;
}

function sines(): void {
  for (let first = 0; first < 1e6; first += 1000) sink += someSines(first);
}

function timeSolve({ name, options: given }: Requests['solve']): Figures {
  const options = { ...given, backend };
  const { problem, time } = CASES[name];
  const size = Math.min(options.n ?? 1000, 1e6);
  const points = Float64Array.from({ length: size }, (_, i) => i / size);
  const values = new Float64Array(size);
  return repeated(
    () => {
      const [total, solution] = timed(() => solve(problem, time, options));
      checkAnswer(name, solution, options);
      const { discretize, evolve, display } = solution.stats.ms;
      const figures = { discretize, evolve, display, total, n: solution.stats.n };
      if (name === 'late') return figures;
      const [sample] = timed(() => solution.sample(points, values));
      check('A sample', values[size >> 1], solution.valueAt(points[size >> 1]), 1e-9);
      return { ...figures, sample };
    },
    (options.n ?? 0) > 1e6 ? 1 : 3,
  );
}

/** The whole solve, with its error, which must be that of a first-order scheme or better. */
function timeGrid({ name, options }: Requests['grid']): Figures {
  const { problem, time, speed } = CASES[name];
  const exact = solve(problem, time, { backend, tolerance: name === 'hump' ? 1e-10 : 1e-6 });
  const { n, cfl } = options;
  return repeated(() => {
    const [total, solution] = timed(() => solve(problem, time, { ...options, backend }));
    const error = solution.distance(exact);
    if (solution.stats.backend !== backend || !(error < 10 / n))
      throw new Error(`${options.method} is off by ${error}`);
    // Its phases are read from the clock, which also runs during other processes' turns.
    const evolve = Math.min(solution.stats.ms.evolve, total);
    return {
      total,
      error,
      ...(cfl && speed && { perStep: (1e6 * evolve) / (n * Math.ceil((time * speed * n) / cfl)) }),
    };
  }, 1);
}

/** A grid is judged by its cell averages, and run once, since that may take a minute. */
function timeDiffusion({ name, options }: Requests['diffusion']): Figures {
  const { title, problem, time, finest } = DIFFUSION_CASES[name];
  const exact = solve(problem, time, { backend, tolerance: finest });
  const run = (): Figures => {
    const [total, solution] = timed(() => solve(problem, time, { ...options, backend }));
    const { mesh, errorEstimate, stats } = solution;
    if (errorEstimate !== undefined) {
      const error = solution.distance(exact);
      check(`${title}: the error`, error, 0, errorEstimate);
      return { total, error, estimate: errorEstimate, n: stats.n };
    }
    const averages = solution.cellAverages(mesh);
    const misses = exact
      .cellAverages(mesh)
      .map((u, k) => (mesh[k + 1] - mesh[k]) * Math.abs(u - averages[k]));
    return { total, error: misses.reduce((sum, miss) => sum + miss) };
  };
  return options.n === undefined ? repeated(run, 3) : run();
}

function timeSmall({ name }: Requests['small']): Figures {
  const { run, x, u, allowed = 1e-4 } = SMALL_CASES[name];
  return repeated(() => {
    const [total, answer] = timed(() => run(library, backend));
    check(`${name}: u(${x})`, answer.valueAt(x), u, allowed);
    return { total };
  }, 20);
}

function timeFrames({ order }: Requests['frames']): Figures {
  const { problem, time } = CASES.film;
  const times = Array.from({ length: 100 }, (_, k) => (time * (order === 'falling' ? 100 - k : k + 1)) / 100);
  return repeated(() => {
    const [total] = timed(() => {
      const { at } = library.prepare(problem, { backend });
      for (const each of times) {
        const solution = order === 'fresh' ? solve(problem, each, { backend }) : at(each);
        if (each === time) checkAnswer('film', solution, { backend, tolerance: 1e-5 });
      }
    });
    return { total };
  }, 2);
}

function timeDigits({ name }: Requests['digits']): Figures {
  const { title, run, expected, allowed } = DIGITS_CASES[name];
  return repeated(() => {
    const [total, found] = timed(() => run(library, backend));
    check(title, found, expected, allowed);
    return { total };
  }, 1);
}

/** A build that needs more milliseconds than this is timed once, and on only a sample of the work where there is one. */
const SLOW = 1000;

function timeViscous({ name }: Requests['viscous']): Figures {
  const { title, run, expected, sampled = 1 } = VISCOUS_CASES[name];
  const exact = expected();
  const timeOf = (isSample: boolean): number => {
    const [total, found] = timed(() => run(library, backend, isSample));
    check(title, found, exact, 2e-6);
    return total;
  };
  const first = timeOf(true);
  return first > SLOW ? { total: first / sampled } : repeated(() => ({ total: timeOf(false) }), 20);
}

function timePlane({ name, when, n }: Requests['plane']): Figures {
  const { time, mass } = PLANES[name][when];
  const [total, found] = timed(() => solve2d(PLANES[name].problem, time, { n, backend }).integral());
  check(`${name}: the mass`, found, mass, 0.2 / n);
  return { total };
}

async function timePool({ count, workers }: Requests['pool']): Promise<Figures> {
  const generator = [pathOf('examples/training-set.mjs'), String(count)];
  const jobs = String(execFileSync(process.execPath, generator, { maxBuffer: 1e8 }))
    .trim()
    .split('\n')
    .map((line) => ({ problem: JSON.parse(line).problem as Problem, time: 0.5, options: { backend } }));
  const start = performance.now();
  const results = await solveMany(jobs, { workers });
  const total = performance.now() - start;
  for (const { error } of results) if (error) throw error;
  const expected = solve(jobs[count - 1].problem, 0.5, { backend }).valueAt(0.3);
  check("The pool's last answer", results[count - 1].solution?.valueAt(0.3) ?? Number.NaN, expected, 0);
  return { total };
}

function timeStart({ script, environment }: Requests['start']): Figures {
  const { problem, time, shock } = CASES.hump;
  const first = `import { solve } from 'shockfront';
    if (!(Math.abs(solve(${JSON.stringify(problem)}, ${time}).shocks[0].x - ${shock}) < 1e-6)) process.exit(1);`;
  // Inside the package, its name resolves to that build.
  const path = join(root, 'build', `${script}.mjs`);
  mkdirSync(join(root, 'build'), { recursive: true });
  writeFileSync(path, script === 'first' ? first : '');
  const env = environment === 'empty' ? {} : process.env;
  const command = [join(root, 'dist/cli.js'), 'solve', pathOf('examples/hump.json'), '--time', '1.5'];
  const start = performance.now();
  execFileSync(process.execPath, script === 'command' ? command : [path], { env });
  return { total: performance.now() - start };
}

const TIMERS: { [Kind in keyof Requests]: (request: Requests[Kind]) => Figures | Promise<Figures> } = {
  sines: () => repeated(() => ({ total: timed(sines)[0], sink }), 5),
  solve: timeSolve,
  digits: timeDigits,
  viscous: timeViscous,
  grid: timeGrid,
  diffusion: timeDiffusion,
  small: timeSmall,
  frames: timeFrames,
  plane: timePlane,
  pool: timePool,
  start: timeStart,
};

const timeJob = <Kind extends keyof Requests>(job: Job<Kind>) => TIMERS[job.kind](job);

process.on('message', async (job: Job) => process.send?.(await timeJob(job)));
