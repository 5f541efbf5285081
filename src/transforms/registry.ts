// The table of changes of variable. To add one, add its row.

import type { Setup } from '../problem/setup';
import { withoutCoefficient } from './coefficient';
import { positiveCoefficient } from './direction';
import { withJunctionRules } from './junction-rules';
import { withoutRate } from './rate';
import { withoutStorage } from './storage';
import { compose, identity, type Transform } from './transform';

/** In the order in which they are applied. Each gives undefined for a problem that does not need it. */
const TRANSFORMS: readonly ((setup: Setup) => Transform | undefined)[] = [
  positiveCoefficient,
  withJunctionRules,
  withoutStorage,
  withoutCoefficient,
  withoutRate,
];

/** All the changes that lead from a problem to one that a method can solve. */
export function transformOf(setup: Setup): Transform {
  return TRANSFORMS.reduce((whole, change) => {
    const next = change(whole.inner);
    return next ? compose(whole, next) : whole;
  }, identity(setup));
}
