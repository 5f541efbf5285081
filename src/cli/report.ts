// What `solve` prints about each solution.
import { brief, grouped } from '../core/text';
import { type Evolution, setupOf } from '../evolution/prepare';
import { isScheme } from '../methods/grid/schemes';
import { queuePlaces } from '../problem/places';
import type { Setup } from '../problem/setup';
import { type Solution, stateOf } from '../solution/solution';

const SHOCKS_SHOWN = 10;

/** The mass that waits outside at one place. */
interface Queue {
  readonly x: number;
  readonly mass: number;
}

/** For each time, the queue at each place where one may form. */
export function queuesOver(evolution: Evolution, times: ArrayLike<number>): Queue[][] {
  const places = queuePlaces(setupOf(evolution) as Setup);
  const masses = places.map((x) => evolution.waiting(x, times));
  return Array.from(times, (_, k) => places.map((x, j) => ({ x, mass: masses[j][k] })));
}

/** Over the window. Undefined where it is the integral of u. */
function massOf(solution: Solution): number | undefined {
  return stateOf(solution).measure && solution.mass(...solution.window);
}

export function solutionRecord(solution: Solution, waiting: readonly Queue[] = []): Record<string, unknown> {
  const { time, shocks, window, errorEstimate, errorKind, warnings, stats } = solution;
  const integral = solution.integral(...window);
  return {
    time,
    shocks,
    integral,
    mass: massOf(solution) ?? integral,
    ...(waiting.length > 0 && { waiting }),
    window,
    errorEstimate,
    errorKind,
    warnings,
    stats,
  };
}

export function summary(solution: Solution, waiting: readonly Queue[] = []): string {
  const { time, shocks, window, errorEstimate, errorKind, stats } = solution;
  // Enough digits to place a shock within the window, however far away that is.
  const digits = Math.min(
    17,
    8 + Math.max(0, Math.floor(Math.log10(Math.max(-window[0], window[1]) / (window[1] - window[0])))),
  );
  const lines = shocks
    .slice(0, SHOCKS_SHOWN)
    .map(
      ({ kind, x, left, right, speed }) =>
        `${kind} at x = ${brief(x, digits)}, from ${brief(left, 8)} to ${brief(right, 8)}, speed ${brief(speed, 8)}`,
    );
  if (shocks.length === 0) lines.push(isScheme(stats.method) ? 'a grid scheme lists no shocks' : 'no shocks');
  if (shocks.length > SHOCKS_SHOWN)
    lines.push(`and ${grouped(shocks.length - SHOCKS_SHOWN)} more; --json lists them all`);
  lines.push(
    `integral ${brief(solution.integral(...window), 10)} over [${window.map((x) => brief(x, digits - 2)).join(', ')}]`,
  );
  const total = massOf(solution);
  if (total !== undefined) lines.push(`mass ${brief(total, 10)}`);
  for (const { x, mass } of waiting)
    lines.push(`waiting outside at x = ${brief(x, digits)}: ${brief(mass, 10)}`);
  if (errorEstimate !== undefined)
    lines.push(
      `L1 error ${errorKind === 'bound' ? 'at most' : 'estimated at'} ${errorEstimate === 0 ? 0 : errorEstimate.toExponential(2)}`,
    );
  lines.push(
    `${stats.method} on ${stats.backend}: n = ${grouped(stats.n)}, ${grouped(stats.pieces)} pieces, ${brief(stats.ms.total, 3)} ms`,
  );
  return `t = ${brief(time, 12)}\n${lines.map((line) => `  ${line}\n`).join('')}`;
}
