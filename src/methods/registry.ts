import { ShockfrontError } from '../core/errors';
import type { MethodName } from '../core/types';
import type { Setup } from '../problem/read-problem';
import { coleHopf } from './cole-hopf/cole-hopf';
import { laxHopf } from './lax-hopf/lax-hopf';
import type { Method } from './method';
import { sSum } from './s-sum/s-sum';
import { sSum2 } from './s-sum-2';

export const METHODS: Readonly<Record<MethodName, Method>> = {
  's-sum': sSum,
  's-sum-2': sSum2,
  'lax-hopf': laxHopf,
  'cole-hopf': coleHopf,
};

/** Settles what 'auto' means, and refuses a method that solves another equation. */
export function chooseMethod(
  asked: MethodName | 'auto',
  { data, viscosity }: Setup,
  hasN: boolean,
): MethodName {
  if (asked === 'auto') {
    if (viscosity > 0) return 'cole-hopf';
    if (!hasN) return 'lax-hopf';
    return data.kind === 'bases' ? 's-sum' : 's-sum-2';
  }
  if ((asked === 'cole-hopf') === viscosity > 0) return asked;
  throw new ShockfrontError(
    'method-unsuitable',
    viscosity > 0
      ? `viscosity is ${viscosity}, but "${asked}" solves the inviscid law. Use "cole-hopf" or "auto".`
      : '"cole-hopf" needs a viscosity greater than 0. Give one, or use "lax-hopf".',
  );
}
