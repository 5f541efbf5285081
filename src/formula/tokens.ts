import { ShockfrontError } from '../core/errors';

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'end';
  readonly text: string;
  readonly position: number;
}

const TOKEN =
  /\s*(?:((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|([\p{L}_][\p{L}\d_]*)|(\*\*|[<>=!]=|&&|\|\||\S))/guy;

/** Characters that arrive when a formula is pasted from a paper. */
const TYPESET: Readonly<Record<string, string>> = {
  '−': '-',
  '×': '*',
  '·': '*',
  '≤': '<=',
  '≥': '>=',
  π: 'pi',
};

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (const match of source.trimEnd().matchAll(TOKEN)) {
    const [whole, number, name, symbol] = match;
    const text = number ?? name ?? symbol;
    tokens.push({
      kind: number ? 'number' : name ? 'name' : 'symbol',
      text: Object.hasOwn(TYPESET, text) ? TYPESET[text] : text,
      position: match.index + whole.length - text.length,
    });
  }
  tokens.push({ kind: 'end', text: '', position: source.trimEnd().length });
  return tokens;
}

/** An error that shows the formula with a caret under the place. */
export function formulaError(
  name: string,
  source: string,
  position: number,
  problem: string,
): ShockfrontError {
  const start = Math.max(0, position - 50);
  const excerpt = source.slice(start, position + 25).replace(/\s/g, ' ');
  return new ShockfrontError(
    'invalid-formula',
    `In ${name}, at character ${position + 1}: ${problem}\n  ${excerpt}\n  ${' '.repeat(position - start)}^`,
  );
}
