import { ShockfrontError } from '../core/errors';
import { LIMITS } from '../core/limits';
import { grouped } from '../core/text';

/** Points joined by straight lines. A repeated `x` is a jump. */
export interface Polyline {
  readonly x: Float64Array;
  readonly u: Float64Array;
}

/** Keeps a point only when no line from the last kept one passes near all the points since. */
export class Simplifier {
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
