// Removes a positive coefficient: a method works in y = ∫dx/a, and its answer is brought back to x.

import { Budget, DEFAULT_TOLERANCE } from '../approximation/budget';
import { scaledError, sumOfErrors } from '../approximation/error';
import { ShockfrontError } from '../core/errors';
import { lengthOf, type Setup } from '../problem/setup';
import { CoordinateMap } from './coordinate-map';
import { innerData } from './mapped-data';
import { checkBack, outerProfile } from './outer-profile';
import { identity, type Transform } from './transform';

/** The parts of the budget for the method, and for the lines in x. */
const [INNER_SHARE, LINES_SHARE] = [0.5, 0.4];
/** Where `n` sets the mesh there is no tolerance, and the lines in x aim this far below the default one. */
const LINES_AIM = 1e-3;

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
    // The few exact arcs from point masses keep their digits as polynomials too.
    const isSmooth =
      outcome.profile.shapes !== undefined || (data.kind === 'bases' && accuracy !== undefined);
    const outer = outerProfile(outcome.profile, isSmooth, wider, linesBudget, job);
    if (accuracy) checkBack(outcome.profile, outer.profile, outer.error.size, wider, job.workspace);
    return {
      ...outcome,
      profile: outer.profile,
      shocks: shocks.map((shock) => {
        const x = wider.toOuter(shock.x);
        return { ...shock, x, speed: wider.speedAt(x) * shock.speed };
      }),
      bases: undefined,
      accuracy: accuracy && {
        ...accuracy,
        error: sumOfErrors(scaledError(accuracy.error, wider.fastest), outer.error),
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
