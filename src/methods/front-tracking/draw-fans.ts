// Riemann fans that have not met, as a profile to round-off.

import { PLACES, SHAPE_SIZE } from '../../../assembly/scalar/polynomials/shape';
import type { Budget } from '../../approximation/budget';
import { roundOffIn, sumOfErrors } from '../../approximation/error';
import { speedPanels } from '../../approximation/fit-speeds';
import { chordError } from '../../convex/round-off';
import type { Interval } from '../../core/types';
import { speedExpression } from '../../flux/arcs';
import type { Wave } from '../../flux/fan';
import { fanOf, stateOnArc } from '../../flux/fan';
import type { Flux } from '../../flux/flux';
import { compile } from '../../formula/compile';
import { clamp, input, multiply } from '../../formula/expression';
import type { Workspace } from '../../kernels/workspace';
import { isRealJump } from '../../plan/jumps';
import type { Outcome } from '../../plan/plan';
import type { Pieces } from '../../solution/panel-fit';
import { fitPieces, nodeValues } from '../../solution/panel-fit';
import { profileOf, STRAIGHT } from '../../solution/polynomial-profile';
import type { Shock } from '../../solution/state';
import type { Discretised } from './discretised';
import { fitErrorOf } from './discretised';
import { repeated, traceAt } from './fan-probes';
import type { Jump } from './separate-fans';

/** A rarefaction as pieces whose places are speeds, and the error that each unit of time adds to them. */
function rarefactionPieces(
  flux: Flux,
  { left, right, speeds }: Wave,
  workspace: Workspace,
): { pieces: Pieces; drift: number } | undefined {
  const sign = Math.sign(right - left);
  const found = speedPanels({ flux, states: sign > 0 ? [left, right] : [right, left], speeds });
  if (found === undefined) return undefined;
  // The pieces run along sign × u, which rises with x.
  const panels =
    sign > 0 ? found : found.map((panel) => ({ ...panel, from: -panel.to, to: -panel.from })).reverse();
  const program = compile(clamp(speedExpression(flux, multiply(sign, input(0))), ...speeds));
  const ends = [left, right].map((u, end) => ({ x: sign * u, left: speeds[end], right: speeds[end] }));
  const valuesOn = nodeValues((values, count) => workspace.run(program, count, [values], [values]), ends);
  const [edges, places, , shapes] = fitPieces(valuesOn, panels, speeds, workspace, PLACES);
  const states = edges.map((v) => sign * v + 0);
  return {
    pieces: [places, states, states, shapes],
    drift: panels.reduce((sum, { from, to, error }) => sum + error * (to - from), 0),
  };
}

/** A rarefaction keeps its shape, so a record over time fits each once. */
const known = new WeakMap<Wave, { pieces: Pieces; drift: number }>();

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

/** Undefined if f' is too rough for polynomials. */
export function drawFans(
  { setup: { domain }, inputs, distribution, mass }: Discretised,
  given: readonly Jump[],
  time: number,
  budget: Budget,
  workspace: Workspace,
): Outcome | undefined {
  const {
    flux,
    analysis,
    range: [low, high],
  } = distribution;
  const [a, b] = domain.interval;
  const isLine = domain.kind === 'line';
  const jumps = domain.kind === 'periodic' ? repeated(given, domain.interval, time) : given;
  const [x, left, right, shapes]: number[][] = [[], [], [], []];
  const add = (place: number, before: number, after: number, shape: Float64Array = STRAIGHT): void => {
    const within = isLine ? place : Math.min(Math.max(place, a), b);
    if (within <= x[x.length - 1]) right.pop();
    else {
      if (x.length > 0) shapes.push(...shape);
      x.push(within);
      left.push(before);
    }
    right.push(after);
  };
  const traces = isLine
    ? []
    : ([1, -1] as const).map((inward, side) => traceAt(flux, jumps, domain.interval[side], inward, time));
  if (!isLine) add(a, traces[0].state, traces[0].state);
  const shocks: Shock[] = [];
  let [rate, reach] = [0, 0];
  for (const jump of jumps) {
    const speeds: Interval = isLine ? [-Infinity, Infinity] : [(a - jump.x) / time, (b - jump.x) / time];
    if (time === 0 && (isLine || (jump.x > a && jump.x < b))) add(jump.x, jump.left, jump.right);
    for (const wave of jump.waves.flatMap((whole) => clipped(flux, whole, speeds))) {
      const start = jump.x + (time && time * wave.speeds[0]);
      if (wave.kind !== 'rarefaction' && isRealJump(wave, high - low) && (isLine || (start > a && start < b)))
        shocks.push({
          kind: wave.kind,
          x: start,
          left: wave.left,
          right: wave.right,
          speed: wave.speeds[0] + 0,
        });
      if (time === 0) continue;
      reach = Math.max(reach, -time * wave.speeds[0], time * wave.speeds[1]);
      add(start, wave.left, wave.kind === 'rarefaction' ? wave.left : wave.right);
      if (wave.kind !== 'rarefaction') {
        rate += chordError(flux, wave.left, wave.right);
        continue;
      }
      const fitted = known.get(wave) ?? rarefactionPieces(flux, wave, workspace);
      if (fitted === undefined) return undefined;
      known.set(wave, fitted);
      const [places, states, , own] = fitted.pieces;
      for (let k = 1; k < places.length; k++)
        add(
          jump.x + time * places[k],
          states[k],
          states[k],
          own.subarray(SHAPE_SIZE * (k - 1), SHAPE_SIZE * k),
        );
      rate += fitted.drift;
    }
  }
  if (!isLine) add(b, right[right.length - 1], right[right.length - 1]);
  const last = x.length - 1;
  if (domain.kind === 'bounded') [left[0], right[last]] = [right[0], left[last]];
  if (domain.kind === 'periodic') {
    [left[0], right[last]] = [left[last], right[0]];
    const seam = { x: a, left: left[0], right: right[0] };
    if (isRealJump(seam, high - low))
      shocks.unshift(
        ...fanOf(analysis, seam.left, seam.right).flatMap(({ kind, left, right, speeds }) =>
          kind === 'rarefaction' ? [] : [{ kind, x: a, left, right, speed: speeds[0] + 0 }],
        ),
      );
  }

  const [places, lefts, rights] = [x, left, right].map((values) => Float64Array.from(values));
  const isCurved = flux.isCurved && left.some((u, k) => k > 0 && u !== right[k - 1]);
  const profile = profileOf({
    x: places,
    left: lefts,
    right: rights,
    shapes: isCurved ? Float64Array.from(shapes) : undefined,
  });
  const { error, variation } = roundOffIn(profile, reach);
  const added = {
    size: error + time * (rate + flux.meanSpeedNoise * variation),
    isProved: !analysis.isSampled,
  };
  const [first, final] = [inputs.initial.left[0], inputs.initial.right[inputs.initial.right.length - 1]];
  const initialMass = inputs.mean * (b - a);
  return {
    profile,
    flux,
    shocks,
    n: last,
    anchor: isLine ? undefined : { x: a, potential: traces[0].potential },
    accuracy: {
      error: { ...sumOfErrors(fitErrorOf(inputs), added), isLeast: true },
      tolerance: budget.tolerance(mass),
      invariants: {
        states: { low, high, first, last: final },
        mass: initialMass - first * (b - a),
        passages:
          domain.kind === 'bounded'
            ? traces.map(({ potential }, side) => {
                const offered = inputs.signals[side]?.offered;
                return {
                  passed: side * initialMass - potential,
                  offered: offered && { mass: offered.net, turnedAway: 0 },
                };
              })
            : [],
      },
    },
  };
}
