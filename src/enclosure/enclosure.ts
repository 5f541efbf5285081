// A formula, evaluated on sets: on a real interval, and on a complex disc around it.
import { Op } from '../../assembly/scalar/operations';
import { countUpTo, joined } from '../core/arrays';
import { splitBracket, TIGHTEST } from '../core/brackets';
import type { Interval } from '../core/types';
import { type Expression, isConstant, walk } from '../formula/expression';
import { edgesOf } from '../formula/table';
import { enclose, setEmpty } from './enclose';
import { ROUGH } from './ranges';
import { Term } from './term';

/** The terms that one search may evaluate: about half a second's work. A formula that needs more is too wild to prove. */
const BUDGET = 6e6;
/** An evaluation, with the search around it, costs as much as this many terms besides its own. */
const OVERHEAD = 4;

/** Halving alone would round the least doubles. */
function centerOf(from: number, to: number): number {
  return from === to ? from : 0.5 * from + 0.5 * to;
}

export class Enclosure {
  /** The formula's own term. Each evaluation overwrites it. */
  readonly root: Term;
  /** The terms evaluated so far. */
  private spent: number = 0;
  private readonly terms: Term[] = [];
  private readonly inputs: readonly Term[] = [0, 1].map(() => new Term(Op.Input, []));
  private readonly known: Map<Expression, Term> = new Map();
  private center: number = 0.5;

  constructor(formula: Expression) {
    this.root = walk(formula, this.known, (node) => this.termFor(node));
  }

  /** The formula from `from` to `to`. A second variable, if there is one, ranges over `across`. */
  over(from: number, to: number, across?: Interval): Term {
    const [x, y] = this.inputs;
    const center = centerOf(from, to);
    const radius = Math.max(center - from, to - center);
    x.setConstant(center);
    x.low = from;
    x.high = to;
    x.slope = 1;
    if (across) {
      y.setConstant(centerOf(...across));
      [y.low, y.high, y.rest] = [across[0], across[1], Math.max(y.value - across[0], across[1] - y.value)];
    }
    this.center = center;
    this.spent += this.terms.length + OVERHEAD;
    for (const term of this.terms) enclose(term, radius);
    return this.root;
  }

  /** A formula in two variables on a straight line, as each goes from its first value to its second. The line's radius is 1. */
  along(...ends: readonly [Interval, Interval]): Term {
    for (let k = 0; k < 2; k++) {
      const [variable, from, to] = [this.inputs[k], ends[k][0], ends[k][1]];
      variable.setConstant(0.5 * from + 0.5 * to);
      variable.low = Math.min(from, to);
      variable.high = Math.max(from, to);
      variable.slope = 0.5 * to - 0.5 * from;
      // A computed point lies beside the line by its round-off.
      if (from !== to)
        variable.rest = variable.noise = Number.EPSILON * Math.max(-variable.low, variable.high);
    }
    this.spent += this.terms.length + OVERHEAD;
    for (const term of this.terms) enclose(term, 1);
    return this.root;
  }

  /** The value at one point, with its round-off as `noise`. */
  at(x: number): Term {
    return this.over(x, x);
  }

  /**
   * How far the branch that holds on the last interval strays from a straight line, on the complex disc of this
   * radius around the interval's centre. It is infinite unless that branch is analytic on the whole disc.
   */
  onDisc(radius: number): number {
    if (this.root.flags & ROUGH) return Infinity;
    this.spent += this.terms.length;
    for (const term of this.terms) {
      if (term.flags & ROUGH) term.rest = Infinity;
      else if (!term.isConstant) term.expand(radius);
    }
    return this.root.rest >= 0 ? this.root.rest : Infinity;
  }

  /** The ends of `interval`, with the edges of the formula's tables between them. */
  edgesWithin([from, to]: Interval): number[] {
    if (!this.terms.some(({ table }) => table)) return [from, to];
    const rows = this.terms.flatMap(({ table }) => {
      const edges = table && edgesOf(table);
      return edges ? [edges.subarray(countUpTo(edges, from), countUpTo(edges, to))] : [];
    });
    return [...new Set(joined([from], ...rows, [to]).sort())];
  }

  /**
   * Subdivides between the `edges`, from left to right. `isDone` sees the formula on each part, and may accept it. It
   * must accept one that `isTight`. A part is halved, or cut around the term's open choice if that is far narrower.
   * Returns false if the budget ran out.
   */
  search(
    edges: readonly number[],
    isDone: (term: Term, from: number, to: number, isTight: boolean) => boolean,
  ): boolean {
    const domain: Interval = [edges[0], edges[edges.length - 1]];
    const limit = this.spent + BUDGET + 8 * edges.length * this.terms.length;
    const ends = edges.slice(1).reverse();
    for (let from = domain[0]; ends.length > 0; ) {
      if (this.spent > limit) return false;
      const to = ends[ends.length - 1];
      const middle = splitBracket(from, to, domain);
      const term = this.over(from, to);
      const { center } = this;
      if (!(term.flags & ROUGH)) [term.zeroFrom, term.zeroTo] = [-Infinity, Infinity];
      if (isDone(term, from, to, middle === undefined) || middle === undefined) {
        from = ends.pop() as number;
        continue;
      }
      const ulp = Number.EPSILON * Math.abs(center + term.zeroTo) + 0.25 * TIGHTEST * (domain[1] - domain[0]);
      const low = Math.max(from, center + term.zeroFrom - ulp);
      const high = Math.min(to, center + term.zeroTo + ulp);
      if (!(low < high && high - low < (to - from) / 2)) ends.push(middle);
      else {
        if (high < to) ends.push(high);
        if (low > from) ends.push(low);
      }
    }
    return true;
  }

  private termFor({ op, args, value, table }: Expression): Term {
    if (op === Op.Input) return this.inputs[value];
    const operands = args.map((arg) => this.known.get(arg) as Term);
    const [a, b] = operands;
    // A general power and an angle take their forms from simpler terms that equal them.
    if (op === Op.Power && !isConstant(args[1]))
      operands.push(this.add(Op.Exp, [this.add(Op.Multiply, [b, this.add(Op.Log, [a])])]));
    if (op === Op.Atan2) {
      const angles = [this.add(Op.Divide, [a, b]), this.add(Op.Divide, [b, a])];
      operands.push(
        new Term(
          Op.Constant,
          angles.map((ratio) => this.add(Op.Atan, [ratio])),
        ),
      );
    }
    if (op !== Op.Constant) return this.add(op, operands, table);
    const term = new Term(op, []);
    if (Number.isNaN(value)) setEmpty(term);
    else term.setConstant(value);
    return term;
  }

  private add(op: Op, operands: readonly Term[], table?: Float64Array): Term {
    const term = new Term(op, operands, table);
    this.terms.push(term);
    return term;
  }
}
