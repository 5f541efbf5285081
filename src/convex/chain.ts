// Data that is a similarity arc between each pair of nodes evolves exactly (Kim §6; Bornemann's
// β-interpolant): move each node along its characteristic, and keep the lowest potential.
import { arcMean } from '../../assembly/scalar/arc';
import {
  blockColumns,
  eachBlock,
  lasting,
  type Rows,
  runningSums,
  type Stream,
  type Visitor,
  visitCells,
} from '../approximation/blocks';
import type { Interval } from '../core/types';
import { conjugateExpression, massProgram, relativeSpeedExpression } from '../flux/arcs';
import { compile } from '../formula/compile';
import { add, input, multiply } from '../formula/expression';
import type { Job } from '../kernels/job';
import type { Workspace } from '../kernels/workspace';
import type { Frame } from './frame';
import { closePeriod, cutAt, visitPeriod } from './periodic';
import { type Sources, sweep } from './sweep';
import type { Summation, Swept } from './swept';

/** Nodes in a frame. Its blocks hold each one's place, state and potential: the mass, above the reference state, left of it. */
export interface Chain extends Sources {
  readonly stream: Stream;
}

/** The nodes, with their potentials as a third column. */
export function withPotentials({ flux, reference }: Pick<Frame, 'flux' | 'reference'>, nodes: Rows): Rows {
  const sum = runningSums();
  return {
    cells: nodes.cells,
    open: (workspace) => {
      const read = nodes.open(workspace);
      const findMasses = workspace.load(massProgram(flux, reference));
      const [potentials] = blockColumns(1, nodes.cells, workspace);
      return (start, size) => {
        const [positions, states] = read(start, size);
        findMasses(size, [positions, positions.from(1), states, states.from(1)], [potentials.from(1)]);
        sum(potentials, start, size, workspace);
        return [positions, states, potentials];
      };
    },
  };
}

/** Takes blocks of cells, and visits the node at the end of each. */
function atEnds(visit: Visitor): Visitor {
  return (columns, size) =>
    visit(
      columns.map((column) => column.from(1)),
      size,
    );
}

/** The chain on the line of nodes that have their potentials, the first of which is 0. */
export function openChain(frame: Frame, nodes: Rows, span: Interval): Chain {
  const { cells } = nodes;
  const stream: Stream = (workspace, visit) => {
    let visitor: Visitor = (columns, size) => {
      visit(columns, size + 1);
      visitor = atEnds(visit);
    };
    visitCells(nodes.open(workspace), cells, 0, cells, (columns, size) => visitor(columns, size));
  };
  return { frame, stream, span, potential: 0, count: cells + 1 };
}

/** Opens a closed period where its potential is least, which is where an arc rises through the mean. */
export function cutChain(frame: Frame, nodes: Rows, domain: Interval, workspace: Workspace): Chain {
  const { flux, reference, speed } = frame;
  let best = { cell: 0, start: domain[0], potential: Infinity };
  eachBlock(nodes, workspace, (columns, size, first) => {
    const [ys, us, heights] = columns.map((column) => column.view());
    for (let cell = 0; cell < size; cell++) {
      if (!(us[cell] <= reference && reference <= us[cell + 1] && us[cell] < us[cell + 1])) continue;
      const [from, to] = [us[cell], us[cell + 1]];
      const along = flux.isCurved
        ? (speed - flux.speedAt(from)) / (flux.speedAt(to) - flux.speedAt(from))
        : Number.NaN;
      const run =
        (along >= 0 && along <= 1 ? along : (reference - from) / (to - from)) * (ys[cell + 1] - ys[cell]);
      const potential = heights[cell] + run * arcMean(flux.buffer, from, reference, reference);
      if (potential < best.potential)
        best = { cell: first + cell, start: Math.min(ys[cell] + run, ys[cell + 1]), potential };
    }
  });

  const { cell, start, potential } = best;
  const period = domain[1] - domain[0];
  const stream: Stream = (later, visit) => {
    const visitCut = (place: number): void =>
      visit(
        [place, reference, potential].map((value) => later.copy([value])),
        1,
      );
    visitCut(start);
    visitPeriod(nodes, cell, period, later, atEnds(visit));
    visitCut(start + period);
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
  const program = compile(
    add(multiply(time, relativeSpeedExpression(flux, u, reference)), y),
    add(multiply(time, conjugateExpression(flux, u, reference)), potential),
  );
  return sweep(chain, time, time, !mayChange, workspace, (envelope) => {
    const move = workspace.load(program);
    const moved = blockColumns(2, count, workspace);
    let [done, last] = [0, 0];
    stream(workspace, (columns, size) => {
      move(size, columns, moved);
      last = columns[2].view()[size - 1];
      envelope.add([...moved, columns[1], columns[1]], size);
      progress(done / count);
      done += size;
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
  const chain = { ...given, stream: lasting(given.stream, given.count, 0, job) };
  return (time, later) => {
    const swept = evolveChain(chain, time, later, improve !== undefined);
    return closePeriod(improve?.(swept, time, later) ?? swept, chain.frame, time);
  };
}
