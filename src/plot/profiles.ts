import { invalid } from '../core/checks';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import { isScheme } from '../methods/grid/schemes';
import type { Polyline } from '../solution/simplifier';
import { Solution, stateOf } from '../solution/solution';
import { sharedWindow, visibleWindow } from '../solution/windows';
import { drawPage } from './chart';
import { type PlotOptions, readLook } from './look';
import type { Curve } from './paths';
import { type Pen, pensFor } from './styles';

/** Drawing and a caller's own reading of the same solution share one pass over its pieces. */
const traced = new WeakMap<Solution, { window: Interval; line: Polyline }>();

export function lineOf(solution: Solution, window: Interval): Polyline {
  const last = traced.get(solution);
  const line = last?.window.every((end, k) => end === window[k])
    ? last.line
    : solution.polyline(undefined, window);
  traced.set(solution, { window, line });
  return line;
}

export function profileCurve(solution: Solution, window: Interval, label: string, pen: Pen): Curve {
  const { x, u } = lineOf(solution, window);
  return { x, y: u, label, pen };
}

/** What tells the solutions apart: their times, their methods, or both. */
function labelsOf(solutions: readonly Solution[]): string[] {
  const isUnique = (labels: readonly string[]): boolean => new Set(labels).size === labels.length;
  const times = solutions.map(({ time }) => `t = ${brief(time)}`);
  if (isUnique(times)) return times;
  const isOneTime = new Set(times).size === 1;
  const named = solutions.map(({ stats }, k) => (isOneTime ? stats.method : `${times[k]}, ${stats.method}`));
  const sized = named.map((label, k) => `${label}, n = ${solutions[k].stats.n}`);
  return [named, sized].find(isUnique) ?? named.map((label, k) => `${label} (${k + 1})`);
}

/** u against x for one solution or several, as an SVG document. Shocks are true vertical lines. `labels` replace the legend's own. */
export function plotProfiles(
  solutions: Solution | readonly Solution[],
  options: PlotOptions & { readonly labels?: readonly string[] } = {},
): string {
  const list: readonly unknown[] = [solutions].flat();
  if (list.length === 0 || !list.every((item) => item instanceof Solution))
    throw invalid('solutions', 'a Solution or a list of them', solutions);
  const look = readLook(options, ['labels']);
  const { labels = labelsOf(list) } = options;
  if (!Array.isArray(labels) || labels.length !== list.length)
    throw invalid('labels', `a list of ${list.length} texts`, labels);
  const window = look.window ?? sharedWindow(list.map(stateOf), visibleWindow);
  const pens = pensFor(look.theme, list.length);
  const curves = list.map((solution, k) => {
    // Dashes would hide a grid's steps or a saw-tooth.
    const isJagged = /^s-sum(-signed)?$/.test(solution.stats.method) || isScheme(solution.stats.method);
    return profileCurve(
      solution,
      window,
      String(labels[k]),
      isJagged && k < list.length - 1 ? { color: pens[k].color, width: 1.25 } : pens[k],
    );
  });
  return drawPage(look, { curves, window, xLabel: 'x', yLabel: 'u' });
}
