// The cells and the time steps of one run, and the refusal of a run that would be too long.
import { ShockfrontError } from '../../core/errors';
import { LIMITS } from '../../core/limits';
import { grouped } from '../../core/text';
import type { GridFlux } from '../../flux/grid-flux';
import { lengthOf, type Setup } from '../../problem/setup';
import type { Scheme } from './scheme';

export interface Layout {
  /** The cells in the domain, those added to its left, and all of them. */
  readonly n: number;
  readonly before: number;
  readonly cells: number;
  readonly width: number;
  readonly steps: number;
}

/** A smeared wave is 1e-15 of its height this many standard deviations away. */
const DEVIATIONS = 8;
/** A step costs as much as this many cells, however few there are. */
const LEAST_CELLS = 64;

function sized(
  { law, domain }: Setup,
  { speeds }: GridFlux,
  { stages }: Scheme,
  n: number,
  cfl: number,
  time: number,
): Layout & { work: number } {
  const width = lengthOf(domain) / n;
  // An end with a given state is only half a cell from the first centre.
  const rate =
    Math.max(-speeds[0], speeds[1]) / width +
    ((domain.kind === 'bounded' ? 3 : 2) * law.viscosity) / width ** 2;
  const steps = Math.ceil(((time * rate) / cfl) * (1 - 1e-13));
  const [before, after] = [-speeds[0], speeds[1]].map((speed) =>
    domain.kind !== 'line'
      ? 0
      : Math.min(
          3 * stages * steps,
          Math.ceil((time * Math.max(speed, 0)) / width + DEVIATIONS * Math.sqrt(steps)) + 16,
        ),
  );
  const cells = before + n + after;
  return { n, before, cells, width, steps, work: Math.max(cells, LEAST_CELLS) * steps * stages };
}

/** All steps are equal, and the last ends at `time`. On the line, cells are added to hold every wave. */
export function layoutFor(
  setup: Setup,
  gridFlux: GridFlux,
  scheme: Scheme,
  n: number,
  cfl: number,
  time: number,
): Layout {
  const fits = (count: number): boolean => {
    const { cells, work } = sized(setup, gridFlux, scheme, count, cfl, time);
    return work <= LIMITS.cellUpdates && cells <= LIMITS.size;
  };
  const layout = sized(setup, gridFlux, scheme, n, cfl, time);
  if (fits(n)) return layout;
  let smaller = n;
  while (smaller > 0 && !fits(smaller)) smaller = Math.floor(0.9 * smaller);
  throw new ShockfrontError(
    'limit-exceeded',
    `n = ${n} needs ${grouped(layout.cells)} cells and ${grouped(layout.steps)} steps: ${layout.work.toExponential(1)} cell updates. ` +
      `The limits are ${LIMITS.cellUpdates.toExponential()} updates and ${grouped(LIMITS.size)} cells. Use ${smaller > 0 ? `n = ${smaller} or less, ` : ''}an earlier time, or a method that does not march.`,
  );
}
