// A problem once it has been read: a law, a domain and data. It shares no array with the user.
import type { Interval } from '../core/types';
import type { Sign } from '../flux/flux';
import type { FluxModel } from '../flux/model';
import type { Expression } from '../formula/expression';
import type { InitialData } from './data';
import type { SignalData } from './signal';

/** a(x), as the user gave it. */
export interface Coefficient {
  valueAt(x: number): number;
  /** Absent for a JS function. */
  readonly formula?: Expression;
  /** The law's coefficient is this times the user's. */
  readonly sign: Sign;
}

/** u_t + a(x) f(u)_x = ν u_xx. A method meets no coefficient: a transform has removed it. */
export interface Law {
  readonly flux: FluxModel;
  readonly viscosity: number;
  readonly coefficient?: Coefficient;
}

/** What is given at an end of the domain that is not open. */
export interface BoundaryCondition {
  readonly signal: SignalData;
  /** Absent if the signal is a state. Otherwise this times the signal is f(u). */
  readonly flowSign?: Sign;
}

/** Left and right. An open end is undefined. */
export type Ends = readonly (BoundaryCondition | undefined)[];

/** On the line, `interval` is where the data is given. */
export type Domain =
  | { readonly kind: 'line' | 'periodic'; readonly interval: Interval }
  | { readonly kind: 'bounded'; readonly interval: Interval; readonly ends: Ends };

export interface Setup<Data extends InitialData = InitialData> {
  readonly law: Law;
  readonly domain: Domain;
  readonly data: Data;
}

export function lengthOf({ interval: [a, b] }: Domain): number {
  return b - a;
}

/** 0 unless the domain is periodic. */
export function periodOf(domain: Domain): number {
  return domain.kind === 'periodic' ? lengthOf(domain) : 0;
}

/** None unless the domain is bounded. */
export function endsOf(domain: Domain): Ends {
  return domain.kind === 'bounded' ? domain.ends : [];
}
