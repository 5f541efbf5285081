import { Budget, DEFAULT_TOLERANCE } from '../../approximation/budget';
import { type ErrorSize, estimated, kindOf, sumOfErrors } from '../../approximation/error';
import { fewestLines } from '../../approximation/lines';
import { extent } from '../../core/arrays';
import {
  checkChoice,
  checkCount,
  checkFields,
  checkFinite,
  checkInterval,
  checkNotNegative,
  checkOptional,
  checkPositive,
  checkProgress,
  type Fields,
  invalid,
} from '../../core/checks';
import type { BackendName, Extent, Interval, Warning } from '../../core/types';
import { Parameters } from '../../formula/parameters';
import { chooseBackend, withWorkspace } from '../../kernels/backends';
import { quietJob } from '../../kernels/job';
import { isRealJump } from '../../plan/jumps';
import type { DensityData } from '../../problem/data';
import { readInitial } from '../../problem/read-initial';
import type { InitialInput, Options, Problem } from '../../problem/types';
import type { Profile } from '../../solution/profile';
import { createSolution, type Solution } from '../../solution/solution';
import { windowOf } from '../../solution/windows';
import { checkMultiProblem } from '../problem';
import { onOneMesh, type Pair } from './pair';
import { type Answer, SHARE, solvePlanar, solveRotational, type Task } from './reductions';
import { driftOf, polarOf } from './rotational';

/** One of two laws for a pair (u, v). */
export interface SystemProblem extends Pick<Problem, 'domain' | 'parameters'> {
  /** `'rotational'` has the fluxes u r² and v r², where r² = u² + v². `'planar'` has c u² + v² and 2uv. */
  readonly model: 'rotational' | 'planar';
  readonly c?: number;
  /** u and v, each in any form of a scalar problem's but masses and bases. */
  readonly initial: readonly InitialInput[];
  readonly boundary?: 'line' | 'periodic';
}

/** (u, v) at one time. */
export interface SystemSolution
  extends Pick<Solution, 'time' | 'window' | 'errorKind' | 'warnings' | 'stats'> {
  valueAt(x: number): [u: number, v: number];
  integral(a: number, b: number): [u: number, v: number];
  /** u and v alone, with every query of a `Solution`. */
  readonly components: readonly [u: Solution, v: Solution];
  /** The sum of the two L1 errors, as a bound or an estimate, where the planar model reduces to scalar laws. */
  readonly errorEstimate: number | undefined;
}

/** The least relative tolerance to which a late time tightens the work. */
const FINEST = 2e-11;

function readData(fields: Fields, kind: Extent, warnings: Warning[]): DensityData[] {
  if (!Array.isArray(fields.initial) || fields.initial.length !== 2)
    throw invalid('initial', 'a pair [u, v]', fields.initial);
  const parameters = new Parameters(fields.parameters);
  const domain = checkOptional(fields, 'domain', checkInterval);
  if (kind === 'periodic' && domain === undefined)
    throw invalid('domain', 'one period, since boundary is "periodic"', domain);
  const data = fields.initial.map((part, k) => {
    const read = readInitial(part, { domain, extent: kind, parameters, warnings });
    if (read.kind === 'bases')
      throw invalid(`initial[${k}]`, 'a profile; give a point mass as a narrow step', part);
    return read;
  });
  parameters.checkAllUsed();
  return data;
}

/** Straight lines on one mesh, and the sum of their L1 errors. */
function fitPair(
  data: readonly DensityData[],
  domain: Interval,
  budget: Budget,
  backend: BackendName,
): [Pair, ErrorSize] {
  const fits = withWorkspace(backend, (workspace) =>
    data.map((part) => fewestLines(part, budget, quietJob(workspace))),
  );
  const [u, v] = onOneMesh(fits[0].profile, fits[1].profile);
  const isWhole = u.span.every((end, k) => end === domain[k]);
  return [
    isWhole ? [u, v] : [u.restrict(domain), v.restrict(domain)],
    sumOfErrors(fits[0].error, fits[1].error),
  ];
}

function componentOf(
  profile: Profile,
  { jumps, error, method, n }: Answer,
  task: Task,
  ms: number,
): Solution {
  const { time, domain, extent: kind, backend, warnings } = task;
  const [low, high] = profile.range;
  const shocks = jumps
    .map(({ kind: type, x, speed }) => {
      const [before, after] = kind === 'periodic' && domain.includes(x) ? domain.toReversed() : [x, x];
      return {
        kind: type,
        x: after,
        left: profile.leftLimit(before),
        right: profile.rightLimit(after),
        speed,
      };
    })
    .sort((p, q) => p.x - q.x)
    .filter((jump, k, all) => jump.x !== all[k - 1]?.x && isRealJump(jump, high - low));
  const window = kind === 'line' ? windowOf(profile, domain) : domain;
  const stats = {
    method,
    backend,
    generatedCode: false,
    n,
    pieces: profile.x.length - 1,
    ms: { discretize: 0, evolve: ms, display: 0, total: ms },
  };
  return createSolution({
    time,
    profile,
    shocks,
    window,
    extent: kind,
    domain,
    errorEstimate: error?.size,
    errorKind: error && kindOf(error),
    warnings,
    stats,
  });
}

/**
 * Solves the rotational or the planar model, exactly where it reduces to scalar laws. Other planar data runs on a grid of `n`
 * cells, with the warning `grid-fallback`.
 *
 * @example
 * solveSystem({ model: 'planar', c: 1, initial: ['sin(pi*x)', 0.5], domain: [0, 1] }, 1).valueAt(1.5);
 */
export function solveSystem(
  problem: SystemProblem,
  time: number,
  options: Pick<Options, 'tolerance' | 'n' | 'backend' | 'onProgress'> = {},
): SystemSolution {
  const started = performance.now();
  const when = checkNotNegative('time', time);
  const fields = checkMultiProblem('A system', problem, [
    'model',
    'c',
    'initial',
    'domain',
    'boundary',
    'parameters',
  ]);
  const settings = checkFields('options', options, ['tolerance', 'n', 'backend', 'onProgress']);
  const isPlanar = checkChoice('model', fields.model, ['rotational', 'planar']) === 'planar';
  if (!isPlanar && fields.c !== undefined)
    throw invalid('c', 'left out, since only the planar model has it', fields.c);
  const c = isPlanar ? checkFinite('c', fields.c) : 1;
  const kind = checkChoice('boundary', fields.boundary ?? 'line', ['line', 'periodic']);
  const [n, given] = [
    checkOptional(settings, 'n', checkCount),
    checkOptional(settings, 'tolerance', checkPositive),
  ];
  if (n && given) throw invalid('n', 'left out where there is a tolerance', n);
  const warnings: Warning[] = [];
  const backend = chooseBackend(settings.backend, warnings);
  const data = readData(fields, kind, warnings);
  const domain = extent(Float64Array.from(data.flatMap((part) => part.domain)));

  const relative = n ? Math.max(1e-11, Math.min(n ** -2, 1e-4)) : DEFAULT_TOLERANCE;
  const budget = new Budget((size) => given ?? relative * size, given !== undefined);
  const fitted = (tightening: number): [Pair, ErrorSize] =>
    fitPair(data, domain, budget.part(SHARE / tightening), backend);
  let [pair, fitError] = fitted(Math.sqrt(Math.max(1, 2 - c)));
  const range = Math.max(...pair.map(({ range: [low, high] }) => high - low));
  let tolerance = budget.tolerance((domain[1] - domain[0]) * (range || 1));
  const drift = isPlanar || n || kind === 'line' ? 1 : driftOf(polarOf(pair, Infinity), when);
  if (drift > 1) {
    const tightening = Math.max(1, Math.min(drift, tolerance / (FINEST * (domain[1] - domain[0]) * range)));
    budget.settle(estimated(tolerance * (drift / tightening)), tolerance, warnings);
    [pair, fitError] = fitted(tightening);
    tolerance /= tightening;
  }
  const onProgress = checkOptional(settings, 'onProgress', checkProgress);
  const task: Task = {
    time: when,
    domain,
    extent: kind,
    n,
    tolerance,
    budget,
    backend,
    onProgress,
    warnings,
  };
  const answer = isPlanar ? solvePlanar(pair, c, fitError, task) : solveRotational(pair, task);
  const [u, v] = answer.pair.map((profile) =>
    componentOf(profile, answer, task, performance.now() - started),
  );
  return {
    time: when,
    valueAt: (x) => [u.valueAt(x), v.valueAt(x)],
    integral: (a, b) => [u.integral(a, b), v.integral(a, b)],
    components: [u, v],
    window: extent(Float64Array.from([...u.window, ...v.window])),
    errorEstimate: u.errorEstimate,
    errorKind: u.errorKind,
    warnings: u.warnings,
    stats: u.stats,
  };
}
