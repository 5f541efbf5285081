// Every place at which a formula may stop being analytic: its jumps, kinks, cusps and removable singularities.
import { bracketJump, simplest, TIGHTEST } from '../core/brackets';
import { NotFinite } from '../core/errors';
import type { Interval } from '../core/types';
import { isEmpty } from './enclose';
import type { Enclosure } from './enclosure';
import { type Limit, limitAt, ROUND_OFF_WIDTH } from './limits';
import { JUMPS, ROUGH, UNDEFINED } from './ranges';

/** A place where a function may not be smooth, with its two limits. */
export interface Break {
  readonly x: number;
  readonly left: number;
  readonly right: number;
}

/** The formula is proved analytic outside the brackets of its breaks. */
export interface ProvedBreak extends Break {
  readonly bracket: Interval;
  /** Whether the formula may be NaN or infinite in the bracket. Its limits stand in for it there. */
  readonly isRemovable: boolean;
  /** About how far it strays from those limits in the bracket. */
  readonly error?: number;
}

interface Bracket {
  from: number;
  to: number;
  mayJump: boolean;
  mayFail: boolean;
}

/** Round-off leaves a double root open over 1e-8 of its scale. A far wider bracket is a choice that is never settled. */
const WIDEST = 1e-6;

function bracketsOf(formula: Enclosure, domain: Interval): Bracket[] | undefined {
  const [a, b] = domain;
  const brackets: Bracket[] = [];
  const isSearched = formula.search(formula.edgesWithin(domain), (term, from, to, isTight) => {
    const { low, high, flags, value, noise, isNoisy } = term;
    const mayFail = (flags & UNDEFINED) !== 0 || !(Math.abs(high - low) < Infinity);
    if (flags === 0 && !mayFail) return true;
    const widest = isEmpty(term) ? ROUND_OFF_WIDTH * Math.max(b - a, Math.abs(from)) : WIDEST * (b - a);
    if (!Number.isFinite(value) && to - from > widest) {
      // One point is removable, but two are not.
      const other = from + 0.382 * (to - from);
      const found = formula.at(other).value;
      if (!Number.isFinite(found)) throw firstFailure(formula, [from, to], other);
      formula.over(from, to);
    }
    // Branches that agree to round-off all along, as in min(1, tanh x) far out, make no break.
    const isMoot = flags === ROUGH && isNoisy && !mayFail && high - low < 16 * noise;
    if (isMoot && to - from > WIDEST * (b - a)) return true;
    // A flat part is narrowed too: max(0, x) is flat all the way up to its kink.
    const isFlat = low === high && to - from <= ROUND_OFF_WIDTH * (b - a);
    if (!isTight && !(flags & ROUGH && isNoisy) && !isEmpty(term) && !isFlat) return false;
    // Brackets within a few ulps of each other are one, as around the single point where sign(x) is 0.
    const last = brackets.at(-1);
    const near = 64 * Number.EPSILON * Math.abs(from) + 4 * TIGHTEST * (b - a);
    const bracket =
      last && from - last.to <= Math.max(near, to - from) ? last : { from, to, mayJump: false, mayFail };
    if (bracket !== last) brackets.push(bracket);
    bracket.to = to;
    bracket.mayJump ||= (flags & JUMPS) !== 0;
    bracket.mayFail ||= mayFail;
    return true;
  });
  return isSearched ? brackets : undefined;
}

/** A place just inside the left end of an interval on which the formula fails, and short to write. */
function firstFailure(formula: Enclosure, [from, to]: Interval, known: number): NotFinite {
  const fails = (x: number): boolean => !Number.isFinite(formula.at(x).value);
  const inside = simplest(from + 1e-3 * (to - from), from + 5e-3 * (to - from));
  const place = [...(String(from).length < 12 ? [from] : []), inside].find(fails) ?? known;
  return new NotFinite(place, formula.at(place).value);
}

/** A second look this many times as far away is 1.2 times as far from the tip of any cusp as blunt as x^0.03. */
const CLOSING = 1000;

/** A bracket in which the formula may fail. `room` reaches to its neighbours. Throws unless it has finite limits. */
function singularBreak(formula: Enclosure, x: number, { from, to }: Bracket, room: Interval): ProvedBreak {
  const own = formula.at(x).value;
  const [left, right] = [from, to].map((end, side) => {
    if (room[side] === end) return undefined;
    const margin = Math.abs(end - x);
    const limit = limitAt(formula, x, room[side], margin) ?? limitAt(formula, x, room[side], margin, margin);
    if (limit === undefined) throw new NotFinite(x, Number.isFinite(own) ? 'unbounded' : own);
    // Beside a cusp such as that of x^¼, even the nearest look is far from the tip, but it is still closing in on it.
    const further = formula.at(
      x + Math.min(CLOSING, (room[side] - x) / (limit.from - x)) * (limit.from - x),
    ).value;
    return 1.2 * Math.abs(limit.value - own) < Math.abs(further - own) ? { ...limit, value: own } : limit;
  });
  if (!left && !right) throw new NotFinite(x, own);
  // Beyond an end of the domain lies the value at that end.
  const outer = (limit: Limit | undefined): number => (Number.isFinite(own) ? own : (limit as Limit).value);
  return {
    x,
    left: left?.value ?? outer(right),
    right: right?.value ?? outer(left),
    bracket: [Math.min(from, left?.from ?? from), Math.max(to, right?.from ?? to)],
    isRemovable: true,
    error: Math.max(left?.error ?? 0, right?.error ?? 0),
  };
}

function breakIn(formula: Enclosure, bracket: Bracket, room: Interval, domain: Interval): ProvedBreak {
  const { from, to, mayJump, mayFail } = bracket;
  const valueAt = (x: number): number => formula.at(x).value;
  // Round-off can leave a jump's bracket far wider than the jump.
  const isWide = to - from > 256 * Number.EPSILON * Math.abs(from) + 16 * TIGHTEST * (domain[1] - domain[0]);
  const [low, high] = (mayJump && !mayFail && isWide && bracketJump(valueAt, [from, to], domain)) || [
    from,
    to,
  ];
  const x = low === domain[0] ? low : high === domain[1] ? high : simplest(low, high);
  if (mayFail) return singularBreak(formula, x, bracket, room);
  const [left, right] = mayJump ? [valueAt(low), valueAt(high)] : [valueAt(x), valueAt(x)];
  return { x, left, right, bracket: [from, to], isRemovable: false };
}

/**
 * From left to right, apart from the edges of its tables. Undefined if the formula is too wild for them to be proved.
 * Throws `NotFinite` at a pole, and where the formula is NaN at more than single points.
 */
export function proveBreaks(formula: Enclosure, domain: Interval): ProvedBreak[] | undefined {
  const brackets = bracketsOf(formula, domain);
  if (
    !brackets ||
    brackets.some(
      ({ from, to }) => to - from > WIDEST * (domain[1] - domain[0]) + 256 * Number.EPSILON * Math.abs(from),
    )
  )
    return undefined;
  return brackets.map((bracket, k) =>
    breakIn(formula, bracket, [brackets[k - 1]?.to ?? domain[0], brackets[k + 1]?.from ?? domain[1]], domain),
  );
}

/** The intervals between the brackets, on each of which the formula is analytic. */
export function smoothParts(breaks: readonly ProvedBreak[], [a, b]: Interval): Interval[] {
  return [...breaks.map(({ bracket }) => bracket[0]), b]
    .map((to, k): Interval => [breaks[k - 1]?.bracket[1] ?? a, to])
    .filter(([from, to]) => from < to);
}
