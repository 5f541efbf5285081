import { extent } from '../core/arrays';
import {
  checkFinite,
  checkIncreasing,
  checkInterval,
  checkNumbers,
  checkOut,
  checkPositive,
  invalid,
} from '../core/checks';
import { LIMITS } from '../core/limits';
import { withinMemory } from '../core/memory';
import type { ErrorKind, Interval, Warning } from '../core/types';
import { chooseBackend, withWorkspace } from '../kernels/backends';
import type { Workspace } from '../kernels/workspace';
import { type Bases, basesOf } from './bases';
import { massBetween, storedAt } from './measure';
import { periodicIntegral, reduce, unroll } from './periodic';
import { tracePolyline } from './polyline';
import type { Profile } from './profile';
import { queryProfile, regionsAbove } from './queries';
import { restoreSolution, type SolutionData, saveSolution } from './saved';
import type { Polyline } from './simplifier';
import type { Shock, SolutionState, Stats } from './state';
import { checkInside, sharedWindow } from './windows';

/** The default for `polyline`, relative to the window's length and the range of states: under a pixel. */
const DRAWING_TOLERANCE = 1e-4;

/** The library's own way in and out of a Solution. Not public. */
export const createSolution = (state: SolutionState): Solution => Reflect.construct(Solution, [state]);
export const stateOf = (solution: Solution): SolutionState => readState(solution);
let readState: (solution: Solution) => SolutionState;

/** u(x) at one time. It never changes, and needs no disposing. */
export class Solution {
  readonly time: number;
  /** The real discontinuities, left to right: never a method's own small steps. */
  readonly shocks: readonly Shock[];
  /** The domain, widened on the line to hold every wave. */
  readonly window: Interval;
  /** The L1 distance to the true solution, as a bound or an estimate; `undefined` where the method has none. */
  readonly errorEstimate: number | undefined;
  /** `'bound'` if `errorEstimate` is proved, up to round-off; `'estimate'` if it rests on samples or on comparing two runs. */
  readonly errorKind: ErrorKind | undefined;
  readonly warnings: readonly Warning[];
  readonly stats: Stats;
  readonly #state: SolutionState;
  #mesh?: Float64Array;
  #bases?: Bases;

  private constructor(state: SolutionState) {
    if (state?.profile === undefined)
      throw invalid('A Solution', 'made by solve() or Solution.fromData()', state);
    // Not in a static block, for which bundlers rewrite every private member as a WeakMap.
    readState ??= (solution) => solution.#state;
    this.#state = state;
    this.time = state.time;
    this.shocks = state.shocks.map((shock) => ({ ...shock }));
    this.window = [...state.window];
    this.errorEstimate = state.errorEstimate;
    this.errorKind = state.errorKind;
    this.warnings = state.warnings.map((warning) => ({ ...warning }));
    this.stats = state.stats;
  }

  /** Restores what `toData` gave, in this release or any earlier one. */
  static fromData(data: SolutionData): Solution {
    return new Solution(restoreSolution(data));
  }

  /** The breakpoints between the stored pieces. */
  get mesh(): Float64Array {
    this.#mesh ??= withinMemory(() => this.#state.profile.x.slice());
    return this.#mesh;
  }

  /** For `'s-sum'`: the base functions that are left after merging. */
  get bases(): Bases | undefined {
    const { profile, bases } = this.#state;
    this.#bases ??= bases && withinMemory(() => basesOf(profile, bases, this.#isPeriodic));
    return this.#bases;
  }

  /** u(x); at a jump, the limit from the left. At the ends of a bounded domain, the limit from inside. */
  valueAt(x: number): number {
    return this.#state.profile.leftLimit(this.#reduced(this.#inside('x', checkFinite('x', x))));
  }

  /** u at many points, in any order. */
  sample(xs: ArrayLike<number>, out?: Float64Array): Float64Array {
    const given = checkNumbers('xs', xs);
    const ends = this.#state.extent === 'line' || given.length === 0 ? [] : extent(given);
    const wraps = ends.some((x) => this.#reduced(this.#inside('xs', x)) !== x);
    const points = wraps ? given.map((x) => this.#reduced(x)) : given;
    return this.#query(points, checkOut(out, points.length), 'values');
  }

  /** ∫u dx from `a` to `b`, exact for the stored solution. A limit may be infinite where u ends at 0. */
  integral(a: number, b: number): number {
    return this.#integrate(...this.#limits(a, b, this.#state.profile.outerStates));
  }

  /** ∫m(u)/|a(x)| dx from `a` to `b`: what the law conserves, and `throughput` balances. A limit may be infinite where m(u) ends at 0. */
  mass(a: number, b: number): number {
    const { profile, window, measure } = this.#state;
    if (measure === undefined) return this.integral(a, b);
    const outer = profile.outerStates.map((u, side) => storedAt(measure, side * measure.places.length, u));
    const integral = (from: number, to: number): number =>
      from > to ? -integral(to, from) : massBetween(measure, profile, window, from, to);
    return this.#integrate(...this.#limits(a, b, outer), { integral });
  }

  /** The exact mean of u between each pair of increasing `edges`. */
  cellAverages(edges: ArrayLike<number>, out?: Float64Array): Float64Array {
    const points = checkIncreasing('edges', checkNumbers('edges', edges), 'refused');
    if (points.length < 2) throw invalid('edges', 'at least two numbers', edges);
    for (const x of [points[0], points[points.length - 1]]) this.#inside('edges', x);
    const means = checkOut(out, points.length - 1);
    const isWithin = (x: number): boolean => this.#reduced(x) === x;
    if (isWithin(points[0]) && isWithin(points[means.length])) return this.#query(points, means, 'averages');
    means.set(points.subarray(1).map((to, k) => this.#integrate(points[k], to) / (to - points[k])));
    return means;
  }

  /** The L1 distance to another solution, by default over both their windows, or within any bounded domain. */
  distance(other: Solution, window?: ArrayLike<number>): number {
    if (!(other instanceof Solution)) throw invalid('other', 'a Solution', other);
    const range =
      window === undefined ? sharedWindow([this.#state, other.#state]) : checkInterval('window', window);
    // Both are copied whole, for which WASM may have no room.
    const pieces = this.#state.profile.x.length + other.#state.profile.x.length;
    return this.#compute(pieces > LIMITS.size ? 0 : Infinity, (workspace) =>
      this.#covering(range)[0].distance(other.#covering(range)[0], range, workspace),
    );
  }

  /** The intervals on which u is above `level`, from left to right: queues, or a sludge blanket. */
  regionsAbove(level: number): [from: number, to: number][] {
    const { profile, extent, window } = this.#state;
    return withinMemory(() =>
      regionsAbove(profile, checkFinite('level', level), extent === 'line' ? [-Infinity, Infinity] : window),
    );
  }

  /** Few points whose straight lines lie within `tolerance` of u in L1. Shocks are a repeated `x`. */
  polyline(tolerance?: number, window?: ArrayLike<number>): Polyline {
    const [from, to] = window === undefined ? this.#state.window : checkInterval('window', window);
    const [covering, shocks] = this.#covering([from, to]);
    const profile = withinMemory(() => covering.restrict([from, to]));
    const [low, high] = profile.range;
    const deviation =
      tolerance === undefined
        ? DRAWING_TOLERANCE * (high - low)
        : checkPositive('tolerance', tolerance) / (to - from);
    const roundOff = 16 * Number.EPSILON * Math.max(-low, high);
    return tracePolyline(profile, Math.max(deviation, roundOff), shocks);
  }

  /** Plain, versioned data for a file or a worker. */
  toData(): SolutionData {
    return withinMemory(() => saveSolution(this.#state));
  }

  get #isPeriodic(): boolean {
    return this.#state.extent === 'periodic';
  }

  #inside(name: string, x: number): number {
    return this.#state.extent === 'bounded' ? checkInside(name, x, this.#state.window) : x;
  }

  #reduced(x: number): number {
    return this.#isPeriodic ? reduce(x, this.#state.window)[1] : x;
  }

  /** An infinite limit becomes the last breakpoint, where the integrand beyond that is 0. */
  #limits(a: number, b: number, outer: readonly number[]): [number, number] {
    const { profile, extent } = this.#state;
    const [from, to] = [a, b].map((limit, index) => {
      const side = limit === -Infinity ? 0 : limit === Infinity ? 1 : undefined;
      return side !== undefined && extent === 'line' && outer[side] === 0
        ? profile.span[side]
        : this.#inside('ab'[index], checkFinite('ab'[index], limit));
    });
    return [from, to];
  }

  #integrate(from: number, to: number, profile: Pick<Profile, 'integral'> = this.#state.profile): number {
    return this.#isPeriodic
      ? periodicIntegral(profile, this.#state.window, from, to)
      : profile.integral(from, to);
  }

  /** A profile that holds throughout `range`, and the places of its shocks. */
  #covering(range: Interval): [Profile, number[]] {
    const { profile, window, shocks } = this.#state;
    for (const x of range) this.#inside('window', x);
    const places = shocks.map(({ x }) => x);
    return this.#isPeriodic ? unroll(profile, window, range, places) : [profile, places];
  }

  /** A small query runs in TypeScript, on the pieces where they lie: copying them would cost more. */
  #compute<Result>(size: number, work: (workspace: Workspace) => Result): Result {
    const isWorthCopying = size >= Math.max(256, this.#state.profile.x.length / 8);
    const engine = this.#state.engine ?? this.stats.backend;
    return withWorkspace(
      engine !== 'wasm' ? engine : isWorthCopying ? chooseBackend('auto', []) : 'ts',
      work,
    );
  }

  #query(points: Float64Array, out: Float64Array, kind: 'values' | 'averages'): Float64Array {
    this.#compute(points.length, (workspace) =>
      queryProfile(this.#state.profile, kind, points, out, workspace),
    );
    return out;
  }
}
