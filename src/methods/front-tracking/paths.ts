// The paths of the jumps that a tracker logs.

import * as at from '../../../assembly/scalar/fronts/track';
import { countUpTo, interpolated, joined } from '../../core/arrays';
import type { ShockPath } from '../../core/types';
import type { Job } from '../../kernels/job';
import { isRealJump, LEAST_STRENGTH } from '../../plan/jumps';
import { periodOf } from '../../problem/setup';
import { Simplifier } from '../../solution/simplifier';
import type { Shock } from '../../solution/state';
import type { Discretised } from './discretised';
import { isExact } from './discretised';
import { outcomeOf } from './outcome';
import type { Jump } from './separate-fans';
import { Tracker } from './tracker';

/** The straight lines stay within these fractions of the domain's length of a tracked path, and of the range of its states. */
const [STRAIGHTNESS, STATE_STRAIGHTNESS] = [1e-7, 1e-5];

interface Path {
  readonly line: Simplifier;
  /** The states on the left and on the right: their lines against time, and the latest levels. */
  readonly sides: readonly Simplifier[];
  levels: readonly number[];
  readonly start: number;
  time: number;
  x: number;
  strength: number;
}

/** `drawn` is the same shock in the answer at the path's end, if it lasts until then. */
function finished({ line, sides, levels, time }: Path, drawn: Shock | undefined): ShockPath {
  const lines = sides.map((side, k) => {
    side.lineTo(time, drawn ? [drawn.left, drawn.right][k] : levels[k]);
    return side.finish();
  });
  const places = line.finish();
  const t = Float64Array.from(new Set(joined(places.x, lines[0].x, lines[1].x).sort()));
  const [x, left, right] = [places, ...lines].map((each) => interpolated(each.x, each.u, t));
  return { t, x, left, right };
}

export function trackPaths(
  discretised: Discretised,
  levels: number,
  { workspace, progress }: Job,
): ShockPath[] {
  const { setup, distribution, horizon } = discretised;
  const [a, b] = setup.data.domain;
  const period = periodOf(setup.domain);
  const height = distribution.range[1] - distribution.range[0];
  const paths = new Map<number, Path>();
  const tracker = new Tracker(discretised, { base: levels / 2, splits: 2 }, workspace, (legs) => {
    for (let leg = 0; leg < legs.length; leg += at.LEG_SIZE) {
      const [id, start, from, time, to, left, right] = legs.subarray(leg, leg + at.LEG_SIZE);
      const x = period ? from - period * Math.floor((from - a) / period) : from;
      const states = [left, right];
      const path = paths.get(id) ?? {
        line: new Simplifier(STRAIGHTNESS * (b - a), start, x),
        sides: states.map((state) => new Simplifier(STATE_STRAIGHTNESS * height, start, state)),
        levels: states,
        start,
        time: start,
        x,
        strength: 0,
      };
      paths.set(id, path);
      path.strength = Math.max(path.strength, Math.abs(left - right));
      if (time === path.time) continue;
      // A step stands for a ramp, which is at the step's middle state when the step arrives.
      for (const side of [0, 1])
        if (states[side] !== path.levels[side] && path.time > path.start)
          path.sides[side].lineTo(path.time, (states[side] + path.levels[side]) / 2);
      path.levels = states;
      path.x = period ? to - period * Math.round((from - path.x) / period) : to;
      path.time = time;
      path.line.lineTo(time, path.x);
    }
  });
  tracker.advance(horizon, progress);
  const { shocks } = outcomeOf(tracker);
  const places = shocks.map(({ x }) => x);
  const drawnAt = ({ x, time, levels: [left, right] }: Path): Shock | undefined => {
    const place = period ? x - period * Math.floor((x - a) / period) : x;
    const next = countUpTo(places, place);
    const miss = (shock: Shock): number => Math.abs(shock.left - left) + Math.abs(shock.right - right);
    const near = [next - 1, next]
      .flatMap((k) => shocks.at(k % shocks.length) ?? [])
      .sort((p, q) => miss(p) - miss(q))[0];
    // Half the levels are spread evenly, so no step is taller than twice the mean.
    return time === horizon && near && miss(near) <= (8 * height) / levels ? near : undefined;
  };
  tracker.finishLog();
  // Steps that focus at one point meet in no set order, and their first jumps last only a moment.
  const fleeting = isExact(discretised) ? 0 : 1e-6;
  const longest = (100 * (b - a)) / (distribution.speeds[1] - distribution.speeds[0]);
  return [...paths]
    .filter(
      ([, { start, time, strength }]) =>
        time - start > Math.max(1e-12 * time, fleeting * Math.min(time, longest)) &&
        strength > LEAST_STRENGTH * height,
    )
    .sort(([p], [q]) => p - q)
    .map(([, path]) => finished(path, isExact(discretised) ? undefined : drawnAt(path)));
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
