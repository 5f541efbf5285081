import { averagePieces } from '../../assembly/scalar/pieces';
import type { Interval } from '../core/types';
import { reduce } from './periodic';
import { type Pieces, pieceAt } from './pieces';

/** The pieces between the breakpoints at which running totals are kept. */
const STRIDE = 64;

/** Integrals of u − reference. A long one costs the same as a short one, after the first. */
export class Integrator {
  private readonly pieces: Pieces;
  private readonly reference: number;
  private readonly period?: Interval;
  private readonly edges: Float64Array = new Float64Array(2);
  private readonly mean: Float64Array = new Float64Array(1);
  private totals?: Float64Array;

  /** With a `period`, the pieces repeat. */
  constructor(pieces: Pieces, reference: number, period?: Interval) {
    this.period = period;
    this.pieces = pieces;
    this.reference = reference;
  }

  /** From `from` to `to`, which are finite. */
  between(from: number, to: number): number {
    if (from > to) return -this.between(to, from);
    if (this.period === undefined) return this.along(from, to);
    const [a, b] = this.period;
    const [[first, start], [last, end]] = [reduce(from, this.period), reduce(to, this.period)];
    if (first === last) return this.along(start, end);
    return (
      this.along(start, b) +
      (last - first > 1 ? (last - first - 1) * this.along(a, b) : 0) +
      this.along(a, end)
    );
  }

  private along(from: number, to: number): number {
    const { x } = this.pieces;
    const start = pieceAt(this.pieces, from);
    const first = Math.ceil(start / STRIDE);
    const last = Math.floor((pieceAt(this.pieces, to) - 1) / STRIDE);
    if (last - first < 4) return this.walk(from, to, start);
    this.totals ??= this.sumStrides();
    const middle = this.totals[last] - this.totals[first];
    return (
      this.walk(from, x[first * STRIDE], start) + middle + this.walk(x[last * STRIDE], to, last * STRIDE)
    );
  }

  private walk(from: number, to: number, guess: number): number {
    if (from === to) return 0;
    const { x, left, right, flux } = this.pieces;
    this.edges[0] = from;
    this.edges[1] = to;
    averagePieces(flux.buffer, x, left, right, x.length, this.edges, 1, guess, this.reference, this.mean);
    return this.mean[0] * (to - from);
  }

  private sumStrides(): Float64Array {
    const { x } = this.pieces;
    const totals = new Float64Array(Math.ceil(x.length / STRIDE));
    let lost = 0;
    for (let k = 1; k < totals.length; k++) {
      const term = this.walk(x[(k - 1) * STRIDE], x[k * STRIDE], (k - 1) * STRIDE) - lost;
      totals[k] = totals[k - 1] + term;
      lost = totals[k] - totals[k - 1] - term;
    }
    return totals;
  }
}
