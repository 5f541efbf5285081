import { ShockfrontError } from '../core/errors';
import type { MethodName, SchemeName } from '../core/types';
import type { Setup } from '../problem/read-problem';
import { coleHopf } from './cole-hopf/cole-hopf';
import { frontTracking } from './front-tracking/front-tracking';
import { gridMethod } from './grid/grid';
import { isScheme, SCHEMES } from './grid/schemes';
import { laxHopf } from './lax-hopf/lax-hopf';
import type { Method, Settings } from './method';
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
  ...(Object.fromEntries(
    Object.entries(SCHEMES).map(([name, scheme]) => [name, gridMethod(name as SchemeName, scheme)]),
  ) as Record<SchemeName, Method>),
};

export const METHOD_NAMES = Object.keys(METHODS) as MethodName[];

export interface Selection {
  readonly method: MethodName;
  /** Takes over if the flux turns out to have the wrong shape on the data's range. */
  readonly fallback?: MethodName;
}

function automatic({ data, viscosity, sides }: Setup, { n, tolerance, cfl }: Settings): Selection {
  if (viscosity > 0 && (sides || n !== undefined || cfl !== undefined)) return { method: 'muscl' };
  if (viscosity > 0) return { method: 'cole-hopf', fallback: tolerance === undefined ? 'muscl' : undefined };
  if (sides) return { method: 'front-tracking' };
  return {
    method: n === undefined ? 'lax-hopf' : data.kind === 'bases' ? 's-sum' : 's-sum-2',
    fallback: 'front-tracking',
  };
}

function objection(method: MethodName, { viscosity, sides }: Setup): string | undefined {
  if (isScheme(method) && (viscosity === 0 || SCHEMES[method].isConservative)) return undefined;
  if (viscosity > 0 && method !== 'cole-hopf')
    return `viscosity is ${viscosity}, but "${method}" solves the inviscid law. Use "auto", "cole-hopf" or a conservative grid scheme.`;
  if (viscosity === 0 && method === 'cole-hopf')
    return '"cole-hopf" needs a viscosity greater than 0. Give one, or use "lax-hopf".';
  if (sides && method !== 'front-tracking')
    return `boundary has two sides, but "${method}" serves no boundaries. Use "auto", "front-tracking" or a grid scheme.`;
  return undefined;
}

/** Settles what 'auto' means, and refuses a method that solves another problem. */
export function chooseMethod(asked: MethodName | 'auto', setup: Setup, settings: Settings): Selection {
  const selection = asked === 'auto' ? automatic(setup, settings) : { method: asked };
  const reason = objection(selection.method, setup);
  if (reason !== undefined) throw new ShockfrontError('method-unsuitable', reason);
  return selection;
}
