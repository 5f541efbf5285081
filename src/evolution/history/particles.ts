// Paths of particles. A particle keeps its potential U.

import { speedToward } from '../../../assembly/scalar/flux';
import { joined } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { findRoot } from '../../core/roots';
import type { Interval } from '../../core/types';
import type { FluxModel } from '../../flux/model';
import { fluxNear, shownState } from '../../flux/model';
import { lengthOf } from '../../problem/setup';
import { outerPlaces } from './outer-curves';
import { overTimes } from './probes';
import type { Timeline } from './timeline';

/** The nearest place to `guess` at which an increasing function is within `slack` of 0. NaN if there is none. */
function nearestZero(excessAt: (x: number) => number, guess: number, slack: number, length: number): number {
  const excess = excessAt(guess);
  if (Math.abs(excess) <= slack) return guess;
  const miss = (x: number): number => excessAt(x) - Math.sign(excess) * slack;
  for (
    let near = guess, step = (-Math.sign(excess) * length) / 64;
    Number.isFinite(step);
    near += step, step *= 2
  ) {
    const far = near + step;
    if (miss(far) * excess <= 0)
      return findRoot(miss, near, miss(near), far, miss(far), 1e-15 * (length + Math.abs(far)));
  }
  return Number.NaN;
}

/** f(u)/u at the state nearest to 0, or its limit there. */
function thinnestSpeed(model: FluxModel, [low, high]: Interval): number {
  const [thin, thick] = high > 0 ? [low, high] : [high, low];
  if (thin !== 0) return model.valueAt(thin) / thin;
  return speedToward((low < high ? model.on([low, high]).flux : fluxNear(model, 0)).buffer, 0, thick || 1e-3);
}

/** How particles move in one problem. */
interface Particles {
  /** The sign of the states. This times U rises with x. */
  readonly side: number;
  /** On an empty road the potential does not fix a place. There a car runs at this speed, until its level's end stops it. */
  readonly freeSpeed: number;
  /** The error in a level of the potential. */
  slackOf(level: number): number;
}

export function particlesOf(
  { setup: { law, domain } }: Timeline,
  [low, high]: Interval,
  stray?: () => number,
): Particles {
  if ((low < 0 && high > 0) || ((low === 0 || high === 0) && law.flux.valueAt(0) !== 0)) {
    throw new ShockfrontError(
      'method-unsuitable',
      `A trajectory moves at ${law.flux.userState ? 'f(u)/m(u), which needs a storage of one sign, and f = 0 where that is 0. Here u' : 'f(u)/u, which needs data of one sign, and f(0) = 0 if it reaches 0. Here it'} runs from ${shownState(law.flux, low)} to ${shownState(law.flux, high)}. Shift the data or the flux.`,
    );
  }
  return {
    side: high > 0 ? 1 : -1,
    freeSpeed: thinnestSpeed(law.flux, [low, high]),
    slackOf: (level) =>
      1e-13 * (Math.abs(level) + Math.max(-low, high) * lengthOf(domain)) + (stray?.() ?? 0) ||
      Number.MIN_VALUE,
  };
}

export function trajectory(timeline: Timeline, x0: number, times: Float64Array, start: number): Float64Array {
  const [a, b] = timeline.setup.data.domain;
  const origin = timeline.toInner(x0, 'x0');
  const places = timeline.record(joined(times, [start]), true, ({ range, snapshotAt, stray }) => {
    const { side, freeSpeed, slackOf } = particlesOf(timeline, range(), stray);
    const level = snapshotAt(start).potentialAt(origin);
    return overTimes(timeline, times, (time) => {
      if (time === start) return origin;
      const { potentialAt } = snapshotAt(time);
      const guess = origin + (Number.isFinite(freeSpeed) ? (time - start) * freeSpeed : 0);
      const place = nearestZero((x) => side * (potentialAt(x) - level), guess, slackOf(level), b - a);
      const reach = 1e-12 * (b - a);
      if (timeline.isBounded)
        return place >= a - reach && place <= b + reach ? Math.min(Math.max(place, a), b) : Number.NaN;
      if (!Number.isNaN(place)) return place;
      throw new ShockfrontError(
        'limit-exceeded',
        `The particle from x = ${x0} cannot be followed to time ${time} in double precision. Use an earlier time.`,
      );
    });
  });
  return outerPlaces(timeline.request, places);
}
