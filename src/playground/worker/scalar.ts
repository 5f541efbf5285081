import { methodError } from '../../analysis/method-error';
import { centresOf, extent, uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { grouped } from '../../core/text';
import type { Interval } from '../../core/types';
import { type Evolution, prepare } from '../../evolution/prepare';
import { writeCsv } from '../../io/csv';
import { padded } from '../../plot/axis';
import { plotLaw } from '../../plot/flux';
import { plotCharacteristics } from '../../plot/history';
import { lineOf, plotProfiles } from '../../plot/profiles';
import { readProblem } from '../../problem/read-problem';
import { endsOf } from '../../problem/setup';
import type { Options, Problem } from '../../problem/types';
import { type Solution, stateOf } from '../../solution/solution';
import { visibleWindow } from '../../solution/windows';
import { FILE_FIELDS, type Progress, type Scene } from '../scene';
import { factsOf, listed, type View } from './view';

const TRAJECTORIES = 12;
/** A larger picture would stall the page that has to lay it out. */
const LARGEST_SVG = 2_000_000;

function rangeOf(solutions: readonly Solution[]): Interval {
  return extent(...solutions.map((solution) => solution.polyline().u));
}

export function scalarView(scene: Scene, onProgress: Progress): View {
  const { until } = scene;
  const problem = scene.problem as unknown as Problem;
  const prepared = (options: Options): Evolution => prepare(problem, { ...options, until, onProgress });
  const setup = readProblem(problem, []);
  const domain = setup.domain.interval;
  const evolution = prepared(scene.options);
  let overlay: Evolution | undefined;
  // Point masses have no profile at time 0.
  const earliest = setup.data.kind === 'bases' ? until / 100 : 0;
  // The axes hold all times, so that they stand still as the slider moves.
  const keys = [
    earliest,
    ...(setup.domain.kind === 'bounded' ? [0.13, 0.38, 0.62] : []).map((share) => share * until),
    until,
  ].map((time) => evolution.at(time));
  const window = extent(Float64Array.from(keys.flatMap((solution) => visibleWindow(stateOf(solution)))));
  const states = rangeOf(keys);
  const unshown = FILE_FIELDS.filter((field) => problem[field] !== undefined);

  return {
    frame: (asked, profile, flux) => {
      const time = Math.max(asked, earliest);
      const solution = evolution.at(time);
      overlay ??= scene.overlay && prepared(scene.overlay);
      const other = overlay?.at(time);
      const shown = [...(other ? [other] : []), solution];
      const lines = shown
        .map((each) => ({
          name: each === solution ? 'u' : each.stats.method,
          ...lineOf(each, window),
        }))
        .reverse();
      const [low, high] = extent(Float64Array.from(states), lines[0].u);
      const range = padded(extent(Float64Array.from(states), ...lines.map(({ u }) => u)));
      const labels = shown.map(({ stats }, k) =>
        k === 0 && other ? `${stats.method}, n = ${grouped(stats.n)}` : other ? stats.method : '',
      );
      return {
        time: asked,
        profile: plotProfiles(shown, { ...profile, window, range, labels }),
        flux: plotLaw(setup, [low, high], solution.shocks, flux),
        lines,
        canvas: { domain, states: setup.law.flux.states },
        ...listed(solution),
        facts: [
          ...factsOf(solution),
          ...(unshown.length > 0 ? [['Also in force', unshown.join(', ')] as const] : []),
          ...(other
            ? [[`Error of ${other.stats.method}`, methodError(other, solution).toExponential(2)] as const]
            : []),
        ],
        warnings: shown.flatMap(({ warnings }) => warnings),
      };
    },
    diagram: (size) => {
      const waves = prepare(
        { ...problem, viscosity: 0 },
        { until, onProgress, tolerance: scene.options.tolerance as number },
      );
      const entering = Array.from(uniformEdges(0, until, 2 * TRAJECTORIES).subarray(0, -1), (start) => ({
        x: domain[0],
        start,
      }));
      const [left] = endsOf(setup.domain);
      const isInlet = left && (left.kind ?? 'queue') === 'queue';
      const starts = isInlet ? entering : centresOf(uniformEdges(...domain, TRAJECTORIES));
      const trajectories = scene.trajectories ? starts : [];
      const svg = plotCharacteristics(waves, until, {
        ...size,
        window,
        trajectories,
        count: scene.trajectories ? TRAJECTORIES : undefined,
      });
      if (svg.length > LARGEST_SVG)
        throw new ShockfrontError('limit-exceeded', 'There are too many shocks to draw their paths.');
      return svg;
    },
    csv: (time) => {
      const tolerance = 1e-7 * (window[1] - window[0]) * (states[1] - states[0]);
      return writeCsv({ ...evolution.at(Math.max(time, earliest)).polyline(tolerance || undefined, window) });
    },
  };
}
