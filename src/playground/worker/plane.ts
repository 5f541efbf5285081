// The frames of a 2-D problem.
import { extent } from '../../core/arrays';
import type { Fields } from '../../core/checks';
import { once } from '../../core/once';
import { brief, grouped } from '../../core/text';
import type { Interval } from '../../core/types';
import { writeCsv } from '../../io/csv';
import { type KnownFlow, type Solution2d, solveInFlow } from '../../multi/plane/solve-2d';
import { axisOf } from '../../plot/axis';
import { plotField } from '../../plot/field';
import { colorRange } from '../../plot/heat-map';
import type { Axes, Progress } from '../messages';
import type { Scene } from '../scene';
import { byOptions, duration, keepingLast, placesIn, type View } from './view';

/** In milliseconds, which leaves time to decode and paint the image. */
const BUDGET = 50;
const COARSE = [48, 28];
/** The streamlines of a finer raster would take hundreds of megabytes. */
const MOST_KEPT = 400;
/** A frame that passes the colours' range by less than this share of it keeps them. */
const OVERSHOOT = 0.03;

/** Most of a solve is the tracing of streamlines, which depends on neither the time nor the flux. This keeps those of one flow. */
export class Flows {
  private key: string = '';
  private known: Map<unknown, KnownFlow> = new Map();

  solve(problem: Fields, time: number, options: Fields): Solution2d {
    const motion = JSON.stringify([problem.velocity, problem.streamFunction, problem.domain]);
    const used = Object.entries(Object(problem.parameters)).filter(([name]) => motion.includes(name));
    const key = motion + JSON.stringify(used);
    if (key !== this.key) [this.key, this.known] = [key, new Map()];
    const known = this.known.get(options.n) ?? { lines: new Map() };
    const isKept = Number(options.n ?? 0) <= MOST_KEPT;
    if (isKept) this.known.set(options.n, known);
    return solveInFlow(problem, time, options, isKept ? known : undefined);
  }
}

/** Out to the nearest round values. */
function rounded([low, high]: Interval): Interval {
  const { ticks } = axisOf([low, high], 10);
  const step = ticks[1].value - ticks[0].value;
  return [step * Math.floor(low / step + 1e-6), step * Math.ceil(high / step - 1e-6)];
}

export function planeView({ problem, options, until }: Scene, flows: Flows, onProgress: Progress): View {
  const solutions = byOptions((chosen) =>
    keepingLast((time) => flows.solve(problem, time, { ...chosen, onProgress })),
  );
  /** The colours hold all times, so that they mean the same as the slider moves. */
  const ownAxes = once((): Axes => {
    const keys = [0, 0.38, 1].map((share) => solutions({ n: COARSE[0] })(share * until));
    const states = extent(...keys.map(({ raster }) => raster.u));
    return { window: keys[0].domain[0], range: rounded(colorRange(Float64Array.from(states))) };
  });
  return {
    budget: BUDGET,
    coarser: () => COARSE.filter((n) => n < Number(options.n ?? Infinity)).map((n) => ({ ...options, n })),
    frame: (request, coarse) => {
      const { time, large, axes = ownAxes(), place } = request;
      const solution = solutions(coarse ?? options)(time);
      const { raster, stats, warnings, domain } = solution;
      const [low, high] = extent(Float64Array.from(axes.range), raster.u);
      const isHeld = high - low <= (1 + OVERSHOOT) * (axes.range[1] - axes.range[0]);
      const isInside = place?.every((value, k) => value >= domain[k][0] && value <= domain[k][1]);
      return {
        time,
        profile: plotField(solution, { ...large, range: isHeld ? axes.range : [low, high] }),
        axes,
        places: placesIn(axes.window, request),
        curves: [
          {
            name: 'u',
            u: raster.u,
            atPlace: place && isInside ? solution.valueAt(place[0], place[1]) : undefined,
          },
        ],
        raster,
        shocks: [],
        shockNote: '',
        facts: [
          ['Method', `${grouped(stats.streamlines)} streamlines, n = ${stats.n}`],
          ['Solved in', duration(stats.ms.total)],
          ['Integral', brief(solution.integral(), 5)],
        ],
        warnings,
        remarks:
          isInside === false
            ? { place: 'That place is outside the domain.' }
            : ({} as Record<string, string>),
      };
    },
    csv: (time) => {
      const { x, y, u } = solutions(options)(time).raster;
      return writeCsv({
        x: u.map((_, k) => x[k % x.length]),
        y: u.map((_, k) => y[Math.floor(k / x.length)]),
        u,
      });
    },
  };
}
