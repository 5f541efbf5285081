// From the data to a chain of arcs, on the line or periodic.
import { NO_FLUX } from '../../flux/flux';
import type { Workspace } from '../../kernels/workspace';
import type { ProfileData } from '../../problem/data';
import type { Setup } from '../../problem/read-problem';
import { Integrator } from '../../solution/integrator';
import type { Plan } from '../method';
import { type Chain, chainPlan, chainPotentials, constantPlan, cutChain } from './chain';
import { createFrame, type Oriented, requireConvex } from './frame';
import { measureMesh } from './measure';
import {
  areArcsOf,
  checkResolution,
  type Nodes,
  refinePieces,
  sampleFunction,
  statesOfNodes,
  statesOfPieces,
} from './nodes';
import { restoreMass, settleMean } from './periodic';
import { conform, mirror, type States, settleStates } from './states';

/** The fewest cells on which a function's mean is taken. */
const MEAN_CELLS = 4096;

/** Turns nodes into a chain, in their own memory. Their states must lie within `states`. */
export function lineChain(oriented: Oriented, states: States, nodes: Nodes, workspace: Workspace): Chain {
  const frame = createFrame(oriented, states);
  mirror(nodes.states, nodes.count, frame.sign, workspace);
  nodes.states.view()[0] = frame.first;
  nodes.states.view()[nodes.count - 1] = frame.last;
  return { frame, ...nodes, potentials: chainPotentials(frame, nodes, workspace) };
}

/**
 * The same for one period. The arcs are first given the true mean, since any error in it moves every
 * shock by t times as much. `nudged` is what that adds to the L1 error. The nodes need one spare slot.
 */
export function periodicChain(
  oriented: Oriented,
  range: States,
  open: Nodes,
  trueMean: number,
  workspace: Workspace,
): Chain & { nudged: number } {
  const { positions, states } = open;
  const nodes = { positions, states, count: open.count + 1 };
  const [a, b] = [positions.view()[0], positions.view()[open.count - 1]];
  positions.view()[open.count] = b;
  states.view()[open.count] = states.view()[0];

  const wanted = settleMean(trueMean, range);
  let deficit = 0;
  const measure = (): number =>
    workspace.scoped(() => {
      deficit = -chainPotentials({ flux: oriented.flux, reference: wanted }, nodes, workspace).view()[
        open.count
      ];
      return deficit;
    });
  const roundOff = Number.EPSILON * (range.high - range.low) * (b - a);
  const nudged = restoreMass(
    measure,
    (mass) =>
      workspace.kernels.nudgeStates(positions.handle, states.handle, states.handle, nodes.count, mass),
    roundOff,
  );
  const mean = Math.abs(deficit) <= 4 * roundOff ? wanted : settleMean(wanted - deficit / (b - a), range);

  const frame = createFrame(oriented, { ...range, first: mean, last: mean });
  mirror(states, nodes.count, frame.sign, workspace);
  return {
    ...cutChain({ frame, ...nodes, potentials: chainPotentials(frame, nodes, workspace) }, workspace),
    nudged,
  };
}

export function meanOfData(data: ProfileData, n: number, workspace: Workspace): number {
  const [a, b] = data.domain;
  if (data.kind === 'pieces') return new Integrator(data.pieces, 0).between(a, b) / (b - a);
  return workspace.scoped(
    () =>
      measureMesh(
        data,
        sampleFunction(data, Math.max(n, MEAN_CELLS), workspace),
        () => ({ flux: NO_FLUX }),
        workspace,
      ).mean,
  );
}

/** Joins about `n` equally spaced samples of the data with arcs. */
export function arcsPlan(
  { model, data, periodic }: Setup<ProfileData>,
  n: number,
  workspace: Workspace,
): Plan {
  checkResolution(data.domain, n);
  const source = data.kind === 'function' ? sampleFunction(data, n, workspace) : data.pieces;
  const raw = 'count' in source ? statesOfNodes(source, workspace) : statesOfPieces(source);
  const states = settleStates(raw, model);
  if (states.low === states.high) return constantPlan(data.domain[0], states.low);

  const oriented = requireConvex(model, [states.low, states.high], workspace);
  const nodes =
    'count' in source
      ? source
      : refinePieces(
          source,
          areArcsOf(source, oriented.flux) ? 0 : n,
          (states.first + states.last) / 2,
          workspace,
        );
  conform(nodes.states, nodes.count, raw, states, workspace);
  return chainPlan(
    periodic
      ? periodicChain(oriented, states, nodes, meanOfData(data, n, workspace), workspace)
      : lineChain(oriented, states, nodes, workspace),
  );
}
