import type { Workspace } from '../../kernels/workspace';
import type { ProfileData } from '../../problem/data';
import type { Setup } from '../../problem/read-problem';
import type { Plan } from '../method';
import { chainPlan, constantPlan } from './chain';
import { createFrame, requireConvex } from './frame';
import {
  areArcsOf,
  checkResolution,
  type Nodes,
  refinePieces,
  sampleFunction,
  statesOfNodes,
  statesOfPieces,
} from './nodes';
import { conform, settleStates } from './states';

/** Joins about `n` equally spaced samples of the data with arcs. */
export function arcsPlan({ model, data }: Setup<ProfileData>, n: number, workspace: Workspace): Plan {
  checkResolution(data.domain, n);
  const source = data.kind === 'function' ? sampleFunction(data, n, workspace) : data.pieces;
  const raw = 'count' in source ? statesOfNodes(source, workspace) : statesOfPieces(source);
  const settled = settleStates(raw, model);
  if (settled.low === settled.high) return constantPlan(data.domain[0], settled.low);

  const frame = createFrame(requireConvex(model, [settled.low, settled.high], workspace), settled);
  const { positions, states, count }: Nodes =
    'count' in source
      ? source
      : refinePieces(
          source,
          areArcsOf(source, frame.userFlux) ? 0 : n,
          frame.sign * frame.reference,
          workspace,
        );
  conform(states, count, raw, settled, frame.sign, workspace);
  states.view()[0] = frame.first;
  states.view()[count - 1] = frame.last;
  return chainPlan(frame, positions, states, count, workspace);
}
