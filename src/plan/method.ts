// What a method says of itself. methods/registry.ts lists them.
import type { Budget } from '../approximation/budget';
import type { Job } from '../kernels/job';
import { endsOf, type Setup } from '../problem/setup';
import type { Plan } from './plan';

/** The options that only some methods take. */
export const METHOD_OPTIONS = ['n', 'tolerance', 'timeIndex', 'cfl'] as const;

export type MethodOption = (typeof METHOD_OPTIONS)[number];

/** The options that reach a method. */
export interface Settings {
  readonly n?: number;
  readonly timeIndex?: number;
  readonly cfl?: number;
  readonly until?: number;
  /** Its share of the tolerance. */
  readonly budget: Budget;
}

/** The parts of a problem that a method serves only if it says so, by the names that the user gives them. */
export type Term = 'storage' | 'source' | 'rate' | 'interfaces' | 'wall' | 'queue' | 'capacity';

export function termsOf({ law, domain }: Setup): Term[] {
  const terms: Term[] = [];
  for (const term of ['storage', 'source', 'rate', 'interfaces'] as const)
    if (law[term] || (term !== 'rate' && term !== 'interfaces' && law.interfaces?.some((link) => link[term])))
      terms.push(term);
  for (const end of endsOf(domain)) if (end?.kind) terms.push(end.kind);
  return terms;
}

export interface Method {
  /** Default: none. */
  readonly terms?: readonly Term[];
  /** The first is the one that sets its accuracy. */
  readonly options: readonly MethodOption[];
  /** The greatest `n`, where that is not the usual limit on sizes. */
  readonly mostN?: number;
  /** Whether each digit is dear. It then spends only some seconds on a tolerance that is an aim, and 'auto' may fall back to a grid. */
  readonly isCostly?: boolean;
  /** Why it cannot serve such a law on such a domain, as a message. `name` is its own. */
  objection(setup: Setup, name: string): string | undefined;
  /** Whether 'auto' may choose it, where it has no objection. */
  suits(setup: Setup, settings: Settings): boolean;
  /** Throws `UnsuitableFlux` if the flux has the wrong shape on the data's range. */
  discretize(setup: Setup, settings: Settings, job: Job): Plan;
}

export function objectToViscosity({ law }: Setup, name: string): string | undefined {
  return law.viscosity > 0
    ? `viscosity is ${law.viscosity}, but "${name}" solves the inviscid law. Use "auto", "cole-hopf" or a conservative grid scheme.`
    : undefined;
}

function objectToEnds({ domain }: Setup, name: string): string | undefined {
  return domain.kind === 'bounded'
    ? `boundary has two sides, but "${name}" serves no boundaries. Use "auto", "front-tracking" or a grid scheme.`
    : undefined;
}

/** The objection of a method for the inviscid law on the line or in a period. */
export function objectToViscosityOrEnds(setup: Setup, name: string): string | undefined {
  return objectToViscosity(setup, name) ?? objectToEnds(setup, name);
}
