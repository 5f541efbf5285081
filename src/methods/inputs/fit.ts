// Data or a signal as straight lines. Each line costs at least one front, so there should be few.
import { extent } from '../../core/arrays';
import { inNewVariable } from '../../problem/change-variable';
import type { ProfileData } from '../../problem/data';
import { type Pieces, sampledPieces, spanOf, uploadPieces } from '../../solution/pieces';
import { Simplifier } from '../../solution/simplifier';
import { fitLines } from '../lax-hopf/lines';
import type { Job } from '../method';

export interface Fit {
  readonly pieces: Pieces;
  readonly error: number;
}

const FIRST_CELLS = { formula: 512, opaque: 2048 };
/** Up to this many of the user's own samples are taken as they are, which keeps their mass exactly. */
const KEPT_SAMPLES = 10_000;

/** Drops the points within `deviation` of a line, but no jump, extremum or end of a constant stretch. */
function thinned({ x, left, right }: Pieces, deviation: number): Pieces {
  const line = new Simplifier(deviation, x[0], left[0]);
  line.jumpTo(x[0], right[0]);
  for (let k = 1; k < x.length; k++) {
    line.lineTo(x[k], left[k]);
    const turns = Math.sign(left[k] - right[k - 1]) !== Math.sign(left[k + 1] - right[k]);
    if (turns || left[k] !== right[k]) line.jumpTo(x[k], right[k]);
  }
  const { x: positions, u } = line.finish();
  return sampledPieces(positions, u);
}

function firstFit(data: ProfileData, tolerance: (range: number) => number, job: Job): Fit {
  if (data.kind === 'pieces' && !data.pieces.flux.isCurved) return { pieces: data.pieces, error: 0 };
  const same = (x: number): number => x;
  const smooth = data.kind === 'function' ? data : inNewVariable(data, same, same);
  return fitLines(smooth, tolerance, true, job, FIRST_CELLS[smooth.slope ? 'formula' : 'opaque']);
}

/** `tolerance` is in L1, and may depend on the range of the values. */
export function linesOf(data: ProfileData, tolerance: (range: number) => number, job: Job): Fit {
  const fit = firstFit(data, tolerance, job);
  if (data.kind === 'pieces' && fit.pieces === data.pieces && fit.pieces.x.length <= KEPT_SAMPLES) return fit;
  const [low, high] = extent(fit.pieces.left, fit.pieces.right);
  const allowed = tolerance(high - low);
  if (!(fit.error < allowed / 2)) return fit;

  // The samples, or a first look that must not miss anything, are finer than the tolerance needs.
  const [from, to] = spanOf(fit.pieces);
  const pieces = thinned(fit.pieces, Math.min(high - low, (allowed - fit.error) / (to - from)));
  const { workspace } = job;
  const added = workspace.scoped(() =>
    workspace.kernels.distanceBetween(
      ...uploadPieces(pieces, workspace),
      ...uploadPieces(fit.pieces, workspace),
      from,
      to,
    ),
  );
  return { pieces, error: fit.error + added };
}
