// Drives the sweep of assembly/scalar/polynomials/sweep.ts.

import { NODES } from '../../../assembly/scalar/polynomials/polynomial';
import { BRANCH_SIZE, FIRST_SEGMENT, SEGMENT_SIZE } from '../../../assembly/scalar/polynomials/segments';
import { SHAPE_SIZE } from '../../../assembly/scalar/polynomials/shape';
import {
  DRAWING_ERROR,
  FIRST_BRANCH,
  OVERTURNED,
  RESOLUTION,
  TOP_BRANCH,
} from '../../../assembly/scalar/polynomials/sweep';
import type { Job } from '../../kernels/job';
import { inChunks } from '../../kernels/workspace';
import { PolynomialProfile } from '../../solution/polynomial-profile';
import { scratchIn } from '../../solution/scratch';
import { shiftAt } from '../periodic';
import { chordError } from '../round-off';
import type { Swept } from '../swept';
import type { DataCurve } from './curve';
import { SEGMENT_CHUNK } from './curve';

/** A place has about two roundings, so branches within twice that are one jump: as when a ramp focuses. */
const NEAREST = 4 * Number.EPSILON;

export interface SweptCurve extends Swept {
  /** What arithmetic adds to the L1 error. */
  readonly roundOff: number;
  /** Whether the curve has folded by more than that. */
  readonly hasCrossed: boolean;
}

/** A period is left open: see closePeriod. */
export function evolveCurve(
  { frame, segments, last }: DataCurve,
  time: number,
  { workspace, progress }: Job,
): SweptCurve {
  const { kernels } = workspace;
  const count = (last - FIRST_SEGMENT) / SEGMENT_SIZE + 1;
  // A linear flux only shifts the frame.
  const age = frame.flux.curvature === 0 ? 0 : time;
  return workspace.scoped(() => {
    const [curve, flux] = [segments, frame.flux.buffer].map((values) => workspace.upload(values).handle);
    const scratch = scratchIn(workspace);
    // No segment has more branches than nodes. Two more wait above the top.
    const stack = workspace.allocate(FIRST_BRANCH + BRANCH_SIZE * (NODES * count + 2));
    const header = stack.view().fill(0, 0, FIRST_BRANCH);
    [header[TOP_BRANCH], header[RESOLUTION]] = [FIRST_BRANCH, age && NEAREST];
    inChunks(
      count,
      (start, size) => {
        const first = FIRST_SEGMENT + SEGMENT_SIZE * start;
        kernels.sweepSegments(
          stack.handle,
          curve,
          flux,
          age,
          first,
          first + SEGMENT_SIZE * size,
          last,
          scratch,
        );
        progress(start / count);
      },
      SEGMENT_CHUNK,
    );

    const branches = (stack.view()[TOP_BRANCH] - FIRST_BRANCH) / BRANCH_SIZE + 1;
    const columns = [1, 1, 1, 1, SHAPE_SIZE].map((size) => workspace.allocate(size * branches));
    const [xs, lefts, rights, flags, drawn] = columns.map(({ handle }) => handle);
    const nodes = kernels.drawBranches(
      stack.handle,
      curve,
      flux,
      age,
      shiftAt(frame, time),
      frame.sign,
      scratch,
      xs,
      lefts,
      rights,
      flags,
      drawn,
    );
    const [x, left, right, isFlagged, shapes] = columns.map((column, k) =>
      column.view().slice(0, k < 4 ? nodes : SHAPE_SIZE * (nodes - 1)),
    );
    const { userFlux } = frame;
    const shockNodes: number[] = [];
    let rate = 0;
    for (let k = 0; k < nodes; k++) {
      const jump = Math.abs(right[k] - left[k]);
      const variation = jump + (k > 0 ? Math.abs(left[k] - right[k - 1]) : 0);
      if (jump > 0 && isFlagged[k]) shockNodes.push(k);
      if (jump > 0 && userFlux.isCurved) rate += chordError(userFlux, left[k], right[k]);
      rate +=
        variation * (userFlux.meanSpeedNoise + (age === 0 ? Number.EPSILON * Math.abs(frame.speed) : 0));
    }
    return {
      profile: new PolynomialProfile(x, left, right, shapes),
      flux: userFlux,
      shockNodes,
      roundOff: stack.view()[DRAWING_ERROR] + time * rate,
      hasCrossed: stack.view()[OVERTURNED] > stack.view()[DRAWING_ERROR],
    };
  });
}
