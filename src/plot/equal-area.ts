import { extent, uniformEdges } from '../core/arrays';
import { ShockfrontError } from '../core/errors';
import type { Interval } from '../core/types';
import { prepare } from '../evolution/prepare';
import { fluxNear } from '../flux/model';
import { readProblem } from '../problem/read-problem';
import type { Problem } from '../problem/types';
import { drawPage } from './chart';
import { checkPlainLaw } from './law';
import { type PlotOptions, readLook } from './look';
import type { Curve } from './paths';
import { profileCurve } from './profiles';

/** The points of the moved curve across the whole range of states. */
const STEPS = 300;

/** The data carried along its characteristics until it overturns, and the shocks that cut equal areas from it. For a convex or concave flux. */
export function plotEqualArea(problem: Problem, time: number, options: PlotOptions = {}): string {
  const look = readLook(options);
  const { colors } = look.theme;
  const { law, domain, data } = readProblem(problem, []);
  checkPlainLaw(law, 'The equal-area rule is drawn');
  if (law.coefficient || domain.kind === 'bounded' || law.viscosity > 0 || data.kind === 'bases') {
    throw new ShockfrontError(
      'method-unsuitable',
      'The equal-area rule is drawn for a profile on the line or in a period. Leave out boundaries, point masses, a coefficient and viscosity.',
    );
  }
  const evolution = prepare(problem);
  const [start, solution] = [evolution.at(0), evolution.at(time)];
  if (start.stats.method === 'front-tracking')
    throw new ShockfrontError(
      'method-unsuitable',
      "The equal-area rule holds for a smooth convex or concave flux, and this is not one on the data's range. Plot the flux with its hull instead.",
    );
  const range = extent(start.polyline().u);
  const flux = range[0] < range[1] ? law.flux.on(range).flux : fluxNear(law.flux, range[0]);
  const window = look.window ?? solution.window;
  const [slow, fast] = extent(Float64Array.from(range, (u) => time * flux.speedAt(u)));

  /** The data between two feet, moved. */
  const moved = (feet: Interval): { x: number[]; y: number[] } => {
    const slack = 1e-9 * (feet[1] - feet[0]);
    const { x, u } = start.polyline(undefined, [feet[0] - slack, feet[1] + slack]);
    const points = Array.from(x).flatMap((foot, k) => {
      const steps = k === 0 ? 1 : Math.ceil((STEPS * Math.abs(u[k] - u[k - 1])) / (range[1] - range[0])) || 1;
      const [places, states] = [
        uniformEdges(x[k - 1] ?? foot, foot, steps),
        uniformEdges(u[k - 1] ?? u[k], u[k], steps),
      ];
      return Array.from(states.subarray(1), (state, j) => [
        places[j + 1] + time * flux.speedAt(state),
        state,
      ]);
    });
    return { x: points.map(([place]) => place), y: points.map(([, state]) => state) };
  };
  const lobes = solution.shocks.flatMap(({ x, left, right }): Curve[] => {
    const feet: Interval = [x - time * flux.speedAt(left), x - time * flux.speedAt(right)];
    if (!(feet[0] < feet[1])) return [];
    const loop = moved(feet);
    // A foot inside a jump brings in the whole jump, of which only the part beyond the shock's state belongs.
    const isAt = (state: number) => (u: number, k: number) =>
      (u - state) * ((loop.y[k + 1] ?? u) - state) <= 0;
    const [first, last] = [Math.max(0, loop.y.findIndex(isAt(left))), loop.y.findLastIndex(isAt(right))];
    const part = (values: number[]): number[] => values.slice(first, last > first ? last + 1 : undefined);
    const period = solution.window[1] - solution.window[0];
    return (domain.kind === 'periodic' ? [-period, 0, period] : [0]).map((shift) => ({
      x: [x, ...part(loop.x), x].map((place) => place + shift),
      y: [left, ...part(loop.y), right],
      label: 'equal areas',
      pen: { color: colors[1], width: 0, fill: 0.28 },
    }));
  });
  const whole = moved([window[0] - fast, window[1] - slow]);
  const reach =
    domain.kind === 'periodic'
      ? window
      : extent(Float64Array.from([...window, ...lobes.flatMap(({ x }) => extent(Float64Array.from(x)))]));
  const shown: Interval =
    look.window ??
    (domain.kind === 'periodic' ? window : [reach[0], reach[1] + 0.02 * (reach[1] - reach[0])]);
  return drawPage(look, {
    curves: [
      ...lobes,
      {
        ...whole,
        label: 'carried along characteristics',
        pen: { color: colors[1], width: 1.5, dashes: '6 3' },
      },
      profileCurve(solution, shown, 'entropy solution', { color: colors[0] }),
    ],
    window: shown,
    xLabel: 'x',
    yLabel: 'u',
  });
}
