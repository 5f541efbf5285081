// One time step on fixed elements: the linearly implicit Euler method with 1, 2, 3, … substeps, extrapolated to substeps of no length
// (Deuflhard). Each further row gains an order. Both convection and diffusion are implicit, so only accuracy limits the step.
import type { Pass, Workspace } from '../../kernels/workspace';
import { type Basis, dot, type Element } from './basis';

/** F = f − ν u_x at an end where the state is u, its derivative by u, and the flow that is offered there and not taken. */
export type End = (time: number, u: number) => [flow: number, slope: number, refused: number];

/** An end's state is held by a conductance so large that the rest of its equation is round-off. */
export const HELD = 1e100;

/** More rows would magnify round-off by over ten thousand. */
export const MOST_ROWS = 10;

export interface Discretization extends Basis {
  readonly viscosity: number;
  readonly flows: Pass;
  readonly speeds: Pass;
  /** Absent in a period. */
  readonly ends?: readonly End[];
  readonly workspace: Workspace;
}

export interface Step {
  readonly elements: Element[];
  /** Over the step: ∫∫F dx dt, and the mass that each end has turned away. */
  readonly totals: Float64Array;
  /** Of each row from the second on, at its number. */
  readonly errors: number[];
}

/** An element's error counts `weightOf` it times. `isEnough` is told each row's number and error. */
export function takeStep(
  { degree, rule, toValues, toSeries, viscosity, ends, workspace, ...passes }: Discretization,
  elements: readonly Element[],
  end: number,
  length: number,
  weightOf: (element: Element) => number,
  isEnough: (row: number, error: number) => boolean,
): Step {
  const { kernels } = workspace;
  const count = elements.length;
  const last = count * degree;
  const size = last + 1;
  const band = workspace.allocate(2 * (degree + 1) * size).handle;
  const loaded = workspace.upload(rule).handle;
  // The three totals follow the nodes.
  const columns = Array.from({ length: 9 + MOST_ROWS }, () => workspace.allocate(size + 3));
  const [states, rates, seam, widths, flows, speeds] = columns;
  const [u, change, response, width, , , initial, mass, weights, ...table] = columns.map((column) =>
    column.view().fill(0),
  );
  const mesh = [loaded, degree, widths.handle, count, viscosity, speeds.handle] as const;
  elements.forEach((element, k) => {
    width[k] = element.to - element.from;
    const weight = weightOf(element);
    for (let i = 0; i <= degree; i++) {
      u[k * degree + i] = initial[k * degree + i] = dot(element.series, toValues[i]);
      mass[k * degree + i] += width[k] * rule[i];
      weights[k * degree + i] += weight * width[k] * rule[i];
    }
  });
  passes.speeds(size, [states], [speeds]);
  const endsAt = (when: number): number[][] =>
    ends?.map((flowAt, side) => flowAt(when, u[side * last])) ?? [
      [0, -HELD, 0],
      [HELD * (u[last] - u[0]), HELD, 0],
    ];
  const errors: number[] = [];
  for (let row = 1; ; row++) {
    const substep = length / row;
    const sum = table[row - 1];
    u.set(initial);
    const [left, right] = endsAt(end);
    kernels.factorElements(...mesh, substep, left[1], right[1], band);
    // A period is solved with its seam held still, and then the seam moves by as much as keeps the mass.
    if (!ends) {
      response.fill(0);
      response[0] = response[last] = HELD;
      kernels.solveElements(band, degree, count, seam.handle);
    }
    const held = ends ? 1 : dot(mass, response);
    for (let k = 1; k <= row; k++) {
      const [left, right] = endsAt(end - (row - k) * substep);
      passes.flows(size, [states], [flows]);
      sum[size] +=
        substep * kernels.elementRates(...mesh, states.handle, flows.handle, left[0], right[0], rates.handle);
      sum[size + 1] += substep * left[2];
      sum[size + 2] += substep * right[2];
      kernels.solveElements(band, degree, count, rates.handle);
      const gained = ends ? 0 : dot(mass, change) / held;
      for (let i = 0; i < size; i++) {
        sum[i] += change[i] - gained * response[i];
        u[i] = initial[i] + sum[i];
      }
    }
    // Aitken and Neville's scheme, in place. The first entry ends as the best, and the second as the next best.
    for (let k = row - 1; k > 0; k--) {
      const [coarser, finer, factor] = [table[k - 1], table[k], k / (row - k)];
      for (let i = 0; i < size + 3; i++) coarser[i] = finer[i] + factor * (finer[i] - coarser[i]);
    }
    if (row === 1) continue;
    const [best, next] = table;
    let error = 0;
    for (let i = 0; i < size; i++) {
      error += weights[i] * Math.abs(best[i] - next[i]);
      u[i] = initial[i] + best[i];
    }
    errors[row] = error;
    if (isEnough(row, error))
      return {
        elements: elements.map(({ from, to }, k) => ({
          from,
          to,
          series: toSeries.map((terms) => dot(terms, u, k * degree)),
          misfit: 0,
        })),
        totals: best.slice(size),
        errors,
      };
  }
}
