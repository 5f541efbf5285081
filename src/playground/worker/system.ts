// The frames of a system of two laws.
import { extent, uniformEdges } from '../../core/arrays';
import { once } from '../../core/once';
import { writeCsv } from '../../io/csv';
import { type SystemProblem, solveSystem } from '../../multi/systems/solve-system';
import { padded } from '../../plot/axis';
import { lineOf, plotProfiles } from '../../plot/profiles';
import type { Axes, Progress } from '../messages';
import type { Scene } from '../scene';
import { areaOf, byOptions, factsOf, keepingLast, LINE_BUDGET, placesIn, shocksOf, type View } from './view';

const CSV_POINTS = 2000;

export function systemView({ problem, options, until }: Scene, onProgress: Progress): View {
  const solutions = byOptions((chosen) =>
    keepingLast((time) => solveSystem(problem as unknown as SystemProblem, time, { ...chosen, onProgress })),
  );
  const ownAxes = once((): Axes => {
    const keys = [0, until].map(solutions(options));
    const lines = keys.flatMap(({ components }) => components.map((part) => part.polyline().u));
    return { window: keys[1].window, range: extent(...lines) };
  });
  return {
    budget: LINE_BUDGET,
    // Data that runs on a grid takes no tolerance.
    coarser: ({ axes = ownAxes() }) => [
      { tolerance: 5e-4 * areaOf(axes) },
      { tolerance: 2e-3 * areaOf(axes) },
      { n: 200 },
    ],
    frame: (request, coarse) => {
      const { time, large, axes = ownAxes(), place: [x] = [] } = request;
      const { window } = axes;
      const solution = solutions(coarse ?? options)(time);
      const [u, v] = solution.components;
      const range = padded(extent(Float64Array.from(axes.range), lineOf(u, window).u, lineOf(v, window).u));
      const places = placesIn(window, request);
      return {
        time,
        profile: plotProfiles([v, u], { ...large, window, range, labels: ['v', 'u'], yLabel: 'u, v' }),
        axes,
        places,
        curves: [u, v].map((part, k) => ({
          name: 'uv'[k],
          u: part.sample(places),
          atPlace: x === undefined ? undefined : part.valueAt(x),
        })),
        ...shocksOf(u, false),
        facts: factsOf(solution),
        warnings: solution.warnings,
        remarks: {},
      };
    },
    csv: (time) => {
      const x = uniformEdges(...ownAxes().window, CSV_POINTS);
      const [u, v] = solutions(options)(time).components.map((part) => part.sample(x));
      return writeCsv({ x, u, v });
    },
  };
}
