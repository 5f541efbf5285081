import { nextGuess } from '../../assembly/scalar/roots';
import { CheckFailed } from './errors';

/**
 * A root of `f` between two points at which it has opposite signs, to within `tolerance` and round-off. It is
 * `invert` in assembly/scalar/roots.ts, for a function that is not a program. It converges or it throws.
 */
export function findRoot(
  f: (x: number) => number,
  from: number,
  atFrom: number,
  to: number,
  atTo: number,
  tolerance: number = 0,
): number {
  if (atTo === 0 && atFrom !== 0) return to;
  if (atFrom !== 0 && !(Math.sign(atFrom) === -Math.sign(atTo)))
    throw new CheckFailed(`a root was sought between ${from} and ${to}, where there is no change of sign`);
  let [newest, miss, opposite, oppositeMiss, dropped, droppedMiss] = [from, atFrom, to, atTo, 0, 0];
  for (let round = 0; miss !== 0; round++) {
    const guess = nextGuess(newest, miss, opposite, oppositeMiss, dropped, droppedMiss, tolerance, round);
    if (Number.isNaN(guess)) return Math.abs(miss) < Math.abs(oppositeMiss) ? newest : opposite;
    const found = f(guess);
    if (Number.isNaN(found)) throw new CheckFailed(`the search for a root met NaN at ${guess}`);
    [dropped, droppedMiss] = found > 0 === miss > 0 ? [newest, miss] : [opposite, oppositeMiss];
    if (found > 0 !== miss > 0) [opposite, oppositeMiss] = [newest, miss];
    [newest, miss] = [guess, found];
  }
  return newest;
}
