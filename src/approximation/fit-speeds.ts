// Panels on which f'(u) is a polynomial too. A piece is drawn at x = y + t f'(u), so an error δ in the speed moves it by tδ, which
// costs tδ × its rise in L1. The sum of δ × rise is the *drift*: the error that each unit of time adds.

import { stateWithSpeed } from '../../assembly/scalar/flux';
import { lesser } from '../../assembly/scalar/numbers';
import { between } from '../../assembly/scalar/polynomials/shape';
import { LIMITS } from '../core/limits';
import type { Interval } from '../core/types';
import { Enclosure } from '../enclosure/enclosure';
import type { FitPanel } from '../enclosure/interpolation';
import { proveInterpolation } from '../enclosure/interpolation';
import { speedExpression } from '../flux/arcs';
import type { Flux } from '../flux/flux';
import { compile } from '../formula/compile';
import { clamp, type Expression, input } from '../formula/expression';
import type { Workspace } from '../kernels/workspace';
import type { FunctionData } from '../problem/data';
import type { NodeValues } from '../solution/panel-fit';
import { cutPanels, KEPT_TERMS, panelsBetween, resolvePanels } from '../solution/panel-fit';
import type { PolynomialFit } from './fit-polynomials';
import { MOST_SAMPLED_PANELS } from './fit-polynomials';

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

/** The error in f' that is as good as round-off, on a panel with this rise. */
function allowedFor({ states, speeds }: Speeds, rise: number): number {
  const share = Math.max(1, (LEAST_RISE * (states[1] - states[0])) / rise);
  return (Number.EPSILON * Math.max(-speeds[0], speeds[1]) * share) / LEBESGUE;
}

/** Panels whose `error` is δ. `riseOn` bounds the change of u on one. */
function provedSpeeds(
  speed: Expression,
  parts: readonly Interval[],
  known: Speeds,
  riseOn: (from: number, to: number) => number,
): FitPanel[] | undefined {
  const most = known.speeds[1] - known.speeds[0];
  const allowed = (from: number, to: number): number => allowedFor(known, riseOn(from, to));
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

/** The fit with more panels, where f' needs them, and its drift. Undefined if it needs too many. */
export function resolveSpeeds(
  fit: PolynomialFit,
  data: FunctionData,
  known: Speeds,
  workspace: Workspace,
): { fit: PolynomialFit; drift: number } | undefined {
  const {
    flux,
    states: [low, high],
  } = known;
  const { formula } = data;
  const enclosure = formula && new Enclosure(formula);
  // A panel's rise is wanted to judge it, and again for its drift.
  const rises = new Map<number, [to: number, rise: number]>();
  const riseOn = (from: number, to: number): number => {
    const last = rises.get(from);
    if (last?.[0] === to) return last[1];
    const term = enclosure?.over(from, to);
    // The ends are left out, since the data may jump there.
    const found = term
      ? term.high - term.low
      : 2 * Math.abs(data.valueAt(between(from, to, 0.75)) - data.valueAt(between(from, to, 0.25)));
    const rise = lesser(high - low, found);
    rises.set(from, [to, rise]);
    return rise;
  };
  const sampled = (): FitPanel[] | undefined => {
    const program = compile(speedExpression(flux, clamp(input(0), low, high)));
    const speedsOn: NodeValues = (panels) => {
      const values = fit.valuesOn(panels, workspace);
      workspace.run(program, values.length, [values], [values]);
      return values;
    };
    const allowed = ({ from, to }: FitPanel): number => allowedFor(known, riseOn(from, to));
    const panels = resolvePanels(
      speedsOn,
      fit.panels,
      { terms: KEPT_TERMS, most: MOST_SAMPLED_PANELS, allowed },
      workspace,
    );
    // Noise in the states moves a point along the curve, and not off it.
    return panels?.map((panel) =>
      panel.noise < Infinity ? { ...panel, error: Math.min(panel.error, allowed(panel)) } : panel,
    );
  };
  const panels =
    formula && fit.parts ? provedSpeeds(speedExpression(flux, formula), fit.parts, known, riseOn) : sampled();
  if (panels === undefined) return undefined;
  // The end of a smooth part is a break, where the fit has an edge already.
  const cuts = panels.filter(({ to }, k) => to === panels[k + 1]?.from).map(({ to }) => to);
  return {
    fit: { ...fit, panels: cutPanels(fit.panels, cuts) },
    drift: panels.reduce((sum, { from, to, error }) => sum + error * riseOn(from, to), 0),
  };
}
