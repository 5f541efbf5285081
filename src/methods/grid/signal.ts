// The signals, as one number for each time step.
import { type Lines, stateOfLines } from '../../approximation/inputs';
import { countUpTo } from '../../core/arrays';
import { findRoot } from '../../core/roots';
import type { GridFlux } from '../../flux/grid-flux';
import type { Profile } from '../../solution/profile';

/** Slots of the grid that change with time, and their value over a step. That is constant where its `lines` are level. */
export interface Varying {
  readonly slots: readonly number[];
  readonly lines?: Pick<Profile, 'x' | 'left' | 'right'>;
  over(from: number, to: number): number;
}

/** The parts into which breakpoints cut a step: each one's middle, and its share of what flows. */
function partsOf(x: Float64Array, from: number, to: number, rate?: Profile): [time: number, share: number][] {
  const [first, end] = [countUpTo(x, from), countUpTo(x, to)];
  if (first === end) return [[(from + to) / 2, 1]];
  const times = [from, ...x.subarray(first, end), to];
  const whole = rate?.integral(from, to);
  return times
    .slice(1)
    .map((time, k) => [
      (times[k] + time) / 2,
      whole ? (rate as Profile).integral(times[k], time) / whole : (time - times[k]) / (to - from),
    ]);
}

export function meanOverStep(signal: Profile, from: number, to: number, rate?: Profile): number {
  return partsOf(signal.x, from, to, rate).reduce(
    (sum, [time, share]) => sum + share * signal.leftLimit(time),
    0,
  );
}

/** The table that `marchGrid` takes, for `steps` steps. */
export function tableOf(
  varying: readonly Varying[],
  steps: number,
  timeAt: (step: number) => number,
): Float64Array {
  const slots = varying.flatMap((each) => each.slots);
  const table = new Float64Array(slots.length * (steps + 1));
  table.set(slots);
  let column = 0;
  for (const { lines, over, slots: own } of varying) {
    let [value, levelUntil] = [0, 0];
    for (let step = 0; step < steps; step++) {
      const to = timeAt(step + 1);
      if (to > levelUntil) {
        const from = timeAt(step);
        const k = lines ? countUpTo(lines.x, from) : 0;
        value = over(from, to);
        if (lines && lines.right[k - 1] === lines.left[k]) levelUntil = lines.x[k];
      }
      for (let k = 0; k < own.length; k++) table[(step + 1) * slots.length + column + k] = value;
    }
    column += own.length;
  }
  return table;
}

/** The part of f that waves carry in at one end: the sum of its rises at the left, and of its falls at the right. */
function inwardFlux({ flux, turns, range }: GridFlux, side: number, u: number): number {
  const values = [range[0], ...turns.filter((turn) => turn < u), u].map((state) => flux.valueAt(state));
  return values.reduce(
    (sum, value, k) => sum + Math.max(0, (1 - 2 * side) * (value - (values[k - 1] ?? value))),
    0,
  );
}

/** The state that offers as much between two times as the signal does, so that a pulse shorter than a step still counts. */
export function stateOverStep(
  lines: Lines,
  gridFlux: GridFlux,
  side: number,
  from: number,
  to: number,
  rate?: Profile,
): number {
  const parts = partsOf(lines.x, from, to, rate);
  if (parts.length === 1) return stateOfLines(lines, parts[0][0]);
  let [offered, mean, low, high] = [0, 0, Infinity, -Infinity];
  for (const [time, share] of parts) {
    const u = stateOfLines(lines, time);
    if (share === 0) continue;
    offered += share * inwardFlux(gridFlux, side, u);
    mean += share * u;
    [low, high] = [Math.min(low, u), Math.max(high, u)];
  }
  const miss = (u: number): number => inwardFlux(gridFlux, side, u) - offered;
  const [below, above] = [miss(low), miss(high)];
  return below < 0 && above > 0
    ? findRoot(miss, low, below, high, above, 0)
    : Math.min(Math.max(mean, low), high);
}
