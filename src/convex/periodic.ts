// A periodic problem is cut open where ∫(u − ū) is least. The characteristic there carries the mean ū
// and is never overtaken, so one period evolves as if ū lay on both sides of it, at any time.

import { clamp } from '../../assembly/scalar/numbers';
import { blockColumns, type Rows, type Visitor, visitCells } from '../approximation/blocks';
import { joined } from '../core/arrays';
import { checkMemory } from '../core/memory';
import type { Interval } from '../core/types';
import { inChunks, type Workspace } from '../kernels/workspace';
import { profileOf } from '../solution/polynomial-profile';
import { Profile } from '../solution/profile';
import type { Frame } from './frame';
import type { Swept } from './swept';

/** The mean, which is exactly 0 if it is so to round-off: else that round-off becomes a drift. */
export function settleMean(mean: number, { low, high }: { low: number; high: number }): number {
  return Math.abs(mean) < 4 * Number.EPSILON * Math.max(-low, high) ? 0 : Math.min(Math.max(mean, low), high);
}

/** The most of the way to a neighbour that a state is nudged. Two neighbours then cannot pass each other. */
const MOST_NUDGE = 0.4;

/** Adds the mass that `deficit` measures, through `nudge`, which adds `capacity` for a share of 1. Returns a bound on the change in L1. */
export function restoreMass(
  deficit: () => number,
  capacity: () => number,
  nudge: (share: number) => void,
  roundOff: number,
): number {
  let moved = 0;
  for (let round = 0, mass = deficit(); round < 4 && Math.abs(mass) > roundOff; round++) {
    const most = capacity();
    if (most === 0) break;
    nudge(clamp(mass / most, -MOST_NUDGE, MOST_NUDGE));
    const remaining = deficit();
    moved += Math.abs(mass - remaining);
    mass = remaining;
  }
  return moved;
}

function shiftInto(
  target: Float64Array,
  at: number,
  places: Float64Array,
  by: number,
  least: number,
  most: number,
): void {
  for (let k = 0; k < places.length; k++) target[at + k] = clamp(places[k] + by, least, most);
}

/** Visits a period's cells from number `first` on, and then the earlier ones, a period further. */
export function visitPeriod(
  rows: Rows,
  first: number,
  period: number,
  workspace: Workspace,
  visit: Visitor,
): void {
  const { cells } = rows;
  const read = rows.open(workspace);
  const [further] = blockColumns(1, cells, workspace);
  visitCells(read, cells, first, cells, visit);
  visitCells(read, cells, 0, first, ([places, ...rest], size) => {
    shiftInto(further.view(), 0, places.view().subarray(0, size + 1), period, -Infinity, Infinity);
    visit([further, ...rest], size);
  });
}

/** Records the cut. `potential` is the frame's there, taking it to be 0 at the domain's start. */
export function cutAt(frame: Frame, domain: Interval, start: number, potential: number): Frame {
  return {
    ...frame,
    cut: { domain, start, potential: frame.sign * (potential + frame.reference * (start - domain[0])) },
  };
}

/** How far the frame has moved. In a periodic problem, whole periods are left out so that the cut stays in the domain. */
export function shiftAt({ speed, cut }: Frame, time: number): number {
  if (cut === undefined) return time * speed;
  const [a, b] = cut.domain;
  const within = (time * speed) % (b - a);
  return within - (b - a) * Math.floor((cut.start + within - a) / (b - a));
}

/** A range of a profile, how far it is moved, and the range that it then covers. */
type Part = readonly [from: Interval, by: number, to: Interval];

/** The parts side by side, as one period, written straight into its arrays. Also gives the number of pieces in the first. */
function rejoined(profile: Profile, parts: readonly Part[]): [Profile, number] {
  const insides = parts.map(([range]) => profile.nodesInside(range));
  const last = insides.reduce((sum, [first, end]) => sum + end - first + 1, 0);
  checkMemory(24 * (profile.x.length + last));
  const [x, left, right] = [0, 1, 2].map(() => new Float64Array(last + 1));
  let at = 0;
  parts.forEach(([[from, to], by, target], k) => {
    const [first, end] = insides[k];
    if (k === 0) x[0] = target[0];
    right[at++] = profile.rightLimit(from);
    inChunks(end - first, (start, size) => {
      const [places, lefts, rights] = profile.part(first + start, first + start + size);
      shiftInto(x, at + start, places, by, ...target);
      left.set(lefts, at + start);
      right.set(rights, at + start);
    });
    at += end - first;
    x[at] = target[1];
    left[at] = profile.leftLimit(to);
  });
  left[0] = left[last];
  right[last] = right[0];
  const shapes = profile.shapes && joined(...parts.map(([range]) => profile.restrict(range).shapes ?? []));
  return [profileOf({ x, left, right, flux: profile.flux, shapes }), insides[0][1] - insides[0][0] + 1];
}

/** Folds an evolved period back into the domain. On the line there is nothing to do. */
export function closePeriod(swept: Swept, frame: Frame, time: number): Swept {
  const { cut, userFlux } = frame;
  if (cut === undefined) return swept;
  const { profile, shockNodes } = swept;
  const [a, b] = cut.domain;
  const shift = shiftAt(frame, time);
  const mean = frame.sign * frame.reference;
  const anchor = {
    x: cut.start + shift,
    potential: cut.potential + mean * shift - time * userFlux.valueAt(mean),
  };
  if (profile.x.length === 1 && profile.left[0] === profile.rightAt(0))
    return { ...swept, profile: Profile.constant(a, mean + 0), anchor };

  const start = Math.min(anchor.x, profile.span[0]);
  const end = Math.max(cut.start + (b - a) + shift, profile.span[1]);
  const places = shockNodes.map((node) => profile.x[node]);
  // A shock within round-off of the seam is on it, and is reported at a.
  const near = 16 * Number.EPSILON * Math.max(-a, b, b - a);
  const seam = Math.min(Math.max(places.find((x) => Math.abs(x - b) <= near) ?? b, start), end);
  const joint = seam === end ? a : Math.min(Math.max(start, a), b);
  const parts: Part[] = [];
  if (seam < end) parts.push([[seam, end], a - b, [a, seam === start ? b : joint]]);
  if (seam > start) parts.push([[start, seam], 0, [joint, b]]);
  const [closed, firstLength] = rejoined(profile, parts);
  const last = closed.x.length - 1;

  const tailLength = seam < end ? firstLength : 0;
  const seamNode = profile.pieceAt(seam) - Number(profile.x[profile.pieceAt(seam)] !== seam);
  const startNode = profile.x[0] === start ? 0 : -1;
  const nodes = shockNodes.map(
    (node, k) => (places[k] >= seam ? node - seamNode : tailLength + node - startNode) % last,
  );
  return { ...swept, profile: closed, shockNodes: [...new Set(nodes)].sort((p, q) => p - q), anchor };
}
