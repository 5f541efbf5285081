// The planar model on a grid: MUSCL–Hancock with the minmod limiter and Rusanov's flux. Its waves can grow, so
// each step is as long as the fastest of them allows.
import { joined, uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { LIMITS } from '../../core/limits';
import type { Interval } from '../../core/types';
import { Profile } from '../../solution/profile';
import type { Pair, PairOutcome } from './pair';

const CFL = 0.8;
/** The ghost cells at each end, and the cells by which the line grows when a wave comes near one. */
const [GHOSTS, GROWTH] = [2, 64];
/** A cell of this scheme costs about as much as this many of a scalar one. */
const COST = 20;

export interface Grid {
  readonly domain: Interval;
  readonly isPeriodic: boolean;
  readonly n: number;
}

function fastest(c: number, u: number, v: number): number {
  return Math.abs((c + 1) * u) + Math.sqrt((1 - c) * (1 - c) * u * u + 4 * v * v);
}

function halfSlope(values: Float64Array, k: number): number {
  const [behind, ahead] = [values[k] - values[k - 1], values[k + 1] - values[k]];
  return behind * ahead <= 0 ? 0 : (Math.abs(behind) < Math.abs(ahead) ? behind : ahead) / 2;
}

/** One step from `us` and `vs`, whose ghosts are filled. `ratio` is Δt/Δx. */
function advance(
  c: number,
  [us, vs]: readonly Float64Array[],
  [nextUs, nextVs]: readonly Float64Array[],
  ratio: number,
): void {
  let [leftU, leftV, behindU, behindV] = [0, 0, 0, 0];
  for (let k = 1; k < us.length - 1; k++) {
    const du = halfSlope(us, k);
    const dv = halfSlope(vs, k);
    const u = us[k] - 2 * ratio * (c * us[k] * du + vs[k] * dv);
    const v = vs[k] - 2 * ratio * (vs[k] * du + us[k] * dv);
    const rightU = u - du;
    const rightV = v - dv;
    const speed = Math.max(fastest(c, leftU, leftV), fastest(c, rightU, rightV));
    const fluxU =
      (c * (leftU * leftU + rightU * rightU) + leftV * leftV + rightV * rightV + speed * (leftU - rightU)) /
      2;
    const fluxV = leftU * leftV + rightU * rightV + (speed * (leftV - rightV)) / 2;
    if (k > GHOSTS) {
      nextUs[k - 1] = us[k - 1] + ratio * (behindU - fluxU);
      nextVs[k - 1] = vs[k - 1] + ratio * (behindV - fluxV);
    }
    behindU = fluxU;
    behindV = fluxV;
    leftU = u + du;
    leftV = v + dv;
  }
}

export function marchPlanar(
  data: Pair,
  c: number,
  time: number,
  { domain: [a, b], isPeriodic, n }: Grid,
  progress: (fraction: number) => void,
): PairOutcome {
  const width = (b - a) / n;
  const edges = uniformEdges(a, b, n);
  const outer = data.map(({ outerStates }) => outerStates);
  const widened = (fields: readonly Float64Array[], before: number, after: number): Float64Array[] =>
    fields.map((values, k) =>
      joined(new Float64Array(before).fill(outer[k][0]), values, new Float64Array(after).fill(outer[k][1])),
    );
  const averages = data.map((profile) =>
    edges.subarray(1).map((edge, k) => profile.integral(edges[k], edge) / (edge - edges[k])),
  );
  let fields = widened(averages, GHOSTS, GHOSTS);
  let [next, before, size] = [widened(fields, 0, 0), GHOSTS, 0];
  for (let now = 0; now < time; progress(now / time)) {
    const [us, vs] = fields;
    const speed = us.reduce((most, u, k) => Math.max(most, fastest(c, u, vs[k])), 0);
    const steps = Math.ceil(((time - now) * speed) / (CFL * width));
    const work = COST * steps * (isPeriodic ? n + GROWTH : us.length + steps);
    if (!(work <= (now > 0 ? 10 : 1) * LIMITS.cellUpdates)) {
      throw new ShockfrontError(
        'limit-exceeded',
        `n = ${n} needs ${steps.toExponential(1)} steps on a grid, which is past the limit on work. Use a smaller n or an earlier time.`,
      );
    }
    size ||= speed;
    if (isPeriodic) {
      for (const values of fields)
        for (let k = 1; k <= GHOSTS; k++)
          [values[GHOSTS - k], values[GHOSTS + n - 1 + k]] = [values[GHOSTS + n - k], values[GHOSTS - 1 + k]];
    } else {
      const [left, right] = [0, 1].map((side) => {
        const isReached = (values: Float64Array, k: number): boolean =>
          (side === 0 ? values.subarray(0, 4 * GHOSTS) : values.subarray(-4 * GHOSTS)).some(
            (value) => Math.abs(value - outer[k][side]) > 1e-15 * size,
          );
        return fields.some(isReached) ? GROWTH : 0;
      });
      if (left + right > 0)
        [fields, next, before] = [widened(fields, left, right), widened(fields, left, right), before + left];
    }
    const step = steps > 1 ? (time - now) / steps : time - now;
    advance(c, fields, next, step / width);
    [fields, next, now] = [next, fields, steps > 1 ? now + step : time];
  }
  const cells = fields[0].length - 2 * GHOSTS;
  const x = isPeriodic
    ? edges
    : uniformEdges(a - (before - GHOSTS) * width, b + (cells - n - before + GHOSTS) * width, cells);
  const [u, v] = fields.map((values, k) => {
    const profile = Profile.steps(x, values.subarray(GHOSTS, -GHOSTS));
    [profile.left[0], profile.right[cells]] = isPeriodic ? [profile.left[cells], profile.right[0]] : outer[k];
    return profile;
  });
  return { pair: [u, v], jumps: [] };
}
