// What the three kinds of problem share.
import type { Fields } from '../../core/checks';
import { brief, grouped } from '../../core/text';
import type { Interval } from '../../core/types';
import { isScheme } from '../../methods/grid/schemes';
import type { Solution } from '../../solution/solution';
import type { Axes, Fact, Frame, FrameRequest } from '../messages';
import { multiplesIn, stepOver } from '../rounding';

/** A scene, made ready to be drawn at any time. */
export interface View {
  /** The milliseconds that a frame may take while it moves. */
  readonly budget: number;
  /** Ever coarser options, which may stand in for the scene's own while it moves. */
  coarser(request: FrameRequest): readonly Fields[];
  frame(request: FrameRequest, coarse?: Fields): Omit<Frame, 'isRough'>;
  csv(time: number): string;
}

/** A screen shows a frame every 16 ms, and the page needs about half of that to lay one out. */
export const LINE_BUDGET = 7;
const SHOCKS_LISTED = 40;
/** The pixels of a picture's width that lie outside its axes. */
const MARGINS = 100;

/** The area of the picture in the data's units, against which an L1 error can be seen. */
export const areaOf = ({ window, range }: Axes): number => (window[1] - window[0]) * (range[1] - range[0]);

export function placesIn(window: Interval, { large }: FrameRequest): Float64Array {
  return multiplesIn(window, stepOver(window, large.width - MARGINS));
}

/** Keeps the last value, since a change of theme or size asks for the same again. */
export function keepingLast<Value>(compute: (time: number) => Value): (time: number) => Value {
  let last: { time: number; value: Value } | undefined;
  return (time) => {
    if (last?.time !== time) last = { time, value: compute(time) };
    return last.value;
  };
}

/** Keeps what is made for each set of options. */
export function byOptions<Value>(make: (options: Fields) => Value): (options: Fields) => Value {
  const made = new Map<string, Value>();
  return (options) => {
    const key = JSON.stringify(options);
    if (!made.has(key)) made.set(key, make(options));
    return made.get(key) as Value;
  };
}

export function shocksOf(
  { shocks, stats }: Solution,
  isViscous: boolean,
): Pick<Frame, 'shocks' | 'shockNote'> {
  const more = shocks.length - SHOCKS_LISTED;
  const none = isViscous
    ? 'Viscosity smooths every shock.'
    : isScheme(stats.method)
      ? `${stats.method} works on a grid, and does not locate shocks.`
      : 'None at this time.';
  return {
    shocks: shocks.slice(0, SHOCKS_LISTED),
    shockNote: shocks.length === 0 ? none : more > 0 ? `And ${grouped(more)} more.` : '',
  };
}

/** A browser's clock ticks no faster than every 0.1 ms. */
export const duration = (ms: number): string => (ms < 0.15 ? 'under 0.2 ms' : `${brief(ms, 2)} ms`);

export function factsOf({
  stats,
  errorEstimate,
  errorKind,
}: Pick<Solution, 'stats' | 'errorEstimate' | 'errorKind'>): Fact[] {
  return [
    ['Method', `${stats.method}, n = ${grouped(stats.n)}`],
    ['Solved in', `${duration(stats.ms.total)} on ${stats.backend === 'wasm' ? 'WASM' : 'TypeScript'}`],
    [
      'L1 error',
      errorEstimate === undefined
        ? 'not estimated'
        : `${errorKind === 'bound' ? 'at most' : 'about'} ${errorEstimate.toExponential(1)}`,
    ],
  ];
}
