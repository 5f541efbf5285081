// A method's answer, brought back from y = ∫dx/a to x.

import { NODES } from '../../assembly/scalar/polynomials/polynomial';
import { between } from '../../assembly/scalar/polynomials/shape';
import { Budget, DEFAULT_TOLERANCE } from '../approximation/budget';
import type { ErrorSize } from '../approximation/error';
import { estimated, roundOffIn, sumOfErrors } from '../approximation/error';
import { fitPolynomials, piecesOf } from '../approximation/fit-polynomials';
import type { LinesFit } from '../approximation/lines';
import { fitLines } from '../approximation/lines';
import { inNewVariable } from '../approximation/new-variable';
import { once } from '../core/once';
import { gaussRule } from '../core/quadrature';
import type { Job } from '../kernels/job';
import type { Workspace } from '../kernels/workspace';
import { checkSum } from '../plan/check';
import type { FunctionData } from '../problem/data';
import type { Resolution } from '../solution/panel-fit';
import { Profile } from '../solution/profile';
import type { CoordinateMap } from './coordinate-map';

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

/** It is exact on a polynomial piece in x, and as good in y, where the piece is as smooth. */
const RULE = once(() => gaussRule(NODES));

/** The same for polynomial pieces, by Gauss's rule. */
function innerMassOfPolynomials(
  profile: Profile,
  map: CoordinateMap,
  reference: number,
): [mass: number, correction: number] {
  const { places, weights } = RULE();
  const ys = profile.x.map((x) => map.toInner(x));
  let mass = 0;
  for (let k = 1; k < ys.length; k++) {
    const excessAt = (share: number): number =>
      profile.leftLimit(map.toOuter(between(ys[k - 1], ys[k], share))) - reference;
    mass += (ys[k] - ys[k - 1]) * places.reduce((sum, share, j) => sum + weights[j] * excessAt(share), 0);
  }
  return [mass, 0];
}

/** An answer's pieces are monotone and their ends are known, so no feature can hide from a coarse first look. */
const FIRST_CELLS = 64;

/** Where `n` sets the mesh there is no tolerance, and the lines aim this far below the default one. */
const LINES_AIM = 1e-3;

/** A share of the budget, for bringing back an answer whose length × range is `size`. */
export function linesBudget(
  budget: Budget,
  tolerance: number | undefined,
  size: number,
  share: number,
): Budget {
  return tolerance
    ? budget.fixedAt(tolerance).part(share)
    : new Budget(() => share * LINES_AIM * DEFAULT_TOLERANCE * size);
}

/** A function as polynomials to round-off if it `isSmooth`, and otherwise as straight lines within the budget. */
export function refitted(
  data: FunctionData,
  isSmooth: boolean,
  budget: Budget,
  job: Job,
  enough?: Resolution['enough'],
): Pick<LinesFit, 'profile' | 'error'> {
  const fit = isSmooth ? fitPolynomials(data, job.workspace, enough) : undefined;
  return fit
    ? { profile: piecesOf(fit, job.workspace), error: fit.error }
    : fitLines(data, budget, job, FIRST_CELLS);
}

/** The inner profile in x. */
export function outerProfile(
  profile: Profile,
  isSmooth: boolean,
  map: CoordinateMap,
  budget: Budget,
  job: Job,
): Pick<LinesFit, 'profile' | 'error'> {
  const toOuter = (y: number): number => map.toOuter(y);
  const domain = profile.span;
  const span = domain.map(toOuter);
  // A place has been through the map twice, each time with the round-off of both coordinates.
  const blur =
    4 * Number.EPSILON * (Math.max(-span[0], span[1]) + map.fastest * Math.max(-domain[0], domain[1]));
  const mapError = (outer: Profile): ErrorSize =>
    estimated(blur * roundOffIn(outer, 0).variation + map.fastest * map.errorIn(outer));
  if (span[0] === span[1]) {
    const jump = Profile.samples(Float64Array.from(span), Float64Array.from(profile.outerStates));
    return { profile: jump, error: mapError(jump) };
  }
  const data = inNewVariable({ kind: 'profile', domain, profile }, toOuter, map.forward, map.xs);
  const { profile: outer, error } = refitted(data, isSmooth, budget, job);
  const roundOff = estimated(outer.shapes ? 0 : MAP_ULPS * roundOffIn(outer, 0).error);
  return { profile: outer, error: sumOfErrors(error, mapError(outer), roundOff) };
}

/** The method's answer has been checked in y. This checks that bringing it back has kept its mass. */
export function checkBack(
  inner: Profile,
  outer: Profile,
  error: number,
  map: CoordinateMap,
  workspace: Workspace,
): void {
  const reference = inner.left[0];
  const [mass, correction] = (outer.shapes ? innerMassOfPolynomials : innerMass)(outer, map, reference);
  const slack = correction + error / map.slowest + MAP_ULPS * roundOffIn(inner, 0).error;
  checkSum(
    'its mass, once brought back from the change of variable,',
    mass,
    [inner.massAbove(reference, workspace)],
    slack,
  );
}
