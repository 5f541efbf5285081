// Moves the shocks through one step, by Rankine and Hugoniot's condition, and totals what passes fixed places. The state beside
// a shock is that of the characteristic which reaches it at that moment, so the shocks can move before the curve does.
// A label is the number of a panel at the start of the step, plus a share of the way along it.
import { clamp } from '../../../assembly/scalar/numbers';
import { findRoot } from '../../core/roots';
import type { Interval } from '../../core/types';
import { lengthOf, periodOf } from '../../problem/setup';
import { APPROACH, type Carrier, NOISE, type Scales } from './carrier';
import { enteringState } from './ends';
import { areaOf, firstOf, lastOf, type Panel, type Point, pointOf, U, X } from './panels';
import type { CarriedProblem } from './problem';
import { changeBy, changeWithin, ERROR, STAGES, timeIn } from './runge-kutta';

export interface Moved {
  /** Each shock's place and speed at the end of the step. */
  readonly places: number[];
  readonly speeds: number[];
  /** The first and the last label that survive, between each shock and the next. */
  readonly labels: number[];
  /** What has passed each probe. Then, for each end with a flow: what it offered, what was past the capacity, and what was refused. */
  readonly totals: number[];
  /** The greatest error in L1. */
  readonly error: number;
  /** How long the next step may be. */
  readonly longest: number;
  readonly within: Within;
}

/** The solution at any time of a step, for which the curve need not be carried there. */
export interface Within {
  stateAt(x: number, time: number): number;
  /** What has passed a probe since the step began. */
  passedBy(probe: number, time: number): number;
}

/** What passes the two ends serves only to check the mass, and may have this error in each step, relative to the length × the range. */
export const ROUGH = 1e-4;

/**
 * `joints` are the numbers of the panels that follow a shock. Unless the domain is periodic, the last two `probes` are its ends.
 * `areEntering` tells, for each of those, whether its panel is an inflow.
 */
export function moveShocks(
  problem: CarriedProblem,
  scales: Scales,
  { carry }: Carrier,
  panels: readonly Panel[],
  joints: readonly number[],
  probes: readonly number[],
  areEntering: readonly boolean[],
  [from, to]: Interval,
): Moved {
  const { domain, motion, ends } = problem;
  const [{ flux }, { height, precision }] = [motion, scales];
  const [h, period, count] = [to - from, periodOf(domain), joints.length];
  const near = NOISE * precision * lengthOf(domain);
  const firsts = [0, ...joints, panels.length];
  // The label last found, on each side of each shock and at each probe.
  const labels = [...joints.flatMap((k) => [k, k]), ...probes.map(() => Number.NaN)];
  let [error, now, miss] = [0, from, 0];
  let point: Point;

  /** The state that reaches x, among the characteristics after shock number `chain` − 1. Failing that, the nearest. */
  const stateAt = (x: number, chain: number, seeker: number): number => {
    const [least, most] = [firsts[chain], firsts[chain + 1]];
    const missAt = (label: number): number => {
      const k = Math.min(Math.floor(label), most - 1);
      point = carry(pointOf(panels[k], label - k, now), now);
      miss = point[X] - x;
      return Math.abs(miss) <= near ? 0 : miss;
    };
    const before = labels[seeker];
    let label = clamp(
      Number.isNaN(before) ? panels.findLastIndex((panel) => firstOf(panel)[X] <= x) : before,
      least,
      most,
    );
    let found = missAt(label);
    // The first try goes a little past where a straight panel would have the root.
    const width = panels[Math.min(Math.floor(label), most - 1)].spans[X];
    for (let reach = clamp((1.5 * Math.abs(found)) / width, 1e-9, 1 / 8); found; reach *= 4) {
      const next = clamp(label - Math.sign(found) * reach, least, most);
      if (next === label) break;
      const other = missAt(next);
      if (other * found < 0) {
        label = findRoot(missAt, label, found, next, other, 1e-15);
        break;
      }
      [label, found] = [next, other];
    }
    // A panel that goes by between two stages may hold a feature that the step has not seen.
    for (let k = Math.floor(Math.min(label, before)) + 1; k + 1 < Math.max(label, before); k++) {
      const jump = Math.abs(firstOf(panels[k])[U] - lastOf(panels[k - 1])[U]);
      error = Math.max(error, weightOf(seeker - count) * (areaOf(panels[k]) + jump * panels[k].spans[X]));
    }
    labels[seeker] = label;
    return point[U];
  };
  const firstEnd = count + probes.length - (period ? 0 : 2);
  const weightOf = (k: number): number =>
    k >= firstEnd && k < firstEnd + 2 ? Math.min(1, precision / ROUGH) : 1;

  const givenAt = (side: number, time: number): number | undefined =>
    ends[side] && enteringState(motion, 1 - 2 * side, ends[side].stateAt(time));
  /** `places` are those of the shocks, and `seam` that of the curve's start. */
  const stateAtProbe = (place: number, k: number, places: number[], seam: number, given?: number): number => {
    const [x, side] = [
      place - (period && period * Math.floor((place - seam) / period)),
      k + count - firstEnd,
    ];
    // A shock that stands on an end is outside the domain.
    const chain = joints.filter((_, j) =>
      side === 0 && !period ? places[j] <= x && !areEntering[0] : places[j] < x,
    ).length;
    const isEntering = areEntering[side] && firsts[side ? count : 1] === (side ? panels.length - 1 : 1);
    return (isEntering ? given : undefined) ?? stateAt(x, isEntering ? side * count : chain, 2 * count + k);
  };

  let [jumps, speeds, gap]: [number[], number[], number] = [[], [], 0];
  const ratesAt = (places: number[], share: number): number[] => {
    const time = timeIn(from, h, share);
    const rate = problem.rateAt(time);
    [now, gap] = [share < 1 ? from + share * h : to, 0];
    speeds = joints.map((_, k) => {
      const [left, short, right] = [stateAt(places[k], k, 2 * k), miss, stateAt(places[k], k + 1, 2 * k + 1)];
      gap = Math.max(gap, (Math.abs(short) + Math.abs(miss)) * Math.abs(left - right));
      jumps[k] = Math.max(jumps[k] ?? 0, Math.abs(left - right));
      return rate * flux.chord(left, right);
    });
    const seam = period && probes.length && carry(firstOf(panels[0]), now)[X];
    const flows: number[] = [];
    const passing = probes.map((place, k) => {
      const side = k + count - firstEnd;
      const [end, inward] = [ends[side], 1 - 2 * side];
      const given = givenAt(side, time);
      const u = stateAtProbe(place, k, places, seam, given);
      const outside = given ?? u;
      const isClosed = areEntering[side] === false;
      // Nothing enters in this step, so the end must let the waves out all through it.
      if (isClosed)
        error = Math.max(
          error,
          h * rate * inward * flux.speedAt(u) * height,
          h * rate * inward * flux.chord(outside, u) * Math.abs(outside - u),
        );
      if (end?.flowAt) {
        const [offered, taken] = [end.flowAt(time), flux.valueAt(outside)];
        flows.push(offered, offered - taken, isClosed ? taken - flux.valueAt(u) : 0);
      }
      return rate * flux.valueAt(u);
    });
    return [...speeds, ...passing, ...flows.map((flow) => rate * Math.abs(flow))];
  };
  const start = [
    ...joints.map((k) => (lastOf(panels[k - 1])[X] + firstOf(panels[k])[X]) / 2),
    ...probes.map(() => 0),
    ...ends.flatMap((end) => (end?.flowAt ? [0, 0, 0] : [])),
  ];
  const rates = start.map((): number[] => []);
  let results = start;
  for (const [stage, share] of STAGES.entries()) {
    results = start.map((value, k) => value + h * changeBy(stage, rates[k]));
    for (const [k, rate] of ratesAt(results, share).entries()) rates[k].push(rate);
  }
  for (const [k, each] of rates.entries())
    error = Math.max(error, h * Math.abs(changeBy(ERROR, each)) * (jumps[k] ?? weightOf(k)));
  const places = results.slice(0, count);
  let longest = Infinity;
  // The ends of a bounded domain are as shocks that stand still.
  const [a, b] = domain.kind === 'bounded' ? domain.interval : [-Infinity, Infinity];
  for (let k = 0; k <= count; k++) {
    const [room, closing] = [
      (places[k] ?? b) - (places[k - 1] ?? a),
      (speeds[k - 1] ?? 0) - (speeds[k] ?? 0),
    ];
    gap = Math.max(gap, -room * height);
    if (closing > 0 && room > 4 * near) longest = Math.min(longest, (APPROACH * room) / closing);
    if (k < count && h * Math.abs(speeds[k]) > 0)
      longest = Math.min(
        longest,
        2 * Math.abs((scales.edges(places[k], speeds[k] > 0 ? 2 : -1) - places[k]) / speeds[k]),
      );
  }
  const changeOf = (k: number, time: number): number => h * changeWithin((time - from) / h, rates[k]);
  const within: Within = {
    passedBy: (probe, time) => changeOf(count + probe, time),
    stateAt: (x, time) => {
      now = time;
      const side = [a, b].indexOf(x);
      const k = side < 0 ? probes.length : firstEnd - count + side;
      labels[2 * count + k] = Number.NaN;
      const shocks = joints.map((_, j) => start[j] + changeOf(j, time));
      const seam = period && carry(firstOf(panels[0]), now)[X];
      return stateAtProbe(x, k, shocks, seam, givenAt(side, timeIn(from, h, (time - from) / h)));
    },
  };
  return {
    within,
    places,
    speeds,
    labels: [0, ...labels.slice(0, 2 * count), panels.length],
    totals: results.slice(count),
    error: Math.max(error, gap),
    longest,
  };
}
