// Traces a streamline by its arc length, and sums the time of flight along it.

import { ShockfrontError } from '../../core/errors';
import { LIMITS } from '../../core/limits';
import { checkJump, checkStep, type Field, isWellWithin, speedAt } from './divergence';
import type { Resolution } from './resolution';
import { isWellAt } from './wells';

export interface Flow extends Field {
  readonly typicalSpeed: number;
  /** Of the velocity. */
  readonly resolution: Resolution;
  /** The points across the domain. The longest step is the gap between two. */
  readonly n: number;
}

/** Points downstream in order. The time of flight is 0 at the seed. */
export interface Streamline {
  readonly p: number[];
  readonly q: number[];
  readonly flight: number[];
  /** Where its fluid comes from: round itself, a boundary or a well, or a stagnation point. */
  readonly source: 'closed' | 'inflow' | 'stagnant';
}

/** Only among a formula's narrow features is a step shorter than the least. */
const [LEAST_STEP, BESIDE_WELL] = [1e-6, 1e-4];
/** Steps of these lengths meet features that the survey of the velocity may have missed. */
const NARROW = [3e-5, 2e-3];
/** Within one step, the most that the direction may turn, in radians, and the speed change. Tuned. */
const [MOST_TURN, MOST_CHANGE] = [0.1, 0.1];
/** A speed this far below the typical one is at rest. */
const STILL = 1e-9;
/** A streamline along a wall strays this far by round-off. */
const WALL = 1e-9;

/** The direction and the slowness at a place. */
class Heading {
  dp: number = 0;
  dq: number = 0;
  slowness: number = 0;
  private readonly out: Float64Array = new Float64Array(2);

  /** False at a well or at rest. `sign` is −1 upstream. */
  take({ velocity, typicalSpeed }: Flow, p: number, q: number, sign: number): boolean {
    const { out } = this;
    velocity(p, q, out);
    const speed = Math.sqrt(out[0] * out[0] + out[1] * out[1]);
    this.slowness = 1 / speed;
    this.dp = sign * out[0] * this.slowness;
    this.dq = sign * out[1] * this.slowness;
    return speed > STILL * typicalSpeed && speed < Infinity;
  }

  cosineTo(other: Heading): number {
    return this.dp * other.dp + this.dq * other.dq;
  }

  isNear(other: Heading): boolean {
    return (
      this.cosineTo(other) > 1 - MOST_TURN ** 2 / 2 &&
      Math.abs(other.slowness / this.slowness - 1) < MOST_CHANGE
    );
  }
}

/** The share of a move from `from` to `to` that stays in the square. */
function shareInside(from: number, to: number): number {
  return to < -WALL
    ? Math.max(0, from / (from - to))
    : to > 1 + WALL
      ? Math.max(0, (1 - from) / (to - from))
      : 1;
}

/** From the seed to an end, or once round, by the classical Runge–Kutta method. */
function follow(flow: Flow, seedP: number, seedQ: number, sign: number): Streamline {
  const line = { p: [seedP], q: [seedQ], flight: [0] };
  let [here, next] = [new Heading(), new Heading()];
  const [seed, second, third, fourth] = [new Heading(), new Heading(), new Heading(), new Heading()];
  if (!seed.take(flow, seedP, seedQ, sign)) return { ...line, source: 'stagnant' };
  here.take(flow, seedP, seedQ, sign);
  let [p, q, flight, length, step] = [seedP, seedQ, 0, 0, 1 / flow.n];
  // In a thin jet a step moves less than an ulp across it. What rounding drops is carried, or the jet would never be left.
  let carryP = 0;
  let carryQ = 0;
  /** A place is looked at as a well only once the speed has doubled since the last that was none. */
  let noWellSpeed = 0;
  const { resolution } = flow;
  const add = (toP: number, toQ: number, time: number, share: number): void => {
    p += share * (toP - p);
    q += share * (toQ - q);
    flight += share * sign * time;
    line.p.push(p);
    line.q.push(q);
    line.flight.push(flight);
  };
  while (line.p.length < LIMITS.streamlineSteps * Math.max(flow.n, 100)) {
    const half = step / 2;
    // A step that will be halved anyway needs no more stages.
    const canHalve = step > LEAST_STEP;
    const isMoving =
      second.take(flow, p + (carryP + half * here.dp), q + (carryQ + half * here.dq), sign) &&
      (!canHalve || here.isNear(second)) &&
      third.take(flow, p + (carryP + half * second.dp), q + (carryQ + half * second.dq), sign) &&
      fourth.take(flow, p + (carryP + step * third.dp), q + (carryQ + step * third.dq), sign);
    const moveP = carryP + (step / 6) * (here.dp + 2 * (second.dp + third.dp) + fourth.dp);
    const moveQ = carryQ + (step / 6) * (here.dq + 2 * (second.dq + third.dq) + fourth.dq);
    const toP = p + moveP;
    const toQ = q + moveQ;
    const inside = Math.min(shareInside(p, toP), shareInside(q, toQ));
    const goesOn = isMoving && (!canHalve || here.isNear(fourth)) && next.take(flow, toP, toQ, sign);
    const looksSmooth = goesOn && here.isNear(second) && here.isNear(fourth);
    const isWatched = resolution.watches(p, q, step);
    const isSmooth =
      looksSmooth &&
      (!isWatched || resolution.resolves(p, q, p + inside * moveP, q + inside * moveQ, 1 / here.slowness));
    if (!isSmooth) {
      if (canHalve) {
        step = half;
        continue;
      }
      const speed = 1 / here.slowness;
      if (!looksSmooth && speed > 2 * noWellSpeed) {
        if (isWellAt(flow, p, q, speed)) return { ...line, source: 'inflow' };
        noWellSpeed = speed;
      }
      if (isWatched && step > resolution.finest) {
        step = half;
        continue;
      }
      if (!looksSmooth)
        checkJump(flow, p, q, isWatched ? Math.min(resolution.finest, LEAST_STEP) : LEAST_STEP);
      const hasEnded =
        !goesOn || Math.min(here.cosineTo(second), here.cosineTo(fourth), here.cosineTo(next)) < -0.5;
      if (hasEnded) return { ...line, source: here.slowness * flow.typicalSpeed < 1 ? 'inflow' : 'stagnant' };
    } else if (flow.slopes) {
      const isNarrow = isWatched || step < Math.min(NARROW[1], 1 / flow.n);
      if (isNarrow && isWellWithin(flow, p, q, step)) return { ...line, source: 'inflow' };
    } else if (step > NARROW[0] && step < Math.min(NARROW[1], 1 / flow.n))
      checkStep(flow, [
        [p, q],
        [toP, toQ],
      ]);
    const time = (step / 6) * (here.slowness + 2 * (second.slowness + third.slowness) + fourth.slowness);
    if (inside < 1) {
      add(toP, toQ, time, inside);
      return { ...line, source: 'inflow' };
    }
    // With no divergence, a streamline that returns to its seed has closed. One that spirals from a well misses it narrowly.
    const behind = (p - seedP) * seed.dp + (q - seedQ) * seed.dq;
    const ahead = (toP - seedP) * seed.dp + (toQ - seedQ) * seed.dq;
    if (behind < 0 && ahead >= 0) {
      const share = behind / (behind - ahead);
      if (
        Math.hypot(p + share * (toP - p) - seedP, q + share * (toQ - q) - seedQ) <
        Math.min(0.5 / flow.n, 0.03 * step + 1e-3 * length)
      ) {
        add(seedP, seedQ, share * time, 1);
        return { ...line, source: 'closed' };
      }
    }
    carryP = moveP - (toP - p);
    carryQ = moveQ - (toQ - q);
    add(toP, toQ, time, 1);
    if (step > BESIDE_WELL) noWellSpeed = 0;
    length += step;
    [here, next] = [next, here];
    // Past a jump, enclosures make it safe to try a whole step at once.
    step = isWatched && !isSmooth ? 1 / flow.n : Math.min(1.5 * step, 1 / flow.n);
  }
  throw new ShockfrontError(
    'limit-exceeded',
    `The streamline through ${flow.area.place(seedP, seedQ)} neither closes nor leaves within ${line.p.length} steps. Smooth the velocity, or use a larger n.`,
  );
}

/** The whole streamline through a point. At a stagnation point or a well it is that point alone. */
export function traceStreamline(flow: Flow, p: number, q: number): Streamline {
  flow.resolution.startStreamline();
  const down = follow(flow, p, q, 1);
  if (down.source === 'closed') return down;
  const up = follow(flow, p, q, -1);
  const whole = (key: 'p' | 'q' | 'flight'): number[] =>
    up.source === 'closed' ? up[key].reverse() : up[key].reverse().concat(down[key].slice(1));
  return { p: whole('p'), q: whole('q'), flight: whole('flight'), source: up.source };
}

/** The point itself, unless it is a well. That has no streamline of its own, and stands for one that passes near. */
export function besideWell({ velocity, typicalSpeed }: Flow, p: number, q: number): [number, number] {
  const beside: [number, number] = [
    p + (p < 0.5 ? BESIDE_WELL : -BESIDE_WELL),
    q + (q < 0.5 ? BESIDE_WELL : -BESIDE_WELL),
  ];
  const [own, near] = [speedAt(velocity, p, q), speedAt(velocity, ...beside)];
  return near > 100 * typicalSpeed && !(own > 0 && own < 100 * near) ? beside : [p, q];
}
