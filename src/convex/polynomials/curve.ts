// Pieces as the unbroken curve of assembly/scalar/polynomials/segments.ts.

import { PIECE_SIZE } from '../../../assembly/scalar/polynomials/build';
import {
  ALLOWED_DRIFT,
  ALLOWED_MISS,
  DRIFT,
  END_STATES,
  FEET,
  FIRST_SEGMENT,
  FRAME_SPEED,
  LEAST_MAGNITUDE,
  NEXT_SEGMENT,
  REFERENCE,
  SEGMENT_SIZE,
  SHAPE,
} from '../../../assembly/scalar/polynomials/segments';
import { between, SHAPE_SIZE } from '../../../assembly/scalar/polynomials/shape';
import type { Speeds } from '../../approximation/fit-speeds';
import { allowancesOf, speedPanels } from '../../approximation/fit-speeds';
import { TIGHTEST } from '../../core/brackets';
import { LIMITS } from '../../core/limits';
import type { Sign } from '../../flux/flux';
import type { Workspace } from '../../kernels/workspace';
import { inChunks } from '../../kernels/workspace';
import { STRAIGHT } from '../../solution/polynomial-profile';
import type { Profile } from '../../solution/profile';
import { scratchIn } from '../../solution/scratch';
import type { Frame } from '../frame';

/** The segments that one call of a kernel takes, so that progress is reported and the engine can optimise between calls. */
export const SEGMENT_CHUNK = 128;

/** The numbers that `piecesAlong` gives for each piece. */
const ROW = 5;

export interface DataCurve {
  readonly frame: Frame;
  readonly segments: Float64Array;
  /** The offset of the last segment, which is the right outer state. */
  readonly last: number;
  /** The error that each unit of time adds. */
  readonly drift: number;
}

/** The curve's pieces: for each, its two feet, its two states, and the number of its shape or −1. A jump is a piece with no width. */
function piecesAlong(
  profile: Profile,
  sign: Sign,
  known: Speeds,
): { rows: number[]; drift: number } | undefined {
  const { x, left, right, shapes } = profile;
  const end = x.length - 1;
  const rows = [x[0], x[0], left[0], left[0], -1];
  let [drift, isKnown] = [0, true];
  const addLine = (from: number, to: number, first: number, last: number): void => {
    const panels = speedPanels(known);
    isKnown &&= panels !== undefined;
    const crossed =
      panels?.filter((panel) => panel.to > Math.min(first, last) && panel.from < Math.max(first, last)) ?? [];
    let [foot, state] = [from, first];
    for (const panel of first < last ? crossed : crossed.reverse()) {
      const next = first < last ? Math.min(panel.to, last) : Math.max(panel.from, last);
      const stop = between(from, to, (next - first) / (last - first));
      rows.push(foot, stop, state, next, -1);
      drift += panel.error * Math.abs(next - state);
      [foot, state] = [stop, next];
    }
  };
  for (let k = 0; k <= end; k++) {
    if (k > 0 && !shapes && left[k] !== right[k - 1]) addLine(x[k - 1], x[k], right[k - 1], left[k]);
    else if (k > 0) rows.push(x[k - 1], x[k], right[k - 1], left[k], shapes ? k - 1 : -1);
    if (sign * (right[k] - left[k]) > 0) addLine(x[k], x[k], left[k], right[k]);
    else if (left[k] !== right[k]) rows.push(x[k], x[k], left[k], right[k], -1);
    if (!isKnown || rows.length > ROW * LIMITS.polynomialPieces) return undefined;
  }
  rows.push(x[end], x[end], right[end], right[end], -1);
  return { rows, drift };
}

/** Undefined if there are too many segments. */
export function curveOf(
  profile: Profile,
  frame: Frame,
  known: Speeds,
  workspace: Workspace,
): DataCurve | undefined {
  const along = piecesAlong(profile, frame.sign, known);
  if (along === undefined) return undefined;
  const [{ rows }, { shapes, span }] = [along, profile];
  const count = rows.length / ROW;
  const build = (room: number): Float64Array | undefined => {
    const limit = FIRST_SEGMENT + SEGMENT_SIZE * room;
    const [curve, pieces] = [
      workspace.allocate(limit + SEGMENT_SIZE),
      workspace.allocate(PIECE_SIZE * SEGMENT_CHUNK),
    ];
    const [flux, scratch] = [workspace.upload(frame.flux.buffer).handle, scratchIn(workspace)];
    const [header, table] = [curve.view().fill(0, 0, FIRST_SEGMENT + SEGMENT_SIZE), pieces.view()];
    [header[REFERENCE], header[FRAME_SPEED], header[NEXT_SEGMENT]] = [
      frame.reference,
      frame.speed,
      FIRST_SEGMENT,
    ];
    header[LEAST_MAGNITUDE] = (TIGHTEST / Number.EPSILON) * (span[1] - span[0]);
    [header[ALLOWED_MISS], header[ALLOWED_DRIFT]] = allowancesOf(known);
    inChunks(
      count,
      (start, size) => {
        for (let k = ROW * start, at = 0; at < PIECE_SIZE * size; k += ROW, at += PIECE_SIZE) {
          for (const end of [0, 1]) {
            table[at + FEET + end] = rows[k + end];
            table[at + END_STATES + end] = frame.sign * rows[k + 2 + end];
          }
          const shape = SHAPE_SIZE * rows[k + 4];
          table.set(shapes && shape >= 0 ? shapes.subarray(shape, shape + SHAPE_SIZE) : STRAIGHT, at + SHAPE);
        }
        workspace.kernels.addPieces(curve.handle, flux, pieces.handle, size, limit, scratch);
      },
      SEGMENT_CHUNK,
    );
    return header[NEXT_SEGMENT] < limit ? header.slice(0, header[NEXT_SEGMENT]) : undefined;
  };
  // Few pieces are halved, but it is not known which.
  for (let room = 2 * count + SEGMENT_CHUNK; room <= 4 * LIMITS.polynomialPieces; room *= 4) {
    const segments = workspace.scoped(() => build(room));
    if (segments)
      return { frame, segments, last: segments.length - SEGMENT_SIZE, drift: along.drift + segments[DRIFT] };
  }
  return undefined;
}
