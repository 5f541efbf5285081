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
  private keptX: number = Number.NaN;
  private keptU: number = Number.NaN;
  private pendingX: number = Number.NaN;
  private pendingU: number = Number.NaN;
  private leastSlope: number = -Infinity;
  private greatestSlope: number = Infinity;

  constructor(deviation: number, x: number, u: number) {
    this.deviation = deviation;
    this.keep(x, u);
  }

  lineTo(x: number, u: number): void {
    let run = x - this.keptX;
    if (!(u - this.keptU >= this.leastSlope * run && u - this.keptU <= this.greatestSlope * run)) {
      this.flush();
      run = x - this.keptX;
    }
    const least = (u - this.deviation - this.keptU) / run;
    const greatest = (u + this.deviation - this.keptU) / run;
    if (least > this.leastSlope) this.leastSlope = least;
    if (greatest < this.greatestSlope) this.greatestSlope = greatest;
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
    this.keptX = x;
    this.keptU = u;
    this.pendingX = Number.NaN;
    this.leastSlope = -Infinity;
    this.greatestSlope = Infinity;
  }
}
