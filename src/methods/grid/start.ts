// Any initial data as the averages over the domain's cells.
import { sampleCells } from '../../approximation/cells';
import { checkResolution } from '../../approximation/segments';
import { conform, type States, settleStates } from '../../approximation/states';
import { exactBasesSummation } from '../../convex/exact-bases';
import { uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { type Job, quietJob } from '../../kernels/job';
import type { DensityData } from '../../problem/data';
import { arePointMasses, pointMasses } from '../../problem/masses';
import type { Setup } from '../../problem/setup';
import { Profile } from '../../solution/profile';

export interface Start {
  readonly averages: Float64Array;
  readonly states: States;
}

/** A point mass fills its cell, or is shared by the two whose edge it lies on. Bases are summed. */
export function asProfile(setup: Setup, n: number, job: Job): DensityData {
  const { data, domain } = setup;
  if (data.kind !== 'bases') return data;
  const [a, b] = data.domain;
  const outside = (name: string): ShockfrontError =>
    new ShockfrontError(
      'out-of-range',
      `${name} reaches outside the domain [${a}, ${b}], which holds a grid's initial data. Widen the domain.`,
    );
  if (!(arePointMasses(data) as boolean)) {
    const { profile } = exactBasesSummation({ ...setup, data }, quietJob(job.workspace))(0, job);
    if (profile.x[0] < a || profile.x[profile.x.length - 1] > b) throw outside('The sum of the bases');
    return { kind: 'profile', domain: data.domain, profile: profile.restrict(data.domain) };
  }
  const values = new Float64Array(n);
  for (const { center, mass, name } of pointMasses(data, domain)) {
    if (center < a || center > b) throw outside(name);
    const place = (n * (center - a)) / (b - a);
    for (const cell of [Math.floor(place - 1e-9), Math.floor(place + 1e-9)])
      values[domain.kind === 'periodic' ? (cell + n) % n : Math.min(Math.max(cell, 0), n - 1)] +=
        (n * mass) / (2 * (b - a));
  }
  const profile = Profile.steps(uniformEdges(a, b, n), values);
  profile.left[0] = profile.right[n] = 0;
  return { kind: 'profile', domain: data.domain, profile };
}

export function startOf({ law, data }: Setup<DensityData>, n: number, { workspace }: Job): Start {
  checkResolution(data.domain, n);
  return workspace.scoped(() => {
    const cells = sampleCells(data, n, workspace);
    const states = settleStates(cells.states, law.flux);
    conform(cells.averages, n, cells.states, states, workspace);
    return { averages: cells.averages.view().slice(), states };
  });
}
