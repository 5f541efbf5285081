import { arcState } from '../../assembly/scalar/arc';
import { ShockfrontError } from '../core/errors';
import { LIMITS } from '../core/limits';
import { grouped } from '../core/text';
import type { Pieces } from './pieces';

/** Points joined by straight lines. A repeated `x` is a jump. */
export interface Polyline {
  readonly x: Float64Array;
  readonly u: Float64Array;
}

/** Keeps a point only when no line from the last kept one passes near all the points since. */
class Simplifier {
  private readonly xs: number[] = [];
  private readonly us: number[] = [];
  private readonly deviation: number;
  private pendingX: number = Number.NaN;
  private pendingU: number = Number.NaN;
  private leastSlope: number = -Infinity;
  private greatestSlope: number = Infinity;

  constructor(deviation: number, x: number, u: number) {
    this.deviation = deviation;
    this.keep(x, u);
  }

  lineTo(x: number, u: number): void {
    const slope = this.slopeTo(x, u);
    if (!(slope >= this.leastSlope && slope <= this.greatestSlope)) this.flush();
    this.leastSlope = Math.max(this.leastSlope, this.slopeTo(x, u - this.deviation));
    this.greatestSlope = Math.min(this.greatestSlope, this.slopeTo(x, u + this.deviation));
    this.pendingX = x;
    this.pendingU = u;
  }

  jumpTo(x: number, u: number): void {
    this.flush();
    this.keep(x, u);
  }

  finish(): Polyline {
    this.flush();
    return { x: Float64Array.from(this.xs), u: Float64Array.from(this.us) };
  }

  private slopeTo(x: number, u: number): number {
    return (u - this.us[this.us.length - 1]) / (x - this.xs[this.xs.length - 1]);
  }

  private flush(): void {
    if (!Number.isNaN(this.pendingX)) this.keep(this.pendingX, this.pendingU);
  }

  private keep(x: number, u: number): void {
    if (this.xs.length >= LIMITS.size) {
      throw new ShockfrontError(
        'limit-exceeded',
        `The polyline needs over ${grouped(LIMITS.size)} points. Use a larger tolerance.`,
      );
    }
    this.xs.push(x);
    this.us.push(u);
    this.pendingX = Number.NaN;
    this.leastSlope = -Infinity;
    this.greatestSlope = Infinity;
  }
}

/**
 * Straight lines within `deviation` of the pieces, from their first breakpoint to their last. Shocks
 * stay exactly as they are; other jumps are smoothed over when they are too small to matter.
 */
export function tracePolyline(
  { x, left, right, flux }: Pieces,
  deviation: number,
  shocks: ReadonlySet<number>,
): Polyline {
  // A third each goes to the chords of arcs, to small jumps, and to dropping points.
  const share = deviation / 3;
  const line = new Simplifier(share, x[0], shocks.has(x[0]) ? left[0] : right[0]);
  const traceArc = (start: number, end: number, a: number, b: number): void => {
    const middle = (start + end) / 2;
    if (Math.abs(b - a) <= share || !(start < middle && middle < end)) return;
    const strays = (fraction: number): boolean =>
      Math.abs(arcState(flux.buffer, a, b, fraction) - a - fraction * (b - a)) > share / 2;
    if (!strays(0.25) && !strays(0.75)) return;
    const state = arcState(flux.buffer, a, b, 0.5);
    traceArc(start, middle, a, state);
    line.lineTo(middle, state);
    traceArc(middle, end, state, b);
  };

  if (shocks.has(x[0])) line.jumpTo(x[0], right[0]);
  for (let k = 1; k < x.length; k++) {
    const jump = right[k] - left[k];
    const isShock = jump !== 0 && shocks.has(x[k]);
    const isLast = k === x.length - 1;
    if (x[k] === x[k - 1]) {
      if (right[k] !== right[k - 1]) line.jumpTo(x[k], right[k]);
      continue;
    }
    if (flux.isCurved) traceArc(x[k - 1], x[k], right[k - 1], left[k]);
    if (isShock || (Math.abs(jump) > 2 * share && !isLast)) {
      line.lineTo(x[k], left[k]);
      line.jumpTo(x[k], right[k]);
    } else line.lineTo(x[k], isLast ? left[k] : left[k] + jump / 2);
  }
  return line.finish();
}
