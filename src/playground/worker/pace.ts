// Chooses how coarsely to draw while something moves, from what the frames so far have cost on this machine.
import type { Frame, FrameRequest } from '../messages';
import type { View } from './view';

/** A level is judged by the least of its latest costs, since noise and a cold compiler only add to them. */
const REMEMBERED = 3;
/** A first cost of this many budgets needs no second look. */
const HOPELESS = 6;

export class Pace {
  /** For each motion and level. Level 0 is the scene's own options. */
  private costs: Record<string, number[][]> = {};
  private view?: View;

  draw(view: View, request: FrameRequest): Frame {
    const { motion, axes } = request;
    // A drag makes a new view for each frame, and all of them cost about the same.
    if (view !== this.view && motion !== 'parameter') this.costs = {};
    this.view = view;
    const levels = motion ? [undefined, ...view.coarser(request)] : [undefined];
    const costs = motion ? (this.costs[motion] ?? []) : [];
    const level = motion
      ? this.choose(
          levels.map((_, k) => costs[k] ?? []),
          view.budget,
        )
      : 0;
    const started = performance.now();
    let frame: Omit<Frame, 'isRough'>;
    try {
      frame = view.frame(request, levels[level]);
    } catch (error) {
      if (level === 0) throw error;
      // Only the scene's own options may refuse it. If they do too, this level is not at fault.
      frame = view.frame(request);
      costs[level] = [Infinity];
      return { ...frame, isRough: axes !== undefined };
    }
    const cost = performance.now() - started;
    if (motion) {
      costs[level] = [...(costs[level] ?? []), cost].slice(-REMEMBERED);
      this.costs[motion] = costs;
    } else if (cost > HOPELESS * HOPELESS * view.budget) {
      // The first frame at rest also finds the axes, so only a great cost says anything of a motion.
      for (const each of ['time', 'parameter']) this.costs[each] ??= [[cost]];
    }
    return { ...frame, isRough: level > 0 || axes !== undefined };
  }

  /** The finest level that is quick enough or may yet prove so, or else the quickest. */
  private choose(costs: readonly (readonly number[])[], budget: number): number {
    const least = costs.map((each) => Math.min(...each));
    const level = costs.findIndex(
      ({ length }, k) => length === 0 || least[k] <= (length < REMEMBERED ? HOPELESS : 1) * budget,
    );
    return level >= 0 ? level : least.indexOf(Math.min(...least));
  }
}
