// Characters beyond ASCII are written as escapes in patterns, which a bundler keeps. In a string or a key it would
// write them out, and a page with no charset would misread them.

import { ShockfrontError } from '../core/errors';
import { lettered } from '../core/text';

/**
 * In turn: a number, which leaves the dot of `1.and.` and takes the endings of 1d0, 1.0_dp and 1.0f; a name,
 * with its module; a superscript; Fortran's `.lt.`; and a symbol, with the dot of `.*`.
 */
const TOKEN =
  /(\d+(\.(?![a-z]{2,3}\.)\d*)?|\.\d+)([ed][+-]?\d+)?(_[dw]p|(?<=\.\d*)f(?![A-Za-z\d_]))?|((np|numpy|math)\.|std::)?[A-Za-z_][A-Za-z\d_]*|\u207b?[\xb2\xb3\xb9\u2070\u2074-\u2079]+|\.[a-z]{2,3}\.|\.?(\*\*|[=!]==|[<>=!~/]=|<>|&&|\|\||[-+*/^<>&|(])|\S/giu;

/** Replacements, which are made in turn. */
export type Spellings = readonly (readonly [other: RegExp, own: string])[];

export const respell = (text: string, spellings: Spellings): string =>
  spellings.reduce((now, [other, own]) => now.replace(other, own), text);

const SYMBOLS: Spellings = [
  [/^\.(?=\W)/, ''],
  [/[\u2212\u2013]/, '-'],
  [/[\xd7\xb7\u22c5]/, '*'],
  [/\u2264|\.le\./i, '<='],
  [/\u2265|\.ge\./i, '>='],
  [/\.lt\./i, '<'],
  [/\.gt\./i, '>'],
  [/\.eq\.|===/i, '=='],
  [/\u2260|[~/]=|!==|<>|\.ne\./i, '!='],
  [/\.and\./i, 'and'],
  [/\.or\./i, 'or'],
  [/\.not\./i, 'not'],
  [/~/, '!'],
  [/\u221a/, 'sqrt'],
  [/^\u03c0$/, 'pi'],
  [/^\u03c1$/, 'rho'],
];

/** Each token in the grammar's own spelling, and where it starts in the source. The last is empty. */
export function tokenize(source: string, parameters: ReadonlySet<string>): [string[], number[]] {
  const tokens: string[] = [];
  const positions: number[] = [];
  for (let { 0: whole, index } of source.matchAll(lettered(TOKEN, source))) {
    // Pi is a name of its own, even with letters beside it.
    for (const typed of parameters.has(whole) ? [whole] : whole.split(/(\u03c0)/)) {
      if (!typed) continue;
      // Most tokens need no respelling, which would double the cost of parsing.
      tokens.push(parameters.has(typed) || /^[\w()*+,]/.test(typed) ? typed : respell(typed, SYMBOLS));
      positions.push(index);
      index += typed.length;
    }
  }
  tokens.push('');
  positions.push(source.trimEnd().length);
  return [tokens, positions];
}

/** Control characters as escapes, so that a message cannot drive a terminal. */
export const printable = (text: string): string =>
  text
    .replace(/\s/g, ' ')
    .replace(/\p{C}/gu, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** An error that shows the formula with a caret under the place. */
export function formulaError(
  name: string,
  source: string,
  position: number,
  problem: string,
): ShockfrontError {
  const before = printable(source.slice(Math.max(0, position - 50), position));
  const after = printable(source.slice(position, position + 25));
  return new ShockfrontError(
    'invalid-formula',
    `In ${name}, at character ${position + 1}: ${printable(problem)}\n  ${before}${after}\n  ${' '.repeat(before.length)}^`,
  );
}
