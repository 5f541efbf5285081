import { extent, joined, uniformEdges } from '../core/arrays';
import { bracketJump } from '../core/brackets';
import { NotFinite } from '../core/errors';
import { sampledMaximum } from '../core/maximum';
import type { Interval } from '../core/types';
import { type FluxModel, fluxNotFinite, lastDefined, tolerant } from './model';

/** The cells on which a flux is searched for turns, where they cannot be proved. */
const SAMPLES = 2048;
/** An unbounded model is searched this many octaves past the data, at 16 points each; further if no branch is found. */
export const [OCTAVES, MOST_OCTAVES] = [8, 64];

/** The search starts this many octaves nearer than its first step, at 4 points each, since the data may lie far from 0. */
const FINE_OCTAVES = 18;

/** The halvings by which samples close in on a place that f cannot pass. */
const APPROACH = 30;
/** Larger values of f would overflow in the search. */
const HUGE = 1e150;

/** Samples from `inside` toward a pole or an overflow. */
function approach(model: FluxModel, inside: number, barrier: number): number[] {
  const places = Array.from({ length: APPROACH }, (_, k) => barrier + (inside - barrier) / 2 ** (k + 1));
  return places.filter((u) => Math.abs(tolerant(model)(u)) < HUGE);
}

/** The last samples, between a state where f is finite and one where it is not. */
function upToEdge(model: FluxModel, inside: number, outside: number): number[] {
  const f = tolerant(model);
  if (!Number.isNaN(f(outside))) {
    const cell = extent(Float64Array.of(inside, outside));
    const bracket = bracketJump((u) => Number(Math.abs(f(u)) < HUGE), cell, cell);
    return bracket ? approach(model, inside, bracket[0]) : [];
  }
  const edge = lastDefined(model, inside, outside) ?? inside;
  // Beside a pole, f is far larger than it is halfway there.
  const hasLimit = Math.abs(f(edge) - f(inside)) <= 10 * Math.abs(f((inside + edge) / 2) - f(inside));
  return hasLimit ? [edge] : approach(model, inside, edge);
}

/** Points from `start` outward, up to where f stops being finite or has a pole. */
function outward(model: FluxModel, start: number, scale: number, octaves: number, bound: number): number[] {
  const f = tolerant(model);
  const places = [start];
  let atLast = f(start);
  let atBefore = atLast;
  for (let k = -4 * FINE_OCTAVES; k <= 16 * octaves + 16 && places.at(-1) !== bound; k++) {
    const reach = start + scale * (k > 0 ? 2 ** (k / 16) - 1 : 2 ** (k / 4 - 5));
    const u = scale > 0 ? Math.min(reach, bound) : Math.max(reach, bound);
    const [before, last] = [places.at(-2) ?? start, places[places.length - 1]];
    const value = f(u);
    if (!(Math.abs(value) < HUGE)) return [...new Set([...places, ...upToEdge(model, last, u)])];
    const turn = (atLast - atBefore) * (value - atLast) < 0 ? Math.sign(atLast - atBefore) : 0;
    const size = Math.max(Math.abs(atBefore), Math.abs(atLast), Math.abs(value));
    const peak =
      turn === 0 ? undefined : sampledMaximum((state) => turn * f(state), extent(Float64Array.of(before, u)));
    // A peak a thousand times as high as the samples beside it is a pole.
    if (peak && !(Math.abs(peak.value) <= 1e3 * size)) {
      const kept = places.filter((state) => (peak.place - state) * scale > 0);
      return kept.length > 0 ? [...kept, ...approach(model, kept[kept.length - 1], peak.place)] : [start];
    }
    places.push(u);
    atBefore = atLast;
    atLast = value;
  }
  return places;
}

/** A formula's turns and breaks are added to the samples, which end before any pole. */
function withProvedTurns(
  model: FluxModel,
  samples: number[],
  [low, high]: Interval,
  tries: number = 4,
): number[] | undefined {
  try {
    const proved = model.monotoneBetween?.([samples[0], samples[samples.length - 1]]);
    return proved && [...new Set(Float64Array.from([...samples, ...proved]).sort())];
  } catch (error) {
    if (!(error instanceof NotFinite)) throw error;
    const { place, value } = error;
    if (place >= low && place <= high) throw fluxNotFinite(place, value);
    const nearer = samples.filter((u) => (place < low ? u > place : u < place));
    if (nearer.length === 0 || nearer.length === samples.length) return undefined;
    // Half the halvings stay well clear of the place's own uncertainty.
    const closer = approach(model, place < low ? nearer[0] : nearer[nearer.length - 1], place).slice(
      0,
      APPROACH / 2,
    );
    return withProvedTurns(
      model,
      Array.from(joined(nearer, tries > 0 ? closer : []).sort()),
      [low, high],
      tries - 1,
    );
  }
}

/** States in order, and whether f is proved monotone between them. */
export function searchPoints(
  model: FluxModel,
  near: Interval,
  octaves: number = OCTAVES,
): [number[], boolean] {
  const [[least, most], [low, high]] = [model.states, near];
  const isBounded = most - least < Infinity;
  const scale = Math.max(high - low, -low, high) || 1;
  const [below, above] = isBounded
    ? [[], []]
    : [
        outward(model, low, -scale, octaves, least).slice(1).reverse(),
        outward(model, high, scale, octaves, most).slice(1),
      ];
  const [from, to] = isBounded ? model.states : near;
  const samples = (cells: number): number[] => [
    ...below,
    ...(from < to ? uniformEdges(from, to, cells) : [from]),
    ...above,
  ];
  const proved = withProvedTurns(model, samples(1), near);
  return proved ? [proved, true] : [samples(isBounded ? SAMPLES : SAMPLES / 8), false];
}

/** Whether f falls and then rises, among its states; or, if those have no lower end, from 0 or the data upward. */
export function hasLocalMinimum(model: FluxModel, [low, high]: Interval): boolean {
  const least = model.states[0] > -Infinity ? model.states[0] : Math.min(0, low);
  const [points] = searchPoints({ ...model, states: [least, model.states[1]] }, [low, high]);
  const values = points.map(tolerant(model));
  const [falls, rises] = [-1, 1].map((sign) => risingRuns(points, values, sign));
  return falls.length > 0 && rises.some(([start]) => start > falls[0][0]);
}

/** Whether f nowhere moves against this sign, however far from the data. */
export function isMonotone(model: FluxModel, sign: number, near: Interval): boolean {
  const [points] = searchPoints(model, near, MOST_OCTAVES);
  return risingRuns(points, points.map(tolerant(model)), -sign).length === 0;
}

/** The runs of samples on which inward × f rises, each as the numbers of its first and last sample. */
export function risingRuns(
  points: readonly number[],
  values: readonly number[],
  inward: number,
): [number, number][] {
  const runs: [number, number][] = [];
  let isOpen = false;
  for (let k = 1; k < points.length; k++) {
    const rise = inward * (values[k] - values[k - 1]);
    if (Math.abs(rise) <= 8 * Number.EPSILON * Math.abs(values[k])) continue;
    if (rise > 0 && isOpen) runs[runs.length - 1][1] = k;
    else if (rise > 0) runs.push([k - 1, k]);
    isOpen = rise > 0;
  }
  return runs;
}
