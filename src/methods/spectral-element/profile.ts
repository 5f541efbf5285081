// A run's elements as the monotone polynomial pieces of an answer.
import type { States } from '../../approximation/states';
import { countUpTo, joined } from '../../core/arrays';
import type { Interval } from '../../core/types';
import type { Workspace } from '../../kernels/workspace';
import { fitPieces, monotonePanels, nodeValues, panelsBetween } from '../../solution/panel-fit';
import { reduce } from '../../solution/periodic';
import { PolynomialProfile } from '../../solution/polynomial-profile';
import type { Profile } from '../../solution/profile';
import { type Element, valueIn } from './basis';
import type { ViscousProblem } from './viscous-problem';

/** On the line, an element in either tail is dropped if it departs from the outer state by less than this share of the precision. */
const NEGLIGIBLE = 0.1;

export function profileOfElements(
  all: readonly Element[],
  problem: ViscousProblem,
  { low, high, first, last }: States,
  time: number,
  precision: number,
  workspace: Workspace,
): Profile {
  const { kind, interval } = problem.domain;
  const departs =
    (outer: number) =>
    ({ from, to, series }: Element): boolean =>
      kind !== 'line' ||
      (to - from) * series.reduce((sum, term, k) => sum + Math.abs(k ? term : term - outer), 0) >
        NEGLIGIBLE * precision;
  const start = Math.max(0, all.findIndex(departs(first)));
  const elements = all.slice(start, Math.max(start, all.findLastIndex(departs(last))) + 1);
  const ends = elements.map(({ to }) => to);
  const wrapped = (x: number): number => (kind === 'periodic' ? reduce(x, interval)[1] : x);
  const shift = problem.drift * time;
  const valueAt = (place: number): number => {
    const x = wrapped(place - shift);
    return valueIn(elements[Math.min(countUpTo(ends, x), ends.length - 1)], x);
  };
  const edges = joined(
    [elements[0].from, ...ends].map((x) => wrapped(x + shift)),
    kind === 'line' ? [] : interval,
  ).sort();
  const valuesOn = nodeValues((points) => points.view().set(points.view().map(valueAt)), []);
  const size = Math.max(...elements.map(({ series }) => Math.abs(series[0])));
  const panels = panelsBetween(edges).map((panel) => ({ ...panel, noise: 4 * Number.EPSILON * size }));
  const outer: Interval = kind === 'line' ? [first, last] : [valueAt(interval[0]), valueAt(interval[1])];
  const pieces = fitPieces(valuesOn, monotonePanels(valuesOn, panels, workspace), outer, workspace);
  // The true solution keeps to the range.
  return new PolynomialProfile(...pieces).map((u) => Math.min(Math.max(u, low), high));
}
