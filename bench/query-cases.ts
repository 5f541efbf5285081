// Every public query, at a size that can be multiplied: of its samples, rows, times or curves.
import type { Options, Problem } from 'shockfront';

type Library = typeof import('shockfront');

export interface QueryCase {
  readonly title: string;
  /** The smaller of the two sizes that are timed. */
  readonly size: number;
  /** Makes the inputs, and gives the work to time. That gives the number of things in its result. */
  make(library: Library, size: number): () => number;
}

const evenly = (from: number, to: number, count: number): Float64Array =>
  Float64Array.from({ length: count }, (_, k) => from + ((to - from) * k) / (count - 1));

/** A smooth function's values, each with up to `noise` added. */
function measured(places: Float64Array, smooth: (x: number) => number, noise: number): Float64Array {
  let state = 1;
  return places.map((x) => {
    state = (state * 48_271) % 2_147_483_647;
    return smooth(x) + (noise * state) / 2_147_483_647;
  });
}

function samples(count: number, noise: number = 0.2): { x: Float64Array; u: Float64Array } {
  const x = evenly(0, 1, count);
  return { x, u: measured(x, (place) => 0.5 + 0.3 * Math.sin(6 * place), noise) };
}

function table(rows: number, noise: number): { u: Float64Array; f: Float64Array } {
  const u = evenly(0, 1, rows);
  return { u, f: measured(u, (state) => state * (1 - state), noise) };
}

const noisy = (count: number, flux: string = 'burgers'): Problem => ({ flux, initial: samples(count) });

const HUMP: Problem = { flux: 'burgers', initial: '0.1+exp(-x^2)', domain: [-4, 8] };
const BOX: Problem = { flux: 'burgers', initial: '(x>0)*(x<1)', domain: [-1, 3] };
const FILM: Problem = { flux: 'u^2-u^3', initial: '2/3*abs(sin(2*pi*x))', domain: [0, 2] };
const FLOOD: Problem = {
  flux: { name: 'buckley-leverett', oilViscosity: 5, connateWater: 0.2, residualOil: 0.2 },
  initial: 0.2,
  domain: [0.33, 1000],
  coefficient: '74.47/x',
  boundary: { left: 0.8 },
};
const SLOPE: Problem = {
  flux: '2*u^(5/3)',
  source: '1e-5*(t < 1800)',
  initial: 0,
  domain: [0, 100],
  boundary: { left: 'wall' },
};

/** A road with a bottleneck, and this many counts of the demand at its start. */
function road(counts: number): Problem {
  const edges = evenly(0, counts, counts + 1);
  return {
    flux: { name: 'triangular', freeSpeed: 1, waveSpeed: 0.25, jamDensity: 1 },
    initial: 0.05,
    domain: [0, 4],
    boundary: {
      left: {
        flow: { edges, values: measured(edges.subarray(1), (t) => 0.1 + 0.08 * Math.sin(t / 20), 0.04) },
        queue: true,
      },
    },
    interfaces: [{ x: 2, capacity: 0.14 }],
  };
}

type Solution = ReturnType<Library['solve']>;
type Evolution = ReturnType<Library['prepare']>;

/** A query on a solution from as many noisy samples as the query has points. */
function onSolution(
  name: string,
  ask: (solution: Solution, points: Float64Array) => { length: number },
  more: Partial<Problem> = {},
  size: number = 100_000,
): QueryCase {
  return {
    title: `\`${name}\`, with as many samples as points`,
    size,
    make: ({ solve }, count) => {
      const [solution, points] = [solve({ ...noisy(count), ...more }, 0.1 / count), evenly(0, 1, count)];
      return () => ask(solution, points).length;
    },
  };
}

/** `prepare`, and one query. */
function onEvolution(
  title: string,
  size: number,
  problemOf: Problem | ((size: number) => Problem),
  ask: (evolution: Evolution, size: number) => { length: number },
  optionsOf: (size: number) => Options = () => ({}),
): QueryCase {
  return {
    title,
    size,
    make: ({ prepare }, count) => {
      const problem = typeof problemOf === 'function' ? problemOf(count) : problemOf;
      return () => ask(prepare(problem, optionsOf(count)), count).length;
    },
  };
}

function ofSolve(title: string, size: number, problemOf: (size: number) => Problem, time: number): QueryCase {
  return onEvolution(`\`at\`, ${title}`, size, problemOf, (evolution) => evolution.at(time).mesh);
}

/** Each record of a problem, at more times. */
function records(name: string, problem: Problem, x: number, until: number): QueryCase[] {
  const [start] = problem.domain as number[];
  const asks: Record<string, (evolution: Evolution, times: Float64Array) => Float64Array> = {
    valuesOverTime: (evolution, times) => evolution.valuesOverTime(x, times),
    throughput: (evolution, times) => evolution.throughput(x, times),
    raster: (evolution, times) => evolution.raster(times, evenly(start, x, 50)),
    trajectory: (evolution, times) => evolution.trajectory((start + x) / 2, times),
    travelTime: (evolution, times) => evolution.travelTime((start + x) / 2, x, times),
  };
  return Object.entries(asks).map(([query, ask]) =>
    onEvolution(
      `\`${query}\`, times: ${name}`,
      query === 'travelTime' ? 20 : 200,
      problem,
      (evolution, count) => ask(evolution, evenly(0, until, count)),
      () => ({ until }),
    ),
  );
}

/** The same with as many counts of demand as times, so the run itself grows too. */
function roadRecord(
  name: string,
  ask: (evolution: Evolution, times: Float64Array) => Float64Array,
): QueryCase {
  return onEvolution(
    `\`${name}\`, times and counts: a road`,
    500,
    road,
    (evolution, count) => ask(evolution, evenly(0, count, count)),
    (until) => ({ until }),
  );
}

function onNoisySamples(name: string, flux: string, size: number, options: Options): QueryCase[] {
  const asks: Record<string, (evolution: Evolution, count: number) => { length: number }> = {
    '`characteristics`, curves and': (evolution, count) => evolution.characteristics(1, count),
    '`shockPaths`,': (evolution) => evolution.shockPaths(1),
    '`breakingTime`,': (evolution) => [evolution.breakingTime],
    '`at`,': (evolution) => evolution.at(1).mesh,
  };
  return Object.entries(asks).map(([query, ask]) =>
    onEvolution(
      `${query} noisy samples: ${name}`,
      size,
      (count) => noisy(count, flux),
      ask,
      () => options,
    ),
  );
}

const fluxTable = (noiseOf: (rows: number) => number, initial: string) => (rows: number) => ({
  flux: table(rows, noiseOf(rows)),
  initial,
  domain: [-4, 4],
});

export const QUERY_CASES: readonly QueryCase[] = [
  onSolution('valueAt', (solution, points) => points.map((x) => solution.valueAt(x))),
  onSolution('sample', (solution, points) => solution.sample(points)),
  onSolution('cellAverages', (solution, points) => solution.cellAverages(points)),
  onSolution('integral', (solution, points) => points.map((x) => solution.integral(0, x))),
  onSolution('mass', (solution) => ({ length: solution.mass(0, 1) }), { storage: 'u+u^2' }, 300),
  onSolution('regionsAbove', (solution) => solution.regionsAbove(0.6)),
  onSolution('polyline', (solution) => solution.polyline().x),
  onSolution('distance', (solution) => ({ length: 1 + solution.distance(solution) })),
  onSolution('toData', (solution) => Object.keys(solution.toData())),

  ...records('a hump', HUMP, 2, 6),
  ...records('the thin film', FILM, 1, 6),
  ...records('a radial flood', FLOOD, 1000, 7300),
  ...records('rain on a slope', SLOPE, 100, 3600),
  roadRecord('valuesOverTime', (evolution, times) => evolution.valuesOverTime(3, times)),
  roadRecord('throughput', (evolution, times) => evolution.throughput(3, times)),
  roadRecord('waiting', (evolution, times) => evolution.waiting(0, times)),
  roadRecord('travelTime', (evolution, times) => evolution.travelTime(0, 4, times)),
  onEvolution('`raster`, places: the thin film', 5000, FILM, (evolution, count) =>
    evolution.raster(evenly(0, 6, 20), evenly(0, 2, count)),
  ),
  onEvolution('`at`, times: the thin film', 20, FILM, (evolution, count) =>
    evenly(0, 6, count).map((time) => evolution.at(time).time),
  ),

  ...[false, true].flatMap((fans) =>
    Object.entries({ 'a box': BOX, 'a hump': HUMP, 'the thin film': FILM }).map(([name, problem]) =>
      onEvolution(
        `\`characteristics\`${fans ? ' with fans' : ''}, curves: ${name}`,
        1000,
        problem,
        (evolution, count) => evolution.characteristics(3, count, { fans }),
      ),
    ),
  ),
  ...onNoisySamples('a convex flux', 'burgers', 1000, {}),
  // To meet one tolerance, rougher data needs more levels too.
  ...onNoisySamples('1,000 levels', 'u^2-u^3', 200, { n: 1000 }),
  onEvolution('`shockPaths`, counts: a road', 500, road, (evolution, count) => evolution.shockPaths(count)),

  ofSolve(
    'rows of a noisy flux table',
    10_000,
    fluxTable(() => 1e-3, 'exp(-x^2)'),
    1,
  ),
  ofSolve(
    'rows of a smooth flux table, from a jump',
    10_000,
    fluxTable(() => 0, 'x<0'),
    1,
  ),
  ofSolve(
    'rows of a rounded flux table, from a jump',
    10_000,
    fluxTable((rows) => 100 / rows ** 2, 'x<0'),
    1,
  ),
  {
    title: '`riemann`, rows of a flux table and speeds',
    size: 5000,
    make: ({ riemann }, rows) => {
      const [flux, speeds] = [table(rows, 0), evenly(-1, 1, rows)];
      return () => speeds.map(riemann(flux, 1, 0).valueAt).length;
    },
  },
];
