// Runs a chain through the envelope, and brings the answer back to the user's frame.
import { ShockfrontError } from '../core/errors';
import type { Interval } from '../core/types';
import type { Workspace } from '../kernels/workspace';
import { Envelope } from './envelope';
import type { Frame } from './frame';
import { shiftAt } from './periodic';
import type { Swept } from './swept';

/** The points from which characteristics leave. */
export interface Sources {
  readonly frame: Frame;
  /** The first and the last, and the potential at the first. */
  readonly span: Interval;
  readonly potential: number;
  readonly count: number;
}

/**
 * Runs one sweep, of characteristics that left `age` ago. `feed` adds the chain, and returns the potential at the last source.
 * A chain `isContinuous` if each of its nodes has one state.
 */
export function sweep(
  { frame, span: [start, end], potential, count }: Sources,
  age: number,
  time: number,
  isContinuous: boolean,
  workspace: Workspace,
  feed: (envelope: Envelope) => number,
): Swept {
  const { flux, reference, speed } = frame;
  const shift = shiftAt(frame, time);
  const [slowest, fastest] = [frame.low, frame.high].map((u) => age * (flux.speedAt(u) - speed));
  const extreme = Math.max(-start, end) + Math.abs(age * speed);
  // A node's round-off is that of its own place and of its travel, so a narrow feature near 0 stays sharp on a wide domain.
  const reach = Math.min(extreme, 4 * (fastest - slowest + Math.abs(age * speed)));
  const margin = end - start + fastest - slowest + 1e-9 * extreme;
  const [from, to] = [start + slowest - margin, end + fastest + margin];
  if (!Number.isFinite((to - from + Math.abs(shift)) * (frame.high - frame.low) * 4)) {
    throw new ShockfrontError(
      'limit-exceeded',
      `At time ${time} the waves have gone further than a double can hold. Use an earlier time, or larger units.`,
    );
  }
  const rise = (run: number, state: number): number =>
    (state - reference) * (run - age * (flux.chord(reference, state) - speed));

  return workspace.scoped(() => {
    const envelope = new Envelope(frame, reach, count, isContinuous, workspace);
    workspace.kernels.openEnvelope(
      envelope.window.handle,
      from,
      potential + rise(from - start, frame.first),
      frame.first,
    );
    const closing = [to, feed(envelope) + rise(to - end, frame.last), frame.last, frame.last];
    const node = workspace.copy(closing);
    envelope.add(
      closing.map((_, k) => node.from(k)),
      1,
    );
    return { ...envelope.finish(shift), flux: frame.userFlux, reach };
  });
}
