// Removes a positive coefficient: a method works in y = ∫dx/a, and its answer is brought back to x.
import { Budget, DEFAULT_TOLERANCE } from '../approximation/budget';
import { estimated, proved, roundOffIn, scaledError, sumOfErrors } from '../approximation/error';
import { fitLines, type LinesFit } from '../approximation/lines';
import { ShockfrontError } from '../core/errors';
import type { Job } from '../kernels/job';
import type { Workspace } from '../kernels/workspace';
import { checkSum } from '../plan/check';
import { lengthOf, type Setup } from '../problem/setup';
import { Profile } from '../solution/profile';
import { CoordinateMap } from './coordinate-map';
import { inNewVariable, innerData } from './mapped-data';
import { identity, type Transform } from './transform';

/** The parts of the budget for the method, and for the lines in x. */
const [INNER_SHARE, LINES_SHARE] = [0.5, 0.4];
/** Where `n` sets the mesh there is no tolerance, and the lines in x aim this far below the default one. */
const LINES_AIM = 1e-3;
/** The map's own relative error, in ulps. */
const MAP_ULPS = 32;

/** ∫(u − reference) dy of a profile in x, by Simpson's rule, and the size of that rule's correction. */
function innerMass(
  { x, left, right }: Profile,
  map: CoordinateMap,
  reference: number,
): [mass: number, correction: number] {
  let [mass, correction, from] = [0, 0, map.toInner(x[0])];
  for (let k = 1; k < x.length; k++) {
    const to = map.toInner(x[k]);
    const bend = (2 / 3) * (left[k] - right[k - 1]) * ((from + to) / 2 - map.toInner((x[k - 1] + x[k]) / 2));
    mass += ((right[k - 1] + left[k]) / 2 - reference) * (to - from) + bend;
    correction += Math.abs(bend);
    from = to;
  }
  return [mass, correction];
}

/** The inner profile as straight lines in x. */
function outerProfile(
  profile: Profile,
  map: CoordinateMap,
  budget: Budget,
  job: Job,
): Pick<LinesFit, 'profile' | 'error'> {
  const toOuter = (y: number): number => map.toOuter(y);
  const domain = profile.span;
  if (domain[0] === domain[1])
    return { profile: new Profile(profile.x.map(toOuter), profile.left, profile.right), error: proved(0) };
  const lines = fitLines(
    inNewVariable({ kind: 'profile', domain, profile }, toOuter, map.forward, map.xs),
    budget,
    job,
  );
  return {
    ...lines,
    error: sumOfErrors(lines.error, estimated(MAP_ULPS * roundOffIn(lines.profile, 0).error)),
  };
}

/** The method's answer has been checked in y. This checks that bringing it back has kept its mass. */
function checkBack(
  inner: Profile,
  outer: Profile,
  error: number,
  map: CoordinateMap,
  workspace: Workspace,
): void {
  const reference = inner.left[0];
  const [mass, correction] = innerMass(outer, map, reference);
  const slack = correction + error / map.slowest + MAP_ULPS * roundOffIn(inner, 0).error;
  checkSum(
    'its mass, once brought back from the change of variable,',
    mass,
    [inner.massAbove(reference, workspace)],
    slack,
  );
}

export function withoutCoefficient({ law, domain, data }: Setup): Transform | undefined {
  const { coefficient, ...innerLaw } = law;
  if (coefficient === undefined) return undefined;
  if (law.viscosity > 0) {
    throw new ShockfrontError(
      'method-unsuitable',
      `viscosity is ${law.viscosity}, and no method serves it together with a coefficient. Leave out one of the two.`,
    );
  }
  const map = new CoordinateMap(coefficient, domain);
  const interval = map.innerInterval;
  // The default tolerance is set by the problem's size in x. An error in y is stretched by a in x.
  const stretch = data.kind === 'bases' ? map.fastest : lengthOf(domain) / interval[1];
  const budgetOn = ({ fastest }: CoordinateMap, budget: Budget): Budget =>
    budget.stretched(stretch).part(INNER_SHARE / fastest);

  const answer: Transform['answer'] = (solve, budget, job) => {
    let outcome = solve(budgetOn(map, budget));
    let wider = map.reaching(outcome.profile.span, 'y');
    const { error, tolerance } = outcome.accuracy ?? {};
    // The waves may have reached a faster place than the mesh was made for.
    if (
      error &&
      tolerance &&
      wider.fastest > map.fastest &&
      error.size * wider.fastest > INNER_SHARE * budget.share * tolerance
    ) {
      outcome = solve(budgetOn(wider, budget));
      wider = wider.reaching(outcome.profile.span, 'y');
    }
    const { accuracy, shocks } = outcome;
    const [low, high] = outcome.profile.range;
    const linesBudget = accuracy?.tolerance
      ? budget.fixedAt(accuracy.tolerance).part(LINES_SHARE)
      : new Budget(() => LINES_SHARE * LINES_AIM * DEFAULT_TOLERANCE * lengthOf(domain) * (high - low));
    const lines = outerProfile(outcome.profile, wider, linesBudget, job);
    if (accuracy) checkBack(outcome.profile, lines.profile, lines.error.size, wider, job.workspace);
    return {
      ...outcome,
      profile: lines.profile,
      shocks: shocks.map((shock) => {
        const x = wider.toOuter(shock.x);
        return { ...shock, x, speed: wider.speedAt(x) * shock.speed };
      }),
      bases: undefined,
      accuracy: accuracy && {
        ...accuracy,
        error: sumOfErrors(scaledError(accuracy.error, wider.fastest), lines.error),
      },
    };
  };

  return {
    ...identity({ law: innerLaw, domain: { ...domain, interval }, data: innerData(data, map) }),
    innerBudget: (budget) => budgetOn(map, budget),
    answer,
    toInner: (x) => map.reaching([x, x], 'x').toInner(x),
    mapOver: (range) => {
      const wider = map.reaching(range, 'y');
      return { toOuter: (y) => wider.toOuter(y), knots: wider.ys };
    },
  };
}
