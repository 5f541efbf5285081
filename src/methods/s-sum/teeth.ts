// Kim's saw-tooth (§4.2): through each node, a similarity profile with the time index t0.

import * as slots from '../../../assembly/scalar/teeth';
import type { Cells } from '../../approximation/cells';
import type { Frame } from '../../convex/frame';
import { cutAt, rotated } from '../../convex/periodic';
import { sweep } from '../../convex/sweep';
import type { Swept } from '../../convex/swept';
import { ShockfrontError } from '../../core/errors';
import { brief } from '../../core/text';
import type { Interval } from '../../core/types';
import { meanExpression, relativeSpeedExpression } from '../../flux/arcs';
import { compile } from '../../formula/compile';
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
import type { Job } from '../../kernels/job';
import type { Column } from '../../kernels/kernels';
import { CHUNK, inChunks, type Pass, type Workspace } from '../../kernels/workspace';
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
function steepness(
  { low, high }: Frame,
  rise: Expression,
  arcMean: Expression,
  average: Expression,
): Expression {
  const wall = select(less(arcMean, average), high, low);
  return multiply(rise, abs(divide(subtract(wall, arcMean), subtract(wall, average))));
}

/**
 * Writes each arc's mean, and turns the values into speeds. Returns h/t0 for the largest t0 that keeps the centres in order and
 * the masses positive: Kim's (4.6), cell by cell.
 */
function surveyCells(
  frame: Frame,
  { values, averages }: Cells,
  arcMeans: Column,
  n: number,
  workspace: Workspace,
): number {
  const { flux, reference } = frame;
  const [speed, nextSpeed] = [0, 1].map((k) => relativeSpeedExpression(flux, input(k), reference));
  const arcMean = meanExpression(flux, input(0), input(1), 0);
  return workspace.scoped(() => {
    const survey = workspace.load(
      compile(arcMean, steepness(frame, subtract(nextSpeed, speed), arcMean, input(2)), speed),
    );
    const rates = workspace.allocate(CHUNK);
    let steepest = 0;
    inChunks(n, (start, size) => {
      const chunk = values.from(start);
      survey(
        size,
        [chunk, values.from(start + 1), averages.from(start)],
        [arcMeans.from(start), rates, chunk],
      );
      steepest = Math.max(steepest, workspace.range(rates, size).high);
    });
    workspace.run(compile(speed), 1, [values.from(n)], [values.from(n)]);
    return steepest;
  });
}

/** Builds the teeth in the cells' own memory. `wanted` is the user's t0; `usual` caps the default. */
export function buildTeeth(
  frame: Frame,
  cells: Cells,
  n: number,
  wanted: number | undefined,
  usual: number,
  workspace: Workspace,
): Pick<Teeth, 'timeIndex' | 'columns'> {
  const { edges, values: speeds, averages } = cells;
  const step = (edges.view()[n] - edges.view()[0]) / n;
  const potentials = workspace.allocate(n + 1);
  const arcMeans = potentials.from(1);
  const largest = step / surveyCells(frame, cells, arcMeans, n, workspace);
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
  const mean = timeIndex === 0 ? average : add(arcMean, divide(subtract(average, arcMean), spacing));
  const center = compile(subtract(input(0), multiply(timeIndex, input(1))));
  workspace.run(center, 1, [edges, speeds], [edges]);
  workspace.scoped(() => {
    const [findMeans, findCenters, findMasses] = [
      compile(clamp(mean, frame.low, frame.high)),
      center,
      compile(multiply(subtract(input(1), input(0)), subtract(input(2), frame.reference))),
    ].map((program) => workspace.load(program));
    // All three passes take each chunk in turn, while it is in the cache. The edges become the centres.
    const allThree: Pass = (size, [ownSpeeds, ownArcs, means, centers], masses) => {
      const [nextSpeeds, nextCenters] = [ownSpeeds.from(1), centers.from(1)];
      findMeans(size, [ownSpeeds, nextSpeeds, ownArcs, means], [means]);
      findCenters(size, [nextCenters, nextSpeeds], [nextCenters]);
      findMasses(size, [centers, nextCenters, means], masses);
    };
    workspace.accumulate(allThree, n, [speeds, arcMeans, averages, edges], potentials);
  });
  return { timeIndex, columns: [edges, averages, potentials] };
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
): Swept {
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
