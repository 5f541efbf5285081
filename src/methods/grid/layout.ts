// The cells and the time steps of one run, and the refusal of a run that would be too long.
import { ShockfrontError } from '../../core/errors';
import { LIMITS } from '../../core/limits';
import { grouped } from '../../core/text';
import { type Analysed, fastestOf } from './links';
import type { Course } from './problem';

export interface Layout {
  /** On the line, the cells added to the left and the right of the domain. */
  readonly added: readonly number[];
  readonly steps: number;
}

/** A smeared wave is 1e-15 of its height this many standard deviations away. */
const DEVIATIONS = 8;
/** A step costs as much as this many cells, however few there are. */
const LEAST_CELLS = 64;
/** A source or a junction acts even where no wave moves, so a run with one takes a step for every so many cells. */
const CELLS_PER_STEP = 16;

/** With `count` cells in the place of n. */
function sized(
  { setup: { law, domain }, starts, scheme: { stages }, cfl, n, horizon, rate, grows }: Course,
  links: readonly Analysed[],
  from: number,
  count: number,
): Layout & { cells: number; work: number } {
  const widths = starts.map(({ width }) => width * (n / count));
  const slopes = links.map(({ storage }) => storage?.leastSlope ?? 1);
  // An end with a given state is only half a cell from the first centre.
  const diffusion = (domain.kind === 'bounded' ? 3 : 2) * law.viscosity;
  const pace = Math.max(
    ...links.map(
      ({ gridFlux }, k) =>
        (((rate?.range[1] ?? 1) * fastestOf(gridFlux)) / widths[k] + diffusion / widths[k] ** 2) / slopes[k],
    ),
  );
  const whole = Math.max(((horizon * pace) / cfl) * (1 - 1e-13), grows ? count / CELLS_PER_STEP : 0);
  const steps = Math.ceil(whole * (1 - from / horizon));
  const added = [0, links.length - 1].map((k, side) => {
    if (domain.kind !== 'line') return 0;
    const speed = Math.max((2 * side - 1) * links[k].gridFlux.speeds[side], 0) / slopes[k];
    const travel = ((rate?.integral(0, horizon) ?? horizon) * speed) / widths[k];
    return Math.min(
      3 * stages * Math.ceil(whole),
      Math.ceil(travel + DEVIATIONS * Math.sqrt(Math.ceil(whole))) + 16,
    );
  });
  const cells = added[0] + count + added[1];
  return { added, cells, steps, work: Math.max(cells, LEAST_CELLS * links.length) * steps * stages };
}

/** Equal steps from the time `from` to the horizon. On the line, cells are added to hold every wave. */
export function layoutFor(course: Course, links: readonly Analysed[], from: number): Layout {
  const { n } = course;
  const fits = (count: number): boolean => {
    const { cells, work } = sized(course, links, from, count);
    return work <= LIMITS.cellUpdates && cells <= LIMITS.size;
  };
  const layout = sized(course, links, from, n);
  if (fits(n)) return layout;
  let smaller = n;
  while (smaller > 0 && !fits(smaller)) smaller = Math.floor(0.9 * smaller);
  throw new ShockfrontError(
    'limit-exceeded',
    `n = ${n} needs ${grouped(layout.cells)} cells and ${grouped(layout.steps)} steps: ${layout.work.toExponential(1)} cell updates. ` +
      `The limits are ${LIMITS.cellUpdates.toExponential()} updates and ${grouped(LIMITS.size)} cells. Use ${smaller > 0 ? `n = ${smaller} or less, ` : ''}an earlier time, or a method that does not march.`,
  );
}
