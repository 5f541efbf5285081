// Kim's second-order S-summation (§6): a similarity arc through each pair of neighbouring samples.
import { arcsSummation } from '../../convex/arcs';
import { exactBasesSummation } from '../../convex/exact-bases';
import { summationPlan } from '../../convex/swept';
import { LIMITS } from '../../core/limits';
import { type Method, objectToViscosityOrEnds } from '../../plan/method';
import { DEFAULT_BASES } from '../../plan/plan';

export const sSum2: Method = {
  options: ['n'],
  mostN: LIMITS.bases,
  objection: objectToViscosityOrEnds,
  suits: ({ data }, { n }) => n !== undefined && data.kind !== 'bases',
  discretize: ({ data, ...setup }, { n = DEFAULT_BASES }, job) =>
    data.kind === 'bases'
      ? summationPlan(exactBasesSummation({ ...setup, data }, job), data.bases.length)
      : summationPlan(arcsSummation({ ...setup, data }, n, job), n),
};
