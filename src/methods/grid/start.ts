// Any initial data as the averages over the domain's cells.
import { uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import type { ProfileData } from '../../problem/data';
import type { Setup } from '../../problem/read-problem';
import { restrict, stepPieces } from '../../solution/pieces';
import { checkResolution } from '../convex/nodes';
import { conform, type States, settleStates } from '../convex/states';
import type { Job } from '../method';
import { sampleCells } from '../s-sum/cells';
import { exactBasesPlan } from '../s-sum/exact-bases';
import { arePointMasses, pointMasses } from '../s-sum/point-masses';

export interface Start {
  readonly averages: Float64Array;
  readonly states: States;
}

/** A point mass fills its cell, or is shared by the two whose edge it lies on. Bases are summed. */
export function asProfile(setup: Setup, n: number, job: Job): ProfileData {
  const { data, periodic } = setup;
  if (data.kind !== 'bases') return data;
  const [a, b] = data.domain;
  const outside = (name: string): ShockfrontError =>
    new ShockfrontError(
      'out-of-range',
      `${name} reaches outside the domain [${a}, ${b}], which holds a grid's initial data. Widen the domain.`,
    );
  if (!(arePointMasses(data) as boolean)) {
    const plan = exactBasesPlan({ ...setup, data }, job.workspace);
    const { pieces } = plan.evolve(plan.columns, 0, job);
    if (pieces.x[0] < a || pieces.x[pieces.x.length - 1] > b) throw outside('The sum of the bases');
    return { kind: 'pieces', domain: data.domain, pieces: restrict(pieces, data.domain) };
  }
  const values = new Float64Array(n);
  for (const { center, mass, name } of pointMasses(data, periodic)) {
    if (center < a || center > b) throw outside(name);
    const place = (n * (center - a)) / (b - a);
    for (const cell of [Math.floor(place - 1e-9), Math.floor(place + 1e-9)])
      values[periodic ? (cell + n) % n : Math.min(Math.max(cell, 0), n - 1)] += (n * mass) / (2 * (b - a));
  }
  const pieces = stepPieces(uniformEdges(a, b, n), values);
  pieces.left[0] = pieces.right[n] = 0;
  return { kind: 'pieces', domain: data.domain, pieces };
}

export function startOf({ model, data }: Setup<ProfileData>, n: number, { workspace }: Job): Start {
  checkResolution(data.domain, n);
  return workspace.scoped(() => {
    const cells = sampleCells(data, n, workspace);
    const states = settleStates(cells.states, model);
    conform(cells.averages, n, cells.states, states, workspace);
    return { averages: cells.averages.view().slice(), states };
  });
}
