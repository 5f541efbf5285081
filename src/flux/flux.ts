import { CURVED, chordSpeed, fluxOf, NOISE, SPEED_NOISE, speedOf } from '../../assembly/scalar/flux';
import { compile, type Program } from '../formula/compile';
import { add, constant, type Expression, input, multiply, substitute, subtract } from '../formula/expression';

export type Sign = 1 | -1;

export interface FluxDefinition {
  readonly f: Expression;
  readonly speed: Expression;
  /** The round-off in f that does not shrink with f. */
  readonly noise: number;
  /** The uncertainty in f', beyond a few ulps. */
  readonly speedNoise?: number;
  /** The same, in the mean over the range. */
  readonly meanSpeedNoise?: number;
  /** f'', if it is a constant. Similarity arcs are then straight lines. */
  readonly curvature?: number;
  /** Whether its values or its shape rest on samples, so that no error can be proved with it. */
  readonly isSampled?: boolean;
}

/** A flux that the kernels can run, on the range of states for which it was built. */
export class Flux implements FluxDefinition {
  readonly f: Expression;
  readonly speed: Expression;
  readonly noise: number;
  readonly speedNoise: number;
  readonly meanSpeedNoise: number;
  readonly curvature?: number;
  readonly isSampled: boolean;
  private compiled?: Program;

  constructor({
    f,
    speed,
    noise,
    speedNoise = 0,
    meanSpeedNoise = speedNoise,
    curvature,
    isSampled = false,
  }: FluxDefinition) {
    this.f = f;
    this.speed = speed;
    this.noise = noise;
    this.speedNoise = speedNoise;
    this.meanSpeedNoise = meanSpeedNoise;
    this.curvature = curvature;
    this.isSampled = isSampled;
  }

  /** The parabola with this value, slope and curvature at `center`. */
  static quadratic(center: number, value: number, slope: number, curvature: number): Flux {
    const offset = subtract(input(0), center);
    const rise = (factor: number): Expression =>
      factor === 0 ? constant(slope) : add(multiply(factor, offset), slope);
    return new Flux({
      f: add(multiply(rise(curvature / 2), offset), value),
      speed: rise(curvature),
      noise: 0,
      curvature,
    });
  }

  /** f = 0: the flux of a constant solution, and the one whose arcs the kernels take as straight lines. */
  static readonly ZERO: Flux = Flux.quadratic(0, 0, 0, 0);

  get isCurved(): boolean {
    return this.curvature === undefined;
  }

  /** The flux as the kernels take it. */
  get buffer(): Program {
    if (this.compiled === undefined) {
      this.compiled = compile(this.speed, this.f);
      this.compiled[CURVED] = Number(this.isCurved);
      this.compiled[NOISE] = this.noise;
      this.compiled[SPEED_NOISE] = this.speedNoise;
    }
    return this.compiled;
  }

  valueAt(u: number): number {
    return fluxOf(this.buffer, u);
  }

  speedAt(u: number): number {
    return speedOf(this.buffer, u);
  }

  /** The Rankine–Hugoniot speed. */
  chord(a: number, b: number): number {
    return chordSpeed(this.buffer, a, b);
  }

  /** The flux of the law that v = stateSign × u obeys along spaceSign × x. */
  mirrored(stateSign: Sign, spaceSign: Sign = 1): Flux {
    if (stateSign === 1 && spaceSign === 1) return this;
    const state = multiply(stateSign, input(0));
    return new Flux({
      f: multiply(stateSign * spaceSign, substitute(this.f, state)),
      speed: multiply(spaceSign, substitute(this.speed, state)),
      noise: this.noise,
      speedNoise: this.speedNoise,
      isSampled: this.isSampled,
      curvature: this.curvature && stateSign * spaceSign * this.curvature,
    });
  }
}
