// The data as similarity arcs of a convex or concave flux, to a tolerance.

import type { Budget } from '../approximation/budget';
import { proved } from '../approximation/error';
import { fitFunction } from '../approximation/fit-function';
import { type FittedMesh, fitMesh, meshOf } from '../approximation/fit-mesh';
import { meanOfProfile } from '../approximation/lines';
import { areArcsOf, gatherNodes, refinePieces, statesOfProfile } from '../approximation/nodes';
import { conform, type States, settleStates } from '../approximation/states';
import type { Oriented } from '../flux/analysis';
import { Flux } from '../flux/flux';
import type { FluxModel } from '../flux/model';
import type { Job } from '../kernels/job';
import type { DensityData } from '../problem/data';
import { samplerOf } from '../problem/samplers';
import type { Setup } from '../problem/setup';
import { areSteps } from '../solution/profile';
import { requireConvex } from './frame';
import { blurOf } from './round-off';

/** The fewest cells for a function. They are enough to show where its shocks will form. */
const FIRST_CELLS = 1024;

export type Arcs = Oriented & { readonly states: States };

/** Looks at the flux again only when the sampling has widened the range. */
function arcsFinder(model: FluxModel): (sampled: States) => Arcs {
  let known: Arcs | undefined;
  return (sampled) => {
    const found = settleStates(sampled, model);
    const states = {
      ...found,
      low: Math.min(found.low, known?.states.low ?? Infinity),
      high: Math.max(found.high, known?.states.high ?? -Infinity),
    };
    if (known?.states.low === states.low && known.states.high === states.high) return { ...known, states };
    const oriented: Oriented =
      states.low === states.high
        ? { flux: Flux.ZERO, sign: 1 }
        : requireConvex(model, [states.low, states.high]);
    known = { ...oriented, states };
    return known;
  };
}

/** If the data is made of arcs already, there are no `masses` and no error. */
export function fitArcs(
  { law, data }: Setup<DensityData>,
  budget: Budget,
  job: Job,
): Omit<FittedMesh<Arcs>, 'masses'> & { masses?: Float64Array } {
  const { workspace } = job;
  const goal = { arcsFor: arcsFinder(law.flux), budget };
  if (data.kind === 'function') return fitFunction(data, FIRST_CELLS, goal, job);
  const sampled = statesOfProfile(data.profile);
  const arcs = goal.arcsFor(sampled);
  const mesh = workspace.scoped(() => {
    const nodes = gatherNodes(
      refinePieces(data.profile, 0, (arcs.states.first + arcs.states.last) / 2, workspace),
      workspace,
    );
    conform(nodes.states, nodes.count, sampled, arcs.states, workspace);
    return meshOf(nodes);
  });
  const size = (data.domain[1] - data.domain[0]) * (sampled.high - sampled.low);
  const fitted =
    areArcsOf(data.profile, arcs.flux) || areSteps(data.profile)
      ? { ...mesh, arcs, sampled, error: proved(blurOf(data.profile)), size }
      : fitMesh(samplerOf(data), mesh, goal, job);
  return { ...fitted, mean: meanOfProfile(data, workspace) };
}
