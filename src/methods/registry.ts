import { ShockfrontError } from '../core/errors';
import type { MethodName } from '../core/types';
import type { Setup } from '../problem/read-problem';
import { coleHopf } from './cole-hopf/cole-hopf';
import { frontTracking } from './front-tracking/front-tracking';
import { laxHopf } from './lax-hopf/lax-hopf';
import type { Method } from './method';
import { sSum } from './s-sum/s-sum';
import { sSum2 } from './s-sum-2';
import { sSumSigned } from './s-sum-signed/s-sum-signed';

export const METHODS: Readonly<Record<MethodName, Method>> = {
  's-sum': sSum,
  's-sum-2': sSum2,
  'lax-hopf': laxHopf,
  's-sum-signed': sSumSigned,
  'front-tracking': frontTracking,
  'cole-hopf': coleHopf,
};

export interface Selection {
  readonly method: MethodName;
  /** Takes over if the flux turns out not to be convex or concave on the data's range. */
  readonly fallback?: MethodName;
}

function automatic({ data, viscosity, sides }: Setup, hasN: boolean): Selection {
  if (viscosity > 0) return { method: 'cole-hopf' };
  if (sides) return { method: 'front-tracking' };
  return {
    method: !hasN ? 'lax-hopf' : data.kind === 'bases' ? 's-sum' : 's-sum-2',
    fallback: 'front-tracking',
  };
}

function objection(method: MethodName, { viscosity, sides }: Setup): string | undefined {
  if (viscosity > 0 && sides)
    return `viscosity is ${viscosity}, and no method serves it together with boundaries. Leave out one of the two.`;
  if (viscosity > 0 && method !== 'cole-hopf')
    return `viscosity is ${viscosity}, but "${method}" solves the inviscid law. Use "cole-hopf" or "auto".`;
  if (viscosity === 0 && method === 'cole-hopf')
    return '"cole-hopf" needs a viscosity greater than 0. Give one, or use "lax-hopf".';
  if (sides && method !== 'front-tracking')
    return `boundary has two sides, but "${method}" serves no boundaries. Use "front-tracking" or "auto".`;
  return undefined;
}

/** Settles what 'auto' means, and refuses a method that solves another problem. */
export function chooseMethod(asked: MethodName | 'auto', setup: Setup, hasN: boolean): Selection {
  const selection = asked === 'auto' ? automatic(setup, hasN) : { method: asked };
  const reason = objection(selection.method, setup);
  if (reason !== undefined) throw new ShockfrontError('method-unsuitable', reason);
  return selection;
}
