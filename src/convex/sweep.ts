// Drives the envelope of assembly/scalar/envelope.ts, and brings its answer back to the user's frame.
import { FIRST_NODE, NODE_SIZE, TOP } from '../../assembly/scalar/envelope';
import { ShockfrontError } from '../core/errors';
import type { Column, Handle } from '../kernels/kernels';
import { CHUNK, inChunks, type Workspace } from '../kernels/workspace';
import { Profile } from '../solution/profile';
import type { Frame } from './frame';
import { shiftAt } from './periodic';
import type { Swept } from './swept';

/** Nodes within this many ulps are one: round-off folds a ramp that focuses into dozens of shocks. */
const RESOLUTION = 16 * Number.EPSILON;

/** The points from which characteristics leave, with the potential at each. */
export interface Sources {
  readonly positions: Column;
  readonly potentials: Column;
  readonly count: number;
  /** How long ago the characteristics left. */
  readonly age: number;
}

function unpack(envelope: Column, frame: Frame, shift: number, workspace: Workspace): Swept {
  // The first and last nodes only marked the outer states.
  const count = (envelope.view()[TOP] - FIRST_NODE) / NODE_SIZE - 1;
  const flux = frame.userFlux;
  if (count === 0)
    return { profile: Profile.constant(shift, frame.sign * frame.first + 0), flux, shockNodes: [] };
  const arrays = [0, 1, 2].map(() => new Float64Array(count));
  const chunks = [0, 1, 2, 3].map(() => workspace.allocate(CHUNK));
  const [xs, lefts, rights, flagged] = chunks.map(({ handle }) => handle);
  const views = chunks.map((chunk) => chunk.view());
  const shockNodes: number[] = [];
  let arcs = 0;
  inChunks(count, (start, size) => {
    const found = workspace.kernels.unpackNodes(
      envelope.handle,
      start + 1,
      size,
      shift,
      frame.sign,
      xs,
      lefts,
      rights,
      flagged,
    );
    for (let k = 0; k < 3; k++) arrays[k].set(views[k].subarray(0, size), start);
    arcs +=
      workspace.kernels.countArcs(lefts, rights, size) +
      Number(start > 0 && arrays[2][start - 1] !== arrays[1][start]);
    for (let k = 0; k < found; k++) shockNodes.push(start + views[3][k]);
  });
  return { profile: new Profile(arrays[0], arrays[1], arrays[2], flux), flux, shockNodes, arcs };
}

/** Runs one sweep. `feed` adds the chain, which may have up to `capacity` nodes. */
export function sweep(
  frame: Frame,
  { positions, potentials, count, age }: Sources,
  time: number,
  capacity: number,
  workspace: Workspace,
  feed: (envelope: Handle, flux: Handle) => void,
): Swept {
  const { flux, reference, speed } = frame;
  const [start, end] = [positions.view()[0], positions.view()[count - 1]];
  const shift = shiftAt(frame, time);
  const [slowest, fastest] = [frame.low, frame.high].map((u) => age * (flux.speedAt(u) - speed));
  const extreme = Math.max(-start, end) + Math.abs(age * speed);
  // A node's round-off is that of its own place and of its travel, so a narrow feature near 0 stays sharp on a wide domain.
  const reach = Math.min(extreme, 4 * (fastest - slowest + Math.abs(age * speed)));
  const margin = end - start + fastest - slowest + 1e-9 * extreme;
  const outerNode = (index: number, x: number, state: number): [number, number, number] => {
    const travel = x - positions.view()[index] - age * (flux.chord(reference, state) - speed);
    return [x, potentials.view()[index] + (state - reference) * travel, state];
  };
  const opening = outerNode(0, start + slowest - margin, frame.first);
  const closing = outerNode(count - 1, end + fastest + margin, frame.last);
  if (!Number.isFinite((closing[0] - opening[0] + Math.abs(shift)) * (frame.high - frame.low) * 4)) {
    throw new ShockfrontError(
      'limit-exceeded',
      `At time ${time} the waves have gone further than a double can hold. Use an earlier time, or larger units.`,
    );
  }

  return workspace.scoped(() => {
    const buffer = workspace.upload(flux.buffer).handle;
    const envelope = workspace.allocate(FIRST_NODE + NODE_SIZE * (capacity + 8));
    // A linear flux never folds, and its shift would only blur pieces that are exact.
    workspace.kernels.openEnvelope(
      envelope.handle,
      reference,
      flux.curvature === 0 ? 0 : RESOLUTION,
      reach,
      ...opening,
    );
    feed(envelope.handle, buffer);
    workspace.kernels.addNode(envelope.handle, buffer, ...closing, frame.last);
    return { ...unpack(envelope, frame, shift, workspace), reach };
  });
}
