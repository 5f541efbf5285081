import { checkInterval, invalid } from '../core/checks';
import { brief } from '../core/text';
import { Solution, stateOf } from '../solution/solution';
import { sharedWindow } from '../solution/windows';
import { drawChart } from './chart';
import { type PlotOptions, readLook } from './look';

/** u against x for one solution or several, as an SVG document. Shocks are true vertical lines. */
export function plotProfiles(solutions: Solution | readonly Solution[], options: PlotOptions = {}): string {
  const list: readonly unknown[] = [solutions].flat();
  if (list.length === 0 || !list.every((item) => item instanceof Solution))
    throw invalid('solutions', 'a Solution or a list of them', solutions);
  const look = readLook(options, 'x', 'u');
  const window =
    options.window === undefined ? sharedWindow(list.map(stateOf)) : checkInterval('window', options.window);
  const isComparison = new Set(list.map(({ time }) => time)).size < list.length;
  const nameOf = ({ time, stats }: Solution, k: number): string =>
    list.some((other, j) => j !== k && other.time === time && other.stats.method === stats.method)
      ? `${stats.method} (${k + 1})`
      : stats.method;
  const curves = list.map((solution, k) => {
    const { x, u } = solution.polyline(undefined, window);
    const label = `t = ${brief(solution.time)}`;
    return { x, y: u, label: isComparison ? `${label}, ${nameOf(solution, k)}` : label };
  });
  return drawChart({ ...look, curves, window });
}
