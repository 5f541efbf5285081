// Shocks' paths, with strokes as heavy as their jumps, and no more ink than leaves the rest of a picture in sight.
import type { ShockPath } from '../core/types';
import type { Curve } from './paths';
import type { Plane } from './plane';

/** The least jump of each stroke, as a share of the range of states. A jump below the last is too faint to see. */
const STROKES = [
  { least: 0.5, width: 2.2, opacity: 1 },
  { least: 0.3, width: 1.6, opacity: 1 },
  { least: 0.15, width: 1.1, opacity: 0.9 },
  { least: 0.07, width: 0.8, opacity: 0.7 },
  { least: 0.02, width: 0.6, opacity: 0.5 },
];
/** The share of the plane that the strokes may cover. */
const MOST_INK = 0.05;
/** Strokes that would have to fade to under this share of their opacity are left out. */
const FAINTEST = 0.4;

/** The length of a path's k-th segment, in pixels. */
function lengthOf({ size, window, times }: Plane, { x, t }: ShockPath, k: number): number {
  const within = (place: number): number => Math.min(Math.max(place, window[0]), window[1]);
  if (Math.max(x[k], x[k - 1]) < window[0] || Math.min(x[k], x[k - 1]) > window[1]) return 0;
  const share = (within(x[k]) - within(x[k - 1])) / (x[k] - x[k - 1]) || 1;
  return (
    share *
    Math.hypot(
      (size.x * (x[k] - x[k - 1])) / (window[1] - window[0]),
      (size.t * (t[k] - t[k - 1])) / (times[1] - times[0]),
    )
  );
}

/** Whether the paths, all of one `width`, would cover too much. */
export function areCrowded(plane: Plane, paths: readonly ShockPath[], width: number): boolean {
  let length = 0;
  for (const path of plane.repeated(paths))
    for (let k = 1; k < path.x.length; k++) length += lengthOf(plane, path, k);
  return length * width > 4 * MOST_INK * plane.size.x * plane.size.t;
}

/** `range` is the size of a jump across all the states. The strongest are drawn first while the ink lasts, and lie on top. */
export function weightedShocks(
  plane: Plane,
  paths: readonly ShockPath[],
  range: number,
  color: string,
): Curve[] {
  const { size, window, times } = plane;
  const groups = STROKES.map(() => ({ x: [] as number[], t: [] as number[], length: 0 }));
  for (const path of plane.repeated(paths)) {
    const { x, t, left, right } = path;
    const pixelOf = (k: number): number =>
      Math.round((size.x * (x[k] - window[0])) / (window[1] - window[0])) +
      1e6 * Math.round((size.t * t[k]) / (times[1] - times[0]));
    let open: (typeof groups)[number] | undefined;
    for (let k = 1; k < x.length; k++) {
      // Of the many mergers within one pixel, only the step out of it is seen.
      if (pixelOf(k) === pixelOf(k - 1)) continue;
      const jump = (Math.abs(left[k] - right[k]) + Math.abs(left[k - 1] - right[k - 1])) / (2 * range);
      const length = lengthOf(plane, path, k);
      const group = length > 0 ? groups[STROKES.findIndex(({ least }) => jump >= least)] : undefined;
      if (group && group !== open) {
        group.x.push(Number.NaN, x[k - 1]);
        group.t.push(Number.NaN, t[k - 1]);
      }
      open = group;
      if (group === undefined) continue;
      group.x.push(x[k]);
      group.t.push(t[k]);
      group.length += length;
    }
  }
  let ink = MOST_INK * size.x * size.t;
  const curves = groups.flatMap(({ x, t, length }, k) => {
    const { width, opacity } = STROKES[k];
    const share = Math.min(1, ink / (length * width * opacity));
    ink -= length * width * opacity;
    if (length === 0 || share < FAINTEST) return [];
    return plane.curve(x, t, 'shocks', {
      color,
      width: width * Math.sqrt(share),
      opacity: opacity * Math.sqrt(share),
    });
  });
  return curves.reverse();
}
