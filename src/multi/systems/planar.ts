// The planar model, u_t + (c u² + v²)_x = 0 and v_t + (2uv)_x = 0, where it reduces to scalar laws.
import { type ErrorSize, scaledError, sumOfErrors } from '../../approximation/error';
import type { Profile } from '../../solution/profile';
import { type Solution, stateOf } from '../../solution/solution';
import { combination, onOneMesh, type Pair, type PairOutcome, sizeOf } from './pair';

/** Solves w_t + (factor × w²)_x = 0. */
export type ScalarSolver = (data: Profile, factor: number) => Solution;

const errorOf = ({ errorEstimate, errorKind }: Solution): ErrorSize => ({
  size: errorEstimate ?? Number.NaN,
  isProved: errorKind === 'bound',
});

/** `fitError` is the sum of the two components' errors in L1, as is the estimate. Undefined for data that does not reduce. */
export function reducePlanar(
  data: Pair,
  c: number,
  fitError: ErrorSize,
  solve: ScalarSolver,
): PairOutcome | undefined {
  if (c === 1) {
    // u + v and u − v each obey Burgers' law, at twice its speed.
    const parts = [1, -1].map((sign) => solve(combination(data, 1, sign), 1));
    const waves = onOneMesh(stateOf(parts[0]).profile, stateOf(parts[1]).profile);
    return {
      pair: [combination(waves, 0.5, 0.5), combination(waves, 0.5, -0.5)],
      jumps: parts.flatMap(({ shocks }) => shocks),
      error: sumOfErrors(scaledError(fitError, 2), ...parts.map(errorOf)),
    };
  }
  // The lines v = slope × u that the flux keeps. The two fits may leave such a line by their own errors.
  const roundOff = 1e-14 * (sizeOf(data[0]) + sizeOf(data[1]));
  const slope = (c < 2 ? [0, Math.sqrt(2 - c), -Math.sqrt(2 - c)] : [0]).find(
    (each) =>
      sizeOf(combination(data, -each, 1)) <= 2 * (1 + Math.abs(each)) * (each && fitError.size) + roundOff,
  );
  if (slope === undefined) return undefined;
  const part = solve(data[0], slope === 0 ? c : 2);
  const { profile } = stateOf(part);
  return {
    pair: [profile, combination([profile, profile], slope, 0)],
    jumps: part.shocks,
    // That the data lies on a sloping line is judged from its fit, and is not proved.
    error: scaledError(
      sumOfErrors(fitError, errorOf(part), { size: 0, isProved: slope === 0 || fitError.size === 0 }),
      1 + Math.abs(slope),
    ),
  };
}
