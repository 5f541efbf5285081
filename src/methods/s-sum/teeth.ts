// Kim's saw-tooth (§4.2): through each node, a similarity profile with the time index t0.

import * as slots from '../../../assembly/scalar/teeth';
import { ShockfrontError } from '../../core/errors';
import { brief } from '../../core/text';
import type { Interval } from '../../core/types';
import { meanExpression, relativeSpeedExpression } from '../../flux/arcs';
import { compile, type Program } from '../../formula/compile';
import {
  abs,
  add,
  clamp,
  divide,
  type Expression,
  input,
  less,
  multiply,
  select,
  subtract,
} from '../../formula/expression';
import type { Column } from '../../kernels/kernels';
import { CHUNK, inChunks, type Workspace } from '../../kernels/workspace';
import type { Frame } from '../convex/frame';
import { cutAt, rotated } from '../convex/periodic';
import { sweep } from '../convex/sweep';
import type { Job, Outcome } from '../method';
import type { Cells } from './cells';
import { meetingFinder } from './meetings';

export interface Teeth {
  readonly frame: Frame;
  /** The cells, in order, in which the data has a shock. */
  readonly jumpCells: readonly number[];
  readonly timeIndex: number;
  /** Each tooth's centre (4.9), each cell's mean m/Δc, and each tooth's potential at its centre. */
  readonly columns: readonly Column[];
}

/**
 * h/t0 at the largest t0 that a cell allows. The centres stay in order while t0 Δf' < h. A cell whose
 * mean is off its arc's mean allows less, or its tooth would pass the floor or the ceiling.
 */
function steepnessProgram({ low, high }: Frame): Program {
  const [speed, nextSpeed, arcMean, average] = [0, 1, 2, 3].map(input);
  const isAbove = less(arcMean, average);
  const room = (state: Expression): Expression => abs(subtract(select(isAbove, high, low), state));
  return compile(divide(multiply(subtract(nextSpeed, speed), room(arcMean)), room(average)));
}

/** The largest t0 that keeps the centres in order and the masses positive: Kim's (4.6), cell by cell. */
function largestTimeIndex(
  frame: Frame,
  inputs: readonly Column[],
  n: number,
  step: number,
  workspace: Workspace,
): number {
  return workspace.scoped(() => {
    const rates = workspace.load(steepnessProgram(frame));
    const chunk = workspace.allocate(CHUNK);
    let steepest = 0;
    inChunks(n, (start, size) => {
      rates(
        size,
        inputs.map((column) => column.from(start)),
        [chunk],
      );
      steepest = Math.max(steepest, workspace.range(chunk, size).high);
    });
    return step / steepest;
  });
}

/** Builds the teeth in the cells' own memory. `wanted` is the user's t0; `usual` caps the default. */
export function buildTeeth(
  frame: Frame,
  { edges, values, averages }: Cells,
  n: number,
  wanted: number | undefined,
  usual: number,
  workspace: Workspace,
): Pick<Teeth, 'timeIndex' | 'columns'> {
  const { flux, reference } = frame;
  const step = (edges.view()[n] - edges.view()[0]) / n;
  const arcMeans = workspace.allocate(n + 1);
  workspace.run(
    compile(meanExpression(flux, input(0), input(1), 0)),
    n,
    [values, values.from(1)],
    [arcMeans],
  );
  const speeds = values;
  workspace.run(compile(relativeSpeedExpression(flux, input(0), reference)), n + 1, [values], [speeds]);

  const cellInputs = [speeds, speeds.from(1), arcMeans, averages];
  const largest = largestTimeIndex(frame, cellInputs, n, step, workspace);
  if (wanted !== undefined && wanted > 0 && wanted >= largest) {
    throw new ShockfrontError(
      'invalid-input',
      `timeIndex is ${wanted}, but the data rises too steeply for that: Kim's condition (4.6) needs less than ${brief(largest)}. Use a smaller one, or leave it out.`,
    );
  }
  const timeIndex = wanted ?? Math.min(largest / 2, usual);

  // Kim's mass (4.10) over Δc, written with local differences alone.
  const [speed, nextSpeed, arcMean, average] = [0, 1, 2, 3].map(input);
  const spacing = subtract(1, multiply(timeIndex / step, subtract(nextSpeed, speed)));
  const means = averages;
  const mean = timeIndex === 0 ? average : add(arcMean, divide(subtract(average, arcMean), spacing));
  workspace.run(compile(clamp(mean, frame.low, frame.high)), n, cellInputs, [means]);
  const centers = edges;
  workspace.run(
    compile(subtract(input(0), multiply(timeIndex, input(1)))),
    n + 1,
    [edges, speeds],
    [centers],
  );
  const potentials = arcMeans;
  workspace.scoped(() => {
    const masses = workspace.load(
      compile(multiply(subtract(input(1), input(0)), subtract(input(2), reference))),
    );
    workspace.accumulate(masses, n, [centers, centers.from(1), means], potentials);
  });
  return { timeIndex, columns: [centers, means, potentials] };
}

/** Opens a period at the tooth whose potential is least. That tooth is never overtaken. */
export function cutTeeth(
  { frame, timeIndex, jumpCells, columns }: Teeth,
  domain: Interval,
  workspace: Workspace,
): Teeth {
  const [centers, means, potentials] = columns;
  const n = means.length;
  const { low } = workspace.range(potentials, n);
  const first = potentials.view().indexOf(low);
  const reopened = (column: Column, step: number): Column => {
    const result = rotated(column, n, first, step, 1, workspace).from(1);
    result.view()[n] = result.view()[0] + step;
    return result;
  };
  return {
    frame: cutAt(frame, domain, centers.view()[first], low),
    timeIndex,
    jumpCells: jumpCells.map((cell) => (cell + n - first) % n).sort((p, q) => p - q),
    columns: [
      reopened(centers, domain[1] - domain[0]),
      rotated(means, n, first, 0, 0, workspace),
      reopened(potentials, 0),
    ],
  };
}

export function mergeTeeth(
  { frame, timeIndex, jumpCells, columns }: Teeth,
  time: number,
  { workspace, progress }: Job,
): Outcome {
  const [centers, means, potentials] = columns;
  const n = means.length;
  const age = timeIndex + time;
  const settings = new Float64Array(slots.TEETH_SLOTS);
  settings[slots.TIME_INDEX] = age;
  settings[slots.FLOOR] = frame.low;
  settings[slots.CEILING] = frame.high;
  settings[slots.LEFT_STATE] = frame.first;
  settings[slots.RIGHT_STATE] = frame.last;
  settings[slots.REFERENCE_STATE] = frame.reference;
  settings[slots.FRAME_SPEED] = frame.speed;
  settings[slots.LAST_CELL] = n - 1;

  // A tooth has a meeting, and at most a corner at its floor and one at its ceiling.
  return sweep(
    frame,
    { positions: centers, potentials, count: n + 1, age },
    time,
    3 * (n + 1),
    workspace,
    (envelope, flux) => {
      const teeth = workspace.copy(settings).handle;
      const jumps = workspace.copy([...jumpCells, n]).handle;
      const findMeetings = meetingFinder(frame, age, workspace);
      inChunks(n, (start, size) => {
        const [xs, heights, lefts, rights] = findMeetings(
          size,
          centers.from(start),
          means.from(start),
          potentials.from(start),
        ).map(({ handle }) => handle);
        workspace.kernels.mergeTeeth(
          envelope,
          flux,
          teeth,
          centers.handle,
          means.handle,
          potentials.handle,
          jumps,
          xs,
          heights,
          lefts,
          rights,
          start,
          size,
        );
        progress(start / n);
      });
      workspace.kernels.closeTeeth(envelope, flux, teeth, centers.view()[n], potentials.view()[n]);
    },
  );
}
