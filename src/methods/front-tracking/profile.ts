// A tracker's fronts as pieces and shocks.
import { ENTRY_SIZE, OVERLAP } from '../../../assembly/scalar/fronts/ramps';
import * as at from '../../../assembly/scalar/fronts/track';
import { extent } from '../../core/arrays';
import type { Interval } from '../../core/types';
import { isStraightBetween } from '../../flux/fan';
import { NO_FLUX } from '../../flux/flux';
import { Integrator } from '../../solution/integrator';
import { concatenate, shifted } from '../../solution/periodic';
import { constantPieces, type Pieces, restrict } from '../../solution/pieces';
import type { Shock } from '../../solution/state';
import { LEAST_STRENGTH, type Outcome } from '../method';
import type { Scale } from './scale';
import type { Tracker } from './tracker';

type Jump = Pick<Shock, 'x' | 'left' | 'right'>;

/** The profile as if on the line. It reaches past a wall or a period's ends. */
function draw(tracker: Tracker, shift: number): { pieces: Pieces; jumps: Jump[] } {
  const { workspace, track, flux, time, course } = tracker;
  return workspace.scoped(() => {
    const entries = workspace.allocate(ENTRY_SIZE * (tracker.work.fronts + 6 * OVERLAP));
    const end = workspace.kernels.listFronts(track.handle, flux.handle, time, shift, entries.handle);
    const [xs, lefts, rights, listed] = [0, 1, 2, 3].map(() =>
      workspace.allocate((3 * end) / ENTRY_SIZE + 1),
    );
    const count = workspace.kernels.drawRamps(
      entries.handle,
      end,
      xs.handle,
      lefts.handle,
      rights.handle,
      listed.handle,
    );
    if (count === 0)
      return {
        pieces: constantPieces(
          course.setup.data.domain[0],
          track.view()[at.LEFT_WALL + at.STATES + at.RIGHT],
        ),
        jumps: [],
      };
    const [x, left, right] = [xs, lefts, rights].map((column) => column.view().slice(0, count));
    const values = listed.view();
    const jumps = Array.from({ length: (values[0] - 1) / 3 }, (_, k) => ({
      x: values[3 * k + 1],
      left: values[3 * k + 2],
      right: values[3 * k + 3],
    }));
    return { pieces: { x, left, right, flux: NO_FLUX }, jumps };
  });
}

/** A place between a period's last front and the next one's first, and the whole periods that bring it left of the domain. */
function seamOf({ track: column, time }: Tracker, [a, b]: Interval): { cut: number; shift: number } {
  const track = column.view();
  if (track[at.FRONT_COUNT] === 0) return { cut: a, shift: 0 };
  const [first, last] = [
    at.neighbour(track, at.LEFT_WALL, at.RIGHT),
    at.neighbour(track, at.RIGHT_WALL, at.LEFT),
  ];
  const cut = (at.positionAt(track, first, time) + at.positionAt(track, last, time) - (b - a)) / 2;
  const shift = Math.floor((a - cut) / (b - a)) * (b - a);
  return { cut: Math.min(cut + shift, a), shift };
}

function wrapped(pieces: Pieces, jumps: readonly Jump[], cut: number, [a, b]: Interval): [Pieces, Jump[]] {
  const period = b - a;
  const joint = Math.min(Math.max(cut + period, a), b);
  const parts = [
    ...(joint > a ? [restrict(pieces, [a, joint])] : []),
    ...(joint < b ? [shifted(restrict(pieces, [cut, a]), period, [joint, b])] : []),
  ];
  const moved = jumps
    .filter(({ x }) => x >= cut && x < joint)
    .map((jump) => ({ ...jump, x: jump.x >= a ? jump.x : jump.x + period < b ? jump.x + period : a }));
  return [concatenate(parts), moved.sort((p, q) => p.x - q.x)];
}

function walled(pieces: Pieces, jumps: readonly Jump[], [a, b]: Interval): [Pieces, Jump[]] {
  const inside = restrict(pieces, [a, b]);
  const last = inside.x.length - 1;
  [inside.left[0], inside.right[last]] = [inside.right[0], inside.left[last]];
  return [inside, jumps.filter(({ x }) => x > a && x < b)];
}

function shocksAmong(jumps: readonly Jump[], pieces: Pieces, { flux, stretches }: Scale): Shock[] {
  const [low, high] = extent(pieces.left, pieces.right);
  const least = LEAST_STRENGTH * (high - low) + 16 * Number.EPSILON * Math.max(-low, high);
  return jumps
    .filter(({ left, right }) => Math.abs(left - right) > least)
    .map(({ x, left, right }) => ({
      kind: isStraightBetween(stretches, left, right, 1e-7 * Math.abs(left - right)) ? 'contact' : 'shock',
      x,
      left,
      right,
      speed: flux.chord(left, right) + 0,
    }));
}

export function profileOf(tracker: Tracker): Outcome {
  const { setup, scale } = tracker.course;
  const { domain } = setup.data;
  const { cut, shift } = setup.periodic ? seamOf(tracker, domain) : { cut: domain[0], shift: 0 };
  const drawn = draw(tracker, shift);
  const track = tracker.track.view();
  const start = drawn.pieces.x[0];
  const potential = track[at.OUTER_POTENTIAL] + drawn.pieces.left[0] * (start - shift - track[at.ANCHOR_X]);
  const isLine = !setup.periodic && !setup.sides;
  const anchor = isLine
    ? { x: start, potential }
    : { x: cut - shift, potential: potential + new Integrator(drawn.pieces, 0).between(start, cut) };
  const [pieces, jumps] = isLine
    ? [drawn.pieces, drawn.jumps]
    : setup.periodic
      ? wrapped(drawn.pieces, drawn.jumps, cut, domain)
      : walled(drawn.pieces, drawn.jumps, domain);
  return { pieces, flux: scale.flux, shockNodes: [], shocks: shocksAmong(jumps, pieces, scale), anchor };
}
