// The two phases that `solve` and `prepare` share.
import type { Budget } from '../approximation/budget';
import { kindOf } from '../approximation/error';
import { extent, joined } from '../core/arrays';
import { checkSize } from '../core/checks';
import type { ShockfrontError } from '../core/errors';
import { once } from '../core/once';
import { grouped } from '../core/text';
import type { MethodName, Warning } from '../core/types';
import { withWorkspace } from '../kernels/backends';
import { type Job, quietJob } from '../kernels/job';
import type { Workspace } from '../kernels/workspace';
import { METHODS } from '../methods/registry';
import { checkOutcome } from '../plan/check';
import { withFallback } from '../plan/fallback';
import { type MarchingPlan, type Plan, TooMuchWork, UnsuitableFlux } from '../plan/plan';
import { readProblem } from '../problem/read-problem';
import { linksOf, type Setup } from '../problem/setup';
import type { Measure } from '../solution/measure';
import type { Profile } from '../solution/profile';
import { createSolution, type Solution } from '../solution/solution';
import { windowOf } from '../solution/windows';
import { transformOf } from '../transforms/registry';
import type { InnerSolver, Transform } from '../transforms/transform';
import { farSourceWarning } from './far-source';
import { type Choices, readOptions } from './options';

/** A checked problem with its options. */
export interface Request extends Choices {
  /** As the user stated it. A method meets `transform.inner`. */
  readonly setup: Setup;
  readonly transform: Transform;
  /** In the user's time. That of `settings` is in the method's. */
  readonly until?: number;
  readonly warnings: Warning[];
  readonly started: number;
}

export interface Discretized {
  readonly method: MethodName;
  /** For the inner problem, within this share of the tolerance. */
  readonly plan: Plan;
  readonly share: number;
  readonly ms: number;
  readonly generatedCode: boolean;
}

/** Maps a phase's progress onto its part of the whole, and reports it only every few percent. */
function reporter({ onProgress }: Request, from: number, to: number): (fraction: number) => void {
  let reported = -1;
  return (fraction) => {
    if (onProgress === undefined || (fraction < reported + 0.02 && (fraction < 1 || reported === 1))) return;
    reported = fraction;
    onProgress(from + fraction * (to - from));
  };
}

export function readRequest(problem: unknown, options: unknown): Request {
  const started = performance.now();
  const warnings: Warning[] = [];
  return requestFor(readProblem(problem, warnings), options, warnings, started);
}

export function requestFor(
  setup: Setup,
  options: unknown,
  warnings: Warning[] = [],
  started: number = performance.now(),
): Request {
  const transform = transformOf(setup);
  const choices = readOptions(options, transform.inner, warnings);
  const { until } = choices.settings;
  const settings = { ...choices.settings, until: until && (transform.clock?.at(until) ?? until) };
  return { setup, transform, ...choices, settings, until, warnings, started };
}

/** A method's plan. If it marches, the next choice answers whatever it gives up on. */
function planOf(request: Request, method: MethodName, budget: Budget, job: Job): Plan {
  const { transform, settings, methods } = request;
  checkSize(`For "${method}", n`, settings.n ?? 0, METHODS[method].mostN);
  const own = METHODS[method].discretize(transform.inner, { ...settings, budget }, job);
  const next = methods[methods.indexOf(method) + 1];
  // Only methods that march come after one that does.
  return own.kind === 'marching' && next
    ? withFallback(own, next, (later) => planOf(request, next, budget, later) as MarchingPlan)
    : own;
}

/** `part` is the part of the reported progress that this phase takes. */
export function discretize(
  request: Request,
  part: number,
  { workspace, isKept }: Pick<Job, 'workspace' | 'isKept'>,
): Discretized {
  const { transform, settings, warnings, methods } = request;
  const job = { workspace, isKept, warnings, progress: reporter(request, 0, part) };
  const budget = transform.innerBudget(settings.budget);

  job.progress(0);
  for (let k = 0; ; k++) {
    try {
      const method = methods[k];
      const plan = planOf(request, method, budget, job);
      if (part === 1) {
        plan.validate?.(job);
        job.progress(1);
      }
      return {
        method,
        plan,
        share: budget.share,
        ms: performance.now() - request.started,
        generatedCode: workspace.generatedCode,
      };
    } catch (error) {
      // Cole–Hopf may refuse a flux for other reasons than its shape, as when it cannot spread a point mass without viscosity.
      const isPassedOn =
        error instanceof TooMuchWork ||
        (transform.inner.law.viscosity
          ? (error as ShockfrontError)?.code === 'method-unsuitable'
          : error instanceof UnsuitableFlux);
      if (!isPassedOn || k + 1 === methods.length) throw error;
    }
  }
}

/** For an answer of 'auto' that has no estimate. */
function noEstimate({ methods, setup }: Request, method: MethodName, n: number): Warning {
  const isFallback = methods.some((name) => METHODS[name].isCostly);
  const hasOwnBases = setup.data.kind === 'bases' && method === 's-sum';
  const advice = hasOwnBases
    ? 'Masses and bases need no n: leave it out to get one.'
    : 'Compare two values of n.';
  return {
    code: isFallback ? 'grid-fallback' : 'no-estimate',
    message: `${isFallback ? 'The default tolerance cannot be met, so ' : ''}"${method}" ran with n = ${grouped(n)}, and there is no error estimate. ${advice}`,
  };
}

function measureOf({ setup, transform }: Request, profile: Profile): Measure | undefined {
  const { coefficient, storage, interfaces } = setup.law;
  if (!coefficient && !storage && !interfaces?.some((each) => each.storage)) return undefined;
  const links = linksOf(setup);
  return {
    places: links.slice(1).map(({ interval }) => interval[0]),
    storages: links.map((link) => link.storage),
    coefficient,
    knots: once(() => {
      const span = extent(joined(setup.domain.interval, setup.domain.kind === 'line' ? profile.span : []));
      const map = transform.mapOver([transform.toInner(span[0]), transform.toInner(span[1])]);
      return map ? Array.from(map.knots, map.toOuter).filter((x) => x >= span[0] && x <= span[1]) : [];
    }),
  };
}

/** `done` is the part of the reported progress that is already behind. `shared` carries work from one time to the next. */
export function evolve(
  request: Request,
  { method, plan, share, ms, generatedCode }: Discretized,
  time: number,
  done: number,
  workspace: Workspace,
  shared?: Partial<Job>,
): Solution {
  const { transform, settings } = request;
  const { domain } = request.setup;
  const started = performance.now();
  const warnings = [...request.warnings];
  const job = { ...quietJob(workspace), ...shared, warnings, progress: reporter(request, done, 1) };
  const innerTime = transform.clock?.at(time) ?? time;
  let checking = 0;
  const solveInner: InnerSolver = (budget) => {
    const fitting = budget.share !== share ? planOf(request, method, budget, job) : plan;
    const outcome = fitting.evolve(innerTime, job);
    checking -= performance.now();
    checkOutcome(outcome, transform.inner, innerTime, workspace);
    checking += performance.now();
    return outcome;
  };
  const outcome = transform.answer(solveInner, settings.budget, job, time);
  const { profile, shocks, bases, n, pieces, accuracy } = outcome;
  if (accuracy?.tolerance !== undefined) settings.budget.settle(accuracy.error, accuracy.tolerance, warnings);
  if (request.isAutomatic && accuracy === undefined)
    warnings.push(noEstimate(request, outcome.method ?? method, n));
  const evolved = performance.now() - checking;
  const window = domain.kind === 'line' ? windowOf(profile, domain.interval) : domain.interval;
  warnings.push(...farSourceWarning(request.setup, time, window, profile));
  const finished = performance.now();
  job.progress(1);
  return createSolution({
    time,
    profile,
    bases,
    measure: measureOf(request, profile),
    errorEstimate: accuracy?.error.size,
    errorKind: accuracy && kindOf(accuracy.error),
    tolerance: accuracy?.tolerance,
    extent: domain.kind,
    domain: domain.interval,
    shocks,
    window,
    warnings,
    engine: request.backend,
    stats: {
      method: outcome.method ?? method,
      backend: request.backend === 'wasm' ? 'wasm' : 'ts',
      generatedCode: generatedCode || workspace.generatedCode,
      n,
      pieces: pieces ?? profile.x.length - 1,
      ms: {
        discretize: ms,
        evolve: evolved - started,
        display: finished - evolved,
        total: ms + finished - started,
      },
    },
  });
}

/** Both phases, for one time. */
export function solveRequest(request: Request, time: number): Solution {
  let rest: readonly MethodName[] = [];
  try {
    return withWorkspace(request.backend, (workspace) => {
      const discretized = discretize(request, 0.5, quietJob(workspace));
      if (request.settings.n) rest = request.methods.slice(request.methods.indexOf(discretized.method) + 1);
      return evolve(request, discretized, time, 0.5, workspace);
    });
  } catch (error) {
    // An S-summation samples as it sweeps, and only then may meet a state at which the flux bends the other way.
    if (error instanceof UnsuitableFlux && rest.length > 0)
      return solveRequest({ ...request, methods: rest }, time);
    throw error;
  }
}
