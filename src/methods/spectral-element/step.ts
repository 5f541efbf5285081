// One time step on fixed elements: the linearly implicit Euler method with 1, 2, 3, … substeps, extrapolated to substeps of no length
// (Deuflhard). Each further row gains an order. Both convection and diffusion are implicit, so only accuracy limits the step.
import { clamp, greater } from '../../../assembly/scalar/numbers';
import type { Pass, Workspace } from '../../kernels/workspace';
import { lengthOf } from '../../problem/setup';
import { type Basis, dot, type Element } from './basis';
import type { Cover } from './cover';
import { forcingOf } from './forcing';
import { sampledOn } from './source';
import type { ViscousProblem } from './viscous-problem';

/** F = r f − ν u_x at an end, its derivative by the state there, and the flow that is offered there and not taken. That is negative while a queue empties. */
export type End = (time: number, state: number) => [flow: number, slope: number, refused: number];

/** An end's state is held by a conductance so large that the rest of its equation is round-off. */
export const HELD = 1e100;

/** More rows would magnify round-off by over ten thousand. */
export const MOST_ROWS = 10;

/** With a storage, no node may be off by more than this share of the range. In a narrow element that is a small error in L1, but it would grow. */
const MOST_AT_NODE = 0.1;

export interface Discretization extends Basis {
  readonly problem: ViscousProblem;
  readonly cover: Cover;
  /** The L1 error in w that a step may add. */
  readonly precision: number;
  /** From w and the rate: r f and u; and their derivatives by w. */
  readonly flows: Pass;
  readonly speeds: Pass;
  /** Absent unless the source is a formula. */
  readonly sources?: Pass;
  /** Absent in a period. */
  readonly ends?: readonly End[];
  readonly workspace: Workspace;
}

/**
 * The integrals over time that go along with w. The moment is ∫F dx less ∫(b − x) s dx, where b is the window's right end. What each
 * end has turned away follows it. Then come r f at the left end less that at the right, and ∫s dx: in all, and up to each kept place.
 */
export const [MOMENT, REFUSED, ENTERED, ADDED] = [0, 1, 3, 4];

export interface Step {
  readonly elements: Element[];
  readonly totals: Float64Array;
  /** Of each row from the second on, at its number. */
  readonly errors: number[];
  /** At each side of the cover: a place where the source or an end has driven w past it, and the L1 size of what lies beyond. */
  readonly escapes: (number | undefined)[];
  readonly beyond: readonly number[];
  readonly fault?: Error;
}

/** A substep is unstable where du/dw comes to twice what its matrix assumes, so that allows for the greatest in the element. */
function raiseSpreads(spreads: Float64Array, degree: number, last: number): void {
  const given = spreads.slice();
  for (let first = 0; first < last; first += degree) {
    const most = Math.max(...given.subarray(first, first + degree + 1));
    for (let i = first; i <= first + degree; i++) spreads[i] = Math.max(spreads[i], most / 2);
  }
}

/**
 * An element's error counts `weightOf` it times. `isEnough` is told each row's number and error. Undefined if the user's source has
 * called the library, and so moved its memory.
 */
export function takeStep(
  discretization: Discretization,
  elements: readonly Element[],
  end: number,
  length: number,
  weightOf: (element: Element) => number,
  isEnough: (row: number, error: number) => boolean,
): Step | undefined {
  const { degree, rule, toValues, toSeries, problem, cover, precision, ends, workspace } = discretization;
  const { law, rate, domain, window, mayGrow } = problem;
  const { kernels } = workspace;
  const count = elements.length;
  const last = count * degree;
  const size = last + 1;
  const [low, high] = cover.stored;
  const band = workspace.allocate(2 * (degree + 1) * size).handle;
  const loaded = workspace.upload(rule).handle;
  const source = law.source && sampledOn(law.source, discretization, elements);
  // The totals follow the nodes.
  const whole = size + ADDED + 1 + problem.places.length;
  const columns = Array.from({ length: 13 + MOST_ROWS }, () => workspace.allocate(whole));
  const [stored, rates, seam, widths, flows, paces, decays, , , , speeds, spreads, inverted, ...rows] =
    columns;
  const [w, change, response, width, flow, pace, decay, initial, mass, weights] = columns
    .slice(0, 10)
    .map((column) => column.view().fill(0));
  const table: Float64Array[] = [];
  const states = cover.inverse ? inverted : stored;
  const mesh = [loaded, degree, widths.handle, count, law.viscosity, speeds.handle] as const;
  elements.forEach((element, k) => {
    width[k] = element.to - element.from;
    const weight = weightOf(element);
    for (let i = 0; i <= degree; i++) {
      w[k * degree + i] = initial[k * degree + i] = dot(element.series, toValues[i]);
      mass[k * degree + i] += width[k] * rule[i];
      weights[k * degree + i] += weight * width[k] * rule[i];
    }
  });
  const runAt = (pass: Pass, when: number, outputs: typeof columns): void => {
    if (rate) pace.fill(rate.leftLimit(when));
    pass(size, [stored, paces], outputs);
  };
  runAt(discretization.speeds, end, [speeds, spreads]);
  if (cover.inverse) raiseSpreads(spreads.view(), degree, last);
  const endsAt = (when: number): number[][] =>
    ends?.map((flowAt, side) => flowAt(when, w[side * last])) ?? [
      [0, -HELD, 0],
      [HELD * (w[last] - w[0]), HELD, 0],
    ];

  const forcing = mayGrow ? forcingOf(discretization, elements, source, w, decay, end) : undefined;
  /** The next term of exp(growth × length), for a seed that will come to fill the range. */
  let seedError = lengthOf(domain) * (high - low);
  const leastWeight = cover.inverse && low < high ? precision / (MOST_AT_NODE * (high - low)) : 0;
  const errors: number[] = [];
  for (let row = 1; w.length > 0; row++) {
    const substep = length / row;
    const sum = rows[row - 1].view().fill(0);
    table.push(sum);
    w.set(initial);
    const [left, right] = endsAt(end);
    forcing?.startRow(substep);
    kernels.factorElements(...mesh, spreads.handle, decays.handle, substep, left[1], right[1], band);
    // A period is solved with its seam held still, and then the seam moves by as much as keeps the mass.
    if (!ends) {
      response.fill(0);
      response[0] = response[last] = HELD;
      kernels.solveElements(band, degree, count, seam.handle);
    }
    const massOf = (rise: Float64Array): number =>
      dot(mass, rise) + (source ? substep * dot(decay, rise) : 0);
    const held = ends ? 1 : massOf(response);
    for (let k = 1; k <= row; k++) {
      const when = end - (row - k) * substep;
      forcing?.sampleAt(when);
      if (w.length === 0) return undefined;
      const [left, right] = endsAt(when);
      runAt(discretization.flows, when, [flows, inverted]);
      sum[size + MOMENT] +=
        substep *
        kernels.elementRates(
          ...mesh,
          stored.handle,
          states.handle,
          flows.handle,
          left[0],
          right[0],
          rates.handle,
        );
      sum[size + REFUSED] += substep * left[2];
      sum[size + REFUSED + 1] += substep * right[2];
      sum[size + ENTERED] += substep * (flow[0] - flow[last]);
      const added = forcing?.addTo(change) ?? 0;
      kernels.solveElements(band, degree, count, rates.handle);
      const gained = ends ? 0 : (massOf(change) - substep * added) / held;
      for (let i = 0; i < size; i++) {
        change[i] -= gained * response[i];
        sum[i] += change[i];
        w[i] = initial[i] + sum[i];
      }
      forcing?.count(change, substep, sum);
    }
    // Aitken and Neville's scheme, in place. The first entry ends as the best, and the second as the next best.
    for (let k = row - 1; k > 0; k--) {
      const [coarser, finer, factor] = [table[k - 1], table[k], k / (row - k)];
      for (let i = 0; i < whole; i++) coarser[i] = finer[i] + factor * (finer[i] - coarser[i]);
    }
    seedError *= ((forcing?.growth ?? 0) * length) / row;
    if (row === 1) continue;
    const [best, next] = table;
    let error = 0;
    for (let i = 0; i < size; i++) {
      error += greater(weights[i], leastWeight) * Math.abs(best[i] - next[i]);
      w[i] = initial[i] + best[i];
    }
    // The flow may change where w does not show it, as in a uniform state under a varying rate.
    for (let i = size; (mayGrow || rate) && i < size + ENTERED; i++) {
      const miss = Math.abs(best[i] - next[i]) - 1e-11 * Math.abs(best[i]);
      error = Math.max(error, miss / (i > size ? 1 : window[1] - window[0]));
    }
    errors[row] = Math.max(error, seedError);
    if (!isEnough(row, errors[row])) continue;
    forcing?.sampleAt(end);
    const beyond = [0, 0];
    for (let i = 0; mayGrow && i < size; i++)
      beyond[Number(w[i] > high)] += weights[i] * Math.abs(w[i] - clamp(w[i], low, high));
    if (w.length === 0) break;
    return {
      elements: elements.map((element, k) => ({
        from: element.from,
        to: element.to,
        series: toSeries.map((terms) => dot(terms, w, k * degree)),
        // It has a mass, so it counts in full.
        misfit: forcing ? forcing.missedIn(k, length) / weightOf(element) : 0,
      })),
      totals: best.slice(size),
      errors,
      escapes: forcing?.escapes ?? [],
      beyond,
      fault: source?.fault,
    };
  }
  return undefined;
}
