// The solution at one place, from only the branches that cover it.

import { ROOTS } from '../../../assembly/scalar/polynomials/polynomial';
import {
  BRANCH_SIZE,
  END_SPEEDS,
  excessOver,
  FEET,
  FIRST_SEGMENT,
  findBranches,
  footOn,
  MASS,
  magnitudeOf,
  massOn,
  parameterOn,
  placeOn,
  SEGMENT_SIZE,
  stateOnSegment,
} from '../../../assembly/scalar/polynomials/segments';
import { CheckFailed } from '../../core/errors';
import type { Interval } from '../../core/types';
import type { Snapshot } from '../../plan/plan';
import { reduce } from '../../solution/periodic';
import { SCRATCH } from '../../solution/scratch';
import { shiftAt } from '../periodic';
import type { DataCurve } from './curve';

interface Point {
  readonly segment: number;
  readonly z: number;
}

/** A shock's place has about this much relative round-off. */
const ON_SHOCK = 4 * Number.EPSILON;

const branch = new Float64Array(BRANCH_SIZE);

/** The first segment whose end lies at `foot` or beyond. */
function segmentAt({ segments, last }: DataCurve, foot: number): number {
  let [low, high] = [0, (last - FIRST_SEGMENT) / SEGMENT_SIZE];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (segments[FIRST_SEGMENT + SEGMENT_SIZE * middle + FEET + 1] < foot) low = middle + 1;
    else high = middle;
  }
  return FIRST_SEGMENT + SEGMENT_SIZE * low;
}

/** The point of the curve that has the least potential at x, in the frame. Of equals it is the first: the limit from the left. */
function lowestAt(curve: DataCurve, speeds: Interval, time: number, x: number): Point {
  const {
    segments,
    last,
    frame: { flux, speed },
  } = curve;
  const [slowest, fastest] = speeds.map((each) => time * (each - speed));
  const slack = 1e-9 * (Math.abs(x) + fastest - slowest);
  let best: Point | undefined;
  for (let segment = segmentAt(curve, x - fastest - slack); segment <= last; segment += SEGMENT_SIZE) {
    const start = segment === FIRST_SEGMENT ? -Infinity : segments[segment + FEET];
    const end = segment === last ? Infinity : segments[segment + FEET + 1];
    if (start > x - slowest + slack) break;
    const [a, b] = [time * segments[segment + END_SPEEDS], time * segments[segment + END_SPEEDS + 1]];
    if (x < start + Math.min(a, b) || x > end + Math.max(a, b)) continue;
    const count = findBranches(segments, time, segment, SCRATCH);
    for (let k = 0, z = -1, from = start + a; k < count; k++) {
      const stop = SCRATCH[ROOTS + k];
      const to = stop === 1 ? end + b : placeOn(segments, flux.buffer, time, segment, stop);
      if (from < x && x <= to) {
        branch.set([segment, z, stop, from, to]);
        const found = parameterOn(segments, flux.buffer, time, branch, 0, x);
        // A place within round-off of a shock is on it.
        const jump = best
          ? stateOnSegment(segments, best.segment, best.z) - stateOnSegment(segments, segment, found)
          : 0;
        const tie = ON_SHOCK * Math.abs(jump) * magnitudeOf(segments, time, segments[segment + FEET + 1], x);
        if (
          !best ||
          excessOver(segments, flux.buffer, time, best.segment, best.z, segment, found, x, SCRATCH) < -tie
        )
          best = { segment, z: found };
      }
      [z, from] = [stop, to];
    }
  }
  if (best === undefined) throw new CheckFailed(`no characteristic reaches x = ${x}`);
  return best;
}

/** `speeds` are the slowest and the fastest f'. */
export function snapshotOfCurve(curve: DataCurve, speeds: Interval, time: number): Snapshot {
  const { segments, frame } = curve;
  const { sign, reference, speed, cut, userFlux } = frame;
  const [shift, origin] = [shiftAt(frame, time), segments[FIRST_SEGMENT + FEET]];
  const period = cut ? cut.domain[1] - cut.domain[0] : 0;
  // The cut itself belongs to the period's end, which has the limit from the left.
  const inFrame = (x: number): number => {
    const place = cut ? reduce(x - shift, cut.domain)[1] : x - shift;
    return !cut || place > origin ? place : origin === cut.domain[0] ? cut.domain[1] : place + period;
  };
  const stateOf = ({ segment, z }: Point): number => sign * stateOnSegment(segments, segment, z) + 0;
  return {
    valueAt: (x) => stateOf(lowestAt(curve, speeds, time, inFrame(x))),
    potentialAt: (x) => {
      const place = inFrame(x);
      const point = lowestAt(curve, speeds, time, place);
      const { segment, z } = point;
      const [state, foot] = [stateOf(point), footOn(segments, segment, z)];
      const mass =
        segments[segment + MASS] +
        (segments[segment + MASS + 1] + massOn(segments, segment, -1, z, reference, SCRATCH));
      // In a period, the true foot lies whole periods from the frame's.
      const turns = period && period * Math.round((x - place - time * speed) / period);
      const before = (cut?.potential ?? 0) + sign * (mass + reference * (foot + turns - origin));
      return before + state * (x - turns - foot) - time * userFlux.valueAt(state);
    },
  };
}
