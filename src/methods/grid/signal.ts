// A boundary's signal as one state for each time step.
import { type Lines, stateOfLines } from '../../approximation/inputs';
import { countUpTo } from '../../core/arrays';
import { findRoot } from '../../core/roots';
import type { GridFlux } from '../../flux/grid-flux';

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
): number {
  const [first, end] = [countUpTo(lines.x, from), countUpTo(lines.x, to)];
  if (first === end) return stateOfLines(lines, (from + to) / 2);
  const times = [from, ...lines.x.subarray(first, end), to];
  let [offered, mean, low, high] = [0, 0, Infinity, -Infinity];
  for (let k = 1; k < times.length; k++) {
    const share = (times[k] - times[k - 1]) / (to - from);
    const u = stateOfLines(lines, (times[k - 1] + times[k]) / 2);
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
