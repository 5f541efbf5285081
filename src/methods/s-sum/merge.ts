// Merges the teeth, a block at a time, by giving the envelope the places where they meet.
import * as stack from '../../../assembly/scalar/stack';
import * as slots from '../../../assembly/scalar/teeth';
import { blockColumns } from '../../approximation/blocks';
import { Potentials } from '../../convex/potentials';
import { Misjudged } from '../../convex/survey';
import { sweep } from '../../convex/sweep';
import type { Swept } from '../../convex/swept';
import { conjugateExpression } from '../../flux/arcs';
import { compile } from '../../formula/compile';
import { add, input, multiply } from '../../formula/expression';
import type { Job } from '../../kernels/job';
import { CHUNK } from '../../kernels/workspace';
import { meetingFinder } from './meetings';
import { massesOf, type Teeth } from './teeth';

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

    const sums = new Potentials(massesOf(frame), n, workspace);
    const [heights] = blockColumns(1, n, workspace);
    const findHeights = workspace.load(
      compile(add(multiply(age, conjugateExpression(frame.flux, input(0), frame.reference)), input(1))),
    );
    let [end, last, lastMass] = [0, 0, 0];
    stream(workspace, (columns, size) => {
      const start = end;
      end += size;
      progress(start / n);
      const [centers, means] = columns;
      const [xs, lefts, rights] = findMeetings(size, centers, means);
      const nextJump = jumpCells[settings.view()[slots.JUMPS_PASSED]] ?? n;
      // In most blocks no tooth meets its floor or its ceiling, and the meetings are the chain as they stand.
      const mayBePlain =
        start > 0 && end <= Math.min(nextJump, n - 1) && envelope.window.view()[stack.LAST_STATE] > frame.low;
      if (mayBePlain && envelope.pass(xs, lefts, rights, size)) {
        const places = centers.view();
        lastMass = (places[size] - places[size - 1]) * (means.view()[size - 1] - frame.reference);
        return;
      }
      const potentials = sums.of(columns, size);
      if (teeth.glance && Number.isNaN(potentials.view()[size])) throw new Misjudged();
      last = teeth.lastPotential ?? potentials.view()[size];
      envelope.resume(potentials.view()[0] - lastMass);
      findHeights(size, [lefts, potentials], [heights]);
      const meetings = [xs, heights, lefts, rights];
      if (mayBePlain && workspace.range(xs, size).allFinite) return envelope.add(meetings, size);
      const cells = [centers.handle, means.handle, potentials.handle] as const;
      const found = [xs.handle, heights.handle, lefts.handle, rights.handle] as const;
      addListed(() =>
        kernels.listTeeth(
          chain.handle,
          envelope.flux,
          settings.handle,
          jumps,
          start,
          size,
          ...cells,
          ...found,
        ),
      );
    });
    addListed(() => kernels.closeTeeth(chain.handle, envelope.flux, settings.handle, span[1], last));
    return last;
  });
}
