import { locatePiece, pieceState } from '../../assembly/scalar/pieces';
import type { Interval } from '../core/types';
import { type Flux, NO_FLUX } from '../flux/flux';
import type { Handle } from '../kernels/kernels';
import type { Workspace } from '../kernels/workspace';

/**
 * The one representation of a function: breakpoints, with the limits from the left and the right at
 * each. Between breakpoints f'(u) is linear in x; outside them u is constant. Never changed once made.
 */
export interface Pieces {
  readonly x: Float64Array;
  readonly left: Float64Array;
  readonly right: Float64Array;
  /** Where this is not curved, the pieces are straight lines. */
  readonly flux: Flux;
}

export function constantPieces(x: number, value: number): Pieces {
  return {
    x: Float64Array.of(x),
    left: Float64Array.of(value),
    right: Float64Array.of(value),
    flux: NO_FLUX,
  };
}

/** Steps with one more edge than values. The end values continue outward. */
export function stepPieces(edges: Float64Array, values: Float64Array): Pieces {
  const left = new Float64Array(edges.length);
  const right = new Float64Array(edges.length);
  left.set(values, 1);
  right.set(values);
  left[0] = values[0];
  right[values.length] = values[values.length - 1];
  return { x: edges, left, right, flux: NO_FLUX };
}

/** Straight lines through samples, where a repeated position is a jump. */
export function sampledPieces(positions: Float64Array, values: Float64Array): Pieces {
  const [x, left, right] = [0, 1, 2].map(() => new Float64Array(positions.length));
  let count = 0;
  for (let i = 0; i < positions.length; i++) {
    if (positions[i] !== positions[i - 1]) {
      x[count] = positions[i];
      left[count++] = values[i];
    }
    right[count - 1] = values[i];
  }
  return {
    x: x.subarray(0, count),
    left: left.subarray(0, count),
    right: right.subarray(0, count),
    flux: NO_FLUX,
  };
}

export function outerStates({ left, right }: Pieces): [number, number] {
  return [left[0], right[right.length - 1]];
}

export function spanOf({ x }: Pieces): Interval {
  return [x[0], x[x.length - 1]];
}

/** The number of the piece that holds `at`. At a breakpoint it is the piece on the left. */
export function pieceAt({ x }: Pieces, at: number): number {
  return locatePiece(x, x.length, at, x.length >> 1);
}

function stateIn({ x, left, right, flux }: Pieces, piece: number, at: number): number {
  return pieceState(flux.buffer, x, left, right, x.length, piece, at);
}

export function leftLimit(pieces: Pieces, at: number): number {
  return stateIn(pieces, pieceAt(pieces, at), at);
}

export function rightLimit(pieces: Pieces, at: number): number {
  let piece = pieceAt(pieces, at);
  while (pieces.x[piece] === at) piece++;
  return stateIn(pieces, piece, at);
}

/** The same function between `from` and `to`, with breakpoints at both, and constant outside. */
export function restrict(pieces: Pieces, [from, to]: Interval): Pieces {
  let first = pieceAt(pieces, from);
  while (pieces.x[first] === from) first++;
  const end = Math.max(first, pieceAt(pieces, to));
  const framed = (values: Float64Array, start: number, finish: number): Float64Array => {
    const result = new Float64Array(end - first + 2);
    result[0] = start;
    result.set(values.subarray(first, end), 1);
    result[result.length - 1] = finish;
    return result;
  };
  return {
    x: framed(pieces.x, from, to),
    left: framed(pieces.left, leftLimit(pieces, from), leftLimit(pieces, to)),
    right: framed(pieces.right, rightLimit(pieces, from), rightLimit(pieces, to)),
    flux: pieces.flux,
  };
}

export type PieceArguments = [flux: Handle, x: Handle, left: Handle, right: Handle, count: number];

/** The first five arguments of the kernels that read pieces. */
export function uploadPieces({ x, left, right, flux }: Pieces, workspace: Workspace): PieceArguments {
  const upload = (values: Float64Array): Handle => workspace.upload(values).handle;
  return [upload(flux.buffer), upload(x), upload(left), upload(right), x.length];
}
