// The graph of u as a curve (x(z), u(z)), in panels of Chebyshev nodes. The curve may stand upright or fold back.
import { findTurns, fitPolynomial, measureTails, nodeAt } from '../../../assembly/scalar/polynomials/fit';
import { DEGREE, NODES } from '../../../assembly/scalar/polynomials/polynomial';
import { between, normalise, SHAPE_SIZE, STATES } from '../../../assembly/scalar/polynomials/shape';
import { joined } from '../../core/arrays';
import type { Interval } from '../../core/types';
import { KEPT_TERMS } from '../../solution/panel-fit';
import { PolynomialProfile } from '../../solution/polynomial-profile';
import { Profile } from '../../solution/profile';
import { SCRATCH } from '../../solution/scratch';

/** A point of a characteristic. */
export type Point = [x: number, u: number, t: number];
export const [X, U, T] = [0, 1, 2];

/** The point at a share of the way along a panel. What enters through an end lies outside it, until its time is `now`. */
export type Path = (share: number, now?: number) => Point;

export interface Panel {
  readonly nodes: readonly Point[];
  /** Its length in a parameter that it shares with its neighbours, where they are parts of one smooth curve. */
  readonly width: number;
  readonly places: Interval;
  /** Of x and of u. */
  readonly spans: readonly number[];
  /** The curve itself, where that is known better than by its nodes. */
  readonly path?: Path;
  /** The L1 error of its polynomials, once that has been asked. */
  error?: number;
}

/** Of the way along a panel, at each node. */
export const SHARES = Array.from({ length: NODES }, (_, k) => 0.5 + 0.5 * nodeAt(SCRATCH, k));
const [VALUES, FOUND] = [new Float64Array(NODES), new Float64Array(2 * NODES)];

export function nodesOn(path: Path, from: number = 0, to: number = 1): Point[] {
  return SHARES.map((share) => path(between(from, to, share)));
}

export function panelOf(nodes: readonly Point[], width: number, path?: Path): Panel {
  let [left, right, low, high] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const node of nodes) {
    left = Math.min(left, node[X]);
    right = Math.max(right, node[X]);
    low = Math.min(low, node[U]);
    high = Math.max(high, node[U]);
  }
  return { nodes, width, places: [left, right], spans: [right - left, high - low], path, error: undefined };
}

export const firstOf = ({ nodes }: Panel): Point => nodes[0];
export const lastOf = ({ nodes }: Panel): Point => nodes[DEGREE];
export const areaOf = ({ spans }: Panel): number => spans[X] * spans[U];

/** By the barycentric formula, about the first node, so that a constant stays exact. */
export function pointOf({ nodes, path }: Panel, share: number, now?: number): Point {
  if (path) return path(share, now);
  const first = nodes[0];
  let [x, u, sum] = [0, 0, 0];
  for (let k = 0; k < NODES; k++) {
    const node = nodes[k];
    const weight = ((k & 1 ? -1 : 1) * (k % DEGREE ? 2 : 1)) / (share - SHARES[k]);
    if (!Number.isFinite(weight)) return node;
    x += weight * (node[X] - first[X]);
    u += weight * (node[U] - first[U]);
    sum += weight;
  }
  return [first[X] + x / sum, first[U] + u / sum, first[T]];
}

/** The nodes of a part of a panel. */
export function nodesOf(panel: Panel, from: number, to: number): readonly Point[] {
  return to - from === 1 ? panel.nodes : nodesOn((share) => pointOf(panel, share), from, to);
}

export const partOf = (panel: Panel, from: number, to: number): Panel =>
  panelOf(nodesOf(panel, from, to), panel.width * (to - from));

/** A straight panel, with the ends' own bits. */
export function lineBetween(from: Point, to: Point): Panel {
  return panelOf(
    nodesOn((share) => [between(from[X], to[X], share), between(from[U], to[U], share), from[T]]),
    to[X] - from[X] || 1,
  );
}

/** The panel, with its two ends moved by these distances. */
export function moved({ nodes, width }: Panel, first: number, last: number = first): Panel {
  return panelOf(
    nodes.map(([x, u, t], k) => [x + between(first, last, SHARES[k]), u, t]),
    width,
  );
}

function valuesOf({ nodes }: Panel, part: number): Float64Array {
  for (let k = 0; k < NODES; k++) VALUES[k] = nodes[k][part];
  return VALUES;
}

export function errorOf(panel: Panel): number {
  panel.error ??= [X, U].reduce((sum, part) => {
    measureTails(valuesOf(panel, part), 1, KEPT_TERMS, SCRATCH, FOUND);
    return sum + FOUND[0] * panel.spans[1 - part];
  }, 0);
  return panel.error;
}

/** Its parts on which x, or u, is monotone, but for turns that enclose less than about 8 × `area`. */
export function monotoneParts(panel: Panel, part: number, area: number): Panel[] {
  FOUND[2] = area / panel.spans[1 - part] + 4 * Number.EPSILON * Math.abs(firstOf(panel)[part]);
  const count = findTurns(FOUND, valuesOf(panel, part), 1, SCRATCH, FOUND);
  if (count === 0) return [panel];
  const cuts = [0, ...Array.from({ length: count }, (_, k) => 0.5 + 0.5 * FOUND[2 * k + 1]), 1];
  return cuts.slice(1).map((to, k) => partOf(panel, cuts[k], to));
}

/** Two panels must have the same shape as their union to this share of their size, or it might fold or overshoot when it grows. */
const LIKENESS = 1e-5;

/** One panel for two, if it is within an L1 distance `allowed` of them. `noise` is that in x and in u. */
export function unionOf(p: Panel, q: Panel, allowed: number, noise: readonly number[]): Panel | undefined {
  const width = p.width + q.width;
  const cut = p.width / width;
  if (!(errorOf(p) + errorOf(q) <= allowed / 64 && cut > 0 && cut < 1)) return undefined;
  const union = panelOf(
    nodesOn((share) => (share < cut ? pointOf(p, share / cut) : pointOf(q, (share - cut) / (1 - cut)))),
    width,
  );
  const { spans } = union;
  const holds = ({ nodes }: Panel, from: number, to: number): boolean =>
    nodes.every((node, k) => {
      const point = pointOf(union, between(from, to, SHARES[k]));
      return [X, U].every((part) => {
        const miss = Math.abs(point[part] - node[part]);
        return miss * spans[1 - part] <= allowed && miss <= LIKENESS * spans[part] + noise[part];
      });
    });
  return errorOf(union) <= allowed && holds(p, 0, cut) && holds(q, cut, 1) ? union : undefined;
}

/** Panels that have no folds, as polynomial pieces. One that stands upright is a jump. */
export function profileOfPanels(panels: readonly Panel[]): Profile {
  const [start, outer] = firstOf(panels[0]);
  const [x, left, right]: number[][] = [[start], [outer], []];
  const shapes: Float64Array[] = [];
  for (const panel of panels.flatMap((each) => monotoneParts(each, U, errorOf(each)))) {
    const [first, last] = [firstOf(panel), lastOf(panel)];
    if (last[X] <= x[x.length - 1] || last[X] <= first[X]) continue;
    const shape = new Float64Array(SHAPE_SIZE);
    for (const part of [X, U]) {
      const noise = Number.EPSILON * Math.abs(last[part]);
      fitPolynomial(valuesOf(panel, part), 0, noise, SCRATCH, shape, part * STATES);
      normalise(shape, part * STATES, 8 * noise);
    }
    shapes.push(shape);
    x.push(last[X]);
    right.push(first[U]);
    left.push(last[U]);
  }
  right.push(lastOf(panels[panels.length - 1])[U]);
  const arrays = [joined(x), joined(left), joined(right)] as const;
  return shapes.length > 0 ? new PolynomialProfile(...arrays, joined(...shapes)) : new Profile(...arrays);
}
