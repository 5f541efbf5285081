// The x–t plane of an Evolution, and the paths that are drawn on it.
import { extent, uniformEdges } from '../core/arrays';
import {
  checkArray,
  checkChoice,
  checkFields,
  checkNotNegative,
  checkPositive,
  invalid,
} from '../core/checks';
import type { Interval, Curve as Path } from '../core/types';
import { type Evolution, setupOf } from '../evolution/prepare';
import { type Solution, stateOf } from '../solution/solution';
import { visibleWindow } from '../solution/windows';
import { type Chart, drawPage } from './chart';
import type { Look, PlotOptions } from './look';
import type { Curve } from './paths';
import type { Pen } from './styles';

/** How an x–t diagram looks. `window` is the range of x, whichever axis that is. */
export interface PlaneOptions extends PlotOptions {
  /** Default: `'vertical'`. */
  readonly timeAxis?: 'vertical' | 'horizontal';
  /** Each starts from a place at time 0, or from `{ x, start }`. */
  readonly trajectories?: ArrayLike<number | { readonly x: number; readonly start: number }>;
}

export const TIME_AXES = ['vertical', 'horizontal'] as const;

const TRAJECTORY_STEPS = 200;
/** A curve that winds round a period more often than this is drawn only that far. */
const MOST_TURNS = 200;

export function checkEvolution(evolution: Evolution): void {
  if (typeof evolution?.at !== 'function') throw invalid('evolution', 'a result of prepare()', evolution);
}

export class Plane {
  readonly last: Solution;
  /** The ranges of x and of t. */
  readonly window: Interval;
  readonly times: Interval;
  /** About the pixels that each of the two takes. */
  readonly size: { readonly x: number; readonly t: number };
  readonly isTimeAcross: boolean;
  private readonly evolution: Evolution;
  private readonly look: Look;
  private readonly period: number;

  /** The `range` of `look` is that of t. */
  constructor(evolution: Evolution, until: number, look: Look, timeAxis: unknown = 'vertical') {
    checkEvolution(evolution);
    this.isTimeAcross = checkChoice('timeAxis', timeAxis, TIME_AXES) === 'horizontal';
    const last = evolution.at(checkPositive('until', until));
    [this.evolution, this.look, this.last] = [evolution, look, last];
    this.window = look.window ?? visibleWindow(stateOf(last));
    this.times = look.range ?? [0, until];
    this.period = stateOf(last).extent === 'periodic' ? last.window[1] - last.window[0] : 0;
    const [across, up] = [Math.round(look.width - 100), Math.round((look.height ?? 420) - 80)];
    this.size = this.isTimeAcross ? { x: up, t: across } : { x: across, t: up };
  }

  /** In a period, each path is repeated as often as it shows in the window. */
  repeated<Kind extends Path>(paths: readonly Kind[]): readonly Kind[] {
    const { period, window } = this;
    if (period === 0) return paths;
    return paths.flatMap((path) => {
      const [low, high] = extent(path.x);
      const first = Math.ceil((window[0] - high) / period);
      const count = Math.min(MOST_TURNS, Math.floor((window[1] - low) / period) - first + 1);
      return Array.from({ length: count }, (_, k) => ({
        ...path,
        x: path.x.map((place) => place + (first + k) * period),
      }));
    });
  }

  curve(x: ArrayLike<number>, t: ArrayLike<number>, label: string, pen: Pen): Curve {
    return this.isTimeAcross ? { x: t, y: x, label, pen } : { x, y: t, label, pen };
  }

  curves(paths: readonly Path[], label: string, pen: Pen): Curve[] {
    return this.repeated(paths).map(({ x, t }) => this.curve(x, t, label, pen));
  }

  interfaces(pen: Pen): Curve[] {
    const t = Float64Array.of(0, this.last.time);
    const { interfaces = [] } = setupOf(this.evolution)?.law ?? {};
    return this.curves(
      interfaces.map(({ x }) => ({ t, x: Float64Array.of(x, x) })),
      'interfaces',
      pen,
    );
  }

  trajectories(starts: unknown, pen: Pen): Curve[] {
    const paths = Array.from(checkArray('trajectories', starts ?? [], 'a list'), (given, k) => {
      const name = `trajectories[${k}]`;
      const { x, start = 0 } =
        typeof given === 'number' ? { x: given } : checkFields(name, given, ['x', 'start']);
      return this.trajectory(x as number, checkNotNegative(`${name}.start`, start), this.last.time);
    });
    return this.curves(paths, 'trajectories', pen);
  }

  /** A trip may take a small part of the time, and is then followed again over just that part. */
  private trajectory(x0: number, start: number, end: number): Path {
    const t = uniformEdges(start, end, TRAJECTORY_STEPS);
    const x = this.evolution.trajectory(x0, t, { start });
    const gone = x.findIndex(Number.isNaN);
    const isSeen = (this.size.t * (end - start)) / (this.times[1] - this.times[0]) > 1;
    return gone > 0 && gone < TRAJECTORY_STEPS / 2 && isSeen ? this.trajectory(x0, start, t[gone]) : { t, x };
  }

  draw(curves: readonly Curve[], backdrop?: Chart['backdrop']): string {
    const { window, times } = this;
    const axes = this.isTimeAcross
      ? { window: times, range: window, xLabel: 't', yLabel: 'x' }
      : { window, range: times, xLabel: 'x', yLabel: 't' };
    return drawPage({ ...this.look, window: undefined, range: undefined }, { curves, backdrop, ...axes });
  }
}
