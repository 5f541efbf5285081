import { periodOf, type Setup } from '../problem/setup';
import { periodicIntegral, reduce } from '../solution/periodic';
import type { Outcome, Snapshot } from './plan';

/** Point queries on an outcome's own pieces. */
export function snapshotOfOutcome(
  { law, domain, data }: Setup,
  { profile, anchor: given }: Outcome,
  time: number,
): Snapshot {
  const [start, outer, isPeriodic] = [profile.x[0], profile.left[0], periodOf(domain) > 0];
  const anchor = given ?? {
    x: start,
    potential: outer * (start - data.domain[0]) - time * law.flux.valueAt(outer),
  };
  return {
    valueAt: (x) => profile.leftLimit(isPeriodic ? reduce(x, data.domain)[1] : x),
    potentialAt: (x) =>
      anchor.potential +
      (isPeriodic ? periodicIntegral(profile, data.domain, anchor.x, x) : profile.integral(anchor.x, x)),
  };
}
