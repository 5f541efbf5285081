import { stateAt } from '../../assembly/scalar/arc';
import { averagePieces, locatePiece } from '../../assembly/scalar/pieces';
import { countUpTo, extent } from '../core/arrays';
import { checkMemory } from '../core/memory';
import { once } from '../core/once';
import type { Interval } from '../core/types';
import type { Flux } from '../flux/flux';
import { CHUNK } from '../kernels/workspace';
import { Profile } from './profile';

const edgePair = new Float64Array(2);

/**
 * A profile that is continuous but for a few jumps, and so stores each state once. The usual queries leave it so. Whoever reads
 * `right` as a whole has it written out.
 */
export class ContinuousProfile extends Profile {
  /** The breakpoints at which it may jump, in order, and the limit from the right at each. */
  private readonly jumps: Float64Array;
  private readonly limits: Float64Array;

  constructor(x: Float64Array, left: Float64Array, jumps: Float64Array, limits: Float64Array, flux: Flux) {
    super(x, left, left, flux);
    this.jumps = jumps;
    this.limits = limits;
    Object.defineProperty(this, 'right', { get: once(() => this.part(0, x.length)[2]) });
  }

  override get range(): Interval {
    return extent(this.left, this.limits);
  }

  override rightAt(node: number): number {
    const k = countUpTo(this.jumps, node) - 1;
    return k >= 0 && this.jumps[k] === node ? this.limits[k] : this.left[node];
  }

  override part(first: number, end: number): [Float64Array, Float64Array, Float64Array] {
    const { jumps, limits } = this;
    const left = this.left.subarray(first, end);
    let k = countUpTo(jumps, first - 1);
    const isWhole = left.length === this.left.length;
    if (isWhole) checkMemory(24 * left.length);
    const right = isWhole || jumps[k] < end ? left.slice() : left;
    for (; jumps[k] < end; k++) right[jumps[k] - first] = limits[k];
    return [this.x.subarray(first, end), left, right];
  }

  protected override stateIn(piece: number, at: number): number {
    const { x, left } = this;
    if (piece === 0 || piece === x.length) return this.outerStates[piece && 1];
    return stateAt(this.kind, x[piece - 1], x[piece], this.rightAt(piece - 1), left[piece], at);
  }

  /** In parts, so that little is written out at once. */
  protected override average(
    edges: Float64Array,
    guess: number,
    reference: number,
    mean: Float64Array,
  ): void {
    const [from, to] = [edges[0], edges[1]];
    const { x, left, jumps } = this;
    const start = Math.max(locatePiece(x, x.length, from, guess) - 1, 0);
    const last = Math.min(locatePiece(x, x.length, to, start), x.length - 1);
    if (countUpTo(jumps, last) === countUpTo(jumps, start - 1)) {
      averagePieces(this.kind, x, left, left, x.length, edges, 1, start, reference, mean);
      return;
    }
    let sum = 0;
    edgePair[1] = from;
    for (let first = start; edgePair[1] < to; first += 16 * CHUNK) {
      const end = Math.min(first + 16 * CHUNK, last);
      edgePair.set([edgePair[1], end === last ? to : x[end]]);
      if (!(edgePair[0] < edgePair[1])) continue;
      averagePieces(
        this.kind,
        ...this.part(first, end + 1),
        end + 1 - first,
        edgePair,
        1,
        0,
        reference,
        mean,
      );
      sum += mean[0] * ((edgePair[1] - edgePair[0]) / (to - from));
    }
    mean[0] = sum;
  }
}
