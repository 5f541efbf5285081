// Data seen through a change of place or of time.

import type { Interval } from '../core/types';
import type { Break } from '../enclosure/breaks';
import type { DensityData, FunctionData, Sampler } from '../problem/data';
import { asFunction } from '../problem/samplers';

/** The data as a function of a new variable, on the image of its domain. Both maps increase, and may bend at the `knots`. */
export function inNewVariable(
  given: DensityData,
  toNew: (old: number) => number,
  toOld: Sampler,
  knots: Iterable<number>,
): FunctionData {
  const data = asFunction(given);
  const domain: Interval = [toNew(data.domain[0]), toNew(data.domain[1])];
  const within = (old: number): number => Math.min(Math.max(toNew(old), domain[0]), domain[1]);
  const back = (place: number): number =>
    place <= domain[0] ? data.domain[0] : place >= domain[1] ? data.domain[1] : toOld.valueAt(place);
  return {
    kind: 'function',
    domain,
    origin: data.origin,
    valueAt: (place) => data.valueAt(back(place)),
    sample: (points, count, out, workspace) => {
      toOld.sample(points, count, out, workspace);
      data.sample(out, count, out, workspace);
    },
    // The panels still show where the features are. Their discs are no longer exact, so nothing is proved.
    structure: (cells, workspace) => {
      const { breaks, panels, knots: own, range } = data.structure(cells, workspace);
      const mapped: Break[] = [];
      for (const { x: old, left, right } of breaks) {
        const last = mapped.at(-1);
        const x = Math.max(within(old), last?.x ?? domain[0]);
        // Breaks that rounding brings to one place are one, from the first's left limit to the last's right.
        if (last?.x === x) mapped.pop();
        mapped.push({ x, left: last?.x === x ? last.left : left, right });
      }
      return {
        breaks: mapped,
        panels: panels
          .map((panel) => ({ ...panel, from: within(panel.from), to: within(panel.to) }))
          .filter(({ from, to }) => from < to),
        knots: [...own.map(within), ...knots],
        range,
      };
    },
  };
}
