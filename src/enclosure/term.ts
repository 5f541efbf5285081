// One node of a formula on one interval: its real range, and its first-order Taylor form.
//
// The form says that at a distance z from the interval's centre, the node is value + slope × z, to within `rest`.
// Keeping the slope is what lets u − u narrow to 0. The same rules hold for a real z and for a complex one, so they
// give both the mean-value form on the interval and a bound on a disc around it.

import { applyOperation, Op } from '../../assembly/scalar/operations';
import { cellAt } from '../core/arrays';
import { edgesOf, seriesOf } from '../formula/table';
import { type Bounds, literalPower, ulpsOf } from './ranges';
import { bendOfFunction, slopeOfFunction, taylorOfSeries } from './taylor';

/** Covers what underflow takes from a value or a slope, even once a nearby pole magnifies it by 1/ε. */
const UNDERFLOW = 1e-300;
/** A reach is rounded up by this before it is taken from the distance to a singularity, where the two may cancel. */
const ROUNDED_UP = 1 + 4 * Number.EPSILON;

export class Term implements Bounds {
  readonly op: Op;
  readonly a: Term;
  readonly b: Term;
  readonly c: Term;
  readonly table?: Float64Array;

  low: number = 0.5;
  high: number = 0.5;
  flags: number = 0;
  value: number = 0.5;
  slope: number = 0.5;
  rest: number = 0.5;
  /** A first-order bound on the round-off in `value`. No splitting makes a range narrower than this. */
  noise: number = 0.5;
  /** Where a choice is settled on the whole interval: the term that this one follows, and with which sign. */
  source: Term | undefined = undefined;
  sign: number = 1;
  /** For a rough term: the part of the interval, from its centre, outside which its first open choice is settled. */
  zeroFrom: number = 0.5;
  zeroTo: number = 0.5;
  /** Whether round-off alone keeps that choice open. */
  isNoisy: boolean = false;

  /** The numbers above start as fractions so that the engine stores them as doubles from the first. */
  constructor(op: Op, [a, b, c]: readonly Term[], table?: Float64Array) {
    this.op = op;
    this.a = a ?? this;
    this.b = b ?? this.a;
    this.c = c ?? this.a;
    this.table = table;
  }

  get isConstant(): boolean {
    return this.low === this.high && this.flags === 0;
  }

  /** How far it strays from `value` within `radius` of the centre. */
  reach(radius: number): number {
    return Math.abs(this.slope) * radius + this.rest;
  }

  setConstant(value: number, noise: number = 0): void {
    this.low = this.high = this.value = value;
    this.slope = this.rest = this.flags = 0;
    this.noise = noise;
    this.source = undefined;
  }

  /** Sets the form from those of the operands, within `radius` of the centre. `value` is already set. */
  expand(radius: number): void {
    const { op, a, b, value, source } = this;
    const underflow = UNDERFLOW * (1 + radius);
    if (source !== undefined) {
      this.slope = this.sign * source.slope;
      this.rest = source.rest;
      this.noise = source.noise;
      if (op !== Op.Power && op !== Op.Atan2) return;
      // exp(b log a) strays from the power by the round-off of b log a, which is under 750 wherever it matters.
      const digits = op === Op.Power ? Math.min(Math.max(-source.a.low, source.a.high), 750) : 0;
      this.rest += 8 * Number.EPSILON * digits * (Math.abs(value) + this.reach(radius));
    } else if (op === Op.Add || op === Op.Subtract) {
      this.slope = op === Op.Add ? a.slope + b.slope : a.slope - b.slope;
      this.rest = a.rest + b.rest;
      this.noise = a.noise + b.noise;
    } else if (op === Op.Multiply || op === Op.Scale) {
      const sizeA = Math.abs(a.value);
      const sizeB = Math.abs(b.value);
      this.slope = a.value * b.slope + b.value * a.slope;
      this.rest = sizeA * b.rest + sizeB * a.rest + a.reach(radius) * b.reach(radius);
      this.noise = sizeA * b.noise + sizeB * a.noise;
    } else if (op === Op.Divide) {
      // a/b − value = (a − value × b)/b, whose numerator is 0 at the centre.
      const size = Math.abs(b.value);
      const reach = ROUNDED_UP * b.reach(radius);
      this.slope = (a.slope - value * b.slope) / b.value;
      this.rest =
        (a.rest + Math.abs(value) * b.rest + Math.abs(this.slope) * radius * reach + underflow) /
        Math.max(0, size - reach);
      this.noise = (a.noise + Math.abs(value) * b.noise) / size;
    } else if (op === Op.Table) this.expandPiece(this.pieceAt(a.value), a.value, radius);
    else {
      const exponent = op === Op.Power ? b.value : op === Op.Sqrt ? 0.5 : 1 / 3;
      const reach = ROUNDED_UP * a.reach(radius);
      const outer = slopeOfFunction(op, a.value, value, exponent);
      this.slope = outer * a.slope;
      this.rest = Math.abs(outer) * a.rest + bendOfFunction(op, a.value, reach, exponent) / 2;
      if (exponent < 0) this.rest += UNDERFLOW * reach;
      this.noise = a.noise && Math.abs(outer) * a.noise;
    }
    // A square is one product, and no power so low is more than three roundings.
    const roundOff = (op === Op.Power && Math.abs(b.value) <= 2 ? 2 : ulpsOf(op)) * Number.EPSILON;
    this.noise += roundOff * Math.abs(value);
    // Once for the centre and once for any other point, with room for the round-off of the bound itself.
    this.rest += 4 * roundOff * (Math.abs(value) + this.reach(radius)) + underflow;
  }

  evaluate(): number {
    if (this.op === Op.Power && this.b.op === Op.Constant) return literalPower(this.a.value, this.b.value);
    return applyOperation(this.op, this.a.value, this.b.value, this.c.value);
  }

  /** For a table: the piece that holds x. */
  pieceAt(x: number): number {
    return cellAt(edgesOf(this.table as Float64Array), x);
  }

  /** One piece of a table as its Taylor series at x: the terms, for a step of `step`, and their round-off. */
  piece(
    piece: number,
    x: number,
    step: number,
  ): { value: number; slope: number; rest: number; noise: number } {
    const table = this.table as Float64Array;
    const edges = edgesOf(table);
    const half = (edges[piece + 1] - edges[piece]) / 2;
    const series = seriesOf(table, piece);
    const z = (x - edges[piece] - (edges[piece + 1] - x)) / (2 * half);
    const terms = taylorOfSeries(series, z);
    // Beyond the table's ends, each Chebyshev polynomial is up to this many times the one before.
    const growth = Math.abs(z) > 1 ? 2 * Math.abs(z) : 1;
    let [rest, noise] = [0, 0];
    for (let k = terms.length - 1; k >= 0; k--) {
      if (k > 1) rest = (rest + Math.abs(terms[k])) * (step / half);
      noise = growth * noise + (1 + k * k) * Number.EPSILON * Math.abs(series[k]);
    }
    rest *= (step / half) * (1 + 4 * terms.length * Number.EPSILON);
    return { value: terms[0], slope: (terms[1] ?? 0) / half, rest, noise };
  }

  private expandPiece(piece: number, x: number, radius: number): void {
    const { a } = this;
    const { slope, rest, noise } = this.piece(piece, x, a.reach(radius));
    this.slope = slope * a.slope;
    this.rest = Math.abs(slope) * a.rest + rest + 4 * noise;
    this.noise = Math.abs(slope) * a.noise + noise;
  }
}
