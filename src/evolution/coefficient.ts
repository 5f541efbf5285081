// Solving with a coefficient: a method works in y = ∫dx/|a|, and its answer is brought back to x.
import { extent } from '../core/arrays';
import { NO_FLUX } from '../flux/flux';
import { fitLines } from '../methods/lax-hopf/lines';
import type { Job, Method, Outcome, Plan, Settings } from '../methods/method';
import { checkEstimate, DEFAULT_TOLERANCE, roundOffIn, withShare } from '../methods/tolerance';
import { inNewVariable } from '../problem/change-variable';
import type { CoordinateMap } from '../problem/coefficient';
import type { CheckedProblem } from '../problem/read-problem';
import { pieceAt, spanOf } from '../solution/pieces';

/** The parts of the tolerance for the method, and for the lines in x. */
const SHARES = { inner: 0.5, lines: 0.4 };
/** The map's own relative error, in ulps. */
const MAP_ULPS = 32;

/** The default tolerance is set by the domain's length in x, which is this times its length in y. */
function stretchOf({ domain }: CheckedProblem, map: CoordinateMap): number {
  return (domain[1] - domain[0]) / map.innerDomain[1];
}

/** An error in y is stretched by |a| in x. */
function innerPlan(
  problem: CheckedProblem,
  map: CoordinateMap,
  method: Method,
  settings: Settings,
  tolerance: number | undefined,
  job: Job,
): Plan {
  const { setup } = problem;
  if (tolerance === undefined)
    return method.discretize(
      setup,
      { ...settings, defaultShare: (SHARES.inner * stretchOf(problem, map)) / map.fastest },
      job,
    );
  return withShare(tolerance, SHARES.inner / map.fastest, (part) =>
    method.discretize(setup, { ...settings, tolerance: part }, job),
  );
}

function inOuterVariable(
  inner: Outcome,
  map: CoordinateMap,
  tolerance: number,
  isDefault: boolean,
  job: Job,
): [Outcome, number] {
  const { pieces } = inner;
  const toOuter = (y: number): number => map.toOuter(y);
  const moved = {
    ...inner,
    bases: undefined,
    shocks: inner.shocks?.map((shock) => ({ ...shock, x: toOuter(shock.x) })),
  };
  const [from, to] = spanOf(pieces);
  const data = inNewVariable({ kind: 'pieces', domain: [from, to], pieces }, toOuter, (x) => map.toInner(x));
  if (from === to) return [{ ...moved, pieces: { ...pieces, x: pieces.x.map(toOuter), flux: NO_FLUX } }, 0];
  const lines = withShare(tolerance, SHARES.lines, (part) => fitLines(data, part, isDefault, job));
  const shockNodes = inner.shockNodes.map((node) => pieceAt(lines.pieces, toOuter(pieces.x[node])));
  const outcome = { ...moved, pieces: lines.pieces, shockNodes: [...new Set(shockNodes)] };
  return [outcome, lines.error + MAP_ULPS * roundOffIn(lines.pieces, 0).error];
}

/** Returns the plan in x, and the one in y beneath it. They share their columns. */
export function coefficientPlans(
  problem: CheckedProblem,
  map: CoordinateMap,
  method: Method,
  settings: Settings,
  job: Job,
): [outer: Plan, inner: Plan] {
  const isDefault = settings.tolerance === undefined;
  const seeksTolerance = isDefault && method.options.includes('tolerance');
  const first = seeksTolerance
    ? job.workspace.scoped(() => method.discretize(problem.setup, settings, job).tolerance)
    : undefined;
  const promised =
    settings.tolerance ??
    (first
      ? first * (problem.setup.data.kind === 'bases' ? map.fastest : stretchOf(problem, map))
      : undefined);
  const inner = innerPlan(problem, map, method, settings, promised, job);

  const evolve: Plan['evolve'] = (columns, time, later) => {
    const run = (plan: Plan, arrays: typeof columns, stretch: number): Outcome =>
      promised === undefined
        ? plan.evolve(arrays, time, later)
        : withShare(promised, SHARES.inner / stretch, () => plan.evolve(arrays, time, later));
    let outcome = run(inner, columns, map.fastest);
    const wider = map.reaching(spanOf(outcome.pieces), 'y');
    // The waves have reached a faster place than the mesh was made for.
    const aim = promised ?? (outcome.tolerance && (outcome.tolerance * map.fastest) / SHARES.inner);
    if (
      aim &&
      wider.fastest > map.fastest &&
      (outcome.errorEstimate ?? 0) * wider.fastest > SHARES.inner * aim
    ) {
      const finer = innerPlan(problem, wider, method, settings, promised, later);
      outcome = run(finer, finer.columns, wider.fastest);
    }
    const [low, high] = extent(outcome.pieces.left, outcome.pieces.right);
    const tolerance =
      aim ?? 1e-3 * DEFAULT_TOLERANCE * (problem.domain[1] - problem.domain[0]) * (high - low);
    const [outer, added] = inOuterVariable(
      outcome,
      wider.reaching(spanOf(outcome.pieces), 'y'),
      tolerance,
      isDefault,
      later,
    );
    if (outcome.errorEstimate === undefined) return outer;
    const errorEstimate = outcome.errorEstimate * wider.fastest + added;
    const isMissed = later.warnings.some(({ code }) => code === 'tolerance-missed');
    if (aim && !isMissed) checkEstimate(errorEstimate, tolerance, isDefault, later.warnings);
    return { ...outer, errorEstimate };
  };
  return [{ ...inner, evolve }, inner];
}
