// Cuts the range of any continuous flux into intervals on which it is convex, concave or straight. Enclosures of f''
// give the states between which f' is monotone. A turn of f' that is no larger than its round-off does not count.
import { speedToward } from '../../assembly/scalar/flux';
import { Op } from '../../assembly/scalar/operations';
import type { Interval } from '../core/types';
import type { ProvedBreak } from '../enclosure/breaks';
import { Enclosure } from '../enclosure/enclosure';
import { turningPlaces } from '../enclosure/signs';
import { differentiate } from '../formula/differentiate';
import type { Flux } from './flux';
import { tooRough } from './model';

export interface ConvexityInterval {
  readonly from: number;
  readonly to: number;
  /** The sign of f''. */
  readonly curvature: number;
  /** f' at the two ends, from inside. Neighbours' speeds are the same number unless there is a kink. */
  readonly speeds: Interval;
  /** Whether its curvature rests partly on samples of f', since f'' cancels too much to be enclosed. */
  readonly isSampled?: boolean;
}

/** An interval on which f is smooth, with the round-off in its speeds. */
type Piece = ConvexityInterval & { readonly roundOff: number };

/** The noise in f' is greater on the short pieces of a function's table than on the whole. Tuned on the tests' functions. */
const NOISE_MARGIN = 40;
/** A straight piece narrower than this share of the range, which joins its neighbour smoothly, needs no fronts of its own. */
const SLIVER = 1e-4;
/** Pieces of a function's table narrower than this share close in on an infinite slope, and do not resolve it. */
const UNRESOLVED = 1e-9;

/** This near an end of the range, relative to it, there is no room for a piece. A break there counts as lying on the end. */
export const AT_END = 32 * Number.EPSILON;

/** f' at an end of a smooth piece: the value at the end itself, unless that belongs to the other side, or f there `isLimit`. */
function endSpeed(flux: Flux, u: number, inner: number, other: number, isLimit: boolean): number {
  const at = flux.speedAt(u);
  const inset = speedToward(flux.buffer, u, other);
  const inside =
    Math.abs(inner - u) > 4 * Number.EPSILON * (Math.abs(u) + Math.abs(other - u))
      ? flux.speedAt(inner)
      : inset;
  // A look further in shows how much f' may change over the inset. On a sliver it must still clear the end's own ulps.
  const share = Math.min(0.5, Math.max(1e-8, (16 * Number.EPSILON * Math.abs(u)) / Math.abs(other - inner)));
  const further = flux.speedAt(inner + share * (other - inner));
  // A slope that is still growing this near the end has no limit, unless the formula itself gives it one there.
  const isOwn = !isLimit && at / inside > 0.999 && Number.isFinite(at);
  if (inside / further > 1.01 && Math.abs(inside - further) > flux.speedNoise)
    return isOwn ? at : inside * Infinity;
  return Math.abs(at - inside) <= Math.abs(further - inside) + 16 * Number.EPSILON * Math.abs(inside)
    ? at
    : inside;
}

/**
 * Where f'' cancels, as that of log cosh u does, its enclosures never show its sign. The search then starts again, and
 * samples f' on parts where f is proved straight to within each of these shares of its size in turn.
 */
const STRAIGHTNESS = [1e-12, 1e-9, 1e-7, 1e-5];
/** The undecided parts after which a search gives way to the next: some milliseconds of work. The last has no such limit. */
const PATIENCE = 1500;

/** Where samples alone show more inflections than this, the flux is too wild to trust them. */
const MOST_INFLECTIONS = 100;

function turnsOfSpeed(
  second: Enclosure,
  interval: Interval,
  negligible: number,
  size: number,
): { places: number[]; isSampled: boolean } | undefined {
  for (const share of [0, ...STRAIGHTNESS]) {
    const turns = turningPlaces(
      second,
      interval,
      negligible,
      share * size,
      share === STRAIGHTNESS.at(-1) ? Infinity : PATIENCE,
    );
    if (turns) return { places: turns, isSampled: share > 0 };
  }
  return undefined;
}

/** Follows f' from one break to the next, and cuts wherever it turns back. f is proved smooth on `inner`. */
function smoothPieces(
  flux: Flux,
  second: Enclosure,
  [from, to]: Interval,
  inner: Interval,
  noise: number,
  limits: ReadonlySet<number>,
): Piece[] {
  const typical = Math.min(
    ...[0.3, 0.7].map(
      (share) => Math.abs(flux.speedAt(from + share * (to - from))) + Math.abs(flux.speedAt((from + to) / 2)),
    ),
  );
  const roundOffAt = (speed: number): number =>
    64 * Number.EPSILON * (typical + (Number.isFinite(speed) ? Math.abs(speed) : 0)) + noise;
  const size = typical * (to - from) + Math.abs(flux.valueAt(to) - flux.valueAt(from));
  const found = turnsOfSpeed(second, inner, roundOffAt(0) / 16, size);
  if (found === undefined) throw tooRough([from, to]);
  const { places: turns, isSampled } = found;
  const states = [from, ...turns, to];
  const speeds = [
    endSpeed(flux, from, inner[0], to, limits.has(from)),
    ...turns.map((u) => flux.speedAt(u)),
    endSpeed(flux, to, inner[1], from, limits.has(to)),
  ];
  const pieces: Piece[] = [];
  let [start, curvature, peak] = [0, 0, 0];
  const close = (end: number): void => {
    const roundOff = roundOffAt(speeds[end]);
    pieces.push({
      from: states[start],
      to: states[end],
      curvature,
      speeds: [speeds[start], speeds[end]],
      roundOff,
      isSampled,
    });
    start = end;
  };
  for (let k = 1; k < states.length; k++) {
    const change = speeds[k] - speeds[peak];
    const isReal = Math.abs(change) > roundOffAt(speeds[k]);
    if (curvature === 0 && isReal) curvature = Math.sign(change);
    if (curvature * change > 0) peak = k;
    else if (isReal) {
      close(peak);
      [curvature, peak] = [-curvature, k];
    }
  }
  close(states.length - 1);
  if (isSampled && pieces.length > MOST_INFLECTIONS) throw tooRough([from, to]);
  return pieces;
}

function joinPieces(pieces: readonly Piece[], span: number): ConvexityInterval[] {
  /** Whether a piece with no curvature to speak of takes that of its neighbour. One that is flat only to round-off does. */
  const yields = ({ from, to, curvature, speeds }: Piece): boolean =>
    curvature === 0 && (to - from < SLIVER * span || speeds[0] !== speeds[1]);
  const joined: Piece[] = [];
  let lastYields = false;
  for (const piece of pieces) {
    const last = joined.at(-1);
    const isSmooth = last && !(Math.abs(last.speeds[1] - piece.speeds[0]) > last.roundOff + piece.roundOff);
    if (isSmooth && (last.curvature === piece.curvature || lastYields || yields(piece))) {
      const curvature: number = lastYields ? piece.curvature : last.curvature;
      joined[joined.length - 1] = {
        ...piece,
        from: last.from,
        isSampled: last.isSampled || piece.isSampled,
        curvature,
        speeds: [last.speeds[0], piece.speeds[1]],
      };
      lastYields &&=
        yields(piece) && (piece.speeds[0] !== piece.speeds[1] || piece.to - last.from < SLIVER * span);
    } else {
      joined.push(isSmooth ? { ...piece, speeds: [last.speeds[1], piece.speeds[1]] } : piece);
      lastYields = yields(piece);
    }
  }
  return joined;
}

/** A straight line between two rows of a table. Its slope carries the round-off of the rows' values. */
function straightPiece(flux: Flux, from: number, to: number): Piece {
  const speed = flux.speedAt((from + to) / 2);
  const size =
    Math.abs(flux.valueAt(from)) + Math.abs(flux.valueAt(to)) + Math.abs(speed) * Math.max(-from, to);
  // Rows closer than a thousandth of their size could otherwise hide a real kink.
  const roundOff = (2 * Number.EPSILON * size) / Math.max(to - from, 1e-3 * Math.max(-from, to));
  return { from, to, curvature: 0, speeds: [speed, speed], roundOff };
}

/** A function's table closes in on an infinite slope at an end of its range, but its own slope stays finite there. */
function withSteepEnds(
  intervals: ConvexityInterval[],
  edges: readonly number[],
  flux: Flux,
): ConvexityInterval[] {
  const span = edges[edges.length - 1] - edges[0];
  for (const side of [0, 1]) {
    const [end, next] = side === 0 ? edges : edges.slice(-2).reverse();
    if (Math.abs(next - end) > UNRESOLVED * span) continue;
    const [near, middle, far] = [1e-10, 1e-7, 1e-4].map((share) =>
      flux.speedAt(end + (1 - 2 * side) * share * span),
    );
    // A slope that has a limit settles as the end comes nearer. That of u log u, the mildest that has none, does not.
    if (!((near - middle) / (middle - far) > 0.9)) continue;
    const k = side * (intervals.length - 1);
    const [first, last] = intervals[k].speeds;
    const steep = (near - middle) * Infinity;
    intervals[k] = { ...intervals[k], speeds: side === 0 ? [steep, last] : [first, steep] };
  }
  return intervals;
}

/** From left to right. `breaks` are those of f, apart from its tables' edges. */
export function convexityIntervals(
  flux: Flux,
  range: Interval,
  breaks: readonly ProvedBreak[],
): ConvexityInterval[] {
  const [low, high] = range;
  if (flux.curvature !== undefined)
    return [
      {
        from: low,
        to: high,
        curvature: Math.sign(flux.curvature),
        speeds: [flux.speedAt(low), flux.speedAt(high)],
      },
    ];
  const isTable = (flux.f.op === Op.Negate ? flux.f.args[0] : flux.f).op === Op.Table;
  const second = new Enclosure(differentiate(flux.speed));
  const ends = new Map<number, Interval>(new Enclosure(flux.f).edgesWithin(range).map((u) => [u, [u, u]]));
  for (const { x, bracket } of breaks) ends.set(x, bracket);
  const limits = new Set(breaks.filter(({ isRemovable }) => isRemovable).map(({ x }) => x));
  const isApart = (u: number, end: number): boolean => Math.abs(u - end) > AT_END * Math.abs(end);
  for (const [u, [start, end]] of [...ends]) {
    if (!isApart(u, low)) ends.set(low, [low, Math.max(end, (ends.get(low) as Interval)[1])]);
    if (!isApart(u, high)) ends.set(high, [Math.min(start, (ends.get(high) as Interval)[0]), high]);
  }
  const states = [
    low,
    ...[...ends.keys()].filter((u) => isApart(u, low) && isApart(u, high)).sort((p, q) => p - q),
    high,
  ];
  const pieces = states.slice(1).flatMap((to, k) => {
    const from = states[k];
    if (isTable && flux.noise === 0) return [straightPiece(flux, from, to)];
    const share = (to - from) / (high - low);
    const noise =
      isTable && share < UNRESOLVED ? Infinity : (NOISE_MARGIN * flux.speedNoise) / (isTable ? share : 1);
    const [start, end] = [(ends.get(from) as Interval)[1], (ends.get(to) as Interval)[0]];
    return smoothPieces(flux, second, [from, to], start < end ? [start, end] : [from, to], noise, limits);
  });
  const intervals = joinPieces(pieces, high - low);
  return isTable && flux.noise > 0 ? withSteepEnds(intervals, states, flux) : intervals;
}
