import { centresOf, uniformEdges } from '../core/arrays';
import { type Evolution, setupOf } from '../evolution/prepare';
import { isScheme } from '../methods/grid/schemes';
import { stateOf } from '../solution/solution';
import { checkInside } from '../solution/windows';
import { colorRange, heatMap, MOST_PIXELS } from './heat-map';
import { readLook } from './look';
import { Plane, type PlaneOptions } from './plane';
import { weightedShocks } from './shock-weights';
import { THEMES } from './styles';

/** The map is the same in both themes, and so is what lies on it. A casing shows a line on any colour. */
const { ink, paper } = THEMES.light;
const SHOCKS = '#f4511e';
/** A point mass starts infinitely high, so this share of the time is left out of the colours' range. */
const SPREADING = 0.05;

/**
 * A heat map of u over x and t, up to `until`. On it lie the shocks, weighted by their jumps, the interfaces, and any
 * `trajectories`. `range` is that of the colours.
 */
export function plotSpaceTime(evolution: Evolution, until: number, options: PlaneOptions = {}): string {
  const { range, ...look } = readLook(options, ['timeAxis', 'trajectories']);
  const plane = new Plane(evolution, until, look, options.timeAxis);
  const { last, window, size, isTimeAcross } = plane;
  if (stateOf(last).extent === 'bounded') for (const x of window) checkInside('window', x, last.window);
  const trajectories = plane.trajectories(options.trajectories, { color: paper, width: 1, casing: ink });

  const xs = centresOf(uniformEdges(...window, Math.min(size.x, MOST_PIXELS)));
  const times = centresOf(uniformEdges(0, until, Math.min(size.t, MOST_PIXELS)));
  const u = evolution.raster(times, xs);
  const skipped = setupOf(evolution)?.data.kind === 'bases' ? Math.floor(SPREADING * times.length) : 0;
  const [low, high] = range ?? colorRange(u.subarray(skipped * xs.length));
  const at = (place: number, time: number): number => u[time * xs.length + place];
  const picture = isTimeAcross
    ? { columns: times.length, rows: xs.length, valueAt: (column: number, row: number) => at(row, column) }
    : { columns: xs.length, rows: times.length, valueAt: at };
  // A grid's map shows where the grid has its shocks, which need not be where they belong.
  const paths = isScheme(last.stats.method) ? [] : evolution.shockPaths(until);
  return plane.draw(
    [
      ...weightedShocks(plane, paths, high - low, SHOCKS),
      ...plane.interfaces({ color: paper, width: 1, dashes: '4 4', casing: ink }),
      ...trajectories,
    ],
    heatMap(picture, [low, high], look.theme),
  );
}
