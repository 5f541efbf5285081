// Whether the runs cover the same range, and the one that was meant.
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import { refuse, type Setting, shown, sumOf } from './given-run';
import type { Cells } from './run-mesh';

/** Sums of weights that differ by this share move an order by under 0.1, when the cells are halved. */
const SAME_SUM = 0.05;

/** An element's weights are often left as they are on [−1, 1], which shifts every order by 1. */
export function checkWeightSums(runs: readonly Cells[], { warnings }: Setting): void {
  const sums = runs.map(({ weights }) => sumOf(weights));
  const odd = runs.findIndex(({ x, edges, width, isWeighted }, k) => {
    const length = edges[x.length] - edges[0];
    // A window may cut through an element at each end.
    return (
      isWeighted && Math.abs(sums[k] - length) > SAME_SUM * length + 2 * Math.min(width, length / x.length)
    );
  });
  if (odd < 0) return;
  const { name, x, edges } = runs[odd];
  const finding = `its weights sum to ${brief(sums[odd], 4)} over a length of about ${brief(edges[x.length] - edges[0], 3)}`;
  const remedy = "Scale each element's weights so that they sum to its width.";
  const other = sums.findIndex((sum) => Math.abs(sum - sums[odd]) > SAME_SUM * sums[odd]);
  if (other >= 0)
    throw refuse(
      name,
      `${finding}, but those of ${runs[other].name} sum to ${brief(sums[other], 4)}, so their errors give no order. ${remedy}`,
    );
  warnings.push({
    code: 'weights-scaled',
    message: `${name}: ${finding}, and its norms are scaled likewise. ${remedy}`,
  });
}

/** Errors over different ranges give no order, and a range that is cut short is how a truncated table shows. */
export function checkCoverage(runs: readonly Cells[], { window, domain, extent, warnings }: Setting): void {
  const spans = runs.map(({ edges }): Interval => [edges[0], edges[edges.length - 1]]);
  const slack =
    2 * Math.max(...runs.flatMap(({ edges: e }) => [e[1] - e[0], e[e.length - 1] - e[e.length - 2]]));
  const lengths = spans.map(([from, to]) => to - from);
  const widest = lengths.indexOf(Math.max(...lengths));
  const fallsShort = ([from, to]: Interval, [a, b]: Interval): boolean =>
    extent === 'periodic' ? to - from < b - a - slack : from > a + slack || to < b - slack;
  const remedy = 'If it is not truncated, give the range to compare as --window.';
  const short = spans.findIndex((span) => fallsShort(span, spans[widest]));
  if (short >= 0)
    throw refuse(
      runs[short].name,
      `it covers ${shown(spans[short])}, but ${runs[widest].name} covers ${shown(spans[widest])}. ${remedy}`,
    );
  const { name, x } = runs[widest];
  if (
    lengths[widest] > 4 * (domain[1] - domain[0]) &&
    x.every((place, k) => Math.abs(place - x[0] - k) < 1e-6) &&
    x[0] > -0.5 &&
    x[0] < 1.5
  ) {
    warnings.push({
      code: 'mesh-is-index',
      message: `${name} has x from ${brief(x[0])} to ${brief(x[x.length - 1])}, far beyond the domain. If those only number its cells, choose its values alone with --columns.`,
    });
  }
  if (fallsShort(spans[widest], window ?? domain)) {
    warnings.push({
      code: 'mesh-short',
      message: `${runs[widest].name} covers only ${shown(spans[widest])} of ${shown(window ?? domain)}. ${remedy}`,
    });
  }
}
