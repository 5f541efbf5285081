// One run through time. Each step and each element may add an L1 error of `precision`, and that chooses their sizes.
import { countUpTo } from '../../core/arrays';
import { LIMITS } from '../../core/limits';
import { compile } from '../../formula/compile';
import { input, multiply, subtract } from '../../formula/expression';
import type { Job } from '../../kernels/job';
import type { Workspace } from '../../kernels/workspace';
import { TooMuchWork } from '../../plan/plan';
import type { Profile } from '../../solution/profile';
import { type Element, lobattoBasis } from './basis';
import { adapted, elementsOf, errorOf, halves } from './mesh';
import { profileOfElements } from './profile';
import { MOST_ROWS, takeStep } from './step';
import type { ViscousProblem } from './viscous-problem';

export interface Answer {
  readonly problem: ViscousProblem;
  readonly profile: Profile;
  /** The elements. */
  readonly n: number;
  /** The mass that has passed the window's left end, and that which each end has turned away. */
  readonly passed: number;
  readonly refused: readonly number[];
}

/** It goes on from the last time asked, or starts again for an earlier one. */
export type Run = (time: number, workspace: Workspace, progress: Job['progress']) => Answer;

/** A step is taken again on finer elements if one has this many times the error that it is allowed. Tuned. */
const TOO_COARSE = 30;
/** Ripples count for less only if they are narrower than this many widths of a viscous shock, so that a shock is always resolved. Tuned. */
const SHOCK_WIDTHS = 16;
/** A run is not judged by its pace before this many steps, since rough data starts slowly. */
const FIRST_STEPS = 2000;

/** In substeps. A row's factors cost about two, and the rest of a step about eight. */
const costOf = (rows: number): number => (rows * (rows + 5)) / 2 + 8;

/** The integral, over the window, of the mass to the left. It grows at the rate of the length × F at the left end, less ∫F dx. */
function momentOf(elements: readonly Element[], end: number): number {
  return elements.reduce(
    (sum, { from, to, series }) =>
      sum + (to - from) * ((end - (from + to) / 2) * series[0] - ((to - from) * series[1]) / 6),
    0,
  );
}

/** It gives up once it needs more than the `most` elements × substeps. */
export function runOf(problem: ViscousProblem, precision: number, degree: number, most: number): Run {
  const { initial, window, ends, flux, drift, fastest, breaks, viscosity } = problem;
  const [a, b] = window;
  const basis = lobattoBasis(degree);
  const shockTime = viscosity / fastest ** 2;
  const programs = [subtract(flux.f, multiply(drift, input(0))), subtract(flux.speed, drift)].map((each) =>
    compile(each),
  );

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
  // What the next step will try, and the work so far.
  let length: number;
  let rows: number;
  let work: number;

  return (time, workspace, progress) => {
    if (time < now) {
      [remaining, now, length, rows, work] = [time, 0, shockTime, 4, 0];
      // Halving ends once there are surely too many elements, and the first step then gives up.
      elements = elementsOf(
        degree,
        (x) => initial.leftLimit(x),
        initial.x,
        window,
        (element) => (++work > 2 * LIMITS.elements ? 0 : excess(element)),
      );
      totals = [-momentOf(elements, b), 0, 0];
    }
    const [flows, speeds] = programs.map((program) => workspace.load(program));
    const discretization = { ...basis, viscosity, ends, flows, speeds, workspace };
    // With steady ends, the steps may grow without bound once the waves have crossed a few times.
    const goal = breaks.length > 4 ? time : Math.min(time, (3 * (b - a)) / fastest);
    for (let steps = 1, earlier = 0, wasRejected = false; now < time; steps++) {
      const stop = Math.min(time, breaks[countUpTo(breaks, now)] ?? time);
      const end = Math.min(stop, now + length);
      // Whenever the steps have doubled, their pace foretells the work.
      let needed = work;
      if ((steps & (steps - 1)) === 0) {
        if (steps > FIRST_STEPS) needed *= Math.max(1, (goal / now) ** (1 / Math.log2(now / earlier)));
        earlier = now;
      }
      if (needed > most || end === now || elements.length > LIMITS.elements)
        throw new TooMuchWork(
          `viscosity is ${viscosity}, and spectral elements would take too long. Use a looser tolerance, or give n to solve on a grid.`,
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
      const { errors } = step;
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
      if (isRejected || end < stop) {
        // The next step takes the number of rows that goes furthest for its cost. A kink in the flux shows as failed steps, and needs few.
        const growth = (row: number): number =>
          Math.min(
            wasRejected ? 1 : 4,
            Math.max(0.05, ((0.3 * precision) / errors[row]) ** (1 / row)) || 0.05,
          );
        const gain = done > 2 ? (growth(done) * costOf(done - 1)) / (growth(done - 1) * costOf(done)) : 2;
        const row = done - Number(gain < 0.9 || (isRejected && done > 3));
        rows = Math.min(MOST_ROWS - 1, row + Number(gain > 1.1 && !isRejected && !wasRejected));
        length = (end - now) * Math.min(isRejected ? 0.7 : 5, (growth(row) * costOf(rows)) / costOf(row));
      }
      wasRejected = isRejected;
      if (isRejected) continue;
      now = end;
      elements = adapted(step.elements, excess);
      totals = totals.map((total, k) => total + step.totals[k]);
      progress(now / time);
    }
    return {
      problem,
      profile: profileOfElements(elements, problem, time, precision, workspace),
      n: elements.length,
      passed: (momentOf(elements, b) + totals[0]) / (b - a),
      refused: totals.slice(1),
    };
  };
}
