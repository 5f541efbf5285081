// Merges the teeth, a block at a time, by giving the envelope the places where they meet.
import * as stack from '../../../assembly/scalar/stack';
import * as slots from '../../../assembly/scalar/teeth';
import { sweep } from '../../convex/sweep';
import type { Swept } from '../../convex/swept';
import type { Job } from '../../kernels/job';
import { CHUNK } from '../../kernels/workspace';
import { meetingFinder } from './meetings';
import type { Teeth } from './teeth';

export function mergeTeeth(teeth: Teeth, time: number, { workspace, progress }: Job): Swept {
  const { frame, timeIndex, jumpCells, stream, span } = teeth;
  const { kernels } = workspace;
  const n = teeth.count - 1;
  const age = timeIndex + time;
  const values = new Float64Array(slots.TEETH_SLOTS);
  values[slots.TIME_INDEX] = age;
  values[slots.FLOOR] = frame.low;
  values[slots.CEILING] = frame.high;
  values[slots.LEFT_STATE] = frame.first;
  values[slots.RIGHT_STATE] = frame.last;
  values[slots.REFERENCE_STATE] = frame.reference;
  values[slots.FRAME_SPEED] = frame.speed;
  values[slots.LAST_CELL] = n - 1;

  return sweep(teeth, age, time, false, workspace, (envelope) => {
    const settings = workspace.copy(values);
    const jumps = workspace.copy([...jumpCells, n]).handle;
    const findMeetings = meetingFinder(frame, age, workspace);
    const room = 4 * Math.min(n, CHUNK);
    const chain = workspace.allocate(stack.FIRST_NODE + 4 * room);
    const listed = [0, 1, 2, 3].map((column) => chain.from(stack.FIRST_NODE + column * room));
    const addListed = (list: () => void): void => {
      const header = chain.view();
      header.set(envelope.window.view().subarray(0, stack.FIRST_NODE));
      header[stack.ROOM] = room;
      header[stack.TOP] = stack.FIRST_NODE - 1;
      list();
      envelope.add(listed, header[stack.TOP] - stack.FIRST_NODE + 1);
    };

    let [start, last] = [0, 0];
    stream(workspace, (columns, size) => {
      const meetings = findMeetings(size, columns[0], columns[1], columns[2]);
      const nextJump = jumpCells[settings.view()[slots.JUMPS_PASSED]] ?? n;
      // In most blocks no tooth meets its floor or its ceiling, and the meetings are the chain as they stand.
      const isPlain =
        start > 0 &&
        start + size <= Math.min(nextJump, n - 1) &&
        envelope.window.view()[stack.LAST_STATE] > frame.low &&
        workspace.range(meetings[0], size).allFinite;
      if (isPlain) envelope.add(meetings, size);
      else {
        const [centers, means, potentials, xs, heights, lefts, rights] = [...columns, ...meetings].map(
          ({ handle }) => handle,
        );
        addListed(() =>
          kernels.listTeeth(
            chain.handle,
            envelope.flux,
            settings.handle,
            jumps,
            start,
            size,
            centers,
            means,
            potentials,
            xs,
            heights,
            lefts,
            rights,
          ),
        );
      }
      last = teeth.lastPotential ?? columns[2].view()[size];
      progress(start / n);
      start += size;
    });
    addListed(() => kernels.closeTeeth(chain.handle, envelope.flux, settings.handle, span[1], last));
    return last;
  });
}
