import type { MethodName } from '../core/types';
import type { Setup } from '../problem/read-problem';
import type { Method } from './method';
import { sSum } from './s-sum/s-sum';
import { sSum2 } from './s-sum-2';

export const METHODS: Readonly<Record<MethodName, Method>> = { 's-sum': sSum, 's-sum-2': sSum2 };

/** What 'auto' means for this problem. */
export function chooseMethod({ data }: Setup): MethodName {
  return data.kind === 'bases' ? 's-sum' : 's-sum-2';
}
