// A link's steps as straight lines, where junctions or sources have put them out of turn. Between real jumps, the steps are
// halved until a polynomial has their potential as nearly as a staircase can.
import { DEGREE, FIT_SIZE, fittedAt, NOISE } from '../../../assembly/scalar/fronts/smooth';
import { clamp } from '../../../assembly/scalar/numbers';
import { withCells } from './snapshot';
import type { Tracker } from './tracker';

export interface Smoothed {
  /** A repeated place is a jump. */
  readonly x: number[];
  readonly u: number[];
  /** For each real jump, the number of the point on its left. */
  readonly jumps: number[];
  /** About the most mass that one step misplaces. */
  readonly noise: number;
}

/** Each degree of a fit needs this many cells, or it would follow the steps themselves. */
const CELLS_PER_DEGREE = 3;
/** A cell that fills this share of a run is a constant state, and is drawn as one. */
const PLATEAU = 1 / 3;
/** A fit may miss by this many times the mass that a step misplaces, here or where it came from. Tuned. */
const MISS = 8;
/** The most that a ramp's half-width × its height may be, in the masses that a step misplaces. It then moves four times what a fit may miss. */
const WIDEST_RAMP = 16 * MISS;
/** A fit whose halves miss by this much less is not yet down to the noise of the steps. */
const GAIN = 1.3;

/** `inherited` is the tracker's `stepNoise`, which takes a pass over all the links. */
export function smoothed(tracker: Tracker, link: number, inherited: number): Smoothed {
  const { workspace } = tracker;
  const [low, high] = tracker.discretised.links[link].distribution.range;
  return withCells(tracker, link, (columns, count) => {
    const column = workspace.allocate(FIT_SIZE);
    const [edges, states, marks, fit] = [...columns, column].map((each) => each.view());
    const [x, u, jumps]: number[][] = [[], [], []];
    let noise = 0;
    const add = (place: number, state: number): void => {
      if (!Number.isFinite(place)) return;
      x.push(Math.max(place, x[x.length - 1] ?? place));
      u.push(clamp(state, low, high));
    };
    const widthOf = (k: number): number => edges[k + 1] - edges[k];
    const isSharp = (k: number): boolean => k === 0 || k === count || marks[k] >= 0;
    const reachOf = (k: number): number => {
      const room = isSharp(k) ? 0 : Math.min(widthOf(k - 1), widthOf(k)) / 2;
      // Two cells that both have no end hold a step too low to matter.
      if (room === 0 || room === Infinity) return 0;
      // A ramp that would move far more mass than a step can stands for a low jump, and is kept that narrow.
      return Math.min(room, (WIDEST_RAMP * inherited) / Math.abs(states[k] - states[k - 1])) || 0;
    };

    const draw = (first: number, end: number): void => {
      const length = edges[end] - edges[first];
      const degree = Math.min(DEGREE, Math.floor((end - first) / CELLS_PER_DEGREE));
      if (degree < 2 || length === 0) {
        for (let k = first; k < end; k++) {
          add(edges[k] + reachOf(k), states[k]);
          add(edges[k + 1] - reachOf(k + 1), states[k]);
          if (k > 0) noise = Math.max(noise, (reachOf(k) * Math.abs(states[k] - states[k - 1])) / 4);
        }
        return;
      }
      let widest = first;
      for (let k = first; k < end; k++) if (widthOf(k) > widthOf(widest)) widest = k;
      let cuts = [widest, widest + 1];
      if (widthOf(widest) < PLATEAU * length) {
        const middle = (first + end) >> 1;
        const missOf = (from: number, to: number): number =>
          edges[to] > edges[from]
            ? workspace.kernels.fitCells(
                columns[0].handle,
                columns[1].handle,
                from,
                to,
                Math.min(degree, Math.floor((to - from) / CELLS_PER_DEGREE)),
                column.handle,
              )
            : 0;
        const halves =
          end - first < 4 * CELLS_PER_DEGREE
            ? Infinity
            : Math.max(missOf(first, middle), missOf(middle, end));
        const miss = missOf(first, end);
        const mean = fit[NOISE] / (end - first - 1);
        // Noise from elsewhere is missed alike by the whole and by its halves. A feature of the solution is not.
        const isNoise =
          miss <= MISS * mean || (miss <= MISS * inherited && (halves <= GAIN * miss || halves === Infinity));
        if (isNoise && miss <= GAIN * halves) {
          if (isSharp(first)) add(edges[first], fittedAt(fit, edges[first], true));
          for (let k = first; k < end; k++)
            add(edges[k] + widthOf(k) / 2, fittedAt(fit, edges[k] + widthOf(k) / 2, true));
          if (isSharp(end)) add(edges[end], fittedAt(fit, edges[end], true));
          noise = Math.max(noise, miss);
          return;
        }
        cuts = [middle];
      }
      [first, ...cuts].forEach((start, j) => void draw(start, cuts[j] ?? end));
    };
    for (let first = 0, end = 1; end <= count; end++) {
      if (!isSharp(end)) continue;
      draw(first, end);
      if (end < count) jumps.push(x.length - 1);
      first = end;
    }
    if (x.length === 0) add(tracker.discretised.setup.domain.interval[0], states[0]);
    return { x, u, jumps: marks[0] >= 0 ? [-1, ...jumps] : jumps, noise };
  });
}
