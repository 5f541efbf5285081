// Kim's second-order S-summation (§6): a similarity arc through each pair of neighbouring samples.
import { arcsPlan } from './convex/arcs-plan';
import { DEFAULT_BASES, type Method } from './method';
import { exactBasesPlan } from './s-sum/exact-bases';

export const sSum2: Method = {
  options: ['n'],
  discretize: ({ data, ...setup }, { n = DEFAULT_BASES }, { workspace }) =>
    data.kind === 'bases'
      ? exactBasesPlan({ ...setup, data }, workspace)
      : arcsPlan({ ...setup, data }, n, workspace),
};
