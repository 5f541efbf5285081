// Runs a chain through the envelope, and brings the answer back to the user's frame.
import { ShockfrontError } from '../core/errors';
import type { Interval } from '../core/types';
import { CHUNK, type Workspace } from '../kernels/workspace';
import { Envelope } from './envelope';
import type { Frame } from './frame';
import { shiftAt } from './periodic';
import { type Glance, standingShare } from './survey';
import type { Swept } from './swept';

/** A smaller chain would gain little from skipping its potentials. */
const LARGE = 4 * CHUNK;
/** While waves spread over at most this many lengths of the data, an integral of the answer has the digits of the data's own. */
const NEAR = 8;

/** The points from which characteristics leave. */
export interface Sources {
  readonly frame: Frame;
  /** The first and the last, and the potential at the first. */
  readonly span: Interval;
  readonly potential: number;
  readonly count: number;
  readonly glance?: Glance;
  /** Whether its round-off has a bound that the answer states. */
  readonly isBounded?: boolean;
}

/**
 * Runs one sweep, of characteristics that left `age` ago. `feed` adds the chain, never passing its last node, and returns the potential at the last source.
 * A chain `isContinuous` if each of its nodes has one state.
 */
export function sweep(
  { frame, span: [start, end], potential, count, isBounded, glance }: Sources,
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

  const mayIntegrate = !isBounded && count > LARGE && fastest - slowest <= NEAR * (end - start);
  const expected = count * (glance ? standingShare(glance, frame.userFlux, time, workspace) : 1);
  return workspace.scoped(() => {
    const envelope = new Envelope(
      { frame, count, expected, reach, age, isContinuous, mayIntegrate },
      workspace,
    );
    workspace.kernels.openEnvelope(
      envelope.window.handle,
      from,
      potential + rise(from - start, frame.first),
      frame.first,
    );
    const last = feed(envelope);
    const node = workspace.copy([to, last + rise(to - end, frame.last), frame.last]);
    envelope.add([node, node.from(1), node.from(2), node.from(2)], 1);
    envelope.close();
    return { ...envelope.answer.finish(frame, shift), flux: frame.userFlux, reach };
  });
}
