// The paths of the jumps that a tracker logs.

import * as at from '../../../assembly/scalar/fronts/track';
import { countUpTo, interpolated, joined } from '../../core/arrays';
import { checkHeap } from '../../core/memory';
import type { ShockPath } from '../../core/types';
import type { Job } from '../../kernels/job';
import { isRealJump, LEAST_STRENGTH } from '../../plan/jumps';
import { periodOf } from '../../problem/setup';
import type { Polyline } from '../../solution/simplifier';
import { Simplifier } from '../../solution/simplifier';
import type { Shock } from '../../solution/state';
import { trackerFor } from './discretise';
import type { Discretised } from './discretised';
import { isExact } from './discretised';
import { outcomeOf } from './outcome';
import type { Jump } from './separate-fans';

/** The straight lines stay within these fractions of the domain's length of a tracked path, and of the range of its states. */
const [STRAIGHTNESS, STATE_STRAIGHTNESS] = [1e-7, 1e-5];

/** What a path takes of the heap while it is drawn, if it is short. */
const PATH_BYTES = 4000;

/** A wait this many times as long as the one beside it is a constant state, and not a slower part of the same ramp. */
const PLATEAU = 4;

/** The state on one side of a shock, against time. A step stands for a ramp, which is at the step's middle state when the step arrives. */
class Side {
  level: number;
  private readonly line: Simplifier;
  /** The last step: when it came, the level before it, and how long that had lasted. */
  private time: number;
  private before: number;
  private wait: number = 0;

  constructor(deviation: number, start: number, level: number) {
    this.line = new Simplifier(deviation, start, level);
    this.time = start;
    this.before = this.level = level;
  }

  change(time: number, level: number): void {
    if (level === this.level) return;
    if (time > this.time) {
      if (this.wait > PLATEAU * (time - this.time))
        this.line.lineTo(this.time - (time - this.time) / 2, this.before);
      this.drawUpTo(time);
      [this.wait, this.time, this.before] = [time - this.time, time, this.level];
    }
    this.level = level;
  }

  finish(time: number, state: number = this.level): Polyline {
    this.drawUpTo(time);
    this.line.lineTo(time, state);
    return this.line.finish();
  }

  private drawUpTo(time: number): void {
    if (this.wait === 0) return;
    this.line.lineTo(this.time, (this.before + this.level) / 2);
    if (time - this.time > PLATEAU * this.wait) this.line.lineTo(this.time + this.wait / 2, this.level);
  }
}

interface Path {
  readonly line: Simplifier;
  readonly sides: readonly Side[];
  time: number;
  x: number;
  strength: number;
}

type Birth = readonly [time: number, x: number, left: number, right: number];

function pathFrom([start, x, ...levels]: Birth, length: number, height: number): Path {
  return {
    line: new Simplifier(STRAIGHTNESS * length, start, x),
    sides: levels.map((level) => new Side(STATE_STRAIGHTNESS * height, start, level)),
    time: start,
    x,
    strength: 0,
  };
}

/** `drawn` is the same shock in the answer at the path's end, if it lasts until then. */
function finished({ line, sides, time }: Path, drawn: Shock | undefined): ShockPath {
  const lines = [line.finish(), sides[0].finish(time, drawn?.left), sides[1].finish(time, drawn?.right)];
  const t = Float64Array.from(new Set(joined(...lines.map((each) => each.x)).sort()));
  const [x, left, right] = lines.map((each) => interpolated(each.x, each.u, t));
  return { t, x, left, right };
}

export function trackPaths(discretised: Discretised, levels: number, job: Job): ShockPath[] {
  const { setup, distribution, horizon, inputs } = discretised;
  const [a, b] = setup.data.domain;
  const period = periodOf(setup.domain);
  const height = inputs.range[1] - inputs.range[0];
  const paths = new Map<number, Path>();
  // Steps that focus at one point meet in no set order, and their first jumps last only a moment. Those get no path.
  const isSteps = isExact(discretised);
  const fleeting = isSteps ? 0 : 1e-6;
  const longest = (100 * (b - a)) / (distribution.speeds[1] - distribution.speeds[0]);
  const births = new Map<number, Birth>();
  const tracker = trackerFor(discretised, { base: levels / 2, splits: 2 }, job, (legs) => {
    for (let leg = 0; leg < legs.length; leg += at.LEG_SIZE) {
      const [id, start, from, time] = [legs[leg], legs[leg + 1], legs[leg + 2], legs[leg + 3]];
      const [to, left, right] = [legs[leg + 4], legs[leg + 5], legs[leg + 6]];
      let path = paths.get(id);
      if (path === undefined) {
        if (time === start) continue;
        const birth = births.get(id) ?? [
          start,
          period ? from - period * Math.floor((from - a) / period) : from,
          left,
          right,
        ];
        if (time - birth[0] <= Math.max(1e-12 * time, fleeting * Math.min(time, longest))) {
          births.set(id, birth);
          continue;
        }
        births.delete(id);
        path = pathFrom(birth, b - a, height);
        paths.set(id, path);
        if (paths.size % 1024 === 0)
          checkHeap(PATH_BYTES * paths.size, 'Ask for an earlier time, or use smoother data.');
        // Its first legs are too short to draw.
        [path.time, path.x] = [start, period ? from - period * Math.round((from - path.x) / period) : from];
        if (start > birth[0]) path.line.lineTo(start, path.x);
      }
      path.strength = Math.max(path.strength, Math.abs(left - right));
      if (time === path.time) continue;
      path.sides[0].change(path.time, left);
      path.sides[1].change(path.time, right);
      path.x = period ? to - period * Math.round((from - path.x) / period) : to;
      path.time = time;
      path.line.lineTo(time, path.x);
    }
  });
  tracker.advance(horizon, job.progress);
  const { shocks } = outcomeOf(tracker);
  const places = shocks.map(({ x }) => x);
  const drawnAt = ({ x, time, sides }: Path): Shock | undefined => {
    const place = period ? x - period * Math.floor((x - a) / period) : x;
    const next = countUpTo(places, place);
    const miss = (shock: Shock): number =>
      Math.abs(shock.left - sides[0].level) + Math.abs(shock.right - sides[1].level);
    const near = [next - 1, next]
      .flatMap((k) => shocks.at(k % shocks.length) ?? [])
      .sort((p, q) => miss(p) - miss(q))[0];
    // Half the levels are spread evenly, so no step is taller than twice the mean.
    return time === tracker.now && near && miss(near) <= (8 * height) / levels ? near : undefined;
  };
  tracker.finishLog();
  return [...paths]
    .filter(([, { strength }]) => strength > LEAST_STRENGTH * height)
    .sort(([p], [q]) => p - q)
    .map(([, path]) => finished(path, isSteps ? undefined : drawnAt(path)));
}

/** The straight paths of the shocks in fans that have not met. */
export function fanPaths(
  { setup: { domain }, distribution: { range }, horizon }: Discretised,
  jumps: readonly Jump[],
): ShockPath[] {
  return (domain.kind === 'periodic' ? jumps.slice(0, -1) : jumps).flatMap(({ x, waves }) =>
    waves.flatMap((wave): ShockPath[] => {
      const [speed] = wave.speeds;
      const wall = domain.interval[Number(speed > 0)];
      const exit =
        domain.kind !== 'bounded'
          ? Infinity
          : speed === 0
            ? domain.interval.includes(x)
              ? 0
              : Infinity
            : (wall - x) / speed;
      if (wave.kind === 'rarefaction' || exit <= 0 || !isRealJump(wave, range[1] - range[0])) return [];
      const [left, right] = [wave.left, wave.right].map((state) => Float64Array.of(state, state));
      return [
        {
          t: Float64Array.of(0, Math.min(exit, horizon)),
          x: Float64Array.of(x, exit <= horizon ? wall : x + speed * horizon),
          left,
          right,
        },
      ];
    }),
  );
}
