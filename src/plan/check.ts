// The check that every answer with an error estimate passes before it leaves. It uses only what the true solution must
// obey, and costs one pass over the pieces. Each test allows for the error that the answer admits to.
import { clamp } from '../../assembly/scalar/numbers';
import type { States } from '../approximation/states';
import { CheckFailed } from '../core/errors';
import { gaussRule } from '../core/quadrature';
import type { Flux } from '../flux/flux';
import type { FluxModel } from '../flux/model';
import type { Workspace } from '../kernels/workspace';
import type { Setup } from '../problem/setup';
import type { Profile } from '../solution/profile';
import type { Shock } from '../solution/state';
import type { Outcome } from './plan';

/** What has passed one end of a bounded domain since time 0, from left to right. */
export interface Passage {
  readonly passed: number;
  /** Where a flow is given: its integral, and the most by which what passed may differ, having been turned away. */
  readonly offered?: { readonly mass: number; readonly turnedAway: number };
}

/** What is known of the true solution from the problem alone. */
export interface Invariants {
  /** The initial data's range, with the boundary states, and its outer states. Point masses have an infinite range. */
  readonly states: States;
  /** ∫(u − the first state) dx at time 0. With a storage, this and every other mass is that of m(u). */
  readonly mass: number;
  /** The L1 error of the fit that gave the two above, where that is not part of the answer's own. */
  readonly uncertainty?: number;
  /** On a bounded domain: at the left end and the right. */
  readonly passages?: readonly Passage[];
  /** Other terms in the mass: what sources, inflows and exits have added. On the line, with a source, all that has changed ∫(u − the first state) dx. */
  readonly added?: readonly number[];
  /** How far f may cross a shock's chord, where the method stands a polygon in for f. */
  readonly chordSlack?: number;
}

/** The answer and the data's mass may each be off by the error. Twice that again keeps an estimate that is a little low from being a refusal. */
const MARGIN = 4;
/** Relative to the terms of a sum. It is far above the round-off of millions of pieces, and far below any real fault. */
const ROUND_OFF = 1e-12;
/** Where the entropy condition is tested, as shares of a jump. Those near the ends test Lax's condition. */
const BETWEEN = [0.03, 0.5, 0.97];

/** `terms` sum to what `found` should be. */
export function checkSum(what: string, found: number, terms: readonly number[], slack: number): void {
  const expected = terms.reduce((sum, term) => sum + term, 0);
  const size = terms.reduce((sum, term) => sum + Math.abs(term), Math.abs(found));
  if (!(Math.abs(found - expected) <= MARGIN * slack + ROUND_OFF * size))
    throw new CheckFailed(`${what} is ${found}, where it should be ${expected}`);
}

/** ∫(m(u) − m(reference)) dx over the span, and how much that changes if u moves by `shift` each way. */
export function storedAbove(
  profile: Profile,
  storage: FluxModel,
  reference: number,
  shift: number,
): number[] {
  const { x, range } = profile;
  const { places, weights } = gaussRule(12);
  const storedAt = (u: number): number => storage.valueAt(clamp(u, ...range));
  const base = storage.valueAt(reference);
  let [mass, spread] = [0, 0];
  for (let k = 1; k < x.length; k++)
    places.forEach((place, i) => {
      const width = x[k] - x[k - 1];
      const u = profile.leftLimit(x[k - 1] + place * width);
      mass += weights[i] * width * (storedAt(u) - base);
      spread += weights[i] * width * (storedAt(u + shift) - storedAt(u - shift));
    });
  return [mass, spread];
}

function checkMass(
  profile: Profile,
  invariants: Invariants,
  error: number,
  { law, domain }: Setup,
  time: number,
  workspace: Workspace,
): void {
  const {
    states: { low, high, first, last },
    mass,
    passages = [],
    added = [],
  } = invariants;
  const [from, to] = profile.span;
  const [a, b] = domain.interval;
  // A profile goes on beyond its breakpoints, which in a period or between ends need not reach the domain's.
  const [before, after] = domain.kind === 'line' ? [0, Math.max(0, b - to)] : [from - a, b - to];
  const [left, right] = profile.outerStates;
  const { storage } = law;
  const rise = (u: number): number => (storage ? storage.valueAt(u) - storage.valueAt(first) : u - first);
  // An error in u may be spread evenly, or lie in one place.
  const [inside, spread] = storage
    ? storedAbove(profile, storage, first, error / (b - a))
    : [profile.massAbove(first, workspace), 0];
  const massError = storage ? spread + (error * (rise(high) - rise(low))) / (high - low || 1) : error;
  const found = inside + before * rise(left) + after * rise(right);
  const terms = [mass, ...added, ...passages.map(({ passed }, side) => (1 - 2 * side) * passed)];
  if (domain.kind === 'line') {
    // An outer state that is off by any real amount is an infinite error.
    for (const [end, state] of [first, last].entries())
      checkSum(`its ${end ? 'right' : 'left'} outer state`, profile.outerStates[end], [state], 0);
    const far = law.interfaces?.at(-1) ?? law;
    terms.push(Math.max(0, to - b) * rise(last));
    if (!law.source && (first !== last || far !== law))
      terms.push(time * law.flux.valueAt(first), -time * far.flux.valueAt(last));
  }
  const height = high - low < Infinity ? Math.max(-low, high) : 0;
  const slack = massError + ROUND_OFF * height * (Math.max(to, b) - Math.min(from, a));
  checkSum('its mass', found, terms, slack);
  for (const [side, { passed, offered }] of passages.entries())
    if (offered)
      checkSum(
        `the mass through its ${side ? 'right' : 'left'} end`,
        passed,
        [offered.mass],
        slack + offered.turnedAway / MARGIN,
      );
}

/** An error in L1 allows a narrow overshoot, so it is the overshoot's area that counts. */
function checkRange(profile: Profile, states: States, error: number): void {
  const [least, most] = profile.range;
  const roundOff = ROUND_OFF * Math.max(-least, most);
  const [low, high] = [states.low - roundOff, states.high + roundOff];
  if (least >= low && most <= high) return;
  const { x, left, right } = profile;
  const excess = (u: number): number => Math.max(0, low - u, u - high);
  let area = 0;
  for (let k = 1; k < x.length; k++) {
    const [near, far] = [right[k - 1], left[k]];
    const beyond = excess(near) + excess(far);
    if (beyond > 0) area += ((x[k] - x[k - 1]) * beyond * Math.min(1, beyond / Math.abs(far - near))) / 2;
  }
  if (!(area <= MARGIN * error))
    throw new CheckFailed(
      `it runs from ${least} to ${most}, where the data stays within [${states.low}, ${states.high}]`,
    );
}

/** Rankine–Hugoniot's condition, and Oleinik's: f stays above the chord of a jump that rises, and below that of one that falls. */
function checkShock({ x, left, right, speed }: Shock, flux: Flux, slack: number, size: number): void {
  const origin = flux.valueAt(left);
  const above = (u: number): number => flux.valueAt(u) - origin - speed * (u - left);
  const roundOff =
    ROUND_OFF * (size + Math.abs(origin) + Math.abs(speed) * (Math.abs(left) + Math.abs(right))) +
    MARGIN * (flux.noise + flux.speedNoise * Math.abs(right - left));
  const shock = (): string => `the shock at x = ${x}, from ${left} to ${right},`;
  if (!(Math.abs(above(right)) <= roundOff))
    throw new CheckFailed(`${shock()} has the speed ${speed}, which breaks the jump condition`);
  for (const share of BETWEEN)
    if (!(Math.sign(right - left) * above(left + share * (right - left)) >= -roundOff - slack))
      throw new CheckFailed(`${shock()} breaks the entropy condition`);
}

/** Throws `check-failed` if the outcome has an estimate and cannot be right. */
export function checkOutcome(outcome: Outcome, setup: Setup, time: number, workspace: Workspace): void {
  const { profile, accuracy, shocks, flux, fluxAt = () => flux, rate = 1 } = outcome;
  if (accuracy === undefined) return;
  const { invariants } = accuracy;
  const error = accuracy.error.size + (invariants.uncertainty ?? 0);
  checkMass(profile, invariants, error, setup, time, workspace);
  checkRange(profile, invariants.states, error);
  // A table's round-off is that of its largest rows.
  const { low, high } = invariants.states;
  const size =
    shocks.length > 0 && high - low < Infinity
      ? Math.max(...[low, (low + high) / 2, high].map((u) => Math.abs(flux.valueAt(u)) || 0))
      : 0;
  if (rate === 0) return;
  for (const shock of shocks)
    checkShock({ ...shock, speed: shock.speed / rate }, fluxAt(shock.x), invariants.chordSlack ?? 0, size);
}
