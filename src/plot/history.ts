// Pictures of an Evolution: the x–t diagram, a probe's record, and the adaptive mesh over time.
import { extent, uniformEdges } from '../core/arrays';
import {
  checkArray,
  checkCount,
  checkFields,
  checkNotNegative,
  checkNumbers,
  checkPositive,
  invalid,
} from '../core/checks';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import type { Evolution } from '../evolution/prepare';
import { stateOf } from '../solution/solution';
import { visibleWindow } from '../solution/windows';
import { type Chart, drawPage } from './chart';
import { type Look, type PlotOptions, readLook } from './look';
import type { Curve } from './paths';
import { type Pen, penOf } from './styles';

const TRAJECTORY_STEPS = 200;
const MESH_ROWS = 40;
/** A curve that winds round a period more often than this is drawn only that far. */
const MOST_TURNS = 200;

function checkEvolution(evolution: Evolution): void {
  if (typeof evolution?.at !== 'function') throw invalid('evolution', 'a result of prepare()', evolution);
}

/** The x–t plane up to a time. */
class Plane {
  readonly window: Interval;
  private readonly until: number;
  private readonly period: number;

  constructor(evolution: Evolution, until: number, look: Look) {
    checkEvolution(evolution);
    this.until = checkPositive('until', until);
    const last = evolution.at(until);
    this.window = look.window ?? visibleWindow(stateOf(last));
    this.period = stateOf(last).extent === 'periodic' ? last.window[1] - last.window[0] : 0;
  }

  /** In a period, each path is repeated as often as it shows in the window. */
  curves(paths: readonly { t: Float64Array; x: Float64Array }[], label: string, pen: Pen): Curve[] {
    const { period, window } = this;
    return paths.flatMap(({ t, x }) => {
      const [low, high] = extent(x);
      const first = period && Math.ceil((window[0] - high) / period);
      const count = period ? Math.min(MOST_TURNS, Math.floor((window[1] - low) / period) - first + 1) : 1;
      return Array.from({ length: count }, (_, k) => ({
        x: x.map((place) => place + (first + k) * period),
        y: t,
        label,
        pen,
      }));
    });
  }

  chart(curves: readonly Curve[]): Chart {
    return { curves, window: this.window, range: [0, this.until], xLabel: 'x', yLabel: 't' };
  }
}

/** The x–t diagram up to `until`: `count` characteristics (default 40), the shocks' paths, and `trajectories`, each from a place at time 0 or from `{ x, start }`. */
export function plotCharacteristics(
  evolution: Evolution,
  until: number,
  options: PlotOptions & {
    readonly count?: number;
    readonly trajectories?: ArrayLike<number | { readonly x: number; readonly start: number }>;
  } = {},
): string {
  const look = readLook(options, ['count', 'trajectories']);
  const { colors, faint } = look.theme;
  const plane = new Plane(evolution, until, look);
  const count = options.count === 0 ? 0 : checkCount('count', options.count ?? 40);
  const particles = Array.from(
    checkArray('trajectories', options.trajectories ?? [], 'a list'),
    (given, k) => {
      const { x, start } =
        typeof given === 'number'
          ? { x: given, start: 0 }
          : checkFields(`trajectories[${k}]`, given, ['x', 'start']);
      const t = uniformEdges(checkNotNegative(`trajectories[${k}].start`, start), until, TRAJECTORY_STEPS);
      return { t, x: evolution.trajectory(x as number, t, { start: t[0] }) };
    },
  );
  return drawPage(
    look,
    plane.chart([
      ...plane.curves(
        count > 0 ? evolution.characteristics(until, count, { fans: true }) : [],
        'characteristics',
        {
          color: faint,
          width: 1,
        },
      ),
      ...plane.curves(particles, 'trajectories', { color: colors[0], width: 1.25, dashes: '5 2.5' }),
      ...plane.curves(evolution.shockPaths(until), 'shocks', { color: colors[1], width: 2.5 }),
    ]),
  );
}

/** Bornemann's picture: at each of many times, the points that straight lines need to meet `tolerance`, with the shocks' paths. */
export function plotMesh(
  evolution: Evolution,
  until: number,
  options: PlotOptions & { readonly tolerance?: number } = {},
): string {
  const look = readLook(options, ['tolerance']);
  const { colors } = look.theme;
  const plane = new Plane(evolution, until, look);
  const rows = Array.from({ length: MESH_ROWS }, (_, k) => evolution.at((until * (k + 0.5)) / MESH_ROWS));
  const [low, high] = extent(rows[0].polyline().u);
  const tolerance =
    options.tolerance ?? (1e-3 * (plane.window[1] - plane.window[0]) * (high - low) || undefined);
  const dots = rows.map((solution): Curve => {
    const { x } = solution.polyline(tolerance, plane.window);
    return {
      x,
      y: x.map(() => solution.time),
      label: 'mesh points',
      pen: { color: colors[0], width: 0, mark: 'dot' },
    };
  });
  return drawPage(
    look,
    plane.chart([
      ...plane.curves(evolution.shockPaths(until), 'shocks', { color: colors[1], width: 1.5 }),
      ...dots,
    ]),
  );
}

/** The record at one place: u, the flow f(u) and the throughput, against time. */
export function plotProbe(
  evolution: Evolution,
  x: number,
  times: ArrayLike<number>,
  options: PlotOptions = {},
): string {
  checkEvolution(evolution);
  const look = readLook(options);
  const t = checkNumbers('times', times).toSorted();
  if (t.length === 0) throw invalid('times', 'at least one number', times);
  const u = evolution.valuesOverTime(x, t);
  const record = {
    u,
    'f(u)': u.map((state) => evolution.flux(state)),
    throughput: evolution.throughput(x, t),
  };
  const pen = { ...penOf(look.theme, 0), mark: t.length < 12 ? 0 : undefined };
  return drawPage(
    { ...look, height: look.height ?? 620 },
    ...Object.entries(record).map(([yLabel, y], k) => ({
      curves: [{ x: t, y, pen, label: k === 0 ? `x = ${brief(x)}` : undefined }],
      xLabel: 't',
      yLabel,
    })),
  );
}
