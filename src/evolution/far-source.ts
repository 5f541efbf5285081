// On the line a source, like the data, goes on beyond the domain as it is at the nearer end. This warns where it was given otherwise.
import { extent, joined, uniformEdges } from '../core/arrays';
import { brief } from '../core/text';
import type { Interval, Warning } from '../core/types';
import { linksOf, type Setup } from '../problem/setup';
import { PLACE } from '../problem/source';

/** A tail this far below the source's own size is beneath the tolerances that a source is solved to. */
const NEGLIGIBLE = 1e-10;

/** The source is looked at on the answer's `window`, and one length of the domain beyond, at the states that occur. */
export function farSourceWarning(
  setup: Setup,
  time: number,
  window: Interval,
  answer: { readonly range: Interval },
): Warning[] {
  const { kind, interval } = setup.domain;
  if (kind !== 'line' || time === 0) return [];
  const links = linksOf(setup);
  for (const [side, end] of interval.entries()) {
    const { source } = links[side * (links.length - 1)];
    if (!source?.uses(PLACE)) continue;
    const states = answer.range;
    const beyond = extent(joined([end, window[side] + end - interval[1 - side]]));
    const knots = joined(source.knotsIn(PLACE, beyond).edges, uniformEdges(...beyond, 16)).sort();
    const places = knots.subarray(1).map((x, k) => (x + knots[k]) / 2);
    for (const share of [0.13, 0.51, 0.97])
      for (const u of [states[0], states[0] + share * (states[1] - states[0]), states[1]]) {
        const at = (x: number): number => source.valueAt(u, x, share * time);
        const size = Math.max(...uniformEdges(...interval, 16).map((x) => Math.abs(at(x)) || 0));
        const differs = (x: number): boolean => Math.abs(at(x) - at(end)) > NEGLIGIBLE * size;
        const place = (side ? places : places.slice().reverse()).find(differs);
        if (place !== undefined)
          return [
            {
              code: 'source-held',
              message: `source varies beyond the domain, as at x = ${brief(place, 3)}, but there it was taken to be as at x = ${brief(end)}. Widen domain until no wave from beyond it reaches the places that you need.`,
            },
          ];
      }
  }
  return [];
}
