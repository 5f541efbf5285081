// Step data and constant boundary states give a Riemann fan at each jump. Until two fans meet, they are the whole solution.

import type { Lines } from '../../approximation/inputs';
import { extent } from '../../core/arrays';
import type { Interval } from '../../core/types';
import type { Wave } from '../../flux/fan';
import { fanOf, stateOfFan, stateOnArc } from '../../flux/fan';
import type { Sign } from '../../flux/flux';
import { lengthOf } from '../../problem/setup';
import { areSteps } from '../../solution/profile';
import type { Discretised } from './discretised';

/** A jump at time 0, and its fan. */
export interface Jump {
  readonly x: number;
  readonly left: number;
  readonly right: number;
  /** U there, at time 0. */
  readonly potential: number;
  readonly waves: readonly Wave[];
}

/** More jumps than this meet almost at once, and are not worth a look. */
const MOST_JUMPS = 10_000;

export const slowestOf = ({ waves }: Jump): number => waves[0]?.speeds[0] ?? 0;
export const fastestOf = ({ waves }: Jump): number => waves.at(-1)?.speeds[1] ?? 0;

/** Whether two neighbours have met by `time`, within the range. */
function haveMet(first: Jump, second: Jump, time: number, [a, b]: Interval): boolean {
  const [fast, slow] = [fastestOf(first), slowestOf(second)];
  const meeting = (second.x - first.x) / (fast - slow);
  if (!(fast > slow && meeting <= time && time > 0)) return false;
  // They meet beyond an end only if the outer one is leaving by it.
  return !((slow > 0 && second.x + meeting * slow >= b) || (fast < 0 && first.x + meeting * fast <= a));
}

/**
 * Whether the fans that have reached an end have only left through it. They have if the Riemann problem between the boundary's state
 * and each state that has stood there sends no wave inward. Along a rarefaction, that is hardest for one of its two ends.
 */
function leaveFreely(
  { setup, inputs, distribution }: Discretised,
  jumps: readonly Jump[],
  side: number,
  time: number,
): boolean {
  const { analysis, flux, speeds } = distribution;
  const [lines, end, outward] = [inputs.signals[side], setup.domain.interval[side], (2 * side - 1) as Sign];
  if (lines === undefined) return true;
  const given = lines.left[0];
  const slack = 16 * Number.EPSILON * Math.max(-speeds[0], speeds[1]);
  return jumps.every((jump) =>
    jump.waves.every((wave) => {
      const speed = (end - jump.x) / time;
      if (jump.x === end || outward * (wave.speeds[side] - speed) < 0) return true;
      // A flow would have to be counted, in case the wave turns part of it away.
      if (lines.offered) return false;
      const hasPassed = outward * (wave.speeds[1 - side] - speed) >= 0;
      const [outer, inner] = side === 1 ? [wave.right, wave.left] : [wave.left, wave.right];
      return [outer, hasPassed ? inner : stateOnArc(flux, wave, speed)].every((u) =>
        (side === 1 ? fanOf(analysis, u, given) : fanOf(analysis, given, u)).every(
          ({ speeds }) => outward * speeds[1 - side] >= -slack,
        ),
      );
    }),
  );
}

/** Whether the whole of a given flow enters. */
function takesFlow({ inputs, distribution: { flux } }: Discretised, jump: Jump, side: number): boolean {
  const { offered } = inputs.signals[side] ?? {};
  if (offered === undefined) return true;
  const [given, standing] = [
    side === 0 ? jump.left : jump.right,
    stateOfFan(flux, jump, 0, side === 0 ? 1 : -1),
  ];
  return offered.excess === 0 && flux.valueAt(given) === flux.valueAt(standing);
}

/** The jumps from left to right, if the problem is one of steps and their fans have not met by `time`. In a period, the first is repeated at the end. */
export function separateFans(discretised: Discretised, time: number): Jump[] | undefined {
  const {
    setup: { domain },
    inputs: { initial, signals },
    distribution: { analysis },
  } = discretised;
  const { x, left, right } = initial;
  const isConstant = (lines: Lines | undefined): boolean => {
    const [low, high] = lines ? extent(lines.left, lines.right) : [0, 0];
    return low === high;
  };
  if (x.length > MOST_JUMPS || !areSteps(initial) || !signals.every(isConstant)) return undefined;
  const inside: Interval = domain.kind === 'bounded' ? domain.interval : [-Infinity, Infinity];
  const jumps: Jump[] = [];
  for (let k = 0, potential = 0; k < x.length; k++) {
    const first = k;
    if (k > 0) potential += left[k] * (x[k] - x[k - 1]);
    while (x[k + 1] === x[k]) k++;
    const side = [first === 0, k === x.length - 1].indexOf(true);
    const before = (first === 0 && time > 0 ? signals[0]?.left[0] : undefined) ?? left[first];
    const after = (k === x.length - 1 && time > 0 ? signals[1]?.left[0] : undefined) ?? right[k];
    if (before === after && !signals[side]) continue;
    const jump = { x: x[k], left: before, right: after, potential, waves: fanOf(analysis, before, after) };
    if (side >= 0 && time > 0 && !takesFlow(discretised, jump, side)) return undefined;
    // A boundary's fan may lie wholly outside.
    if (
      before === after ||
      (x[k] <= inside[0] && fastestOf(jump) <= 0) ||
      (x[k] >= inside[1] && slowestOf(jump) >= 0)
    )
      continue;
    if (jumps.length > 0 && haveMet(jumps[jumps.length - 1], jump, time, inside)) return undefined;
    jumps.push(jump);
  }
  if (jumps.length === 0) return [{ x: x[0], left: right[0], right: right[0], potential: 0, waves: [] }];
  if (domain.kind === 'periodic') {
    const period = lengthOf(domain);
    jumps.push({
      ...jumps[0],
      x: jumps[0].x + period,
      potential: jumps[0].potential + discretised.inputs.mean * period,
    });
    if (haveMet(jumps[jumps.length - 2], jumps[jumps.length - 1], time, inside)) return undefined;
  }
  const isInReach =
    domain.kind === 'bounded' ||
    jumps.every((jump) => Number.isFinite(time * (fastestOf(jump) - slowestOf(jump))));
  return isInReach && (time === 0 || [0, 1].every((side) => leaveFreely(discretised, jumps, side, time)))
    ? jumps
    : undefined;
}
