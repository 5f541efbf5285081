// Cuts the range of any continuous flux into stretches that are convex, concave or straight.

import { speedToward } from '../../assembly/scalar/flux';
import { Op } from '../../assembly/scalar/operations';
import { evaluate } from '../../assembly/scalar/program';
import { splitBracket } from '../core/brackets';
import type { Interval } from '../core/types';
import { compile } from '../formula/compile';
import { differentiate } from '../formula/differentiate';
import type { Flux } from './flux';
import { finiteValue, seamsOf, tooRough } from './seams';
import { PATIENCE } from './shape';

export interface Stretch {
  readonly from: number;
  readonly to: number;
  /** The sign of f''. */
  readonly bend: number;
  /** f' at the two ends, from inside. Neighbours' speeds are the same number unless there is a kink. */
  readonly speeds: Interval;
}

const [FIRST_SAMPLES, MOST_SAMPLES] = [2048, 1 << 20];
/** Extra samples that halve their way toward each end, to see a turn just inside it. */
const GRADED = 12;
/** A flat piece narrower than this fraction of the range says nothing of its own bend. */
const SLIVER = 1e-4;

/** A smooth piece, with the uncertainty of f' on it. */
type Piece = Stretch & { readonly doubt: number };

/** f' at an end of a smooth piece: the value at the end itself, unless that belongs to the other side. */
function endSpeed(flux: Flux, u: number, other: number): number {
  const [at, inside] = [flux.speedAt(u), speedToward(flux.buffer, u, other)];
  const further = flux.speedAt(u + 1e-8 * (other - u));
  if (Math.abs(at) === Infinity) return inside / further > 1.01 && at * inside > 0 ? at : inside;
  return Math.abs(at - inside) <= Math.abs(further - inside) + 16 * Number.EPSILON * Math.abs(at)
    ? at
    : inside;
}

function samplePlaces(from: number, to: number, cells: number): number[] {
  const width = (to - from) / cells;
  const insets = Array.from({ length: cells > 16 ? GRADED : 3 }, (_, k) => width * 2 ** (-k - 1));
  const inner = Array.from({ length: cells - 1 }, (_, k) => from + (k + 1) * width);
  const places = [
    ...insets.map((inset) => from + inset).reverse(),
    ...inner,
    ...insets.map((inset) => to - inset),
  ];
  // Within a few ulps of a seam, f' may be the other side's.
  const margin = 8 * Number.EPSILON * Math.max(-from, to);
  return [from, ...places.filter((u) => u > from + margin && u < to - margin), to];
}

/** Where f'' stops having the sign `bend`. */
function inflection(bendAt: (u: number) => number, bend: number, bracket: Interval): number {
  let [low, high] = bracket;
  for (let u = splitBracket(low, high, bracket); u !== undefined; u = splitBracket(low, high, bracket)) {
    if (bend * bendAt(u) > 0) low = u;
    else high = u;
  }
  return high;
}

/** Follows f' from one seam to the next, and cuts wherever it turns back. */
function smoothPieces(
  flux: Flux,
  [from, to]: Interval,
  cells: number,
  noise: number,
  bendAt: (u: number) => number,
): Piece[] {
  const states = samplePlaces(from, to, cells);
  const last = states.length - 1;
  const speeds = states.map((u, k) => {
    const speed =
      k === 0 ? endSpeed(flux, from, to) : k === last ? endSpeed(flux, to, from) : flux.speedAt(u);
    if (k === 0 || k === last || !Number.isFinite(speed)) finiteValue(flux, u);
    return speed;
  });
  const typical = Math.max(...[0.25, 0.5, 0.75].map((share) => Math.abs(speeds[Math.round(share * last)])));
  const doubtAt = (speed: number): number =>
    64 * Number.EPSILON * (typical + (Number.isFinite(speed) ? Math.abs(speed) : 0)) + noise;
  const pieces: Piece[] = [];
  let [start, startSpeed, bend, peak] = [from, speeds[0], 0, 0];
  const close = (end: number, speed: number): void => {
    if (end > start)
      pieces.push({ from: start, to: end, bend, speeds: [startSpeed, speed], doubt: doubtAt(speed) });
    [start, startSpeed] = [end, speed];
  };
  for (let k = 1; k <= last; k++) {
    const change = speeds[k] - speeds[peak];
    const isReal = Math.abs(change) > doubtAt(speeds[k]);
    if (bend === 0 && isReal) bend = Math.sign(change);
    if (bend * change > 0) peak = k;
    else if (isReal) {
      const turn = inflection(bendAt, bend, [Math.max(start, states[peak - 1]), states[peak + 1]]);
      close(turn, flux.speedAt(turn));
      [bend, peak] = [-bend, k];
    }
  }
  close(to, speeds[last]);
  return pieces;
}

function joinPieces(pieces: readonly Piece[], span: number): Stretch[] {
  const joined: Piece[] = [];
  const isSliver = ({ from, to, bend }: Piece): boolean => bend === 0 && to - from < SLIVER * span;
  for (const piece of pieces) {
    const last = joined.at(-1);
    if (last === undefined || Math.abs(last.speeds[1] - piece.speeds[0]) > last.doubt + piece.doubt)
      joined.push(piece);
    else if (last.bend === piece.bend || isSliver(last) || isSliver(piece)) {
      const bend = isSliver(last) ? piece.bend : last.bend;
      joined[joined.length - 1] = {
        ...piece,
        from: last.from,
        bend,
        speeds: [last.speeds[0], piece.speeds[1]],
      };
    } else joined.push({ ...piece, speeds: [last.speeds[1], piece.speeds[1]] });
  }
  return joined;
}

/** Straight lines between a table's rows. Their slopes carry the round-off of the rows' values. */
function straightPiece(flux: Flux, [from, to]: Interval): Piece {
  const speed = flux.speedAt((from + to) / 2);
  const size =
    Math.abs(flux.valueAt(from)) + Math.abs(flux.valueAt(to)) + Math.abs(speed) * Math.max(-from, to);
  return {
    from,
    to,
    bend: 0,
    speeds: [speed, speed],
    doubt: (2 * Number.EPSILON * size) / Math.max(to - from, 1e-3 * Math.max(-from, to)),
  };
}

function findStretches(flux: Flux, range: Interval): Stretch[] {
  const span = range[1] - range[0];
  for (const u of range) finiteValue(flux, u);
  if (flux.curvature !== undefined) {
    const [from, to] = range;
    return [{ from, to, bend: Math.sign(flux.curvature), speeds: [flux.speedAt(from), flux.speedAt(to)] }];
  }
  const seams = seamsOf(flux, range);
  const gaps = seams.slice(1).map((to, k): Interval => [seams[k], to]);
  const isTable = flux.f.op === Op.Table;
  if (isTable && flux.noise === 0)
    return joinPieces(
      gaps.map((gap) => straightPiece(flux, gap)),
      span,
    );

  const second = compile(differentiate(flux.speed));
  const bendAt = (u: number): number => evaluate(second, 0, u);
  const pieces = gaps.flatMap((gap) => {
    const share = (gap[1] - gap[0]) / span;
    // The narrowest pieces of a function's table close in on an infinite slope, and do not resolve it.
    const noise = isTable && share < 1e-9 ? Infinity : (PATIENCE * flux.speedNoise) / (isTable ? share : 1);
    for (
      let cells = Math.ceil(Math.max(8, share * FIRST_SAMPLES));
      cells <= MOST_SAMPLES;
      cells = 8 * cells + 1
    ) {
      const found = smoothPieces(flux, gap, cells, noise, bendAt);
      if (4 * found.length <= cells || share < SLIVER) return found;
    }
    throw tooRough(gap);
  });
  return joinPieces(pieces, span);
}

const lastFound = new WeakMap<Flux, readonly Stretch[]>();

/** Left to right. Throws where the flux jumps or is not finite. */
export function stretchesOn(flux: Flux, range: Interval): readonly Stretch[] {
  const last = lastFound.get(flux);
  const stretches =
    last?.[0].from === range[0] && last.at(-1)?.to === range[1] ? last : findStretches(flux, range);
  lastFound.set(flux, stretches);
  return stretches;
}

/** Whether the flux is neither convex nor concave. */
export function bendsBothWays(stretches: readonly Stretch[]): boolean {
  const turns = new Set(
    stretches.flatMap(({ bend, speeds }, k) => [
      bend,
      Math.sign(speeds[0] - (stretches[k - 1]?.speeds[1] ?? speeds[0])),
    ]),
  );
  return turns.has(1) && turns.has(-1);
}
