// Data that is a similarity arc between each pair of nodes evolves exactly (Kim §6; Bornemann's
// β-interpolant): move each node along its characteristic, and keep the lowest potential.
import { arcMean } from '../../assembly/scalar/arc';
import type { Nodes } from '../approximation/nodes';
import { conjugateExpression, massProgram, relativeSpeedExpression } from '../flux/arcs';
import { compile } from '../formula/compile';
import { add, input, multiply } from '../formula/expression';
import type { Job } from '../kernels/job';
import type { Column } from '../kernels/kernels';
import { CHUNK, inChunks, type Workspace } from '../kernels/workspace';
import type { Frame } from './frame';
import { closePeriod, cutAt, rotated } from './periodic';
import { sweep } from './sweep';
import type { Summation, Swept } from './swept';

/** Nodes in a frame, with the potential at each: the mass, above the reference state, left of it. */
export interface Chain extends Nodes {
  readonly frame: Frame;
  readonly potentials: Column;
}

export function chainPotentials(
  { flux, reference }: Pick<Frame, 'flux' | 'reference'>,
  { positions, states, count }: Nodes,
  workspace: Workspace,
): Column {
  const potentials = workspace.allocate(count);
  workspace.scoped(() => {
    const masses = workspace.load(massProgram(flux, reference));
    workspace.accumulate(
      masses,
      count - 1,
      [positions, positions.from(1), states, states.from(1)],
      potentials,
    );
  });
  return potentials;
}

/** Opens a closed period where its potential is least, which is where an arc rises through the mean. */
export function cutChain(
  { frame, positions, states, potentials, count }: Chain,
  workspace: Workspace,
): Chain {
  const { flux, reference, speed } = frame;
  const [ys, us, heights] = [positions.view(), states.view(), potentials.view()];
  const domain = [ys[0], ys[count - 1]] as const;
  let best = { cell: 0, start: ys[0], potential: Infinity };
  for (let cell = 0; cell < count - 1; cell++) {
    if (!(us[cell] <= reference && reference <= us[cell + 1] && us[cell] < us[cell + 1])) continue;
    const [from, to] = [us[cell], us[cell + 1]];
    const along = flux.isCurved
      ? (speed - flux.speedAt(from)) / (flux.speedAt(to) - flux.speedAt(from))
      : Number.NaN;
    const run =
      (along >= 0 && along <= 1 ? along : (reference - from) / (to - from)) * (ys[cell + 1] - ys[cell]);
    const potential = heights[cell] + run * arcMean(flux.buffer, from, reference, reference);
    if (potential < best.potential) best = { cell, start: Math.min(ys[cell] + run, ys[cell + 1]), potential };
  }

  const period = domain[1] - domain[0];
  const [openPositions, openStates, openPotentials] = (
    [
      [positions, best.start, period],
      [states, reference, 0],
      [potentials, best.potential, 0],
    ] as const
  ).map(([column, end, step]) => {
    const opened = rotated(column, count, best.cell + 1, step, 1, workspace);
    opened.view()[0] = end;
    opened.view()[count + 1] = end + step;
    return opened;
  });
  return {
    frame: cutAt(frame, domain, best.start, best.potential),
    positions: openPositions,
    states: openStates,
    potentials: openPotentials,
    count: count + 2,
  };
}

/** A period is left open: see closePeriod. */
export function evolveChain(
  { frame, positions, states, potentials, count }: Chain,
  time: number,
  { workspace, progress }: Job,
): Swept {
  const { flux, reference } = frame;
  const [y, u, potential] = [input(0), input(1), input(2)];
  const program = compile(
    add(multiply(time, relativeSpeedExpression(flux, u, reference)), y),
    add(multiply(time, conjugateExpression(flux, u, reference)), potential),
  );
  // A shock splits a piece, but only after a node that ran backward has been dropped.
  return sweep(
    frame,
    { positions, potentials, count, age: time },
    time,
    count,
    workspace,
    (envelope, buffer) => {
      const move = workspace.load(program);
      const moved = [workspace.allocate(CHUNK), workspace.allocate(CHUNK)];
      inChunks(count, (start, size) => {
        const chunk = states.from(start);
        move(size, [positions.from(start), chunk, potentials.from(start)], moved);
        workspace.kernels.addNodes(envelope, buffer, moved[0].handle, moved[1].handle, chunk.handle, size);
        progress(start / count);
      });
    },
  );
}

/** `improve` may change what was swept, before its period is closed. */
export function chainSummation(
  chain: Chain,
  { keep }: Job,
  improve: (swept: Swept, time: number, job: Job) => Swept = (swept) => swept,
): Summation {
  const { frame, count } = chain;
  const kept = [chain.positions, chain.states, chain.potentials].map(keep);
  return (time, job) => {
    const [positions, states, potentials] = kept.map((column) => column(job.workspace));
    const swept = evolveChain({ frame, positions, states, potentials, count }, time, job);
    return closePeriod(improve(swept, time, job), frame, time);
  };
}
