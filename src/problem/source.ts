// The source term s(u, x, t).
import { REGISTERS, runScalar } from '../../assembly/scalar/program';
import { checkFinite, invalid } from '../core/checks';
import { NotFinite } from '../core/errors';
import type { Interval } from '../core/types';
import { proveStructure } from '../enclosure/structure';
import { STATE_NAMES } from '../flux/read-flux';
import { compile } from '../formula/compile';
import {
  constant,
  type Expression,
  input,
  inputsOf,
  isConstant,
  partsIn,
  substitute,
} from '../formula/expression';
import type { Parameters } from '../formula/parameters';
import { parseFormula } from '../formula/parse';

/** A source's variables, as the numbers of its formula's inputs. */
export const [STATE, PLACE, TIME] = [0, 1, 2];

/** Where a source needs nodes or time steps along one variable. Both lists increase, and lie strictly inside the range asked. */
export interface SourceKnots {
  /** Where it may jump or kink. */
  readonly breaks: readonly number[];
  /** The breaks, and the edges of panels on which it hides no feature. */
  readonly edges: readonly number[];
}

/** A method asks for it only within the domain: it wraps x in a period, and on the line takes the nearer end. */
export interface Source {
  /** Absent for a JS function. */
  readonly formula?: Expression;
  /** Whether it may depend on a variable. */
  uses(variable: number): boolean;
  valueAt(u: number, x: number, t: number): number;
  /** Of a formula's parts that depend on this variable alone. A JS function has none. */
  knotsIn(variable: number, range: Interval): SourceKnots;
}

const within = (places: number[], from: number, to: number): number[] =>
  [...new Set(places)].filter((x) => x > from && x < to).sort((p, q) => p - q);

function knotsOf(parts: readonly Expression[], [from, to]: Interval): SourceKnots {
  const structures = parts.flatMap((part) => {
    try {
      return (from < to && proveStructure(part, [from, to], 0.5)) || [];
    } catch (error) {
      // Another factor may mask it there.
      if (error instanceof NotFinite) return [];
      throw error;
    }
  });
  const inside = (places: number[]): number[] => within(places, from, to);
  const breaks = inside(structures.flatMap((structure) => structure.breaks.map(({ x }) => x)));
  return {
    breaks,
    edges: inside([...breaks, ...structures.flatMap(({ panels }) => panels.map((panel) => panel.to))]),
  };
}

export function formulaSource(formula: Expression): Source {
  const [program, used] = [compile(formula), inputsOf(formula)];
  const known: [range: string, knots: SourceKnots][] = [];
  return {
    formula,
    uses: (variable) => (used & (1 << variable)) > 0,
    valueAt: (u, x, t) => {
      program[REGISTERS + STATE] = u;
      program[REGISTERS + PLACE] = x;
      program[REGISTERS + TIME] = t;
      return runScalar(program, 0);
    },
    knotsIn: (variable, range) => {
      if (known[variable]?.[0] !== range.join()) {
        const parts = partsIn(formula, variable).map((part) =>
          substitute(part, input(0), input(0), input(0)),
        );
        known[variable] = [range.join(), knotsOf(parts, range)];
      }
      return known[variable][1];
    },
  };
}

/** The source in a new state or place. Both maps increase, and are smooth between the new `corners`. `formula` is `toOld`, where that can be written. */
export function changedSource(
  source: Source,
  variable: number,
  toOld: (value: number) => number,
  toNew: (value: number) => number,
  formula: () => Expression | undefined,
  corners: readonly number[],
): Source {
  if (!source.uses(variable)) return source;
  const old = source.formula && formula();
  const inputs = [STATE, PLACE, TIME].map((k) =>
    old && k === variable ? substitute(old, input(k)) : input(k),
  );
  return {
    valueAt: (u, x, t) =>
      variable === STATE ? source.valueAt(toOld(u), x, t) : source.valueAt(u, toOld(x), t),
    ...(old && formulaSource(substitute(source.formula as Expression, ...inputs))),
    uses: source.uses,
    knotsIn: (asked, [from, to]) => {
      if (asked !== variable) return source.knotsIn(asked, [from, to]);
      const own = source.knotsIn(asked, [toOld(from), toOld(to)]);
      const [breaks, edges] = [own.breaks, own.edges].map((list) =>
        within([...list.map(toNew), ...corners], from, to),
      );
      return { breaks, edges };
    },
  };
}

/** Undefined if there is none, or it is 0. */
export function readSource(value: unknown, parameters: Parameters): Source | undefined {
  if (value === undefined) return undefined;
  if (typeof value === 'function')
    return {
      uses: () => true,
      valueAt: (u, x, t) => {
        const result: unknown = value(u, x, t);
        if (typeof result !== 'number') throw invalid(`source(${u}, ${x}, ${t})`, 'a number', result);
        return result;
      },
      knotsIn: () => ({ breaks: [], edges: [] }),
    };
  if (typeof value !== 'string' && typeof value !== 'number')
    throw invalid('source', 'a number, a formula in u, x and t, or a function', value);
  const formula =
    typeof value === 'number'
      ? constant(checkFinite('source', value))
      : parseFormula(value, { name: 'source', variables: ['u', 'x', 't'], parameters, aliases: STATE_NAMES });
  return isConstant(formula, 0) ? undefined : formulaSource(formula);
}
