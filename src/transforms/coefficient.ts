// Removes a positive coefficient: a method works in y = ∫dx/a, and its answer is brought back to x.

import type { Budget } from '../approximation/budget';
import { proved, scaledError, sumOfErrors } from '../approximation/error';
import { ShockfrontError } from '../core/errors';
import { once } from '../core/once';
import type { Outcome } from '../plan/plan';
import { lengthOf, mapLinks, type Setup } from '../problem/setup';
import { changedSource, PLACE } from '../problem/source';
import { CoordinateMap, DOMAIN_PIECES } from './coordinate-map';
import { withoutFarTails } from './far-tails';
import { increasingTable } from './increasing-table';
import { innerData } from './mapped-data';
import { checkBack, linesBudget, outerProfile } from './outer-profile';
import { identity, type Transform } from './transform';
import { examine } from './travel-time';

/** The parts of the budget for the method, for the lines in x, and for tails that are too far to follow. */
const [INNER_SHARE, LINES_SHARE, TAILS_SHARE] = [0.5, 0.4, 0.09];
/** A polynomial piece may fold by a small share of the answer's error. Its values then have another mass than its curve. */
const FOLD_SHARE = 1 / 64;

export function withoutCoefficient({ law, domain, data }: Setup): Transform | undefined {
  const { coefficient } = law;
  if (coefficient === undefined) return undefined;
  if (law.viscosity > 0) {
    throw new ShockfrontError(
      'method-unsuitable',
      `viscosity is ${law.viscosity}, and no method serves it together with a coefficient. Leave out one of the two.`,
    );
  }
  const map = new CoordinateMap(
    coefficient,
    domain,
    examine(
      coefficient,
      domain.interval,
      DOMAIN_PIECES,
      domain.interval[0],
      law.interfaces?.map(({ x }) => x),
    ),
  );
  const interval = map.innerInterval;
  // The default tolerance is set by the problem's size in x. An error in y is stretched by a in x.
  const stretch = data.kind === 'bases' ? map.fastest : lengthOf(domain) / interval[1];
  const budgetOn = ({ fastest }: CoordinateMap, budget: Budget): Budget =>
    budget.stretched(stretch).part(INNER_SHARE / fastest);

  const [toOuter, toInner] = [(y: number): number => map.toOuter(y), (x: number): number => map.toInner(x)];
  const placeOf = once(() => {
    const edges = [...map.ys, ...(domain.interval[0] < 0 && domain.interval[1] > 0 ? [toInner(0)] : [])];
    return increasingTable('coefficient', toOuter, edges, [interval[1], lengthOf(domain)]);
  });
  const { interfaces, ...innerLaw } = mapLinks(
    { ...law, coefficient: undefined, userPlace: toOuter },
    ({ source }) => ({
      source: source && changedSource(source, PLACE, toOuter, toInner, placeOf, map.corners),
    }),
  );
  const inner = {
    law: { ...innerLaw, interfaces: interfaces?.map((each) => ({ ...each, x: toInner(each.x) })) },
    domain: { ...domain, interval },
    data: innerData(data, map),
  };

  const answer: Transform['answer'] = (solve, budget, job) => {
    const solveOn = (known: CoordinateMap): [Outcome, dropped: number] => {
      const whole = solve(budgetOn(known, budget));
      const [low, high] = whole.profile.range;
      const size = lengthOf(domain) * (high - low);
      const allowed = linesBudget(budget, whole.accuracy?.tolerance, size, TAILS_SHARE).allowed(size);
      return withoutFarTails(whole, coefficient, map, allowed);
    };
    let [outcome, dropped] = solveOn(map);
    let wider = map.reaching(outcome.profile.span, 'y');
    const { error, tolerance } = outcome.accuracy ?? {};
    // The waves may have reached a faster place than the mesh was made for.
    if (
      error &&
      tolerance &&
      wider.fastest > map.fastest &&
      error.size * wider.fastest > INNER_SHARE * budget.share * tolerance
    ) {
      [outcome, dropped] = solveOn(wider);
      wider = wider.reaching(outcome.profile.span, 'y');
    }
    const { accuracy, shocks } = outcome;
    const [low, high] = outcome.profile.range;
    const lines = linesBudget(budget, accuracy?.tolerance, lengthOf(domain) * (high - low), LINES_SHARE);
    // The few exact arcs from point masses keep their digits as polynomials too.
    const isSmooth =
      outcome.profile.shapes !== undefined || (data.kind === 'bases' && accuracy !== undefined);
    const outer = outerProfile(outcome.profile, isSmooth, wider, lines, job);
    if (accuracy) {
      const folds = outcome.profile.shapes ? FOLD_SHARE * accuracy.error.size * wider.slowest : 0;
      checkBack(outcome.profile, outer.profile, outer.error.size + folds, wider, job.workspace);
    }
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
        error: sumOfErrors(scaledError(accuracy.error, wider.fastest), outer.error, proved(dropped)),
      },
    };
  };

  return {
    ...identity(inner),
    innerBudget: (budget) => budgetOn(map, budget),
    answer,
    toInner: (x) => map.reaching([x, x], 'x').toInner(x),
    mapOver: (range) => {
      const wider = map.reaching(range, 'y');
      return { toOuter: (y) => wider.toOuter(y), knots: wider.ys };
    },
  };
}
