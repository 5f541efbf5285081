// A run as the user gave it, checked, and what it is read against.
import { checkFields, checkFinite, checkIncreasing, checkNumbers, invalid } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import { brief } from '../core/text';
import type { Extent, Interval, ValueKind, Warning } from '../core/types';
import { findRepeat, joinRepeats } from '../io/repeats';
import { precisionOf, uniformSpan } from './centres';

export interface GivenRun {
  readonly name: string;
  readonly u: Float64Array;
  readonly x?: Float64Array;
  readonly edges?: Float64Array;
  readonly weights?: Float64Array;
  readonly hasRepeats: boolean;
}

export interface Setting {
  readonly values: ValueKind;
  readonly domain: Interval;
  readonly extent: Extent;
  readonly window: Interval | undefined;
  readonly warnings: Warning[];
}

/** Files keep about this many digits of a time or of a cell's width. */
export const PRINTED = 1e-6;

export function refuse(name: string, problem: string): ShockfrontError {
  return new ShockfrontError('invalid-input', `${name}: ${problem}`);
}

export const shown = ([from, to]: Interval): string => `[${brief(from)}, ${brief(to)}]`;

export const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

export function checkRun(given: unknown, index: number, asked: number): GivenRun {
  const run = checkFields(`runs[${index}]`, given, ['name', 'u', 'x', 'edges', 'weights', 'time']);
  const name = String(run.name ?? `runs[${index}]`);
  const u = checkNumbers(`${name}: u`, run.u);
  if (u.length < 2) throw invalid(`${name}: u`, 'at least two numbers', run.u);
  const time = checkFinite(`${name}: time`, run.time ?? asked);
  if (Math.abs(time - asked) > PRINTED * asked)
    throw refuse(
      name,
      `it is for t = ${time}, but the time asked is ${asked}. Correct the time, or choose another frame.`,
    );
  const [places, edges, weights] = (['x', 'edges', 'weights'] as const).map((key) => {
    if (run[key] === undefined) return undefined;
    const numbers = checkNumbers(`${name}: ${key}`, run[key]);
    const length = u.length + Number(key === 'edges');
    if (numbers.length === length) return numbers;
    throw invalid(`${name}: the length of ${key}`, `${length}, for ${u.length} values`, numbers.length);
  });
  if (edges) checkIncreasing(`${name}: edges`, edges, 'refused');
  const negative = weights?.findIndex((weight) => weight < 0) ?? -1;
  if (negative >= 0) throw invalid(`${name}: weights[${negative}]`, '0 or greater', weights?.[negative]);
  if (places === undefined) return { name, u, edges, weights, hasRepeats: false };
  const x = checkIncreasing(`${name}: x`, joinRepeats(places), edges ? 'refused' : 'allowed');
  const third = findRepeat(x, 2);
  if (third >= 0)
    throw refuse(
      name,
      `x is ${x[third]} three times, but only two elements can meet at a point. Give x more digits.`,
    );
  return { name, u, x, edges, weights, hasRepeats: findRepeat(x, 1) >= 0 };
}

/** Widths printed with three digits agree with their centres to this share. Gauss's weights miss by over 5%. */
const SAME_WIDTH = 0.01;

/** Whether a run's points and weights can only be those of a quadrature rule, and not the centres of cells. */
export function isRule({ x, edges, weights, hasRepeats }: GivenRun): boolean {
  if (!x || !weights || edges) return false;
  if (hasRepeats) return true;
  const { resolution } = precisionOf(x);
  const misses = (place: number, k: number): boolean =>
    Math.abs(place - x[k - 1] - (weights[k] + weights[k - 1]) / 2) >
    SAME_WIDTH * (place - x[k - 1]) + resolution;
  return x.some(misses) && uniformSpan(x, resolution) === undefined;
}
