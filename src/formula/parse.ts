// A recursive-descent parser, one method for each level of precedence, loosest first.
import { Op } from '../../assembly/scalar/operations';
import { ShockfrontError } from '../core/errors';
import { LIMITS } from '../core/limits';
import { grouped, nearest } from '../core/text';
import {
  add,
  apply,
  constant,
  type Expression,
  input,
  less,
  lessOrEqual,
  multiply,
  negate,
  select,
  subtract,
} from './expression';
import { CONSTANTS, FUNCTIONS, modulo, power } from './functions';
import { asMask, maskedProduct, maskedQuotient } from './masks';
import { formulaError, type Token, tokenize } from './tokens';

/** What a formula may refer to. */
export interface Scope {
  /** What the user calls the formula, for messages. */
  readonly name: string;
  /** Each is the input of its own number. */
  readonly variables: readonly string[];
  readonly parameters: {
    readonly names: readonly string[];
    use(name: string): number | undefined;
  };
  /** Other words to suggest in place of an unknown name. */
  readonly alternatives?: readonly string[];
}

type Binary = (a: Expression, b: Expression) => Expression;

const not = (a: Expression): Expression => apply(Op.Equal, a, 0);
const truth = (a: Expression): Expression => select(a, 1, 0);
const level = (operators: Record<string, Binary>): ReadonlyMap<string, Binary> =>
  new Map(Object.entries(operators));

const EITHER = level({ '||': (a, b) => select(a, 1, truth(b)) });
const BOTH = level({ '&&': (a, b) => select(a, truth(b), 0) });
const COMPARISONS = level({
  '<': less,
  '<=': lessOrEqual,
  '>': (a, b) => less(b, a),
  '>=': (a, b) => lessOrEqual(b, a),
  '==': (a, b) => apply(Op.Equal, a, b),
  '!=': (a, b) => not(apply(Op.Equal, a, b)),
});
const SUMS = level({ '+': add, '-': subtract });
const PRODUCTS = level({ '*': maskedProduct, '/': maskedQuotient, '%': modulo });

export const VARIABLES: readonly string[] = ['u', 'x', 't'];

class Parser {
  private readonly source: string;
  private readonly scope: Scope;
  private readonly tokens: Token[];
  private readonly inputs: readonly Expression[];
  private index: number = 0;
  private depth: number = 0;

  constructor(source: string, scope: Scope) {
    this.source = source;
    this.scope = scope;
    this.tokens = tokenize(source);
    this.inputs = scope.variables.map((_, k) => input(k));
  }

  formula(): Expression {
    const expression = this.conditional();
    if (this.next.kind !== 'end') throw this.unexpected('an operator');
    return expression;
  }

  private get next(): Token {
    return this.tokens[this.index];
  }

  private accept(symbol: string): boolean {
    const found = this.next.text === symbol;
    if (found) this.index++;
    return found;
  }

  private expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.unexpected(`"${symbol}"`);
  }

  private fail(token: Token, problem: string): ShockfrontError {
    return formulaError(this.scope.name, this.source, token.position, problem);
  }

  private unexpected(wanted: string): ShockfrontError {
    const { kind, text } = this.next;
    if (kind === 'end') return this.fail(this.next, `the formula ends where ${wanted} should be.`);
    let hint = '';
    if (kind !== 'symbol' || text === '(') hint = ' Write a product with *, as in 2*x.';
    else if (text === '=') hint = ' Give only the right-hand side, or compare with ==.';
    else if (text === '|') hint = ' Write abs(x) for an absolute value, and || for "or".';
    else if (text === '.') hint = ' Write sin(x), not Math.sin(x), and ^ or * without a dot.';
    return this.fail(this.next, `expected ${wanted}, but found "${text}".${hint}`);
  }

  private nested(parse: () => Expression): Expression {
    if (++this.depth > LIMITS.formulaNesting) {
      throw new ShockfrontError(
        'limit-exceeded',
        `${this.scope.name} is nested more than ${LIMITS.formulaNesting} deep. Flatten it, or give a table or a function.`,
      );
    }
    const expression = parse();
    this.depth--;
    return expression;
  }

  private leftToRight(operators: ReadonlyMap<string, Binary>, operand: () => Expression): Expression {
    let result = operand();
    for (let combine = operators.get(this.next.text); combine; combine = operators.get(this.next.text)) {
      this.index++;
      result = combine(result, operand());
    }
    return result;
  }

  private conditional(): Expression {
    return this.nested(() => {
      const test = this.leftToRight(EITHER, () => this.leftToRight(BOTH, () => this.comparison()));
      if (!this.accept('?')) return test;
      const then = this.conditional();
      this.expect(':');
      return select(test, then, this.conditional());
    });
  }

  /** `a < b < c` means `a < b && b < c`. */
  private comparison(): Expression {
    let left = this.sum();
    let result: Expression | undefined;
    for (let compare = COMPARISONS.get(this.next.text); compare; compare = COMPARISONS.get(this.next.text)) {
      this.index++;
      const right = this.sum();
      result = multiply(result ?? 1, compare(left, right));
      left = right;
    }
    // A comparison of parameters has been folded to a number, and must still mask.
    return result ? asMask(result) : left;
  }

  private sum(): Expression {
    return this.leftToRight(SUMS, () => this.leftToRight(PRODUCTS, () => this.signed()));
  }

  /** A sign binds more loosely than a power, and powers group from the right. */
  private signed(): Expression {
    const operand = (): Expression => this.nested(() => this.signed());
    if (this.accept('-')) return negate(operand());
    if (this.accept('+')) return operand();
    if (this.accept('!')) return not(operand());
    const base = this.primary();
    return this.accept('^') || this.accept('**') ? power(base, operand()) : base;
  }

  private primary(): Expression {
    const token = this.next;
    if (this.accept('(')) {
      const inner = this.conditional();
      this.expect(')');
      return inner;
    }
    if (token.kind !== 'number' && token.kind !== 'name') throw this.unexpected('a number, a name or "("');
    this.index++;
    if (token.kind === 'number') return constant(Number(token.text));
    return this.accept('(') ? this.call(token) : this.name(token);
  }

  private call(token: Token): Expression {
    const builtin = FUNCTIONS.get(token.text);
    if (builtin === undefined) {
      const near = nearest(token.text, [...FUNCTIONS.keys()]);
      const remedy = near ? `Did you mean "${near}"?` : `For a product, write ${token.text}*(…).`;
      throw this.fail(token, `there is no function "${token.text}". ${remedy}`);
    }
    const args = [this.conditional()];
    while (this.accept(',')) args.push(this.conditional());
    this.expect(')');
    if (args.length < builtin.least || args.length > builtin.most) {
      const wanted = `${builtin.least}${builtin.most > builtin.least ? ' or more' : ''}`;
      throw this.fail(
        token,
        `${token.text} takes ${wanted} argument${builtin.most > 1 ? 's' : ''}, not ${args.length}.`,
      );
    }
    return builtin.build(...args);
  }

  private name(token: Token): Expression {
    const { text } = token;
    const { name, variables, parameters, alternatives = [] } = this.scope;
    if (variables.includes(text)) return this.inputs[variables.indexOf(text)];
    const own = variables.join(' and ');
    const value = parameters.use(text) ?? CONSTANTS.get(text);
    if (value !== undefined) return constant(value);
    if (VARIABLES.includes(text))
      throw this.fail(token, `${name} may depend on ${own} alone, but it uses ${text}.`);
    if (FUNCTIONS.has(text)) throw this.fail(token, `${text} is a function. Write ${text}(${variables[0]}).`);
    const near =
      nearest(this.source.trim(), alternatives) ??
      nearest(text, [...variables, ...parameters.names, ...CONSTANTS.keys()]);
    const remedy = near
      ? `Did you mean "${near}"?`
      : `The variable${variables.length > 1 ? 's are' : ' is'} ${own}; give other names a value in parameters.`;
    throw this.fail(token, `"${text}" is unknown. ${remedy}`);
  }
}

export function parseFormula(source: string, scope: Scope): Expression {
  if (source.length > LIMITS.formulaLength) {
    throw new ShockfrontError(
      'limit-exceeded',
      `${scope.name} has ${grouped(source.length)} characters, and the limit is ${grouped(LIMITS.formulaLength)}. Give a table or a function.`,
    );
  }
  return new Parser(source, scope).formula();
}
