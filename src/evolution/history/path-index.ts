// Finds the parts of many paths that a straight line may meet. It is a tree of parallelograms in x and t, each slanted as the
// paths within it are, so that paths which travel side by side stay apart.
import { extent } from '../../core/arrays';
import type { Curve } from '../../core/types';

/** x = foot + speed × t, from `start` to `end`. */
export interface Ray {
  readonly foot: number;
  readonly speed: number;
  start: number;
  end: number;
}

/** From `start` to `end`, x − speed × t lies between `low` and `high`. */
interface Bounds {
  readonly start: number;
  readonly end: number;
  readonly speed: number;
  readonly low: number;
  readonly high: number;
}

/** The points of a path from `first` to `last`. */
export interface Part {
  readonly path: Curve;
  readonly first: number;
  readonly last: number;
}

type Leaf = Bounds & Part;
type Node = Leaf | (Bounds & { readonly halves: readonly Node[] });

/** Testing this many segments costs about as much as going down one level of the tree. */
const SEGMENTS = 8;

function leafOf(path: Curve, first: number, last: number): Leaf {
  const { t, x } = path;
  const speed = (x[last] - x[first]) / (t[last] - t[first] || Infinity);
  let [low, high] = [Infinity, -Infinity];
  for (let k = first; k <= last; k++) {
    low = Math.min(low, x[k] - speed * t[k]);
    high = Math.max(high, x[k] - speed * t[k]);
  }
  return { start: t[first], end: t[last], speed, low, high, path, first, last };
}

/** `spread` is that of the speeds, and turns a time into a distance. */
function treeOf(leaves: Leaf[], spread: number): Node {
  if (leaves.length === 1) return leaves[0];
  let [start, end, way, duration, low, high] = [Infinity, -Infinity, 0, 0, Infinity, -Infinity];
  for (const leaf of leaves) {
    start = Math.min(start, leaf.start);
    end = Math.max(end, leaf.end);
    way += leaf.speed * (leaf.end - leaf.start);
    duration += leaf.end - leaf.start;
  }
  const speed = way / duration || 0;
  const [times, places] = [new Float64Array(leaves.length), new Float64Array(leaves.length)];
  leaves.forEach((leaf, k) => {
    const [early, late] = [(leaf.speed - speed) * leaf.start, (leaf.speed - speed) * leaf.end];
    low = Math.min(low, leaf.low + Math.min(early, late));
    high = Math.max(high, leaf.high + Math.max(early, late));
    times[k] = (leaf.start + leaf.end) / 2;
    places[k] = (leaf.low + leaf.high + early + late) / 2;
  });
  const [[earliest, latest], [left, right]] = [extent(times), extent(places)];
  const keys = right - left > spread * (latest - earliest) ? places : times;
  const median = keys.toSorted()[leaves.length >> 1];
  const halves: Leaf[][] = [[], []];
  for (const [k, leaf] of leaves.entries())
    if (keys[k] !== median) halves[Number(keys[k] > median)].push(leaf);
  for (const [k, leaf] of leaves.entries())
    if (keys[k] === median) halves[Number(halves[0].length > halves[1].length)].push(leaf);
  return { start, end, speed, low, high, halves: halves.map((half) => treeOf(half, spread)) };
}

export class PathIndex {
  private readonly root?: Node;
  private readonly period: number;

  /** With a `period`, each path stands for all its repeats. */
  constructor(paths: readonly Curve[], period: number) {
    const leaves: Leaf[] = [];
    for (const path of paths)
      for (let first = 0; first === 0 || first < path.t.length - 1; first += SEGMENTS)
        leaves.push(leafOf(path, first, Math.min(first + SEGMENTS, path.t.length - 1)));
    const [slowest, fastest] = extent(Float64Array.from(leaves, ({ speed }) => speed));
    this.root = leaves.length > 0 ? treeOf(leaves, (fastest - slowest) / 4) : undefined;
    this.period = period;
  }

  /** Visits every part that comes within `reach` of a ray, roughly from `time` outward. A visit may shorten the ray. */
  along(ray: Ray, time: number, reach: number, visit: (part: Part) => void): void {
    const { period } = this;
    const waitFor = ({ start, end }: Bounds): number => Math.max(start - time, time - end);
    for (const stack = this.root ? [this.root] : []; stack.length > 0; ) {
      const node = stack.pop() as Node;
      const [start, end] = [Math.max(node.start, ray.start), Math.min(node.end, ray.end)];
      const [early, late] = [(ray.speed - node.speed) * start, (ray.speed - node.speed) * end];
      const slack = reach + 1e-12 * (Math.abs(ray.foot) + (Math.abs(ray.speed) + Math.abs(node.speed)) * end);
      const least = ray.foot + Math.min(early, late) - node.high - slack;
      const most = ray.foot + Math.max(early, late) - node.low + slack;
      const meets = period ? Math.ceil(least / period) <= most / period : least <= 0 && most >= 0;
      if (start > end || !meets) continue;
      if (!('halves' in node)) visit(node);
      else {
        const later = Number(waitFor(node.halves[1]) > waitFor(node.halves[0]));
        stack.push(node.halves[later], node.halves[1 - later]);
      }
    }
  }
}
