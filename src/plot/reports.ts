// The pictures of `converge` and `stability`.
import { uniformEdges } from '../core/arrays';
import { checkChoice, invalid } from '../core/checks';
import type { Convergence, Stability } from '../core/reports';
import { brief } from '../core/text';
import { type Chart, drawPage } from './chart';
import { type PlotOptions, readLook } from './look';
import type { Curve } from './paths';
import { penOf, type Theme } from './styles';

/** Curves through points, one for each label, in the order of their first points. */
function markedCurves(
  theme: Theme,
  points: readonly (readonly [label: string, x: number, y: number])[],
): Curve[] {
  return [...new Set(points.map(([label]) => label))].map((label, k) => {
    const own = points.filter((point) => point[0] === label);
    return {
      label,
      x: own.map(([, x]) => x),
      y: own.map(([, , y]) => y),
      pen: { ...penOf(theme, k), width: 1.5, mark: k },
    };
  });
}

/** The errors that `converge` found, on log axes: against n and against the time taken, or only the one named by `against`. */
export function plotConvergence(
  study: Convergence,
  options: PlotOptions & { readonly against?: 'n' | 'time' } = {},
): string {
  if (!Array.isArray(study?.runs) || study.runs.length === 0)
    throw invalid('study', 'a result of converge()', study);
  const look = readLook(options, ['against']);
  const labelOf = ({ method }: Convergence['runs'][number]): string => {
    const own = study.runs.filter((run) => run.method === method);
    const [first, last] = [own[0], own[own.length - 1]];
    const order = Math.log(first.l1 / last.l1) / Math.log(last.n / first.n);
    return Number.isFinite(order) ? `${method} (order ${order.toFixed(1)})` : method;
  };
  const panels =
    options.against === undefined ? ['n', 'time'] : [checkChoice('against', options.against, ['n', 'time'])];
  return drawPage(
    look,
    ...panels.map(
      (against, k): Chart => ({
        curves: markedCurves(
          look.theme,
          study.runs.map((run) => [labelOf(run), against === 'n' ? run.n : run.ms, run.l1]),
        ).map((curve) => (k === 0 ? curve : { ...curve, label: undefined })),
        xLabel: against === 'n' ? 'n' : 'milliseconds',
        yLabel: 'L1 error',
        xScale: 'log',
        yScale: 'log',
      }),
    ),
  );
}

/** For one result of `stability` or several: the spectrum with the disc in which it is stable, the amplification, and the phase error. */
export function plotStability(reports: Stability | readonly Stability[], options: PlotOptions = {}): string {
  const list = [reports].flat();
  if (list.length === 0 || !list.every((report) => Array.isArray(report?.modes)))
    throw invalid('reports', 'a result of stability(), or a list of them', reports);
  const look = readLook(options);
  type Modes = Stability['modes'];
  const each = (pointsOf: (modes: Modes) => Pick<Curve, 'x' | 'y'>): Curve[] =>
    list.map(({ modes }, k) => ({ ...pointsOf(modes), pen: penOf(look.theme, k) }));
  const byAngle = (key: 'amplification' | 'phaseError', yLabel: string): Chart => ({
    curves: each((modes) => ({
      x: modes.map(({ angle }) => angle / Math.PI),
      y: modes.map((mode) => mode[key]),
    })),
    xLabel: 'wave number, in π/Δx',
    yLabel,
  });
  const turn = uniformEdges(0, 2 * Math.PI, 128);
  const disc = {
    label: 'stable',
    x: turn.map((a) => Math.cos(a) - 1),
    y: turn.map(Math.sin),
    pen: { color: look.theme.faint, width: 0, fill: 0.22 },
  };
  const spectra = each((modes) => {
    const values = [
      ...modes.map(({ spectrum }) => spectrum),
      ...modes.toReversed().map(({ spectrum: [x, y] }) => [x, -y]),
    ];
    return { x: values.map(([x]) => x), y: values.map(([, y]) => y) };
  }).map((curve, k) => ({ ...curve, label: `${list[k].scheme}, c = ${brief(list[k].cfl)}` }));
  const reach =
    1.1 *
    Math.max(
      1,
      ...list.map(({ modes }) => modes.reduce((most, mode) => Math.max(most, mode.amplification), 0)),
    );
  return drawPage(
    look,
    {
      curves: [disc, ...spectra],
      xLabel: 'Re Δt λ',
      yLabel: 'Im Δt λ',
      window: [-1 - 2 * reach, 2 * reach - 1],
      range: [-reach, reach],
      isToScale: true,
    },
    byAngle('amplification', 'amplification |g|'),
    byAngle('phaseError', 'relative error in speed'),
  );
}

/** A marked curve for each label, on logarithmic axes. Not public. */
export function plotLogLog(
  points: Parameters<typeof markedCurves>[1],
  xLabel: string,
  yLabel: string,
  options: PlotOptions,
): string {
  const look = readLook(options);
  return drawPage(look, {
    curves: markedCurves(look.theme, points),
    xLabel,
    yLabel,
    xScale: 'log',
    yScale: 'log',
  });
}
