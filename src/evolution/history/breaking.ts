// Characteristics first cross at t = 1/max(−∂f'(u0)/∂y). The mesh shows roughly where that is, and a
// search on the true data does the rest.

import { isWild } from '../../approximation/fit-function';
import { cellAt, countUpTo, extent } from '../../core/arrays';
import { sampledMaximum } from '../../core/maximum';
import type { Interval } from '../../core/types';
import { smoothParts } from '../../enclosure/breaks';
import { Enclosure } from '../../enclosure/enclosure';
import { proveRange } from '../../enclosure/extremes';
import type { ProvedStructure } from '../../enclosure/structure';
import { speedExpression } from '../../flux/arcs';
import type { Flux } from '../../flux/flux';
import { differentiate } from '../../formula/differentiate';
import type { Expression } from '../../formula/expression';
import { negate } from '../../formula/expression';
import type { Workspace } from '../../kernels/workspace';
import type { WaveHistory } from '../../methods/front-tracking/history';
import { isRealJump } from '../../plan/jumps';
import { formulaSampler, samplerOf } from '../../problem/samplers';
import type { Survey, Timeline } from './timeline';

export interface Birth {
  readonly time: number;
  readonly x: number;
  readonly state: number;
}

/** The peaks of the mesh that are searched, since near equals may change places on the true data. */
const CANDIDATES = 4;
/** Relative to the domain. It balances truncation against round-off in a difference quotient. */
const DIFFERENCE_STEP = 3e-6;

/** Relative to the largest state, since a formula may cancel where it is small. */
const NOISE = 16 * Number.EPSILON;
/** Tracked steps meet within about 1% of when their characteristics do. A later crossing is another shock than the one tracked. */
const TRACKING_SLACK = 1.02;

/** A rate is real if it is this many times its own round-off. */
const SIGNIFICANT = 1e6;

/** Characteristics that focus this near an end, relative to the domain, have left before they cross. */
const AT_WALL = 1e-9;

/** −∂f'(u0)/∂y */
const rateOf = (flux: Flux, formula: Expression): Expression =>
  negate(differentiate(speedExpression(flux, formula)));

/** The rate at which characteristics converge at y, using the data within `smooth` alone. */
function convergence(
  { data, flux, states }: Survey,
  smooth: Interval,
  spacing: number,
): (y: number) => number {
  if (data.kind === 'function' && data.formula) {
    const { valueAt } = formulaSampler(rateOf(flux, data.formula));
    return (y) => valueAt(y) || 0;
  }
  const sampler = samplerOf(data);
  const [low, high] = extent(states);
  const stateAt = (y: number): number => Math.min(Math.max(sampler.valueAt(y), low), high);
  const chord = (): number => (stateAt(smooth[1]) - stateAt(smooth[0])) / (smooth[1] - smooth[0]);
  const slope = data.kind === 'function' ? data.slope : data.profile.flux ? undefined : chord;
  if (slope) {
    const bend = formulaSampler(differentiate(flux.speed));
    return (y) => -bend.valueAt(stateAt(y)) * slope(y);
  }
  // The parabola through three close samples, which lie to one side near an end.
  const step = Math.min(spacing * (data.domain[1] - data.domain[0]), (smooth[1] - smooth[0]) / 4);
  return (y) => {
    const center = Math.min(Math.max(y, smooth[0] + step), smooth[1] - step);
    const [before, middle, after] = [-step, 0, step].map((offset) => flux.speedAt(stateAt(center + offset)));
    return -((after - before) / 2 + ((y - center) / step) * (after - 2 * middle + before)) / step;
  };
}

/** The steepest place near a cell. A rate that goes on growing under a closer look is infinite. */
function steepestNear(survey: Survey, cell: number): { place: number; value: number } {
  const { positions, data } = survey;
  const isJoined = (other: number): boolean =>
    data.kind === 'function' && positions[other] < positions[other + 1];
  const [first, last] = [
    positions[isJoined(cell - 1) ? cell - 1 : cell],
    positions[isJoined(cell + 1) ? cell + 2 : cell + 1],
  ];
  const inset = 4 * Number.EPSILON * Math.max(-first, last, last - first);
  const smooth: Interval = [first + inset, last - inset];
  const rateAt = convergence(survey, smooth, DIFFERENCE_STEP);
  const close = sampledMaximum(convergence(survey, smooth, DIFFERENCE_STEP / 1000), smooth, 16);
  // Each round looks four times closer. The rough look stays a thousand times further from the ends than the close one can get.
  const rounds = Math.floor(Math.log2((last - first) / (1e3 * inset)) / 2);
  const rough = sampledMaximum(rateAt, smooth, Math.min(Math.max(rounds, 1), 8));
  // A difference quotient magnifies the data's round-off.
  const step = Math.min((DIFFERENCE_STEP / 1000) * (data.domain[1] - data.domain[0]), (last - first) / 4);
  const [state, noise] = [survey.states[cell], NOISE * survey.height];
  const blur = Math.abs(survey.flux.speedAt(state + noise) - survey.flux.speedAt(state)) / step || 0;
  return close.value > 2 * rough.value + (blur < Infinity ? blur : 0) && rough.value > 0
    ? { ...close, value: Infinity }
    : // The steepest place may be at a kink or an end, where every digit of it counts. A difference quotient has few.
      sampledMaximum(rateAt, smooth, data.kind === 'function' && data.slope ? undefined : 16);
}

/** The same, following the rate into the next cells for as long as it grows. Beside a cusp, the mesh's own rates are noise. */
function steepestFrom(survey: Survey, cell: number): { place: number; value: number } {
  let best = steepestNear(survey, cell);
  for (let last = cell; best.value < Infinity; ) {
    const next = cellAt(survey.positions, best.place);
    const found = next === last ? best : steepestNear(survey, next);
    if (!(found.value > best.value)) break;
    [best, last] = [found, next];
  }
  return best;
}

/** For a formula: the steepest place of all, by enclosures, which find it in a feature too low for the mesh to resolve. */
function provedSteepest({ data, flux }: Survey, workspace: Workspace): { place: number; value: number }[] {
  if (data.kind !== 'function' || data.formula === undefined || isWild(data, workspace)) return [];
  const parts = smoothParts((data.structure(0, workspace) as ProvedStructure).breaks, data.domain);
  const rate = new Enclosure(rateOf(flux, data.formula));
  return proveRange(rate, parts, [-Number.MAX_VALUE, 0], 0).places.flatMap((place) => {
    const { value, noise } = rate.at(place);
    // Beside a removable singularity, a derivative is mostly round-off, and only what exceeds that is sure.
    return value > SIGNIFICANT * noise
      ? [{ place, value: noise > 1e-13 * value ? value - noise : value }]
      : [];
  });
}

/** The first crossing of the characteristics that start within `feet`. Its time is infinite if there is none. */
export function firstCrossing(
  survey: Survey,
  feet: Interval,
  known: readonly { place: number; value: number }[] = [],
): Birth {
  const { positions, states, flux, data } = survey;
  const first = Math.max(0, countUpTo(positions, feet[0]) - 2);
  const last = Math.min(positions.length - 1, countUpTo(positions, feet[1]) + 1);
  const speeds = states.subarray(first, last + 1).map((state) => flux.speedAt(state));
  const noise = NOISE * survey.height;
  const rates = speeds.subarray(1).map((speed, k) => {
    const width = positions[first + k + 1] - positions[first + k];
    // A fall of a few ulps is round-off in the data, as on the plateau of a sigmoid.
    const isReal = Math.abs(states[first + k + 1] - states[first + k]) > noise;
    return width > 0 && isReal ? (speeds[k] - speed) / width : 0;
  });
  const peaks = [...rates.keys()].filter(
    (k) => rates[k] > 0 && !(rates[k - 1] > rates[k]) && !(rates[k + 1] > rates[k]),
  );
  const found = peaks
    .sort((p, q) => rates[q] - rates[p])
    .slice(0, CANDIDATES)
    .map((k) => (feet === data.domain ? steepestFrom : steepestNear)(survey, first + k))
    .concat(known)
    .reduce((best, next) => (next.value > best.value ? next : best), { value: 0, place: feet[0] });
  const [low, high] = extent(states.subarray(first, last + 1));
  const state = Math.min(Math.max(samplerOf(data).valueAt(found.place), low), high);
  return { time: 1 / found.value, x: found.place + flux.speedAt(state) / found.value, state };
}

function startsWithShock({ positions, states, flux }: Survey, periodic: boolean): boolean {
  const [low, high] = extent(states);
  const isShock = (left: number, right: number): boolean =>
    isRealJump({ left, right }, high - low) && flux.speedAt(left) >= flux.speedAt(right);
  const last = positions.length - 1;
  // Several nodes may share a place; the jump is from the first of them to the last.
  const endOf = (node: number): number => countUpTo(positions, positions[node]) - 1;
  if (periodic && isShock(states[positions.indexOf(positions[last])], states[endOf(0)])) return true;
  for (let node = periodic ? endOf(0) + 1 : 0; node < last; node++) {
    if (positions[node] !== positions[node + 1] || (periodic && positions[node] === positions[last]))
      continue;
    if (isShock(states[node], states[endOf(node)])) return true;
    node = endOf(node);
  }
  return false;
}

function firstOfAll(timeline: Timeline, survey: Survey): Birth {
  return firstCrossing(
    survey,
    survey.data.domain,
    timeline.withJob(({ workspace }) => provedSteepest(survey, workspace)),
  );
}

/** Tracked steps meet a little before or after the characteristics that they stand for. Straight ones give the time more exactly. */
function trackedBreaking(timeline: Timeline, history: WaveHistory): number {
  const tracked = timeline.withJob((job) => history.breakingTime(job));
  if (tracked === 0 || tracked === Infinity || !timeline.isPlainLaw) return tracked;
  const survey = timeline.survey as Survey;
  const [a, b] = survey.data.domain;
  const { time, x } = firstOfAll(timeline, survey);
  return time < TRACKING_SLACK * tracked &&
    (!timeline.isBounded || Math.min(x - a, b - x) > AT_WALL * (b - a))
    ? time
    : tracked;
}

export function breakingTime(timeline: Timeline): number {
  if (timeline.setup.law.viscosity > 0) return Infinity;
  if (timeline.history) return trackedBreaking(timeline, timeline.history);
  const { survey } = timeline;
  if (survey === undefined || startsWithShock(survey, timeline.period > 0)) return 0;
  return firstOfAll(timeline, survey).time;
}
