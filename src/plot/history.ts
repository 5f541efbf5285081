// Pictures of an Evolution: the x–t diagram, a probe's record, and the adaptive mesh over time.
import { extent } from '../core/arrays';
import { checkCount, checkNumbers, invalid } from '../core/checks';
import { brief } from '../core/text';
import { type Evolution, setupOf } from '../evolution/prepare';
import { linkAt, queuePlaces, valueNear } from '../problem/places';
import { drawPage } from './chart';
import { type PlotOptions, readLook } from './look';
import type { Curve } from './paths';
import { checkEvolution, Plane, type PlaneOptions } from './plane';
import { areCrowded, weightedShocks } from './shock-weights';
import { type Pen, penOf, type Theme } from './styles';

const MESH_ROWS = 40;

const interfacePen = ({ ink }: Theme): Pen => ({ color: ink, width: 1, dashes: '2 3' });

/** All of one `width`, unless they are so many that they would hide the rest. */
function shockCurves(evolution: Evolution, plane: Plane, color: string, width: number): Curve[] {
  const paths = evolution.shockPaths(plane.last.time);
  if (!areCrowded(plane, paths, width)) return plane.curves(paths, 'shocks', { color, width });
  const strongest = paths.reduce(
    (most, { left, right }) => left.reduce((own, u, k) => Math.max(own, Math.abs(u - right[k])), most),
    0,
  );
  return weightedShocks(plane, paths, strongest, color);
}

/** The x–t diagram up to `until`: `count` characteristics (default 40), the shocks' paths, the interfaces, and any `trajectories`. */
export function plotCharacteristics(
  evolution: Evolution,
  until: number,
  options: PlaneOptions & { readonly count?: number } = {},
): string {
  const look = readLook(options, ['count', 'timeAxis', 'trajectories']);
  const { colors, faint } = look.theme;
  const plane = new Plane(evolution, until, look, options.timeAxis);
  const count = options.count === 0 ? 0 : checkCount('count', options.count ?? 40);
  const particles = plane.trajectories(options.trajectories, {
    color: colors[0],
    width: 1.25,
    dashes: '5 2.5',
  });
  const rays = count > 0 ? evolution.characteristics(until, count, { fans: true }) : [];
  return plane.draw([
    ...plane.curves(rays, 'characteristics', { color: faint, width: 1 }),
    ...plane.interfaces(interfacePen(look.theme)),
    ...particles,
    ...shockCurves(evolution, plane, colors[1], 2.5),
  ]);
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
  return plane.draw([
    ...plane.interfaces(interfacePen(look.theme)),
    ...shockCurves(evolution, plane, colors[1], 1.5),
    ...dots,
  ]);
}

/** The columns of a probe's record. `f` is the flux in force at x, and there is `waiting` only where a queue may form. */
export function probeRecord(evolution: Evolution, x: number, t: Float64Array): Record<string, Float64Array> {
  const setup = setupOf(evolution);
  const u = evolution.valuesOverTime(x, t);
  const flux = setup && linkAt(setup, x).flux;
  return {
    u,
    f: u.map((state) => (flux ? valueNear(flux, state) : evolution.flux(state))),
    throughput: evolution.throughput(x, t),
    ...(setup && queuePlaces(setup).includes(x) && { waiting: evolution.waiting(x, t) }),
  };
}

/** The record at one place against time: u, the flow f(u), the throughput, and what waits outside if a queue may form there. */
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
  const record = Object.entries(probeRecord(evolution, x, t));
  const pen = { ...penOf(look.theme, 0), mark: t.length < 12 ? 0 : undefined };
  return drawPage(
    { ...look, height: look.height ?? 20 + 200 * record.length },
    ...record.map(([name, y], k) => ({
      curves: [{ x: t, y, pen, label: k === 0 ? `x = ${brief(x)}` : undefined }],
      xLabel: 't',
      yLabel: name === 'f' ? 'f(u)' : name,
    })),
  );
}
