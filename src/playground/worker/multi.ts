import { extent, uniformEdges } from '../../core/arrays';
import { brief, grouped } from '../../core/text';
import { writeCsv } from '../../io/csv';
import { type Problem2d, solve2d } from '../../multi/plane/solve-2d';
import { type SystemProblem, solveSystem } from '../../multi/systems/solve-system';
import { padded } from '../../plot/axis';
import { plotField } from '../../plot/field';
import { lineOf, plotProfiles } from '../../plot/profiles';
import type { Progress, Scene } from '../scene';
import { factsOf, listed, type View } from './view';

const CSV_POINTS = 2000;

export function planeView({ problem, options }: Scene, onProgress: Progress): View {
  const at = (time: number) => solve2d(problem as unknown as Problem2d, time, { ...options, onProgress });
  return {
    frame: (time, size) => {
      const solution = at(time);
      const { raster, stats, warnings } = solution;
      return {
        time,
        profile: plotField(solution, size),
        lines: [],
        raster,
        ...listed({ shocks: [] }),
        facts: [
          ['Method', `${grouped(stats.streamlines)} streamlines, n = ${stats.n}`],
          ['Solved in', `${brief(stats.ms.total, 2)} ms`],
          ['Integral', brief(solution.integral(), 5)],
        ],
        warnings,
      };
    },
    csv: (time) => {
      const { x, y, u } = at(time).raster;
      return writeCsv({
        x: u.map((_, k) => x[k % x.length]),
        y: u.map((_, k) => y[Math.floor(k / x.length)]),
        u,
      });
    },
  };
}

export function systemView({ problem, options, until }: Scene, onProgress: Progress): View {
  const at = (time: number) =>
    solveSystem(problem as unknown as SystemProblem, time, { ...options, onProgress });
  const keys = [at(0), at(until)];
  const { window } = keys[1];
  const states = extent(...keys.flatMap(({ components }) => components.map((part) => part.polyline().u)));
  return {
    frame: (time, size) => {
      const solution = at(time);
      const [u, v] = solution.components;
      const lines = [u, v].map((part, k) => ({ name: 'uv'[k], ...lineOf(part, window) }));
      const range = padded(extent(Float64Array.from(states), ...lines.map((line) => line.u)));
      return {
        time,
        profile: plotProfiles([v, u], { ...size, window, range, labels: ['v', 'u'], yLabel: 'u, v' }),
        lines,
        ...listed(u),
        facts: factsOf(solution),
        warnings: solution.warnings,
      };
    },
    csv: (time) => {
      const x = uniformEdges(...window, CSV_POINTS);
      const [u, v] = at(time).components.map((part) => part.sample(x));
      return writeCsv({ x, u, v });
    },
  };
}
