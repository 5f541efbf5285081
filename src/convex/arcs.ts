// From the data to a chain of arcs, on the line or periodic.
import { meanOfProfile } from '../approximation/lines';
import { measureMesh } from '../approximation/measure';
import {
  areArcsOf,
  type Nodes,
  refinePieces,
  sampleFunction,
  statesOfNodes,
  statesOfProfile,
} from '../approximation/nodes';
import { checkResolution } from '../approximation/segments';
import { conform, mirror, type States, settleStates } from '../approximation/states';
import type { Oriented } from '../flux/analysis';
import { Flux } from '../flux/flux';
import type { Job } from '../kernels/job';
import type { Workspace } from '../kernels/workspace';
import type { DensityData } from '../problem/data';
import type { Setup } from '../problem/setup';
import { type Chain, chainPotentials, chainSummation, cutChain } from './chain';
import { createFrame, requireConvex } from './frame';
import { restoreMass, settleMean } from './periodic';
import { constantSummation, type Summation } from './swept';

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

function meanOfData(data: DensityData, n: number, workspace: Workspace): number {
  if (data.kind === 'profile') return meanOfProfile(data, workspace);
  return workspace.scoped(() => {
    const nodes = sampleFunction(data, Math.max(n, MEAN_CELLS), workspace);
    return measureMesh(data, nodes, () => ({ flux: Flux.ZERO }), workspace).mean;
  });
}

/** Joins about `n` equally spaced samples of the data with arcs. */
export function arcsSummation({ law, domain, data }: Setup<DensityData>, n: number, job: Job): Summation {
  const { workspace } = job;
  checkResolution(data.domain, n);
  const source = data.kind === 'function' ? sampleFunction(data, n, workspace) : data.profile;
  const raw = 'count' in source ? statesOfNodes(source, workspace) : statesOfProfile(source);
  const states = settleStates(raw, law.flux);
  if (states.low === states.high) return constantSummation(data.domain[0], states.low);

  const oriented = requireConvex(law.flux, [states.low, states.high]);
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
  return chainSummation(
    domain.kind === 'periodic'
      ? periodicChain(oriented, states, nodes, meanOfData(data, n, workspace), workspace)
      : lineChain(oriented, states, nodes, workspace),
    job,
  );
}
