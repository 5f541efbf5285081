import { averagePieces, locatePiece, pieceState } from '../../assembly/scalar/pieces';
import { extent } from '../core/arrays';
import { checkHeap } from '../core/memory';
import type { Interval } from '../core/types';
import type { Break } from '../enclosure/breaks';
import { massProgram } from '../flux/arcs';
import { Flux } from '../flux/flux';
import type { Column, Handle } from '../kernels/kernels';
import { CHUNK, inChunks, type Workspace } from '../kernels/workspace';
import { partFinder, valuesOf } from './parts';
import { scratchIn } from './scratch';

/** Answers for up to CHUNK points or cells at a time. It lasts as long as the workspace's scope. */
export type Query = (points: Column, count: number, out: Column) => void;

/** The first five arguments of the kernels that read a profile. */
export type ProfileArguments = [kind: Handle, x: Handle, left: Handle, right: Handle, count: number];

/** The potential is kept at one breakpoint in this many: a sixty-fourth more memory, for integrals of any length at a fixed cost. */
const STRIDE = 64;

/** The heap that a break takes, with the segment or the changed break that its reader makes of it. Measured. */
const BREAK_BYTES = 290;

const [edgePair, oneMean] = [new Float64Array(2), new Float64Array(1)];

/** Summed in blocks, which keeps the round-off of millions of pieces small. */
function massOfLines(x: Float64Array, left: Float64Array, right: Float64Array, reference: number): number {
  let total = 0;
  for (let start = 1; start < x.length; start += CHUNK) {
    let sum = 0;
    for (let k = start, end = Math.min(start + CHUNK, x.length); k < end; k++)
      sum += (x[k] - x[k - 1]) * (right[k - 1] - reference + (left[k] - reference));
    total += sum;
  }
  return total / 2;
}

/** Whether every piece is constant. */
export function areSteps({ left, right }: Pick<Profile, 'left' | 'right'>): boolean {
  for (let k = 1; k < left.length; k++) if (left[k] !== right[k - 1]) return false;
  return true;
}

/**
 * A function of x: breakpoints, with the limits from the left and the right at each, and constant outside them. Its
 * pieces are monotone: straight lines, or similarity arcs, along which f'(u) is linear in x, or in a `PolynomialProfile`
 * polynomial curves. It is never changed once it is in use.
 */
export class Profile {
  readonly x: Float64Array;
  readonly left: Float64Array;
  readonly right: Float64Array;
  /** The flux whose arcs the pieces are. Absent if they are straight. */
  readonly flux?: Flux;
  /** Present if the pieces are polynomials. */
  readonly shapes?: Float64Array;
  private potentials?: Float64Array;

  constructor(x: Float64Array, left: Float64Array, right: Float64Array, flux?: Flux) {
    this.x = x;
    this.left = left;
    this.right = right;
    this.flux = flux?.isCurved ? flux : undefined;
  }

  static constant(x: number, value: number): Profile {
    return new Profile(Float64Array.of(x), Float64Array.of(value), Float64Array.of(value));
  }

  /** Steps with one more edge than values. The end values continue outward. */
  static steps(edges: Float64Array, values: Float64Array): Profile {
    const [left, right] = [new Float64Array(edges.length), new Float64Array(edges.length)];
    left.set(values, 1);
    right.set(values);
    left[0] = values[0];
    right[values.length] = values[values.length - 1];
    return new Profile(edges, left, right);
  }

  /** Straight lines through samples, where a repeated position is a jump. */
  static samples(positions: Float64Array, values: Float64Array): Profile {
    const [x, left, right] = [0, 1, 2].map(() => new Float64Array(positions.length));
    let count = 0;
    for (let i = 0; i < positions.length; i++) {
      if (positions[i] !== positions[i - 1]) {
        x[count] = positions[i];
        left[count++] = values[i];
      }
      right[count - 1] = values[i];
    }
    return new Profile(x.subarray(0, count), left.subarray(0, count), right.subarray(0, count));
  }

  /** From the first breakpoint to the last. */
  get span(): Interval {
    return [this.x[0], this.x[this.x.length - 1]];
  }

  get outerStates(): Interval {
    return [this.left[0], this.rightAt(this.x.length - 1)];
  }

  /** The least and the greatest value. Pieces are monotone, so the breakpoints have them. */
  get range(): Interval {
    return extent(this.left, this.right);
  }

  get isLines(): boolean {
    return this.flux === undefined && this.shapes === undefined;
  }

  get breaks(): Break[] {
    checkHeap(BREAK_BYTES * this.x.length);
    return Array.from(this.x, (x, k) => ({ x, left: this.left[k], right: this.right[k] }));
  }

  /** The limit from the right at one breakpoint. */
  rightAt(node: number): number {
    return this.right[node];
  }

  /** The number of the piece that holds `at`. At a breakpoint it is the piece on the left. */
  pieceAt(at: number): number {
    return locatePiece(this.x, this.x.length, at, this.x.length >> 1);
  }

  leftLimit(at: number): number {
    return this.stateIn(this.pieceAt(at), at);
  }

  rightLimit(at: number): number {
    return this.stateIn(this.pieceAfter(at), at);
  }

  /** ∫u dx between two finite places. A long integral costs the same as a short one, after the first. */
  integral(from: number, to: number): number {
    if (from > to) return -this.integral(to, from);
    const start = this.pieceAt(from);
    const [first, last] = [Math.ceil(start / STRIDE), Math.floor((this.pieceAt(to) - 1) / STRIDE)];
    if (last - first < 4) return this.walk(from, to, start, 0);
    this.potentials ??= this.sumStrides();
    return (
      this.walk(from, this.x[first * STRIDE], start, 0) +
      (this.potentials[last] - this.potentials[first]) +
      this.walk(this.x[last * STRIDE], to, last * STRIDE, 0)
    );
  }

  /** ∫(u − reference) dx over a short range. */
  massBetween(from: number, to: number, reference: number): number {
    return this.walk(from, to, this.pieceAt(from), reference);
  }

  /** ∫(u − reference) dx over the span, in which a large background costs no digits. */
  massAbove(reference: number, workspace: Workspace): number {
    const { x, left, right, flux } = this;
    // Straight lines are summed where they lie, in less time than copying them would take.
    if (flux === undefined) return massOfLines(x, left, right, reference);
    if (x.length < 4 * STRIDE) return this.walk(...this.span, 0, reference);
    return workspace.scoped(() => {
      const masses = workspace.load(massProgram(flux, reference));
      const [xs, starts, ends] = [0, 1, 2].map(() => workspace.allocate(Math.min(x.length, CHUNK + 1)));
      let sum = 0;
      inChunks(x.length - 1, (start, size) => {
        xs.view().set(x.subarray(start, start + size + 1));
        starts.view().set(right.subarray(start, start + size));
        ends.view().set(left.subarray(start + 1, start + size + 1));
        masses(size, [xs, xs.from(1), starts, ends], [ends]);
        sum += workspace.kernels.sumOf(ends.handle, size);
      });
      return sum;
    });
  }

  /** The number of the first breakpoint inside a range, and of the one after the last. */
  nodesInside([from, to]: Interval): [first: number, end: number] {
    const first = this.pieceAfter(from);
    return [first, Math.max(first, this.pieceAt(to))];
  }

  /** The same function between `from` and `to`, with breakpoints at both, and constant outside. */
  restrict([from, to]: Interval): Profile {
    const [first, end] = this.nodesInside([from, to]);
    const [x, left, right] = this.part(first, end);
    const framed = (values: Float64Array, start: number, finish: number): Float64Array => {
      const result = new Float64Array(end - first + 2);
      result[0] = start;
      result.set(values, 1);
      result[result.length - 1] = finish;
      return result;
    };
    return new Profile(
      framed(x, from, to),
      framed(left, this.leftLimit(from), this.leftLimit(to)),
      framed(right, this.rightLimit(from), this.rightLimit(to)),
      this.flux,
    );
  }

  /** The same breakpoints and kind of pieces, with every limit changed. */
  map(change: (u: number) => number): Profile {
    const [left, right] = [this.left.slice(), this.right.slice()];
    for (let k = 0; k < left.length; k++) {
      left[k] = change(left[k]);
      right[k] = change(right[k]);
    }
    return this.withBreakpoints(this.x, left, right);
  }

  /** The same pieces, stretched between as many other breakpoints. */
  withBreakpoints(x: Float64Array, left: Float64Array, right: Float64Array): Profile {
    return new Profile(x, left, right, this.flux);
  }

  /** The same function, in the form that answers this many queries soonest. */
  readyFor(_queries: number, _workspace: Workspace): Profile {
    return this;
  }

  /** ∫|u − other| dx over a range. */
  distance(other: Profile, [from, to]: Interval, workspace: Workspace): number {
    return workspace.scoped(() => {
      const [p, q] = [this.readyFor(other.x.length, workspace), other.readyFor(this.x.length, workspace)];
      return workspace.kernels.distanceBetween(
        ...p.upload(workspace),
        p.shapes !== undefined,
        ...q.upload(workspace),
        q.shapes !== undefined,
        from,
        to,
        scratchIn(workspace),
      );
    });
  }

  upload(workspace: Workspace): ProfileArguments {
    const upload = (values: Float64Array): Handle => workspace.upload(values).handle;
    return [upload(this.kind), upload(this.x), upload(this.left), upload(this.right), this.x.length];
  }

  /** Its values at points. */
  values(workspace: Workspace): Query {
    return valuesOf(this, this.kind, workspace);
  }

  /** Its means between `count + 1` increasing edges. */
  averages(workspace: Workspace): Query {
    const around = partFinder(this, this.kind, workspace);
    return (edges, count, out) =>
      workspace.scoped(() => {
        const arrays = around(edges, count + 1);
        if (arrays) workspace.kernels.averagePieces(...arrays, edges.handle, count, 0, 0, out.handle);
        for (let k = 0, piece = 0, [from, to] = [edges.view(), out.view()]; !arrays && k < count; k++) {
          edgePair[0] = from[k];
          edgePair[1] = from[k + 1];
          piece = locatePiece(this.x, this.x.length, from[k], piece);
          this.average(edgePair, piece, 0, oneMean);
          to[k] = oneMean[0];
        }
      });
  }

  /** The breakpoints from number `first` up to `end`. */
  part(first: number, end: number): [x: Float64Array, left: Float64Array, right: Float64Array] {
    return [this.x.subarray(first, end), this.left.subarray(first, end), this.right.subarray(first, end)];
  }

  /** The kind of its pieces, as the kernels take it. */
  protected get kind(): Float64Array {
    return (this.flux ?? Flux.ZERO).buffer;
  }

  protected pieceAfter(at: number): number {
    let piece = this.pieceAt(at);
    while (this.x[piece] === at) piece++;
    return piece;
  }

  protected stateIn(piece: number, at: number): number {
    return pieceState(this.kind, this.x, this.left, this.right, this.x.length, piece, at);
  }

  /** The mean of u − reference between two edges, straight from TypeScript. */
  protected average(edges: Float64Array, guess: number, reference: number, mean: Float64Array): void {
    averagePieces(this.kind, this.x, this.left, this.right, this.x.length, edges, 1, guess, reference, mean);
  }

  private walk(from: number, to: number, guess: number, reference: number): number {
    if (from === to) return 0;
    edgePair[0] = from;
    edgePair[1] = to;
    this.average(edgePair, guess, reference, oneMean);
    return oneMean[0] * (to - from);
  }

  private sumStrides(): Float64Array {
    const { x } = this;
    const totals = new Float64Array(Math.ceil(x.length / STRIDE));
    let lost = 0;
    for (let k = 1; k < totals.length; k++) {
      const term = this.walk(x[(k - 1) * STRIDE], x[k * STRIDE], (k - 1) * STRIDE, 0) - lost;
      totals[k] = totals[k - 1] + term;
      lost = totals[k] - totals[k - 1] - term;
    }
    return totals;
  }
}
