// A problem once it has been read: a law, a domain and data. It shares no array with the user.
import type { Interval } from '../core/types';
import type { Sign } from '../flux/flux';
import type { FluxModel } from '../flux/model';
import type { Expression } from '../formula/expression';
import type { InitialData } from './data';
import type { SignalData } from './signal';
import type { Source } from './source';

/** a(x), as the user gave it. */
export interface Coefficient {
  valueAt(x: number): number;
  /** Absent for a JS function. */
  readonly formula?: Expression;
  /** The law's coefficient is this times the user's. */
  readonly sign: Sign;
}

/** What holds between two interfaces. */
export interface Link {
  readonly flux: FluxModel;
  /** m(u). It is a function of the state, and is analysed, as a flux is. */
  readonly storage?: FluxModel;
  readonly source?: Source;
}

/** What limits, enters or leaves the flow at one place. All are sizes, and none is negative. */
export interface Controls {
  readonly capacity?: SignalData;
  readonly inflow?: SignalData;
  readonly exit?: SignalData;
  readonly priority: number;
  /** 1 if the upstream side is the left. */
  readonly flowSign: Sign;
}

/** An interface, with the link on its right. */
export interface Interface extends Link, Controls {
  /** What the user calls it. */
  readonly name: string;
  readonly x: number;
  /** A transform fills in the default. */
  readonly rule?: 'demand-supply' | 'viscous';
  /** For the viscous rule, where a change of variable differs on the two sides: the right state that stands for the same u as a left one. */
  readonly match?: Expression;
}

/**
 * m(u)_t + r(t) a(x) f(u)_x = s + ν u_xx, with its leftmost link. Transforms remove the coefficient; the storage, unless there
 * is a viscosity; and the rate, unless there is a viscosity or a source.
 */
export interface Law extends Link {
  readonly viscosity: number;
  readonly coefficient?: Coefficient;
  readonly rate?: SignalData;
  /** The user's time and place, for messages, where a transform has changed them. */
  readonly userTime?: (time: number) => number;
  readonly userPlace?: (place: number) => number;
  /** From left to right, and never empty. In a period the last is the seam, at the right end, and its link is the first again. */
  readonly interfaces?: readonly Interface[];
}

/** What is given at an end of the domain that is not open. */
export interface BoundaryCondition {
  readonly signal: SignalData;
  /** Absent if the signal is a state. Otherwise this times a flow is f(u). */
  readonly flowSign?: Sign;
  /** Absent for a state, and for a flow that stands for one. A capacity is a size, and a wall's signal is 0. */
  readonly kind?: 'wall' | 'queue' | 'capacity';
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

/** The domain, with the same change made to each end that is not open. */
export function mapEnds(
  domain: Domain,
  change: (end: BoundaryCondition, side: number) => BoundaryCondition,
): Domain {
  if (domain.kind !== 'bounded') return domain;
  return { ...domain, ends: domain.ends.map((end, side) => end && change(end, side)) };
}

/** A link, with the part of the domain on which it holds. On the line the outer ones also hold beyond that. */
export interface PlacedLink extends Link {
  readonly interval: Interval;
}

/** From left to right. */
export function linksOf({ law, domain }: Pick<Setup, 'law' | 'domain'>): PlacedLink[] {
  const inside = law.interfaces?.slice(0, domain.kind === 'periodic' ? -1 : undefined) ?? [];
  const edges = [domain.interval[0], ...inside.map(({ x }) => x), domain.interval[1]];
  return [law, ...inside].map(({ flux, storage, source }, k) => ({
    flux,
    storage,
    source,
    interval: [edges[k], edges[k + 1]],
  }));
}

/** The law, with the same change made to each link. */
export function mapLinks(law: Law, change: (link: Link) => Partial<Link>): Law {
  return {
    ...law,
    ...change(law),
    interfaces: law.interfaces?.map((each) => ({ ...each, ...change(each) })),
  };
}

/** The problem, with the same change made to each signal of the ends and the interfaces. */
export function mapSignals<Data extends InitialData>(
  { law, domain, data }: Setup<Data>,
  change: (signal: SignalData) => SignalData,
): Setup<Data> {
  const interfaces = law.interfaces?.map((each) => {
    const [capacity, inflow, exit] = [each.capacity, each.inflow, each.exit].map(
      (signal) => signal && change(signal),
    );
    return { ...each, capacity, inflow, exit };
  });

  return {
    law: { ...law, interfaces },
    domain: mapEnds(domain, (end) => ({ ...end, signal: change(end.signal) })),
    data,
  };
}

/** The signals of the ends and of the interfaces. */
export function signalsOf({ law, domain }: Setup): SignalData[] {
  return [
    ...endsOf(domain).map((end) => end?.signal),
    ...(law.interfaces ?? []).flatMap(({ capacity, inflow, exit }) => [capacity, inflow, exit]),
  ].filter((signal) => signal !== undefined);
}
