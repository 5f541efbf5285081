// Pieces as the unbroken curve of assembly/scalar/polynomials/segments.ts.

import {
  END_STATES,
  FEET,
  FIRST_SEGMENT,
  FRAME_SPEED,
  LEAST_MAGNITUDE,
  REFERENCE,
  SEGMENT_SIZE,
  SHAPE,
} from '../../../assembly/scalar/polynomials/segments';
import { between, SHAPE_SIZE } from '../../../assembly/scalar/polynomials/shape';
import { TIGHTEST } from '../../core/brackets';
import { LIMITS } from '../../core/limits';
import { findRoot } from '../../core/roots';
import type { FitPanel } from '../../enclosure/interpolation';
import type { Workspace } from '../../kernels/workspace';
import { inChunks } from '../../kernels/workspace';
import { concatenate, shifted } from '../../solution/periodic';
import { STRAIGHT } from '../../solution/polynomial-profile';
import type { Profile } from '../../solution/profile';
import { scratchIn } from '../../solution/scratch';
import type { Frame } from '../frame';
import { cutAt } from '../periodic';

/** The segments that one call of a kernel takes, so that progress is reported and the engine can optimise between calls. */
export const SEGMENT_CHUNK = 128;

export interface DataCurve {
  readonly frame: Frame;
  readonly segments: Float64Array;
  /** The offset of the last segment, which is the right outer state. */
  readonly last: number;
  /** The error that each unit of time adds, on its fans and lines. */
  readonly drift: number;
}

/** One period, opened where its potential is least, which is where the data rises through the mean. See ../periodic.ts. */
export function openPeriod(profile: Profile, frame: Frame): { profile: Profile; frame: Frame } {
  const { sign, reference } = frame;
  const {
    x,
    left,
    right,
    span: [a, b],
  } = profile;
  const mean = sign * reference + 0;
  const excess = (u: number): number => sign * (u - mean);
  const rises = (from: number, to: number): boolean => from !== to && excess(from) <= 0 && excess(to) >= 0;
  let [best, least, potential] = [{ start: a, isJump: true }, Infinity, 0];
  const potentialAt = (k: number, place: number): number =>
    potential + sign * profile.massBetween(x[k], place, mean);
  for (let k = 0; k < x.length - 1; k++) {
    if (rises(left[k || x.length - 1], right[k]) && potential < least)
      [best, least] = [{ start: x[k], isJump: true }, potential];
    if (rises(right[k], left[k + 1])) {
      const start = findRoot(
        (place) => excess(profile.leftLimit(place)),
        x[k],
        excess(right[k]),
        x[k + 1],
        excess(left[k + 1]),
      );
      const found = potentialAt(k, start);
      if (found < least) [best, least] = [{ start, isJump: start === x[k] || start === x[k + 1] }, found];
    }
    potential = potentialAt(k, x[k + 1]);
  }
  const start = best.start < b ? best.start : a;
  const tail = start > a ? [shifted(profile.restrict([a, start]), b - a, [b, start + (b - a)])] : [];
  const opened = concatenate([profile.restrict([start, b]), ...tail]);
  const end = opened.x.length - 1;
  opened.left[0] = opened.right[end] = mean;
  if (!best.isJump) opened.right[0] = opened.left[end] = mean;
  return { profile: opened, frame: cutAt(frame, [a, b], start, start === best.start ? least : 0) };
}

/** `panelsOf` gives the panels of states on which f' is a polynomial. Undefined if there are too many segments. */
export function curveOf(
  profile: Profile,
  frame: Frame,
  panelsOf: () => readonly FitPanel[] | undefined,
  workspace: Workspace,
): DataCurve | undefined {
  const { x, left, right, shapes } = profile;
  const { sign } = frame;
  /** For each segment: its two feet, its two states, and the number of its shape or −1. */
  const rows: number[] = [];
  let [drift, isKnown] = [0, true];
  const addLine = (from: number, to: number, first: number, last: number): void => {
    const panels = panelsOf();
    isKnown &&= panels !== undefined;
    const crossed =
      panels?.filter((panel) => panel.to > Math.min(first, last) && panel.from < Math.max(first, last)) ?? [];
    let [foot, state] = [from, first];
    for (const panel of first < last ? crossed : crossed.reverse()) {
      const next = first < last ? Math.min(panel.to, last) : Math.max(panel.from, last);
      const end = between(from, to, (next - first) / (last - first));
      rows.push(foot, end, state, next, -1);
      drift += panel.error * Math.abs(next - state);
      [foot, state] = [end, next];
    }
  };
  rows.push(x[0], x[0], left[0], left[0], -1);
  for (let k = 0; k < x.length && rows.length <= 5 * LIMITS.polynomialPieces; k++) {
    if (k > 0 && !shapes && left[k] !== right[k - 1]) addLine(x[k - 1], x[k], right[k - 1], left[k]);
    else if (k > 0) rows.push(x[k - 1], x[k], right[k - 1], left[k], shapes ? k - 1 : -1);
    // A jump that falls is swallowed whole, so its speeds need no fit.
    if (sign * (right[k] - left[k]) > 0) addLine(x[k], x[k], left[k], right[k]);
    else if (left[k] !== right[k]) rows.push(x[k], x[k], left[k], right[k], -1);
  }
  rows.push(profile.span[1], profile.span[1], right[x.length - 1], right[x.length - 1], -1);
  const count = rows.length / 5;
  if (!isKnown || count > LIMITS.polynomialPieces) return undefined;

  const segments = workspace.scoped(() => {
    // The last segment writes its mass into a spare one.
    const column = workspace.allocate(FIRST_SEGMENT + SEGMENT_SIZE * (count + 1));
    const table = column.view().fill(0);
    [table[REFERENCE], table[FRAME_SPEED]] = [frame.reference, frame.speed];
    table[LEAST_MAGNITUDE] = (TIGHTEST / Number.EPSILON) * (x[x.length - 1] - x[0]);
    for (let k = 0, at = FIRST_SEGMENT; k < rows.length; k += 5, at += SEGMENT_SIZE) {
      const shape = SHAPE_SIZE * rows[k + 4];
      for (const end of [0, 1]) {
        table[at + FEET + end] = rows[k + end];
        table[at + END_STATES + end] = sign * rows[k + 2 + end];
      }
      table.set(shapes && shape >= 0 ? shapes.subarray(shape, shape + SHAPE_SIZE) : STRAIGHT, at + SHAPE);
    }
    const [flux, scratch] = [workspace.upload(frame.flux.buffer).handle, scratchIn(workspace)];
    inChunks(
      count,
      (start, size) =>
        workspace.kernels.finishSegments(
          column.handle,
          flux,
          FIRST_SEGMENT + SEGMENT_SIZE * start,
          size,
          scratch,
        ),
      SEGMENT_CHUNK,
    );
    return column.view().slice();
  });
  return { frame, segments, last: FIRST_SEGMENT + SEGMENT_SIZE * (count - 1), drift };
}
