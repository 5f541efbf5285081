// A scheme's error at a shock is the jump times a cell's width, times a factor that swings with the shock's place in its cell.
// Between two runs, that factor can hide the order.
import { cellAt, countUpTo } from '../core/arrays';
import type { Solution } from '../solution/solution';
import { type Comparison, normsOf, weightsAway } from './errors';
import type { Cells } from './run-mesh';
import { type Jump, shocksOver } from './shocks';

/** A captured shock's profile has died away within this many cells. */
const REACH = 4;
/** In jumps times widths: the most error that a scheme as smeared as Lax–Friedrichs leaves at a shock, and the most mass, as when its data are sampled. */
const [MOST_ERROR, MOST_MASS] = [2.5, 0.6];
/** Places in a cell that differ by less than this share of it give much the same factor. */
const SAME_PLACE = 0.02;
/** Errors away from the shocks that are under this share of the whole may be only the tails of their profiles. */
const TAILS = 0.05;

/** The widest cell near a shock: among an element's points, the one that sets what it resolves. */
function widthAt({ edges }: Cells, { x }: Jump): number {
  const next = countUpTo(edges, x);
  const near = edges.subarray(Math.max(0, next - REACH), next + REACH);
  return near.reduce((most, edge, k) => (k > 0 ? Math.max(most, edge - near[k - 1]) : most), 0);
}

function fallsAlike(coarse: Cells, fine: Cells, { x }: Jump): boolean {
  // Where elements end is not known from their points.
  if (
    [coarse, fine].some(({ isWeighted, hasRepeats, isAveraged }) => !isAveraged && (isWeighted || hasRepeats))
  )
    return false;
  const [first, second] = [coarse, fine].map(({ edges }) => {
    const k = cellAt(edges, x);
    return (x - edges[k]) / (edges[k + 1] - edges[k]);
  });
  return Math.abs(first - second - Math.round(first - second)) < SAME_PLACE;
}

/** Whether the runs could show `leastOrder` if each shock fell at the same place in the cells of both, and are otherwise sound. */
export function isOrderHidden(
  coarse: Comparison,
  fine: Comparison,
  reference: Solution,
  leastOrder: number,
): boolean {
  const { edges } = fine;
  const shocks = shocksOver(fine, reference).filter(
    ({ x }) => x >= edges[0] - fine.width && x < edges[edges.length - 1] + fine.width,
  );
  if (shocks.every((shock) => fallsAlike(coarse, fine, shock))) return false;
  const reach = REACH * shocks.reduce((most, shock) => Math.max(most, widthAt(coarse, shock)), 0);
  const [coarseFar, fineFar] = [coarse, fine].map((run) =>
    normsOf(run.u, run.exact, weightsAway(run, reference, reach)),
  );
  const [coarseNear, fineNear] = [coarse.l1 - coarseFar.l1, fine.l1 - fineFar.l1];
  const unit = shocks.reduce(
    (sum, shock) => sum + Math.abs(shock.left - shock.right) * widthAt(fine, shock),
    0,
  );
  const ratio = coarse.width / fine.width;
  const isSharp =
    fineNear <= MOST_ERROR * unit && Math.abs(fine.massError - fineFar.massError) <= MOST_MASS * unit;
  // Half the order, since kinks slow a sound scheme too. An error that does not fall at all is the scheme's own.
  const convergesElsewhere =
    fineFar.l1 <= Math.max(TAILS * fine.l1, coarseFar.l1 / ratio ** (leastOrder / 2));
  const alike = coarseFar.l1 + Math.max(coarseNear, ratio * fineNear);
  return isSharp && convergesElsewhere && alike >= fine.l1 * ratio ** leastOrder;
}
