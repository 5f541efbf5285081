// Data that is a similarity arc between each pair of nodes evolves exactly (Kim §6; Bornemann's
// β-interpolant): move each node along its characteristic, and keep the lowest potential.
import { arcMean } from '../../assembly/scalar/arc';
import { blockColumns, eachBlock, lasting, type Rows, type Stream, streamOf } from '../approximation/blocks';
import type { Interval } from '../core/types';
import { conjugateExpression, massProgram, relativeSpeedExpression } from '../flux/arcs';
import { compile } from '../formula/compile';
import { add, input, multiply } from '../formula/expression';
import type { Job } from '../kernels/job';
import type { Workspace } from '../kernels/workspace';
import type { Frame } from './frame';
import { closePeriod, cutAt, visitPeriod } from './periodic';
import { Potentials } from './potentials';
import { type Sources, sweep } from './sweep';
import type { Summation, Swept } from './swept';

/** Nodes in a frame. Its blocks hold each one's place and state, and its potential where that is not simply the arcs' mass. */
export interface Chain extends Sources {
  readonly stream: Stream;
}

export function openChain(frame: Frame, nodes: Rows, span: Interval): Chain {
  return { frame, stream: streamOf(nodes), span, potential: 0, count: nodes.cells + 1 };
}

/** The first cell from `from` on whose arc rises through `level`, or else `size`. */
function nextRise(us: Float64Array, from: number, size: number, level: number): number {
  let cell = from;
  while (cell < size && !(us[cell] <= level && level <= us[cell + 1] && us[cell] < us[cell + 1])) cell++;
  return cell;
}

/** Opens a closed period where its potential is least, which is where an arc rises through the mean. */
export function cutChain(frame: Frame, nodes: Rows, domain: Interval, workspace: Workspace): Chain {
  const { flux, reference, speed } = frame;
  let best = { cell: 0, start: domain[0], potential: Infinity, before: 0 };
  eachBlock(nodes, workspace, (columns, size, first) => {
    const [ys, us, heights] = columns.map((column) => column.view());
    for (
      let cell = nextRise(us, 0, size, reference);
      cell < size;
      cell = nextRise(us, cell + 1, size, reference)
    ) {
      const [from, to] = [us[cell], us[cell + 1]];
      const along = flux.isCurved
        ? (speed - flux.speedAt(from)) / (flux.speedAt(to) - flux.speedAt(from))
        : Number.NaN;
      const run =
        (along >= 0 && along <= 1 ? along : (reference - from) / (to - from)) * (ys[cell + 1] - ys[cell]);
      const potential = heights[cell] + run * arcMean(flux.buffer, from, reference, reference);
      if (potential < best.potential)
        best = {
          cell: first + cell,
          start: Math.min(ys[cell] + run, ys[cell + 1]),
          potential,
          before: heights[cell],
        };
    }
  });

  const { cell, start, potential, before } = best;
  const period = domain[1] - domain[0];
  const stream: Stream = (later, visit) => {
    // Of the node before the closing one, only the potential is read.
    const ends = [
      [start, start + period],
      [reference, reference],
      [potential, potential],
    ].map((values) => later.copy(values));
    visit(ends, 0);
    visitPeriod(nodes, cell, period, later, visit);
    ends[2].view()[0] = before;
    visit(ends, 1);
  };
  return {
    frame: cutAt(frame, domain, start, potential),
    stream,
    span: [start, start + period],
    potential,
    count: nodes.cells + 2,
  };
}

/** A period is left open: see closePeriod. An answer that `mayChange` afterwards has both limits at every breakpoint. */
export function evolveChain(
  chain: Chain,
  time: number,
  { workspace, progress }: Job,
  mayChange: boolean = false,
): Swept {
  const { frame, stream, count } = chain;
  const { flux, reference } = frame;
  const [y, u, potential] = [input(0), input(1), input(2)];
  const place = add(multiply(time, relativeSpeedExpression(flux, u, reference)), y);
  const height = add(multiply(time, conjugateExpression(flux, u, reference)), potential);
  return sweep(chain, time, time, !mayChange, workspace, (envelope) => {
    const findPlaces = envelope.mayPass && workspace.load(compile(place));
    const findBoth = workspace.load(compile(place, height));
    const sums = new Potentials(massProgram(flux, reference), count, workspace);
    const moved = blockColumns(2, count, workspace);
    let [done, last] = [0, 0];
    stream(workspace, (columns, size) => {
      // A block's first node was the last of the one before.
      const skipped = Math.min(done, 1);
      const nodes = size + 1 - skipped;
      const [positions, states] = [columns[0].from(skipped), columns[1].from(skipped)];
      progress(done / count);
      done += nodes;
      if (findPlaces && done < count && envelope.isOpen) {
        findPlaces(nodes, [positions, states], moved);
        if (envelope.pass(moved[0], states, states, nodes)) return;
      }
      const potentials = sums.of(columns, size);
      last = potentials.view()[size];
      envelope.resume(potentials.view()[0]);
      findBoth(nodes, [positions, states, potentials.from(skipped)], moved);
      envelope.add([...moved, states, states], nodes);
    });
    return last;
  });
}

/** `improve` may change what was swept, before its period is closed. */
export function chainSummation(
  given: Chain,
  job: Job,
  improve?: (swept: Swept, time: number, job: Job) => Swept,
): Summation {
  const chain = { ...given, stream: lasting(given.stream, given.count, job) };
  return (time, later) => {
    const swept = evolveChain(chain, time, later, improve !== undefined);
    return closePeriod(improve?.(swept, time, later) ?? swept, chain.frame, time);
  };
}
