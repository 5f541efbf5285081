// One run through time. Each step and each element may add an L1 error of `precision`, and that chooses their sizes.

import { clamp } from '../../../assembly/scalar/numbers';
import { blowsUp, leavesStates } from '../../approximation/source-errors';
import type { States } from '../../approximation/states';
import { countUpTo } from '../../core/arrays';
import { LIMITS } from '../../core/limits';
import type { Interval } from '../../core/types';
import { compile, type Program } from '../../formula/compile';
import { input, lift, multiply, substitute, subtract } from '../../formula/expression';
import type { Job } from '../../kernels/job';
import type { Pass, Workspace } from '../../kernels/workspace';
import { TooMuchWork } from '../../plan/plan';
import { endsOf } from '../../problem/setup';
import type { Profile } from '../../solution/profile';
import { dot, type Element, lobattoBasis, valueIn } from './basis';
import { type Cover, stepFrom, widened } from './cover';
import { adapted, elementsOf, errorOf, halves } from './mesh';
import { profileOfElements } from './profile';
import { runsAway, sourceProgram } from './source';
import { type Discretization, MOMENT, REFUSED, takeStep } from './step';
import { costOf, nextStep } from './step-size';
import type { ViscousProblem } from './viscous-problem';

export interface Answer {
  readonly problem: ViscousProblem;
  readonly profile: Profile;
  /** The same for m(u). */
  stored(workspace: Workspace): Profile;
  /** The range that it has analysed, which holds every state so far, and the outer states now. */
  readonly states: States;
  /** The states that have occurred. */
  readonly reached: Interval;
  /** The elements. */
  readonly n: number;
  /** The mass that has passed the window's left end, and the totals of `Step`. */
  readonly passed: number;
  readonly totals: readonly number[];
  /** With a storage: ∫(m(u) − m(the first state)) dx over the window, at time 0. */
  readonly mass?: number;
}

/** It goes on from the last time asked, or starts again for an earlier one. */
export type Run = (time: number, workspace: Workspace, progress: Job['progress']) => Answer;

/** A step is taken again on finer elements if one has this many times the error that it is allowed. Tuned. */
const TOO_COARSE = 30;
/** Ripples count for less only if they are narrower than this many widths of a viscous shock, so that a shock is always resolved. Tuned. */
const SHOCK_WIDTHS = 16;
/** Past this size a state has blown up. */
const HUGE = 1e100;
/** A run is not judged by its pace before this many steps, since rough data starts slowly. */
const FIRST_STEPS = 2000;

/** The integral, over the window, of the mass to the left. It grows at the rate of the length × F at the left end, less ∫F dx. */
function momentOf(elements: readonly Element[], end: number): number {
  return elements.reduce(
    (sum, { from, to, series }) =>
      sum + (to - from) * ((end - (from + to) / 2) * series[0] - ((to - from) * series[1]) / 6),
    0,
  );
}

/** The passes of a `Discretization`. */
function programsOn({ law, rate, drift }: ViscousProblem, cover: Cover): (Program | undefined)[] {
  const { flux, inverse } = cover;
  const [u, spread, r] = [inverse?.f ?? input(0), inverse?.speed ?? lift(1), rate ? input(1) : 1];
  return [
    compile(subtract(multiply(r, substitute(flux.f, u)), multiply(drift, input(0))), ...(inverse ? [u] : [])),
    compile(subtract(multiply(multiply(r, spread), substitute(flux.speed, u)), drift), spread),
    law.source && sourceProgram(law.source, cover),
  ];
}

/**
 * It gives up once it needs more than the `most` elements × substeps. If it `isRelative`, the error `allowed` in u is for each unit
 * of the range, which grows with the states.
 */
export function runOf(
  problem: ViscousProblem,
  allowed: number,
  degree: number,
  most: number,
  isRelative: boolean = false,
): Run {
  const { law, domain, initial, window, fastest, breaks, pins, mayGrow } = problem;
  const { source, storage } = law;
  const [a, b] = window;
  const basis = lobattoBasis(degree);
  const viscosity = law.viscosity * problem.cover.slope;
  const shockTime = viscosity / fastest ** 2;
  const storedAt = (u: number): number => storage?.valueAt(clamp(u, ...cover.range)) ?? u;

  let cover: Cover;
  let programs: (Program | undefined)[];
  /** The error allowed in w. */
  let precision: number;
  const useCover = (next: Cover): void => {
    const [low, high] = next.range;
    [cover, programs] = [next, programsOn(problem, next)];
    precision = (allowed * (isRelative ? high - low || stepFrom(low) : 1)) / next.steepest;
  };
  useCover(problem.cover);
  const reached = [problem.states.low, problem.states.high].map(storedAt);

  // An error in a narrow element is a ripple with no mass, which diffusion damps in the time that remains. So it counts for less,
  // and a jump in the data needs far fewer elements. At an end it may let mass through.
  let remaining: number;
  const weightOf = ({ from, to }: Element): number =>
    from === a || to === b
      ? 1
      : Math.min(1, (to - from) ** 2 / viscosity / Math.min(remaining, SHOCK_WIDTHS ** 2 * shockTime));
  const excess = (element: Element): number => (weightOf(element) * errorOf(element)) / precision;

  let now = Infinity;
  let elements: Element[];
  let totals: number[];
  let mass: number;
  const isWaiting = (side: number): boolean => totals[REFUSED + side] > precision;
  // What the next step will try, and the work so far.
  let length: number;
  let rows: number;
  let work: number;

  return (time, workspace, progress) => {
    if (time < now) {
      [remaining, now, length, rows, work] = [time, 0, shockTime, 4, 0];
      // Halving ends once there are surely too many elements, and the first step then gives up.
      const edges = [...pins];
      elements = edges.slice(1).flatMap((to, k) =>
        elementsOf(
          degree,
          (x) => storedAt(initial.leftLimit(x)),
          initial.x,
          [edges[k], to],
          (element) => (++work > 2 * LIMITS.elements ? 0 : excess(element)),
        ),
      );
      totals = [-momentOf(elements, b)];
      const first = storedAt(problem.states.first);
      mass = elements.reduce((sum, { from, to, series }) => sum + (to - from) * (series[0] - first), 0);
    }
    const discretized = (): Discretization => {
      const [flows, speeds, sources] = programs.map(
        (program) => program && workspace.load(program),
      ) as Pass[];
      return {
        ...basis,
        problem,
        cover,
        precision,
        ends: problem.endsOn(cover, isWaiting),
        flows,
        speeds,
        sources,
        workspace,
      };
    };
    let discretization = discretized();
    /** What is wrong, if the steps should shrink to nothing soon after this time. */
    let fault: [Error, number] | undefined;
    // With steady ends, the steps may grow without bound once the waves have crossed a few times.
    const goal = breaks.length > 4 || source ? time : Math.min(time, (3 * (b - a)) / fastest);
    for (let steps = 1, earlier = 0, wasRejected = false; now < time; steps++) {
      const stop = Math.min(time, breaks[countUpTo(breaks, now)] ?? time);
      const end = Math.min(stop, now + length);
      // Whenever the steps have doubled, their pace foretells the work.
      let needed = work;
      if ((steps & (steps - 1)) === 0) {
        if (steps > FIRST_STEPS) needed *= Math.max(1, (goal / now) ** (1 / Math.log2(now / earlier)));
        earlier = now;
      }
      if (end === now && fault && fault[1] >= 0.99 * now) throw fault[0];
      if (needed > most || end === now || elements.length > LIMITS.elements)
        throw new TooMuchWork(
          `viscosity is ${law.viscosity}, and spectral elements would take too long. Use a looser tolerance, or give n to solve on a grid.`,
        );
      remaining = time - end;
      // A step that is cut short may need fewer rows, and one that just fails gets another.
      const step = workspace.scoped(() =>
        takeStep(discretization, elements, end, end - now, weightOf, (row, error) =>
          row < rows
            ? end === stop && error < precision / 100
            : row > rows || !(error > precision && error < 20 * precision),
        ),
      );
      if (!step) continue;
      const { errors, escapes, beyond } = step;
      if (step.fault) fault = [step.fault, now];
      const done = errors.length - 1;
      const isRejected = !(errors[done] <= precision);
      const excesses = step.elements.map(excess);
      const worst = excesses.reduce((p, q) => Math.max(p, q));
      // A record of many times must not use up the work.
      if (end < time) work += elements.length * costOf(done);
      if (!isRejected && worst > TOO_COARSE) {
        // One unresolved layer sends ripples through all the elements, so only the worst are split.
        elements = elements.flatMap((element, k) =>
          excesses[k] > Math.max(1, worst / 100) ? halves(element) : element,
        );
        continue;
      }
      let isRedone = false;
      for (const [side, x] of escapes.entries()) {
        if (x === undefined || isRejected) continue;
        const [wider, bound] = [widened(law, cover, side), cover.range[side]];
        if (wider) {
          useCover(wider);
          discretization = discretized();
          if (source) fault = [blowsUp(x, now), now];
          if (Math.abs(bound) > HUGE || runsAway(law, bound, clamp(x, ...domain.interval), now))
            throw blowsUp(x, now);
        } else if (beyond[side] > TOO_COARSE * precision) {
          // Shorter steps find the time to three digits.
          length = (end - now) / 2;
          const given = endsOf(domain)[window.indexOf(x)];
          if (length < 1e-4 * end) throw leavesStates(x, end, bound, given?.kind && given.signal.name);
        } else continue;
        isRedone = true;
      }
      // No step goes far past the time at which a queue empties.
      for (const side of isRejected ? [] : [0, 1]) {
        const [queue, gained] = [totals[REFUSED + side], step.totals[REFUSED + side]];
        if (isWaiting(side) && queue + gained < -precision)
          [length, isRedone] = [((end - now) * queue) / -gained, true];
      }
      if (isRedone) continue;
      if (isRejected || end < stop) {
        const next = nextStep(errors, precision, wasRejected);
        [rows, length] = [next.rows, (end - now) * next.factor];
      }
      wasRejected = isRejected;
      if (isRejected) continue;
      now = end;
      elements = adapted(step.elements, excess, pins);
      for (let k = 0; k < step.totals.length; k++) totals[k] = (totals[k] ?? 0) + step.totals[k];
      for (const { series } of mayGrow ? step.elements : []) {
        // The ripples beside a jump are no states. But any change at all must give the range a width.
        const ripple =
          10 * Number(reached[0] < reached[1]) * (Math.abs(series[degree]) + Math.abs(series[degree - 1]));
        for (const at of basis.toValues) {
          const w = dot(series, at);
          reached[0] = Math.min(reached[0], w + ripple);
          reached[1] = Math.max(reached[1], w - ripple);
        }
      }
      progress(now / time);
    }
    const { inverse, range } = cover;
    const stateOf = (w: number): number => clamp(inverse?.valueAt(w) ?? w, ...range);
    const present = elements;
    const [first, last] =
      source && domain.kind === 'line'
        ? [valueIn(present[0], a), valueIn(present[present.length - 1], b)].map(stateOf)
        : [problem.states.first, problem.states.last];
    const states = { low: range[0], high: range[1], first, last };
    const inStates = inverse
      ? present.map((element) => {
          const values = basis.toValues.map((at) => inverse.valueAt(dot(element.series, at)));
          return { ...element, series: basis.toSeries.map((terms) => dot(terms, values)) };
        })
      : present;
    return {
      problem,
      profile: profileOfElements(inStates, problem, states, time, precision * cover.steepest, workspace),
      // It is not held to the range, which would change its mass.
      stored: (later) =>
        profileOfElements(
          present,
          problem,
          { low: -Infinity, high: Infinity, first: storedAt(first), last: storedAt(last) },
          time,
          0,
          later,
        ),
      states,
      reached: [
        Math.min(stateOf(reached[0]), problem.states.low),
        Math.max(stateOf(reached[1]), problem.states.high),
      ],
      n: elements.length,
      passed: (momentOf(elements, b) + totals[MOMENT]) / (b - a),
      totals,
      mass: storage && mass,
    };
  };
}
