import { NO_FLUX } from '../../flux/flux';
import type { FunctionData } from '../../problem/data';
import { type Pieces, sampledPieces } from '../../solution/pieces';
import { mostCells, sampleFunction } from '../convex/nodes';
import type { States } from '../convex/states';
import type { Job } from '../method';
import { fitMesh, meshOf } from './fit-mesh';

const FIRST_CELLS = 512;

/** Straight lines within `tolerance` of a function in L1: the form in which any solution can be stored. */
export function fitLines(
  data: FunctionData,
  tolerance: number | ((range: number) => number),
  isDefault: boolean,
  job: Job,
  firstCells: number = FIRST_CELLS,
): { pieces: Pieces; error: number } {
  const { workspace } = job;
  const start = workspace.scoped(() =>
    meshOf(sampleFunction(data, Math.min(firstCells, mostCells(data.domain)), workspace)),
  );
  const goal = {
    arcsFor: () => ({ flux: NO_FLUX }),
    tolerance: ({ low, high }: States) => (typeof tolerance === 'number' ? tolerance : tolerance(high - low)),
    share: 1,
    isDefault,
  };
  const { positions, states, error } = fitMesh(data, start, goal, job);
  return { pieces: sampledPieces(positions, states), error };
}
