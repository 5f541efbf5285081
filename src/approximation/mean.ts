// The mean of the data, which a period must keep.
import { sumOf } from '../../assembly/scalar/adapt';
import { Flux } from '../flux/flux';
import type { Workspace } from '../kernels/workspace';
import type { DensityData, FunctionData } from '../problem/data';
import { eachBlock, type Rows } from './blocks';
import { meanOfProfile } from './lines';
import { measureMesh } from './measure';
import { sampleFunction, segmentSamples } from './nodes';
import { provedSegments, remainderOf } from './segments';

/** The fewest cells on which a function's mean is taken. */
const MEAN_CELLS = 4096;

/** The function's own `nodes`, or fewer where those are proved to give its mean to round-off. */
function meshForMean(data: FunctionData, nodes: Rows, n: number, workspace: Workspace): Rows {
  if (n < MEAN_CELLS) return sampleFunction(data, MEAN_CELLS, workspace);
  const structure = data.structure(n, workspace);
  if (!(structure.isProved && structure.range)) return nodes;
  const [[a, b], [low, high]] = [data.domain, structure.range.taken];
  const segments = provedSegments(structure, data.domain, MEAN_CELLS, 0);
  const isEnough = remainderOf(segments) <= 2 * Number.EPSILON * (high - low) * (b - a);
  const proved = isEnough && segmentSamples(data, segments, workspace);
  return proved && proved.cells < nodes.cells ? proved : nodes;
}

/** `nodes` are the data's own, for `n` cells. */
export function meanOfData(data: DensityData, nodes: Rows, n: number, workspace: Workspace): number {
  if (data.kind === 'profile') return meanOfProfile(data, workspace);
  const terms: number[] = [];
  let first = Number.NaN;
  eachBlock(meshForMean(data, nodes, n, workspace), workspace, ([positions, states], size, start) =>
    workspace.scoped(() => {
      const block = { positions, states, count: size + 1 };
      const { masses, sampled } = measureMesh(data, block, () => ({ flux: Flux.ZERO }), workspace);
      if (start === 0) first = sampled.first;
      terms.push(
        masses.view()[size],
        (sampled.first - first) * (positions.view()[size] - positions.view()[0]),
      );
    }),
  );
  return first + sumOf(Float64Array.from(terms), terms.length) / (data.domain[1] - data.domain[0]);
}
