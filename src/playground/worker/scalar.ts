// The frames of a scalar law in one dimension.
import { methodError } from '../../analysis/method-error';
import { extent } from '../../core/arrays';
import type { Fields } from '../../core/checks';
import { once } from '../../core/once';
import { grouped } from '../../core/text';
import type { MethodName } from '../../core/types';
import { prepare } from '../../evolution/prepare';
import { writeCsv } from '../../io/csv';
import { isScheme } from '../../methods/grid/schemes';
import { padded } from '../../plot/axis';
import { plotLaw } from '../../plot/flux';
import { lineOf, plotProfiles } from '../../plot/profiles';
import { readProblem } from '../../problem/read-problem';
import type { Problem } from '../../problem/types';
import { type Solution, stateOf } from '../../solution/solution';
import { visibleWindow } from '../../solution/windows';
import type { Axes, Fact, Frame, FrameRequest, Progress } from '../messages';
import type { Scene } from '../scene';
import { massesFrame, pointMassesOf } from './masses';
import { checkSize } from './usable';
import { areaOf, byOptions, factsOf, keepingLast, LINE_BUDGET, placesIn, shocksOf, type View } from './view';

/** Shares of the last time at which the states are surveyed. They are uneven, so as not to keep step with a signal. */
const SURVEYED = [0.13, 0.38, 0.62];
/** An error of this share of the picture's area moves a curve by a fraction of a pixel. */
const UNSEEN = 1e-3;
/** A solution serves as the exact one for a method whose error is this many times its own. */
const MUCH_FINER = 20;

/** A method whose n was chosen is drawn coarsely by the same method, so that it keeps its looks. */
function smaller(options: Fields): Fields[] {
  const { method, n } = options;
  const sizes = isScheme(method as MethodName) ? [400, 100] : [4000, 500];
  return sizes.filter((size) => size < Number(n ?? Infinity)).map((size) => ({ ...options, n: size }));
}

const hasSize = ({ method, n, cfl, timeIndex }: Fields): boolean =>
  (n ?? cfl ?? timeIndex) !== undefined ||
  /^s-sum(-signed)?$/.test(String(method)) ||
  isScheme(method as MethodName);

/** In a period, a place stands for all its repeats. */
function valueAtPlace(solution: Solution, x: number | undefined): number | undefined {
  const { extent: kind, window } = stateOf(solution);
  return x === undefined || (kind === 'bounded' && (x < window[0] || x > window[1]))
    ? undefined
    : solution.valueAt(x);
}

export function scalarView(scene: Scene, onProgress: Progress): View {
  const { until } = scene;
  const problem = scene.problem as unknown as Problem;
  const setup = readProblem(problem, []);
  const domain = setup.domain.interval;
  const masses = pointMassesOf(setup);
  // One evolution for each set of options lives as long as the scene, so that it can resume from earlier times.
  const solutions = byOptions((options) =>
    keepingLast(prepare(problem, { ...options, until, onProgress }).at),
  );

  /** The axes hold all times, so that they stand still as the slider moves. */
  const ownAxes = once((): Axes => {
    const isFed = setup.domain.kind === 'bounded' || setup.law.source || setup.law.interfaces;
    // Point masses start infinitely high.
    const shares = [masses ? 0.01 : 0, ...(isFed ? SURVEYED : []), 1];
    const keys = shares.map((share) => solutions(scene.options)(share * until));
    return {
      window: extent(Float64Array.from(keys.flatMap((solution) => visibleWindow(stateOf(solution))))),
      range: extent(...keys.map((solution) => solution.polyline().u)),
    };
  });

  function errorOf(other: Solution, shown: Solution): Fact {
    const name = other.stats.method;
    const isExact = (shown.errorEstimate ?? Infinity) * MUCH_FINER < methodError(other, shown);
    const exact = isExact ? shown : solutions({})(shown.time);
    const [error, doubt] = [methodError(other, exact), exact.errorEstimate];
    if (doubt === undefined)
      return [`Distance of ${name} from ${exact.stats.method}`, error.toExponential(2)];
    return [
      `Error of ${name}`,
      error > doubt ? error.toExponential(2) : `under ${(2 * doubt).toExponential(1)}`,
    ];
  }

  /** An overlay that is refused leaves the solution to be drawn. */
  function overlayOn(
    solution: Solution,
    isCoarse: boolean,
  ): { other?: Solution; facts: Fact[]; fault?: string } {
    const { overlay } = scene;
    if (overlay === undefined) return { facts: [] };
    try {
      checkSize(overlay);
      const options = (isCoarse && hasSize(overlay) && smaller(overlay)[0]) || overlay;
      const other = solutions(options)(solution.time);
      return {
        other,
        facts: [isCoarse ? [`Error of ${other.stats.method}`, '…'] : errorOf(other, solution)],
      };
    } catch (error) {
      return { facts: [], fault: `The overlay cannot be drawn: ${(error as Error).message}` };
    }
  }

  /** The data as it was given, which a method with an n would blur. */
  function canvasOver({ window }: Axes): Frame['canvas'] {
    const { states } = setup.law.flux;
    if (masses) return { data: { x: window, u: [0, 0] }, domain, states };
    // On the line, a jump at an end of the picture leads to the outer state.
    const span = setup.domain.kind === 'line' ? padded(window) : window;
    const { x, u } = solutions(hasSize(scene.options) ? {} : scene.options)(0).polyline(undefined, span);
    return { data: { x: Array.from(x), u: Array.from(u) }, domain, states };
  }

  function frame(request: FrameRequest, coarse?: Fields): Omit<Frame, 'isRough'> {
    const { time, large, small, place: [x] = [] } = request;
    const axes = request.axes ?? ownAxes();
    const { window } = axes;
    const canvas = time === 0 && !coarse && !request.axes ? canvasOver(axes) : undefined;
    if (masses && time === 0)
      return { ...massesFrame(masses, axes, request), flux: plotLaw(setup, axes.range, [], small), canvas };
    const solution = solutions(coarse ?? scene.options)(time);
    const { other, facts, fault } = overlayOn(solution, coarse !== undefined);
    const shown = other ? [other, solution] : [solution];
    const [own, ...others] = [solution, ...(other ? [other] : [])].map((each) => lineOf(each, window).u);
    const states = extent(Float64Array.from(axes.range), own);
    const labels = shown.map(({ stats }) =>
      other
        ? stats.method + (stats === other.stats || isScheme(stats.method) ? `, n = ${grouped(stats.n)}` : '')
        : '',
    );
    const range = padded(extent(Float64Array.from(states), ...others));
    const places = placesIn(window, request);
    const isOutside = x !== undefined && valueAtPlace(solution, x) === undefined;
    return {
      time,
      profile: plotProfiles(shown, { ...large, window, range, labels }),
      flux: plotLaw(setup, states, solution.shocks, small, request.axes !== undefined),
      axes,
      places,
      curves: shown.toReversed().map((each, k) => ({
        name: k === 0 ? 'u' : each.stats.method,
        u: each.sample(places),
        atPlace: valueAtPlace(each, x),
      })),
      canvas,
      ...shocksOf(solution, setup.law.viscosity > 0),
      facts: [...factsOf(solution), ...facts],
      // The user has not asked for a coarse run, so what it says of its own accuracy is no news.
      warnings: shown.flatMap(({ warnings }) =>
        warnings.filter(({ code }) => !coarse || code !== 'no-estimate'),
      ),
      remarks: {
        ...(fault && { overlay: fault }),
        ...(isOutside && { place: `x = ${x} is outside the domain.` }),
      },
    };
  }

  return {
    budget: LINE_BUDGET,
    coarser: ({ axes = ownAxes() }) => {
      const { options } = scene;
      if (hasSize(options)) return smaller(options);
      const tolerance = Math.max(UNSEEN * areaOf(axes), Number(options.tolerance ?? 0));
      // A source costs much at any tolerance, and front tracking with few levels is then the quickest.
      const isCostly = setup.law.source && setup.law.viscosity === 0;
      const coarsest = isCostly
        ? { backend: options.backend, n: 48 }
        : { ...options, tolerance: 5 * tolerance };
      return [{ ...options, tolerance }, coarsest];
    },
    frame,
    csv: (time) => {
      const axes = ownAxes();
      return writeCsv({
        ...solutions(scene.options)(time).polyline(1e-7 * areaOf(axes) || undefined, axes.window),
      });
    },
  };
}
