// A recursive-descent parser, one function for each level of precedence, loosest first. They are closures and not
// methods, so that a bundler can shorten their names. What has two readings is refused where it is met.
//
//   conditional  logic ['?' conditional ':' conditional | 'if' conditional 'else' conditional]
//   logic        comparisons, under || or, && and, not, |, &
//   comparison   sum {< <= > >= == != sum}
//   sum          product {+ - product}
//   product      signed {[* / %] signed}
//   signed       - + ! signed | primary [^ signed | superscript]
//   primary      bracketed conditional | '|' sum '|' | number | name | function [square] arguments
import { ShockfrontError } from '../core/errors';
import { LIMITS } from '../core/limits';
import { describe, grouped, isAscii, lettered } from '../core/text';
import { dialectOf, HEADING } from './dialect';
import {
  abs,
  add,
  constant,
  type Expression,
  input,
  isConstant,
  multiply,
  negate,
  select,
  square,
  subtract,
} from './expression';
import { type Builtin, CONSTANTS, FUNCTIONS, functionNamed, power } from './functions';
import { asMask, maskedProduct } from './masks';
import { both, COMPARISONS, either, LOGIC, not, PRODUCTS } from './operators';
import { type Scope, unknownName, variablesOf } from './scope';
import { formulaError, tokenize } from './tokens';

const OPENER = /[([{]/;
const SUPERSCRIPT = /[\xb2\xb3\xb9\u2070\u2074-\u2079]/;
const REMAINDERS = ['modulo(a, b)', 'a - b*trunc(a/b)'] as const;

export function parseFormula(source: string, scope: Scope): Expression {
  const { name, parameters } = scope;
  if (source.length > LIMITS.formulaLength) {
    throw new ShockfrontError(
      'limit-exceeded',
      `${name} has ${grouped(source.length)} characters, and the limit is ${grouped(LIMITS.formulaLength)}. Give a table or a function.`,
    );
  }
  const given = new Set(parameters.names.filter((text) => lettered(/^[A-Za-z_]/u, text).test(text)));
  const [tokens, positions] = tokenize(source, given);
  const typed = (from: number, to: number = index): string =>
    source.slice(positions[from], positions[to]).trim();
  // The grammar sees _ for a parameter, which so wins over every other meaning of its name.
  const spelled = tokens.map((text, k) => (given.has(text) ? '_' : typed(k, k + 1))).join(' ');
  const [heading, , , defined] = lettered(HEADING, spelled).exec(spelled) as string[];
  const [isSheet, hasIntegers, raisesFromLeft, isForeign] = dialectOf(spelled);
  const words = tokens.map((text) => (given.has(text) ? '_' : isSheet && text === '=' ? '==' : text));
  const variables = variablesOf(words, scope);
  const inputs = variables.map((_, k) => input(k));
  const conditions = new Set<Expression>();
  let index = heading.split(' ').length - 1;
  let depth = 0;
  /** Whether a bar is open in the innermost bracket. */
  let isInBars = false;
  /** Whether a factor has followed a closing bar, which may then have been meant to open. */
  let hasLooseBar = false;
  // The places of the last comparison and its end, of a power just parsed, and of the last operand that is no integer.
  let lastComparison = 0;
  let comparisonEnd = 0;
  let lastPower = 0;
  let lastReal = -1;

  const isPlain = isAscii(source);
  const sees = (pattern: RegExp, at: number = index): boolean =>
    (isPlain ? pattern : lettered(pattern, words[at])).test(words[at]);
  const isTight = (): boolean => /\S/.test(source[positions[index] - 1]);
  const accept = (word: string): boolean => words[index] === word && ++index > 0;
  const expect = (word: string): boolean => accept(word) || unexpected(`"${word}"`);
  const fail = (at: number, problem: string): never => {
    throw formulaError(name, source, positions[at], problem);
  };
  const unexpected = (wanted: string): never =>
    fail(
      index,
      words[index]
        ? `expected ${wanted}, but found ${describe(typed(index, index + 1))}.`
        : `the formula ends where ${wanted} should be.`,
    );
  const ambiguous = (at: number, first: string, second: string): never =>
    fail(at, `this can be read as ${describe(first)} or as ${describe(second)}. Write one of them.`);
  /** Refuses an operand, from `inner` to `at`, that may or may not take in what follows it. */
  const loose = (start: number, inner: number, at: number): never =>
    ambiguous(at, `(${typed(start, at)})${typed(at)}`, `${typed(start, inner)}(${typed(inner)})`);
  const asCondition = (node: Expression): Expression => conditions.add(node) && node;
  const operand = (): Expression => nested(signed);

  function nested(parse: () => Expression): Expression {
    if (++depth > LIMITS.formulaNesting) {
      throw new ShockfrontError(
        'limit-exceeded',
        `${name} is nested more than ${LIMITS.formulaNesting} deep. Flatten it, or give a table or a function.`,
      );
    }
    const expression = parse();
    depth--;
    return expression;
  }

  function conditional(): Expression {
    return nested(() => {
      const first = logic(0);
      const isPython = accept('if');
      if (!isPython && !accept('?')) return first;
      const second = conditional();
      expect(isPython ? 'else' : ':');
      return isPython ? select(second, first, conditional()) : select(first, second, conditional());
    });
  }

  function logic(rank: number): Expression {
    if (!LOGIC[rank]) return comparison();
    const start = index;
    // On other values, Python's `and` gives an operand, and NumPy's & works on bits.
    const checked = (at: number, node: Expression): Expression =>
      conditions.has(node) || sees(/&&|\|\|/, at)
        ? node
        : fail(at, `"${words[at]}" takes conditions, as in (x > 0).`);
    const negated = (): Expression => nested(() => logic(2));
    let result = rank === 2 && accept('not') ? asCondition(not(checked(start, negated()))) : logic(rank + 1);
    for (let at = index; LOGIC[rank].some(accept); at = index) {
      const from = comparisonEnd === at ? lastComparison + 1 : start;
      const right = logic(rank + 1);
      const to = comparisonEnd === index ? lastComparison : index;
      // NumPy and Julia take & and | before a comparison, and MATLAB and C after it.
      if (rank > 1 && (from > start || to < index))
        ambiguous(
          at,
          `(${typed(start, at)}) ${words[at]} (${typed(at + 1)})`,
          `${typed(start, from)}(${typed(from, to)})${typed(to)}`,
        );
      result = asCondition((rank % 2 ? both : either)(checked(at, result), checked(at, right)));
    }
    return result;
  }

  /** `a < b < c` means `a < b && b < c`. */
  function comparison(): Expression {
    let left = sum();
    let result: Expression | undefined;
    for (let compare = COMPARISONS.get(words[index]); compare; compare = COMPARISONS.get(words[index])) {
      if (result && isForeign) ambiguous(index, 'a < b && b < c', '(a < b) < c');
      const at = index++;
      const right = sum();
      result = multiply(result ?? 1, compare(left, right));
      left = right;
      lastComparison = at;
      comparisonEnd = index;
    }
    // A comparison of parameters has been folded to a number, and must still mask.
    return result ? asCondition(asMask(result)) : left;
  }

  function sum(): Expression {
    let result = product();
    while (sees(/^[-+]/)) result = (words[index++] === '+' ? add : subtract)(result, product());
    return result;
  }

  /** Whether a factor follows with no operator. A number never does: `1 000` and `x 2` are slips. */
  function isAtFactor(): boolean {
    if (words[index] !== '|' || isInBars) return sees(/^(?!(if|else|and|or)$)[A-Za-z_([{]/u);
    // A bar opens if another comes before any comparison. Otherwise it is "or".
    let ahead = index + 1;
    while (!sees(/^$|[|<>=]/, ahead)) ahead++;
    return sees(/\|/, ahead);
  }

  function product(): Expression {
    const start = index;
    let result = signed();
    for (let divisor = 0; ; ) {
      const at = index;
      const combine = PRODUCTS.get(words[at]);
      if (combine) index++;
      else if (!isAtFactor()) return result;
      if (hasLooseBar && words[at] === '|') ambiguous(at, 'abs(a)*b*abs(c)', 'abs(a*abs(b)*c)');
      result = (combine ?? maskedProduct)(result, signed());
      if (!combine && divisor) loose(start, divisor, at);
      if (isForeign && words[at] === '%') ambiguous(at, ...REMAINDERS);
      divisor = sees(/[/%]/, at) ? at + 1 : 0;
      if (hasIntegers && divisor && lastReal < start && result.value % 1)
        ambiguous(at, `1.0*${typed(start)}`, `${Math.trunc(result.value)}`);
    }
  }

  /** A sign binds more loosely than a power, and powers group from the right. */
  function signed(): Expression {
    const start = index;
    if (accept('+')) return operand();
    if (accept('!')) return asCondition(not(operand()));
    if (accept('-')) {
      const result = operand();
      if (isSheet && lastPower > start) loose(start, start + 1, lastPower);
      return negate(result);
    }
    const base = primary();
    const at = index;
    lastPower = 0;
    if (sees(SUPERSCRIPT))
      return power(base, constant(Number(words[index++].normalize('NFKC').replace(/\D/, '-'))));
    if (!accept('^') && !accept('**')) return base;
    const exponent = operand();
    const end = index;
    if (raisesFromLeft && lastPower > start) loose(start, at + 1, lastPower);
    if (isTight() && isAtFactor() && !sees(OPENER, at + 1)) {
      operand();
      loose(start, at + 1, end);
    }
    lastPower = at;
    return power(base, exponent);
  }

  function bracketed(isList?: boolean): Expression[] {
    const wasInBars = isInBars;
    const closer = ')]}'['([{'.indexOf(words[index++])];
    isInBars = false;
    const items = [conditional()];
    while (isList && accept(',')) items.push(conditional());
    expect(closer);
    isInBars = wasInBars;
    return items;
  }

  function primary(): Expression {
    if (!sees(/^\d+$|\(/)) lastReal = index;
    if (sees(OPENER)) return bracketed()[0];
    if (sees(/^\.?\d/)) return number(index++);
    if (sees(/^[A-Za-z_]/u)) return named(index++);
    if (!accept('|')) unexpected('a number, a name or "("');
    const wasInBars = isInBars;
    isInBars = true;
    const inner = nested(sum);
    expect('|');
    hasLooseBar ||= sees(/^[A-Za-z_([{]/u);
    isInBars = wasInBars;
    return abs(inner);
  }

  function number(start: number): Expression {
    const text = tokens[start];
    const [digits, ending] = text.split(/(?=[def])/i);
    const value = Number.parseFloat(text.replace(/d/i, 'e'));
    if (given.has(/d\d*|f/i.exec(text)?.[0] as string)) ambiguous(start, `${value}`, `${digits}*${ending}`);
    // A superscript is often lost in copying, so 2e-x and 2e-3x may have been powers of e.
    const isCut = sees(/^e$/i) && sees(/^[-+]?$/, index + 1);
    if (isTight() && (isCut || (/e/i.test(text) && isAtFactor()))) {
      if (isCut) index++;
      operand();
      ambiguous(
        start,
        `${text}*${typed(start + 1)}`,
        `${digits}*e^(${typed(start).slice(digits.length + 1)})`,
      );
    }
    return constant(value);
  }

  function named(start: number): Expression {
    const text = tokens[start];
    const isCalled = sees(OPENER);
    const variable = inputs[variables.indexOf(text)];
    // u(1 - u) is a product, but x(1) may be an element, and a(x) a function.
    if (isCalled && (variable ? sees(/\[/) || sees(/\)/, index + 2) : given.has(text))) {
      bracketed(true);
      ambiguous(start, `${text}*${typed(start + 1)}`, `a function named ${text}`);
    }
    if (variable) return variable;
    const plain = text.replace(/^.*[.:]|^M_/, '').toLowerCase();
    // E is more often a parameter that was not given, unless it is raised to a power.
    const value =
      parameters.use(text) ?? (text === 'E' && !sees(/\^|\*\*/) ? undefined : CONSTANTS.get(plain));
    if (value !== undefined) {
      if (isCalled && words[index + 1] === ')') index += 2;
      return constant(value);
    }
    if (isSheet && plain === 'log') ambiguous(start, 'ln(x)', 'log10(x)');
    if (isSheet && plain === 'atan2') ambiguous(start, 'arctan2(a, b)', 'arctan2(b, a)');
    if (hasIntegers && plain === 'mod') ambiguous(start, ...REMAINDERS);
    const builtin = FUNCTIONS.get(plain) ?? (isCalled ? functionNamed(plain) : undefined);
    if (builtin) return call(start, builtin);
    return fail(start, unknownName(text, isCalled, source, scope, variables));
  }

  function call(start: number, [build, least, most]: Builtin): Expression {
    const text = tokens[start];
    // sin^2(x) is a square. Other powers are left alone, since sin^-1(x) is no reciprocal.
    const isSquared = sees(/^\xb2$/) || (words[index + 1] === '2' && accept('^'));
    if (isSquared) index++;
    if (!sees(/^[A-Za-z\d_([{|]/u)) fail(start, `${text} is a function. Write ${text}(${variables[0]}).`);
    const inner = index;
    const isBare = !sees(OPENER);
    const args = isBare ? [nested(primary)] : bracketed(true);
    const end = index;
    // Nothing tells where the argument of `sin x` ends, if a factor or a power follows.
    if (isBare && (isAtFactor() || sees(/[*/%^]/) || sees(SUPERSCRIPT))) {
      if (!isAtFactor()) index++;
      if (!sees(SUPERSCRIPT, end)) operand();
      loose(start, inner, end);
    }
    if (args.length < least || args.length > most) {
      const wanted = `${least}${most > least ? ` or ${most > 2 ? 'more' : most}` : ''}`;
      fail(start, `${text} takes ${wanted} argument${most > 1 ? 's' : ''}, not ${args.length}.`);
    }
    return isSquared ? square(build(...args)) : build(...args);
  }

  const expression = conditional();
  // `q = 0.3` is more likely a setting, and `u = 0 ? 1 : u` a comparison.
  if (defined && (isConstant(expression) || variables.includes(defined)))
    fail(0, 'give only the right-hand side.');
  if (!words[index + 1]) accept(';');
  if (words[index]) unexpected('an operator');
  return expression;
}
