// Data that is a similarity arc between each pair of nodes evolves exactly (Kim §6; Bornemann's
// β-interpolant): move each node along its characteristic, and keep the lowest potential.
import { conjugateExpression, meanExpression, relativeSpeedExpression } from '../../flux/arcs';
import { NO_FLUX } from '../../flux/flux';
import { compile } from '../../formula/compile';
import { add, input, multiply, subtract } from '../../formula/expression';
import type { Column } from '../../kernels/kernels';
import { CHUNK, inChunks, type Workspace } from '../../kernels/workspace';
import { constantPieces } from '../../solution/pieces';
import type { Job, Outcome, Plan } from '../method';
import type { Frame } from './frame';
import { sweep } from './sweep';

/** The potential at each node: the mass, above the reference state, that lies left of it. */
export function chainPotentials(
  { flux, reference }: Frame,
  positions: Column,
  states: Column,
  count: number,
  workspace: Workspace,
): Column {
  const potentials = workspace.allocate(count);
  workspace.scoped(() => {
    const masses = workspace.load(
      compile(multiply(subtract(input(1), input(0)), meanExpression(flux, input(2), input(3), reference))),
    );
    workspace.accumulate(
      masses,
      count - 1,
      [positions, positions.from(1), states, states.from(1)],
      potentials,
    );
  });
  return potentials;
}

export function evolveChain(
  frame: Frame,
  [positions, states, potentials]: readonly Column[],
  count: number,
  time: number,
  { workspace, progress }: Job,
): Outcome {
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

/** `states` must already be in the frame. */
export function chainPlan(
  frame: Frame,
  positions: Column,
  states: Column,
  count: number,
  workspace: Workspace,
): Plan {
  return {
    columns: [positions, states, chainPotentials(frame, positions, states, count, workspace)],
    evolve: (columns, time, job) => evolveChain(frame, columns, count, time, job),
  };
}

export function constantPlan(x: number, value: number): Plan {
  return {
    columns: [],
    evolve: () => ({ pieces: constantPieces(x, value), flux: NO_FLUX, shockNodes: [], count: 0 }),
  };
}
