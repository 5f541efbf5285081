// A query copies only the pieces that a chunk of points lies on, so that they stay in the cache and a large profile is never copied whole.
import { placePoint } from '../../assembly/scalar/pieces';
import type { Column, Handle } from '../kernels/kernels';
import { CHUNK, type Workspace } from '../kernels/workspace';
import { arcPass } from './arc-pass';
import type { Profile, ProfileArguments, Query } from './profile';

/** Copying this many pieces costs about as much as finding one point's piece by a search. Tuned. */
const SPARSE = 16;
/** With more pieces than this, most arcs are so short that one step of Newton's method reaches round-off. */
const FINE = 50_000;

/** Uploads the pieces that hold some points, unless the points lie too far apart for that to pay. */
export function partFinder(
  profile: Profile,
  kind: Float64Array,
  workspace: Workspace,
): (points: Column, count: number) => ProfileArguments | undefined {
  const { length } = profile.x;
  const whole = length <= CHUNK ? profile.upload(workspace) : undefined;
  const upload = (values: Float64Array): Handle => workspace.upload(values).handle;
  return (points, count) => {
    if (whole) return whole;
    const { low, high } = workspace.range(points, count);
    const [first, end] = [Math.max(profile.pieceAt(low) - 1, 0), Math.min(profile.pieceAt(high) + 1, length)];
    if (!(end > first && end - first <= SPARSE * count)) return undefined;
    const [x, left, right] = profile.part(first, end);
    const lefts = upload(left);
    return [upload(kind), upload(x), lefts, right === left ? lefts : upload(right), end - first];
  };
}

/** As the kernel `locatePoints`, on the pieces where they lie. */
function locate(profile: Profile, points: Float64Array, count: number, located: readonly Column[]): void {
  const { x, left } = profile;
  const [nears, fars, fractions] = located.map((column) => column.view());
  for (let i = 0; i < count; i++) {
    // The last point's piece is no guide, and the first steps of a plain bisection are always in the cache.
    let piece = 0;
    for (let span = x.length, point = points[i]; span > 0; span >>= 1)
      piece += -Number(x[piece + (span >> 1)] < point) & ((span + 1) >> 1);
    const a = piece === 0 ? left[0] : profile.rightAt(piece - 1);
    const b = piece === x.length ? a : left[piece];
    if (a === b) placePoint(0, 1, a, b, 0, i, nears, fars, fractions);
    else placePoint(x[piece - 1], x[piece], a, b, points[i], i, nears, fars, fractions);
  }
}

/** The values of a profile of lines or arcs. */
export function valuesOf(profile: Profile, kind: Float64Array, workspace: Workspace): Query {
  const interpolate = arcPass(profile.flux, workspace, profile.x.length > FINE);
  const around = partFinder(profile, kind, workspace);
  const located = [0, 1, 2].map(() => workspace.allocate(CHUNK));
  const [nears, fars, fractions] = located.map(({ handle }) => handle);
  return (points, count, out) => {
    workspace.scoped(() => {
      const part = around(points, count);
      if (!part) return locate(profile, points.view(), count, located);
      const [, x, left, right, length] = part;
      workspace.kernels.locatePoints(x, left, right, length, points.handle, count, nears, fars, fractions);
    });
    interpolate(count, located, [out]);
  };
}
