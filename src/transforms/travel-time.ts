// ∫dx/a over an interval, as Chebyshev series. For a formula, enclosures of log a prove that a is positive and finite,
// and show where it has features, however small a is there.

import { Op } from '../../assembly/scalar/operations';
import { joined, uniformEdges } from '../core/arrays';
import { bracketJump, simplest } from '../core/brackets';
import {
  fitPiecewise,
  fromInside,
  integrateSeries,
  isResolved,
  MISFITS,
  type Series,
} from '../core/chebyshev';
import { restating, ShockfrontError } from '../core/errors';
import { findRoot } from '../core/roots';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import { proveStructure } from '../enclosure/structure';
import { apply, multiply } from '../formula/expression';
import type { Coefficient } from '../problem/setup';

/** An interval on which the coefficient has been examined. */
export interface Reach {
  /** Each is the integral from its own start, with about how far that may be off: by more than round-off where a JS function jumps, or a is noisy. */
  readonly pieces: readonly (Pick<Series, 'range' | 'coefficients'> & { readonly error: number })[];
  /** The greatest a. */
  readonly fastest: number;
}

/** A JS function that dips this far below its values at both ends of an interval is taken to vanish. */
const VANISHING = 1e-5;
/** A series is accurate relative to its largest value, so log a may change by no more than this on one. */
const MOST_SPREAD = 2;
/** The greatest a multiplies every error, so its bound should be close. */
const SPEED_PRECISION = 1e-3;
/** The samples on each piece from which a JS function's greatest value is taken. */
const SPEED_SAMPLES = 32;

function blocked(x: number, how: string): ShockfrontError {
  return new ShockfrontError(
    'invalid-input',
    `coefficient ${how} at x = ${brief(Math.abs(x) < 1e-12 ? 0 : x)}, where no wave can pass. It must keep one sign: solve on each side of that place separately.`,
  );
}

/** What is wrong at x, given a place where the coefficient is sound. */
function failure({ valueAt, sign }: Coefficient, x: number, sound: number): ShockfrontError {
  const [value, usual] = [valueAt(x), valueAt(sound)];
  if (value * usual < 0 && Number.isFinite(value - usual)) {
    const within = (place: number): number => valueAt(place) || 0;
    return blocked(findRoot(within, sound, usual, x, value, 1e-14 * Math.abs(x - sound)), 'changes sign');
  }
  if (value === 0 || sign * value < sign * usual) return blocked(x, 'vanishes');
  return new ShockfrontError(
    'not-finite',
    `coefficient is ${Number.isFinite(value) ? 'unbounded' : value} at x = ${x}. It must be finite wherever the waves go.`,
  );
}

/** Places between which a formula is analytic and changes by a modest factor, and its greatest value. */
function provedEdges(
  coefficient: Coefficient,
  interval: Interval,
  sound: number,
): [number[], number] | undefined {
  const { formula, sign } = coefficient;
  const structure =
    formula &&
    restating(
      ({ place }) => failure(coefficient, place, sound),
      () => proveStructure(apply(Op.Log, multiply(sign, formula)), interval, SPEED_PRECISION),
    );
  if (structure === undefined) return undefined;
  const edges = structure.panels.flatMap(({ from, to, spread }) =>
    Array.from(uniformEdges(from, to, Math.ceil(Math.min(spread, 1e3) / MOST_SPREAD) || 1)),
  );
  return [edges, Math.exp(structure.range.bounds[1])];
}

/** A fit closes in on a JS function's jump with a narrow chord. Two constants, which meet at the jump, are better. */
function cutAtJump(slowness: (x: number) => number, piece: Series, domain: Interval): Series[] {
  const jump =
    piece.coefficients.length === 2 && !isResolved(piece)
      ? bracketJump(slowness, piece.range, domain)
      : undefined;
  if (jump === undefined) return [piece];
  const [[from, to], at, [left, right]] = [piece.range, simplest(...jump), jump.map(slowness)];
  // The jump's place is known only to an ulp.
  const misfit = (Math.abs(right - left) * (jump[1] - jump[0])) / (to - from) / MISFITS;
  return [
    { ...piece, range: [from, at] as const, coefficients: [left], misfit },
    { ...piece, range: [at, to] as const, coefficients: [right], misfit },
  ].filter(({ range }) => range[0] < range[1]);
}

/** `parts` is the least number of pieces, and `cuts` are among their edges. The coefficient is known to be sound at `sound`, or that is an end of the domain. */
export function examine(
  coefficient: Coefficient,
  interval: Interval,
  parts: number,
  sound: number,
  cuts: readonly number[] = [],
): Reach {
  const speedAt = (x: number): number => coefficient.sign * coefficient.valueAt(x);
  const [known = [], greatest] = provedEdges(coefficient, interval, sound) ?? [];
  const edges = [...new Set(joined(known, cuts, uniformEdges(...interval, parts)).sort())];
  let fastest = greatest ?? 0;
  const pieces = edges.slice(1).flatMap((to, k) => {
    const range: Interval = [edges[k], to];
    const least = greatest ? 0 : VANISHING * Math.min(...range.map((x) => Math.abs(speedAt(x))));
    const slowness = (x: number): number => {
      const speed = speedAt(x);
      if (!(speed > least && speed < Infinity))
        throw failure(coefficient, x, greatest || k === 0 ? sound : edges[k]);
      return 1 / speed;
    };
    const fit = greatest
      ? fitPiecewise('coefficient', fromInside(slowness, range), range, 3)
      : fitPiecewise('coefficient', slowness, range);
    return fit.pieces
      .flatMap((piece) => cutAtJump(slowness, piece, interval))
      .map(({ range: [low, high], coefficients, misfit }) => {
        if (!greatest)
          fastest = Math.max(fastest, ...uniformEdges(low, high, SPEED_SAMPLES).map((x) => 1 / slowness(x)));
        return {
          range: [low, high] as const,
          coefficients: integrateSeries(coefficients, high - low),
          error: MISFITS * misfit * (high - low),
        };
      });
  });
  return { pieces, fastest };
}
