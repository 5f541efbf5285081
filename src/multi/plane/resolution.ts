// Whether the samples of a step show all that formulas do on it. As on a 1-D panel, they do if each formula is analytic and of
// modest size on a complex disc around the step. That is proved once for most of the domain, and step by step elsewhere.
import type { Interval } from '../../core/types';
import { Enclosure } from '../../enclosure/enclosure';
import { ROUGH } from '../../enclosure/ranges';
import { type Expression, isConstant, postOrder } from '../../formula/expression';
import { type Box, sampleOf } from './boxes';
import { Clearance } from './clearance';
import type { Rectangle, Scalar } from './fields';

/** How far a formula may stray from a straight line on the disc, in its own scale: as for a 1-D panel. */
const MODEST = 4;
/** The share of its scale by which it may stray on the step itself, smooth or not: below the method's error at the default n. */
const NEGLIGIBLE = 1e-5;
/** A range within this many times its round-off cannot be narrowed. */
const NOISY = 16;
/** The terms that the quadtree may evaluate, and that one streamline's features may: each about a tenth of a second's work. */
const BUDGET = 1e6;
/** The steps that one streamline's features may enclose. A jump takes up to a hundred, and a jet a few hundred. */
const FEATURE_STEPS = 4000;
/** The ordinary steps of a long streamline, for each point across the domain. */
const STEPS = 8;
/** Once this many streamlines have run out of budget, the formulas are too wild, and are only sampled. */
const MOST_FAILURES = 4;

export class Resolution {
  /** No step is worth halving below this length. */
  readonly finest: number;
  private readonly formulas: readonly Enclosure[];
  private readonly area: Rectangle;
  private readonly scaleAt: Scalar;
  private readonly clearance: Clearance;
  private readonly longest: number;
  /** The steps that a streamline may enclose, and those that the present one has left. */
  private readonly allowance: number;
  private left: number = 1;
  private failures: number = 0;

  /** `scaleAt` is the size against which a feature is measured, and 1/n the longest step. */
  constructor(expressions: readonly Expression[], area: Rectangle, n: number, scaleAt: Scalar) {
    const varying = expressions.filter((expression) => !isConstant(expression));
    this.formulas = varying.map((expression) => new Enclosure(expression));
    this.area = area;
    this.finest = area.finest;
    this.scaleAt = scaleAt;
    this.longest = 1 / n;
    const evaluations = BUDGET / (1 + postOrder(varying).length);
    this.allowance = STEPS * n + Math.min(FEATURE_STEPS, evaluations);
    this.clearance = new Clearance(n, evaluations, (box, step) =>
      this.formulas.every((formula) => this.clears(formula, box, step)),
    );
  }

  /** Whether the present streamline has run out of budget. */
  get isSpent(): boolean {
    return this.left <= 0;
  }

  /** False if the formulas have proved too wild. */
  startStreamline(): boolean {
    if (this.isSpent) this.failures++;
    this.left = this.failures < MOST_FAILURES ? this.allowance : 0;
    return !this.isSpent;
  }

  /** Forgets the streamlines that ran out of budget, so that the next does not depend on them. */
  renew(): void {
    [this.failures, this.left] = [0, this.allowance];
  }

  /** Whether a step from this place must be enclosed. */
  watches(p: number, q: number, step: number = this.longest): boolean {
    return !this.isSpent && step > this.clearance.stepFrom(p, q);
  }

  /** False if a feature may lie between the samples of this straight step. */
  resolves(p: number, q: number, toP: number, toQ: number, scale: number = this.scaleAt(p, q)): boolean {
    this.left--;
    const x: Interval = [this.area.x(p), this.area.x(toP)];
    const y: Interval = [this.area.y(q), this.area.y(toQ)];
    for (const formula of this.formulas) {
      const { rest, noise, flags, isNoisy } = formula.along(x, y);
      // A streamline that runs along a jump, to round-off, is on neither side however short its step.
      if (rest <= NEGLIGIBLE * scale || (flags & ROUGH ? isNoisy : rest <= NOISY * noise)) continue;
      if (!(formula.onDisc(2) <= MODEST * scale)) return false;
    }
    return true;
  }

  /** The box is widened to hold the disc of any step from it, whose centre is half a step away and whose radius is a step. */
  private clears(formula: Enclosure, box: Box, step: number): boolean {
    const [{ area }, { p, q, width }] = [this, box];
    const margin = 1.5 * step;
    const scale = this.scaleAt(...sampleOf(box));
    const [from, to] = [area.x(p - margin), area.x(p + width + margin)];
    const { low, high } = formula.over(from, to, [area.y(q - margin), area.y(q + width + margin)]);
    return high - low <= NEGLIGIBLE * scale || formula.onDisc((to - from) / 2) < MODEST * scale;
  }
}
