// Riemann fans that have not met, as a profile to round-off.

import { SHAPE_SIZE } from '../../../assembly/scalar/polynomials/shape';
import type { Budget } from '../../approximation/budget';
import { roundOffIn, sumOfErrors } from '../../approximation/error';
import { chordError } from '../../convex/round-off';
import type { Interval } from '../../core/types';
import type { Wave } from '../../flux/fan';
import { fanOf, stateOnArc } from '../../flux/fan';
import type { Flux } from '../../flux/flux';
import type { Workspace } from '../../kernels/workspace';
import type { Invariants, Passage } from '../../plan/check';
import { isRealJump } from '../../plan/jumps';
import type { Outcome } from '../../plan/plan';
import type { Domain } from '../../problem/setup';
import { lengthOf } from '../../problem/setup';
import { profileOf, STRAIGHT } from '../../solution/polynomial-profile';
import type { Profile } from '../../solution/profile';
import { areSteps } from '../../solution/profile';
import type { Shock } from '../../solution/state';
import type { Discretised } from './discretised';
import { fitErrorOf } from './discretised';
import { repeated, traceAt } from './fan-probes';
import { rarefactionOf } from './rarefaction';
import type { Jump } from './separate-fans';

/** The part of a wave whose speeds lie strictly within a range. */
function clipped(flux: Flux, wave: Wave, [least, most]: Interval): Wave[] {
  const [slow, fast] = wave.speeds;
  if (fast <= least || slow >= most) return [];
  const speeds: Interval = [Math.max(slow, least), Math.min(fast, most)];
  if (wave.kind !== 'rarefaction' || (slow >= least && fast <= most)) return [wave];
  const [left, right] = [
    speeds[0] > slow ? stateOnArc(flux, wave, speeds[0]) : wave.left,
    speeds[1] < fast ? stateOnArc(flux, wave, speeds[1]) : wave.right,
  ];
  return left === right ? [] : [{ ...wave, left, right, speeds }];
}

/** Breakpoints from left to right, within a range. Those that fall on one place become one. */
class Drawing {
  private readonly x: number[] = [];
  private readonly left: number[] = [];
  private readonly right: number[] = [];
  private readonly shapes: number[] = [];
  private readonly range: Interval;

  constructor(range: Interval) {
    this.range = range;
  }

  /** `shape` is that of the piece that ends here. */
  add(place: number, left: number, right: number = left, shape: Float64Array = STRAIGHT): void {
    const x = Math.min(Math.max(place, this.range[0]), this.range[1]);
    if (x <= this.x[this.x.length - 1]) this.right.pop();
    else {
      if (this.x.length > 0) this.shapes.push(...shape);
      this.x.push(x);
      this.left.push(left);
    }
    this.right.push(right);
  }

  finish({ kind, interval }: Domain, flux: Flux): Profile {
    if (kind !== 'line') this.add(interval[1], this.right[this.right.length - 1]);
    const [x, left, right] = [this.x, this.left, this.right].map((values) => Float64Array.from(values));
    const last = x.length - 1;
    if (kind === 'bounded') [left[0], right[last]] = [right[0], left[last]];
    if (kind === 'periodic') [left[0], right[last]] = [left[last], right[0]];
    return profileOf({
      x,
      left,
      right,
      shapes: flux.isCurved && !areSteps({ left, right }) ? Float64Array.from(this.shapes) : undefined,
    });
  }
}

/** Draws a wave, and gives the error that each unit of time adds to it. That is NaN if it cannot be drawn. */
function drawWave(
  drawing: Drawing,
  wave: Wave,
  origin: number,
  flux: Flux,
  time: number,
  workspace: Workspace,
): number {
  const isJump = wave.kind !== 'rarefaction';
  drawing.add(origin + time * wave.speeds[0], wave.left, isJump ? wave.right : wave.left);
  if (isJump) return chordError(flux, wave.left, wave.right);
  const fitted = rarefactionOf(flux, wave, workspace);
  if (fitted === undefined) return Number.NaN;
  const [speeds, states, , shapes] = fitted.pieces;
  for (let k = 1; k < speeds.length; k++)
    drawing.add(
      origin + time * speeds[k],
      states[k],
      states[k],
      shapes.subarray(SHAPE_SIZE * (k - 1), SHAPE_SIZE * k),
    );
  return fitted.drift;
}

/** `potentials` are those at the two ends. */
function invariantsOfFans(
  { setup: { domain }, inputs }: Discretised,
  potentials: readonly number[],
): Invariants {
  const {
    initial: { left, right },
    range: [low, high],
    mean,
    signals,
  } = inputs;
  const passages = signals.map(
    (lines, side): Passage => ({
      passed: side * mean * lengthOf(domain) - potentials[side],
      offered: lines?.offered && { mass: lines.offered.net, turnedAway: 0 },
    }),
  );
  return {
    states: { low, high, first: left[0], last: right[right.length - 1] },
    mass: (mean - left[0]) * lengthOf(domain),
    passages,
  };
}

/** Undefined if f' is too rough for polynomials. */
export function drawFans(
  discretised: Discretised,
  given: readonly Jump[],
  time: number,
  budget: Budget,
  workspace: Workspace,
): Outcome | undefined {
  const {
    setup: { domain },
    inputs,
    distribution: { flux, analysis, range },
    mass,
  } = discretised;
  const [a, b] = domain.kind === 'line' ? [-Infinity, Infinity] : domain.interval;
  const jumps = domain.kind === 'periodic' ? repeated(given, domain.interval, time) : given;
  const traces =
    domain.kind === 'line' ? [] : [traceAt(flux, jumps, a, 1, time), traceAt(flux, jumps, b, -1, time)];
  const drawing = new Drawing([a, b]);
  const shocks: Shock[] = [];
  const list = ({ kind, left, right, speeds }: Wave, x: number): void => {
    if (kind !== 'rarefaction' && isRealJump({ left, right }, range[1] - range[0]))
      shocks.push({ kind, x, left, right, speed: speeds[0] + 0 });
  };
  if (traces.length > 0) drawing.add(a, traces[0].state);
  let [rate, reach] = [0, 0];
  for (const { x, left, right, waves } of jumps) {
    if (time === 0 && x > a && x < b) drawing.add(x, left, right);
    for (const wave of waves.flatMap((whole) => clipped(flux, whole, [(a - x) / time, (b - x) / time]))) {
      const start = x + (time && time * wave.speeds[0]);
      if (start > a && start < b) list(wave, start);
      if (time === 0) continue;
      reach = Math.max(reach, -time * wave.speeds[0], time * wave.speeds[1]);
      rate += drawWave(drawing, wave, x, flux, time, workspace);
    }
  }
  if (Number.isNaN(rate)) return undefined;
  const profile = drawing.finish(domain, flux);
  const seam = { left: profile.left[0], right: profile.right[0] };
  if (domain.kind === 'periodic' && isRealJump(seam, range[1] - range[0]))
    for (const wave of fanOf(analysis, seam.left, seam.right)) list(wave, a);

  const { error, variation } = roundOffIn(profile, reach);
  const added = {
    size: error + time * (rate + flux.meanSpeedNoise * variation),
    isProved: !analysis.isSampled,
  };
  return {
    profile,
    flux,
    shocks: shocks.sort((p, q) => p.x - q.x),
    n: profile.x.length - 1,
    anchor: traces[0] && { x: a, potential: traces[0].potential },
    accuracy: {
      error: { ...sumOfErrors(fitErrorOf(inputs), added), isLeast: true },
      tolerance: budget.tolerance(mass),
      invariants: invariantsOfFans(
        discretised,
        traces.map(({ potential }) => potential),
      ),
    },
  };
}
