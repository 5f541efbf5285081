// Encloses one term, given its operands. A comparison, abs, min, max or floor is either settled on the whole
// interval, and then the term follows one smooth branch, or it is left open and the term is rough.
import { greater, lesser } from '../../assembly/scalar/numbers';
import { Op } from '../../assembly/scalar/operations';
import { evaluateTable } from '../../assembly/scalar/program';
import { edgesOf } from '../formula/table';
import {
  angleRange,
  functionRange,
  generalPowerRange,
  holdsZero,
  JUMPS,
  literalPower,
  POLE,
  powerRange,
  productRange,
  quotientRange,
  ROUGH,
  sumRange,
  UNDEFINED,
} from './ranges';
import { Term } from './term';

/** A range within this many times its round-off cannot be narrowed: `rest` is up to four times `noise`, on both sides. */
const NOISY = 16;
/** The place of a zero is padded by this many times its uncertainty, so that the parts beside it are settled at once. */
const PADDING = 3;

/** Any other singularity is found by halving. */
const SINGULAR_AT_ZERO: readonly Op[] = [Op.Divide, Op.Sqrt, Op.Cbrt, Op.Power, Op.Log, Op.Atan2];

/** The quantity whose sign decides a choice. */
const guard = new Term(Op.Subtract, []);
const level = new Term(Op.Constant, []);

export function isEmpty({ low, high }: Term): boolean {
  return low > high;
}

export function setEmpty(term: Term): void {
  const pole = (term.a.flags | term.b.flags) & POLE;
  term.setConstant(Number.NaN);
  [term.low, term.high, term.flags] = [Infinity, -Infinity, UNDEFINED | ROUGH | pole];
}

/** Narrows the range by the form, and the form by the range, whichever is better. */
function reconcile(term: Term, radius: number): void {
  const reach = term.reach(radius);
  if (reach < Infinity && Number.isFinite(term.value)) {
    term.low = Math.max(term.low, term.value - reach);
    term.high = Math.min(term.high, term.value + reach);
  }
  const spread = Math.max(term.high - term.value, term.value - term.low);
  if (term.rest <= spread) return;
  term.slope = 0;
  term.rest = spread >= 0 ? spread : Infinity;
}

/** Puts a − b in `guard`. */
function subtract(a: Term, b: Term, radius: number): void {
  sumRange(guard, a, b, -1);
  guard.value = a.value - b.value;
  guard.slope = a.slope - b.slope;
  guard.rest =
    a.rest + b.rest + 4 * Number.EPSILON * (Math.abs(guard.value) + a.reach(radius) + b.reach(radius));
  guard.noise = a.noise + b.noise;
  reconcile(guard, radius);
}

/** Notes where `zero` may vanish, by the interval form of Newton's method. */
export function locateZero(term: Term, zero: Term, radius: number): void {
  const place = -zero.value / zero.slope;
  const margin = (PADDING * zero.rest) / Math.abs(zero.slope);
  term.zeroFrom = greater(-radius, place - margin);
  term.zeroTo = lesser(radius, place + margin);
  term.isNoisy = zero.high - zero.low <= NOISY * zero.noise && zero.noise < Infinity;
}

/** A rough term takes over the open choice of its first rough operand, if it has one. */
function inheritOpenChoice(term: Term): boolean {
  const { a, b, c } = term;
  const first = a.flags & ROUGH ? a : b.flags & ROUGH ? b : c;
  if (!(first.flags & ROUGH)) return false;
  term.zeroFrom = first.zeroFrom;
  term.zeroTo = first.zeroTo;
  term.isNoisy = first.isNoisy;
  return true;
}

function follow(term: Term, source: Term, sign: number): void {
  term.source = source;
  term.sign = sign;
  term.low = sign > 0 ? source.low : -source.high;
  term.high = sign > 0 ? source.high : -source.low;
  term.flags = source.flags;
  term.value = sign * source.value;
  term.zeroFrom = source.zeroFrom;
  term.zeroTo = source.zeroTo;
  term.isNoisy = source.isNoisy;
  term.expand(0);
}

/** A choice that the sign of `zero` leaves open. */
function leaveOpen(term: Term, low: number, high: number, flags: number, zero: Term, radius: number): void {
  term.low = low;
  term.high = high;
  term.flags = flags | ROUGH;
  term.source = undefined;
  term.value = term.evaluate();
  term.rest = Number.NaN;
  term.noise = flags & JUMPS ? 0 : term.a.noise + term.b.noise;
  reconcile(term, radius);
  if (!inheritOpenChoice(term)) locateZero(term, zero, radius);
}

/** A comparison with NaN is false. No choice is settled at a pole, or the jump of 1/x > 0 would be missed from both sides. */
function encloseComparison(term: Term, radius: number): void {
  const { op, a, b } = term;
  subtract(a, b, radius);
  const { low, high } = guard;
  const isFalse = op === Op.Less ? low >= 0 : op === Op.LessOrEqual ? low > 0 : !holdsZero(guard);
  const isTrue = op === Op.Less ? high < 0 : op === Op.LessOrEqual ? high <= 0 : low === 0 && high === 0;
  if ((a.flags | b.flags) & POLE) leaveOpen(term, 0, 1, JUMPS, guard, radius);
  else if (isFalse || isEmpty(a) || isEmpty(b)) term.setConstant(0);
  else if (isTrue && !((a.flags | b.flags) & UNDEFINED)) term.setConstant(1);
  else leaveOpen(term, 0, 1, JUMPS, guard, radius);
}

/** A tie at one point stays open, or a kink that lies on the end of two intervals would be missed. */
function encloseExtreme(term: Term, radius: number): void {
  const { op, a, b } = term;
  const isLeast = op === Op.Min || op === Op.AtMost;
  const flags = a.flags | b.flags;
  subtract(a, b, radius);
  const isSettled = !holdsZero(guard) || guard.low === guard.high;
  if (isSettled && !(flags & (UNDEFINED | POLE))) {
    follow(term, guard.high < 0 === isLeast ? a : b, 1);
    // A tie of zeros has a sign of its own.
    if (term.value === 0) term.value = term.evaluate();
  } else {
    const pick = isLeast ? Math.min : Math.max;
    let [low, high] = [pick(a.low, b.low), pick(a.high, b.high)];
    // The quick forms give `a` where `b` is NaN.
    if (b.flags & UNDEFINED) [low, high] = [Math.min(low, a.low), Math.max(high, a.high)];
    leaveOpen(term, low, high, flags, guard, radius);
  }
}

function encloseSelection(term: Term, radius: number): void {
  const { a, b, c } = term;
  if (!holdsZero(a) && !(a.flags & POLE)) follow(term, b, 1);
  else if (a.isConstant) follow(term, c, 1);
  else
    leaveOpen(term, Math.min(b.low, c.low), Math.max(b.high, c.high), b.flags | c.flags | JUMPS, a, radius);
}

function encloseFloor(term: Term, radius: number): void {
  const { a } = term;
  const [low, high] = [Math.floor(a.low), Math.floor(a.high)];
  if (low === high && !(a.flags & (UNDEFINED | POLE))) {
    term.setConstant(term.evaluate());
    return;
  }
  level.setConstant(high - low === 1 ? high : Number.NaN);
  subtract(a, level, radius);
  leaveOpen(term, low, high, a.flags | JUMPS, guard, radius);
}

/** In the variable itself, a piece counts as smooth up to both its ends, so whoever seeks its kinks starts from its edges. */
function tableRange(term: Term): void {
  const { a } = term;
  const edges = edgesOf(term.table as Float64Array);
  const [first, end] = [term.pieceAt(a.low), term.pieceAt(a.high)];
  const last = end > first && edges[end] === a.high && a.op === Op.Input ? end - 1 : end;
  [term.low, term.high] = [Infinity, -Infinity];
  for (let piece = first; piece <= last; piece++) {
    const [from, to] = [piece === first ? a.low : edges[piece], piece === last ? a.high : edges[piece + 1]];
    const { value, slope, rest, noise } = term.piece(piece, (from + to) / 2, (to - from) / 2);
    const reach = (Math.abs(slope) * (to - from)) / 2 + rest + (slope === 0 && rest === 0 ? 0 : 4 * noise);
    term.low = Math.min(term.low, reach < Infinity ? value - reach : -Infinity);
    term.high = Math.max(term.high, reach < Infinity ? value + reach : Infinity);
  }
  if (last > first) term.flags |= ROUGH | JUMPS;
}

/** For a general power or an angle, `c` is the same function in simpler terms. */
function smoothRange(term: Term): void {
  const { op, a, b, c } = term;
  if (op === Op.Add || op === Op.Subtract) sumRange(term, a, b, op === Op.Add ? 1 : -1);
  else if (op === Op.Multiply || op === Op.Scale) productRange(term, a, b, op === Op.Scale);
  else if (op === Op.Divide) quotientRange(term, a, b);
  else if (op === Op.Table) tableRange(term);
  else if (op === Op.Power && b.isConstant)
    powerRange(term, a, b.low, b.op === Op.Constant ? literalPower : Math.pow);
  else if (op === Op.Power) {
    generalPowerRange(term, a, b);
    [term.source, term.sign] = [c, 1];
  } else if (op === Op.Atan2) {
    angleRange(term, a, b);
    const isAcross = holdsZero(a) || (!holdsZero(b) && Math.abs(b.value) >= Math.abs(a.value));
    [term.source, term.sign] = isAcross ? [c.a, 1] : [c.b, -1];
  } else functionRange(term, op, a);
}

function isZero(term: Term): boolean {
  return term.isConstant && term.low === 0;
}

function absorbs(op: Op, zero: Term, other: Term): boolean {
  return (
    isZero(zero) &&
    (op === Op.Scale || (!(other.flags & (UNDEFINED | POLE)) && other.high - other.low < Infinity))
  );
}

function encloseSmooth(term: Term, radius: number): void {
  const { op, a, b } = term;
  const isProduct = op === Op.Multiply || op === Op.Scale;
  // A zero keeps the sign that it has at the centre, in case it is divided by.
  if (isProduct && (absorbs(op, a, b) || absorbs(op, b, a))) term.setConstant(term.evaluate());
  else if (op === Op.Power && isZero(b)) term.setConstant(1);
  else {
    const value = term.table ? evaluateTable(term.table, 0, a.value) : term.evaluate();
    term.source = undefined;
    term.flags = a.flags | b.flags;
    term.value = value;
    smoothRange(term);
    // NaN to the power 0 is 1, and 0 times NaN is 0 in a derivative.
    if (term.flags & UNDEFINED && (op === Op.Scale || (op === Op.Power && !b.isConstant))) {
      term.low = Math.min(term.low, 0);
      term.high = Math.max(term.high, op === Op.Scale ? 0 : 1);
    } else if (isEmpty(a) || isEmpty(b) || isEmpty(term)) {
      setEmpty(term);
      return;
    }
    term.expand(radius);
    if (a.isConstant && b.isConstant) {
      if (Number.isNaN(value)) setEmpty(term);
      else term.setConstant(value, term.noise || 0);
      return;
    }
    // These have no one form across an edge or a cut.
    if (term.flags & ROUGH && (term.table || term.source)) term.rest = Number.NaN;
    reconcile(term, radius);
    if (!(term.flags & ROUGH) || inheritOpenChoice(term)) return;
    locateZero(term, op === Op.Divide ? b : a, radius);
    if (!SINGULAR_AT_ZERO.includes(op)) [term.zeroFrom, term.zeroTo] = [-radius, radius];
  }
}

/** Most terms are a sum, or a multiple, of smooth and bounded operands. Those need none of the care above. Returns false for any other. */
function encloseLinear(term: Term, radius: number): boolean {
  const { op, a, b } = term;
  const isSum = op === Op.Add;
  const isFixed = a.low === a.high;
  const isMultiple = op === Op.Multiply && isFixed && a.low !== 0;
  if (!(isSum || isMultiple) || (a.flags | b.flags) !== 0 || (isFixed && b.low === b.high)) return false;
  const low = isSum ? a.low + b.low : a.low * (a.low > 0 ? b.low : b.high);
  const high = isSum ? a.high + b.high : a.low * (a.low > 0 ? b.high : b.low);
  if (!(high - low < Infinity)) return false;
  term.low = low;
  term.high = high;
  term.value = isSum ? a.value + b.value : a.value * b.value;
  term.flags = 0;
  term.source = undefined;
  term.expand(radius);
  reconcile(term, radius);
  return true;
}

export function enclose(term: Term, radius: number): void {
  if (encloseLinear(term, radius)) return;
  const { a } = term;
  switch (term.op) {
    case Op.Less:
    case Op.LessOrEqual:
    case Op.Equal:
      encloseComparison(term, radius);
      break;
    case Op.Min:
    case Op.Max:
    case Op.AtMost:
    case Op.AtLeast:
      encloseExtreme(term, radius);
      break;
    case Op.Select:
      encloseSelection(term, radius);
      break;
    case Op.Negate:
      follow(term, a, -1);
      break;
    case Op.Abs:
      if (!holdsZero(a) || a.low === a.high) follow(term, a, a.high < 0 ? -1 : 1);
      else leaveOpen(term, 0, Math.max(-a.low, a.high), a.flags, a, radius);
      break;
    case Op.Floor:
      if (isEmpty(a)) setEmpty(term);
      else encloseFloor(term, radius);
      break;
    default:
      encloseSmooth(term, radius);
  }
}
