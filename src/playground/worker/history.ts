// The pictures of all times: the x–t diagram, and the record at one place.
import { centresOf, joined, uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { brief, grouped } from '../../core/text';
import { prepare } from '../../evolution/prepare';
import { writeCsv } from '../../io/csv';
import { plotCurves } from '../../plot/curves';
import { plotCharacteristics } from '../../plot/history';
import { plotSpaceTime } from '../../plot/space-time';
import { linkAt, queuePlaces, valueNear } from '../../problem/places';
import { readProblem } from '../../problem/read-problem';
import { endsOf, type Setup } from '../../problem/setup';
import type { Options, Problem } from '../../problem/types';
import type { Diagram, Progress, Services, TimeRecord } from '../messages';
import type { Scene } from '../scene';
import { pointMassesOf } from './masses';
import { areaOf } from './view';

const TRAJECTORIES = 12;
/** A larger picture would stall the page that has to lay it out. */
const LARGEST_SVG = 2_000_000;
/** A diagram is narrower than this in pixels. Following every wave of a longer table would take minutes, and show no more. */
const [MOST_PIECES, CELLS] = [2000, 500];
/** The error of a diagram, as a share of the solution's picture. It moves no line by a pixel. */
const UNSEEN = 1e-4;
const RECORD_STEPS = 600;

/** A long table's means over equal cells, as samples between its two end values. */
function averaged(problem: Problem, { data, domain }: Setup): Problem['initial'] | undefined {
  if (data.kind !== 'profile' || data.profile.x.length <= MOST_PIECES) return undefined;
  const edges = uniformEdges(...domain.interval, CELLS);
  const start = prepare({ flux: 'advection', initial: problem.initial, domain: domain.interval }).at(0);
  const [first, last] = data.profile.outerStates;
  return {
    x: joined([edges[0]], centresOf(edges), [edges[CELLS]]),
    u: joined([first], start.cellAverages(edges), [last]),
  };
}

/** Through an inlet if there is one, and otherwise from places across the domain. */
function startsOf({ domain }: Setup, until: number): ArrayLike<number | { x: number; start: number }> {
  const [left] = endsOf(domain);
  if (!left || (left.kind ?? 'queue') !== 'queue')
    return centresOf(uniformEdges(...domain.interval, TRAJECTORIES));
  const starts = uniformEdges(0, until, 2 * TRAJECTORIES).subarray(0, -1);
  return Array.from(starts, (start) => ({ x: domain.interval[0], start }));
}

/** With a source, 'auto' would take a method that needs seconds for all the times of a diagram. Front tracking needs one run. */
function quickest({ law }: Setup, tolerance: number): Options {
  if (tolerance === 0) return {};
  return law.source && law.viscosity === 0
    ? { method: 'front-tracking', tolerance: 10 * tolerance }
    : { tolerance };
}

export function diagramOf(
  scene: Scene,
  { size, axes, diagram, trajectories }: Parameters<Services['diagram']>[0],
  onProgress: Progress,
): Diagram {
  const { until } = scene;
  const given = scene.problem as unknown as Problem;
  const setup = readProblem(given, []);
  const initial = averaged(given, setup);
  const problem = initial ? { ...given, initial, domain: setup.domain.interval } : given;
  const { method = 'auto', n, cfl, timeIndex, tolerance: own = 0 } = scene.options as Options;

  const isAutomatic = method === 'auto' && (n ?? cfl ?? timeIndex) === undefined;
  // A map shows what the chosen method gives. Characteristics are those of the true solution.
  const options =
    diagram === 'map' && !isAutomatic ? scene.options : quickest(setup, Math.max(own, UNSEEN * areaOf(axes)));
  const isInviscid = diagram !== 'map' && setup.law.viscosity > 0;
  const evolution = prepare(isInviscid ? { ...problem, viscosity: 0 } : problem, {
    ...options,
    until,
    onProgress,
  });
  const look = { ...size, window: axes.window, trajectories: trajectories ? startsOf(setup, until) : [] };
  const svg =
    diagram === 'map'
      ? plotSpaceTime(evolution, until, look)
      : plotCharacteristics(evolution, until, { ...look, count: trajectories ? TRAJECTORIES : undefined });
  if (svg.length > LARGEST_SVG)
    throw new ShockfrontError('limit-exceeded', 'There are too many shocks to draw their paths.');
  const notes = [
    isInviscid ? 'These are the waves of the law without its viscosity.' : '',
    initial ? `The data is averaged over ${grouped(CELLS)} cells for this picture.` : '',
  ];
  return { svg, note: notes.join(' ').trim() };
}

export function recordOf(
  { problem, options, until }: Scene,
  { size, x, column }: Parameters<Services['record']>[0],
  onProgress: Progress,
): TimeRecord {
  const given = problem as unknown as Problem;
  const setup = readProblem(given, []);
  const evolution = prepare(given, { ...options, until, onProgress });
  // Point masses have no values at time 0.
  const t = uniformEdges(0, until, RECORD_STEPS).subarray(pointMassesOf(setup) ? 1 : 0);
  if (column === 'waiting' && !queuePlaces(setup).includes(x))
    throw new ShockfrontError(
      'invalid-input',
      `Nothing can wait at x = ${brief(x)}. Only an inflow at an interface can, or a flow that queues at an end.`,
    );
  // Each column takes a run of its own, so only the one that is asked for is found.
  const values =
    column === 'throughput' || column === 'waiting'
      ? evolution[column](x, t)
      : evolution.valuesOverTime(x, t);
  const y = column === 'f' ? values.map((u) => valueNear(linkAt(setup, x).flux, u)) : values;
  const labels = { xLabel: 't', yLabel: column === 'f' ? 'f(u)' : column };
  return {
    svg: plotCurves([{ x: t, y, label: `x = ${brief(x)}` }], {
      ...size,
      ...labels,
      window: [0, until],
    }),
    csv: writeCsv({ t, [column]: y }),
  };
}
