// The table of methods. To add one, add its row.

import { ShockfrontError } from '../core/errors';
import type { MethodName, SchemeName } from '../core/types';
import { type Method, type Settings, termsOf } from '../plan/method';
import type { Setup } from '../problem/setup';
import { characteristics } from './characteristics/characteristics';
import { coleHopf } from './cole-hopf/cole-hopf';
import { frontTracking } from './front-tracking/front-tracking';
import { gridMethod } from './grid/grid';
import { SCHEMES } from './grid/schemes';
import { laxHopf } from './lax-hopf';
import { sSum } from './s-sum/first-order';
import { sSum2 } from './s-sum/second-order';
import { sSumSigned } from './s-sum/signed';
import { spectral } from './spectral';
import { spectralElement } from './spectral-element/spectral-element';

const GRIDS = Object.fromEntries(
  Object.entries(SCHEMES).map(([name, scheme]) => [name, gridMethod(name, scheme)]),
) as Record<SchemeName, Method>;

/** 'auto' tries those that suit a problem in this order. */
export const METHODS: Readonly<Record<MethodName, Method>> = {
  's-sum': sSum,
  's-sum-2': sSum2,
  spectral,
  // Where `spectral` has found that the flux is not convex, this would only find it again.
  'lax-hopf': { ...laxHopf, suits: (...asked) => laxHopf.suits(...asked) && !spectral.suits(...asked) },
  's-sum-signed': sSumSigned,
  characteristics,
  'front-tracking': frontTracking,
  'cole-hopf': coleHopf,
  'spectral-element': spectralElement,
  ...GRIDS,
  // It is the last resort for a viscous law.
  muscl: { ...GRIDS.muscl, suits: ({ law }) => law.viscosity > 0 },
};

export const METHOD_NAMES = Object.keys(METHODS) as MethodName[];

function unservedTerm(name: MethodName, setup: Setup): string | undefined {
  return termsOf(setup).find((term) => !METHODS[name].terms?.includes(term));
}

export function serves(name: MethodName, setup: Setup): boolean {
  return unservedTerm(name, setup) === undefined && METHODS[name].objection(setup, name) === undefined;
}

/** The methods to try in turn, for as long as the flux has the wrong shape for them. Refuses one that solves another problem. */
export function chooseMethods(asked: MethodName | 'auto', setup: Setup, settings: Settings): MethodName[] {
  const chosen = (
    asked === 'auto' ? METHOD_NAMES.filter((name) => METHODS[name].suits(setup, settings)) : [asked]
  ).filter((name) => serves(name, setup));
  if (chosen.length > 0) return chosen;
  // Where 'auto' finds nothing, the last resort says why.
  const name = asked === 'auto' ? 'muscl' : asked;
  const other = METHOD_NAMES.find((each) => serves(each, setup));
  throw new ShockfrontError(
    'method-unsuitable',
    METHODS[name].objection(setup, name) ??
      `"${name}" does not serve this problem's ${unservedTerm(name, setup)}.${other ? ` Use "auto" or "${other}".` : ''}`,
  );
}
