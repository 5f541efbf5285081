// Panels on which f'(u) is a polynomial too. A piece is drawn at x = y + t f'(u), so an error δ in the speed moves it by tδ, which
// costs tδ × its rise in L1. The sum of δ × rise is the *drift*: the error that each unit of time adds.

import { stateWithSpeed } from '../../assembly/scalar/flux';
import { lesser } from '../../assembly/scalar/numbers';
import { LIMITS } from '../core/limits';
import type { Interval } from '../core/types';
import { Enclosure } from '../enclosure/enclosure';
import type { FitPanel } from '../enclosure/interpolation';
import { proveInterpolation } from '../enclosure/interpolation';
import { speedExpression } from '../flux/arcs';
import type { Flux } from '../flux/flux';
import type { Expression } from '../formula/expression';
import { cutPanels, panelsBetween } from '../solution/panel-fit';

/** The flux on the data's range. */
export interface Speeds {
  readonly flux: Flux;
  readonly states: Interval;
  readonly speeds: Interval;
}

/** Interpolation may quadruple the range of a function that it does not resolve. */
const LEBESGUE = 4;
/** A panel that rises by less than this share of the range may drift as much as one that rises by that. So a cusp in f' takes few. */
const LEAST_RISE = 1 / 4;

/** The error in f' that is as good as round-off on any panel, and the drift that is. One of the two is enough. */
export function allowancesOf({ states, speeds }: Speeds): [miss: number, drift: number] {
  const miss = Number.EPSILON * Math.max(-speeds[0], speeds[1]);
  return [miss, miss * LEAST_RISE * (states[1] - states[0])];
}

/** Panels whose `error` is δ. `riseOn` bounds the change of u on one. */
function provedSpeeds(
  speed: Expression,
  parts: readonly Interval[],
  known: Speeds,
  riseOn: (from: number, to: number) => number,
): FitPanel[] | undefined {
  const most = known.speeds[1] - known.speeds[0];
  const [miss, drift] = allowancesOf(known);
  const allowed = (from: number, to: number): number => Math.max(miss, drift / riseOn(from, to)) / LEBESGUE;
  return proveInterpolation(new Enclosure(speed), parts, allowed, LIMITS.polynomialPieces)?.map(
    ({ from, to, error, noise }) => ({
      from,
      to,
      noise,
      error: LEBESGUE * lesser(most, error),
    }),
  );
}

/** f' is flat at a state if, this share of the range away, it has changed by under this share of what a straight line would. */
const [NEAR, FLAT] = [1e-6, 0.05];
/** Panels shrink fourfold toward a flat state, this many times: down to round-off. */
const GRADES = 26;

/** Where f' is 0 and flat, a fan has a vertical tangent that stands still. Ever smaller panels keep the digits of u beside it. */
function graded(panels: FitPanel[], { flux, states: [low, high] }: Speeds): FitPanel[] {
  const [first, last] = [flux.speedAt(low), flux.speedAt(high)];
  if (!(first * last <= 0)) return panels;
  const found = stateWithSpeed(flux.buffer, 0, low, first, high, last);
  const sonic = low <= 0 && high >= 0 && flux.speedAt(0) === 0 ? 0 : found;
  const beside = sonic + NEAR * (high - low) * (sonic - low < high - sonic ? 1 : -1);
  if (!(Math.abs(flux.speedAt(beside)) < FLAT * NEAR * Math.abs(last - first))) return panels;
  const cuts = Array.from(
    { length: 2 * GRADES + 1 },
    (_, k) => sonic + Math.sign(k - GRADES) * (high - low) * 4 ** (Math.abs(k - GRADES) - GRADES - 1),
  );
  return cutPanels(panels, cuts).map((panel) => (panel.noise < Infinity ? { ...panel, noise: 0 } : panel));
}

const lastPanels = new WeakMap<Flux, [Interval, FitPanel[] | undefined]>();

/** Panels of states, for a piece that is straight in u: a fan, or a line between samples. */
export function speedPanels(known: Speeds): FitPanel[] | undefined {
  const { flux, states } = known;
  if (!flux.isCurved) return panelsBetween(states);
  let last = lastPanels.get(flux);
  if (last?.[0][0] !== states[0] || last[0][1] !== states[1]) {
    const panels = provedSpeeds(flux.speed, [states], known, (from, to) => to - from);
    last = [states, panels && graded(panels, known)];
    lastPanels.set(flux, last);
  }
  return last[1];
}

/** A formula's panels, with more where f' needs them, and their drift. It is analytic on the `parts`. Undefined if it needs too many. */
export function proveSpeeds(
  formula: Expression,
  parts: readonly Interval[],
  given: readonly FitPanel[],
  known: Speeds,
): { panels: FitPanel[]; drift: number } | undefined {
  const enclosure = new Enclosure(formula);
  // The last panel that is judged from a place is the one that is kept.
  const rises = new Map<number, number>();
  const riseOn = (from: number, to: number): number => {
    const { low, high } = enclosure.over(from, to);
    const rise = lesser(known.states[1] - known.states[0], high - low);
    rises.set(from, rise);
    return rise;
  };
  const panels = provedSpeeds(speedExpression(known.flux, formula), parts, known, riseOn);
  if (panels === undefined) return undefined;
  // The end of a smooth part is a break, where the fit has an edge already.
  const cuts = panels.filter(({ to }, k) => to === panels[k + 1]?.from).map(({ to }) => to);
  return {
    panels: cutPanels(given, cuts),
    drift: panels.reduce((sum, { from, error }) => sum + error * (rises.get(from) as number), 0),
  };
}
