// The planar model, u_t + (c u² + v²)_x = 0 and v_t + (2uv)_x = 0, where it reduces to scalar laws.
import type { Pieces } from '../../solution/pieces';
import { type Solution, stateOf } from '../../solution/solution';
import { combination, type Outcome, onOneMesh, type Pair, sizeOf } from './pair';

/** Solves w_t + (factor × w²)_x = 0. */
export type ScalarSolver = (data: Pieces, factor: number) => Solution;

const errorOf = ({ errorEstimate }: Solution): number => errorEstimate ?? Number.NaN;

/** `fitError` is the sum of the two components' errors in L1, as is the estimate. Undefined for data that does not reduce. */
export function reducePlanar(
  data: Pair,
  c: number,
  fitError: number,
  solve: ScalarSolver,
): Outcome | undefined {
  if (c === 1) {
    // u + v and u − v each obey Burgers' law, at twice its speed.
    const parts = [1, -1].map((sign) => solve(combination(data, 1, sign), 1));
    const waves = onOneMesh(stateOf(parts[0]).pieces, stateOf(parts[1]).pieces);
    return {
      pair: [combination(waves, 0.5, 0.5), combination(waves, 0.5, -0.5)],
      jumps: parts.flatMap(({ shocks }) => shocks),
      errorEstimate: 2 * fitError + errorOf(parts[0]) + errorOf(parts[1]),
    };
  }
  // The lines v = slope × u that the flux keeps. The two fits may leave such a line by their own errors.
  const roundOff = 1e-14 * (sizeOf(data[0]) + sizeOf(data[1]));
  const slope = (c < 2 ? [0, Math.sqrt(2 - c), -Math.sqrt(2 - c)] : [0]).find(
    (each) => sizeOf(combination(data, -each, 1)) <= 2 * (1 + Math.abs(each)) * (each && fitError) + roundOff,
  );
  if (slope === undefined) return undefined;
  const part = solve(data[0], slope === 0 ? c : 2);
  const { pieces } = stateOf(part);
  return {
    pair: [pieces, combination([pieces, pieces], slope, 0)],
    jumps: part.shocks,
    errorEstimate: (1 + Math.abs(slope)) * (fitError + errorOf(part)),
  };
}
