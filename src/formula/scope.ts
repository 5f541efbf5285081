// The names that one formula may use, and what to say of any other.
import { describe, nearest } from '../core/text';
import { FUNCTIONS } from './functions';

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
  /** Other names for the first variable, of which a formula may use one. The likeliest comes first. */
  readonly aliases?: readonly string[];
  /** Other words to suggest in place of an unknown name. */
  readonly alternatives?: readonly string[];
}

export const VARIABLES: readonly string[] = ['u', 'x', 't'];

/** What a formula with these words calls its variables. A lone variable may be a capital, as in Fortran. */
export function variablesOf(words: readonly string[], { variables, aliases = [] }: Scope): string[] {
  return variables.map((own, k) => {
    const names = k ? [] : [own, ...aliases, variables[1] ? own : own.toUpperCase()];
    return names.find((name) => words.includes(name)) ?? own;
  });
}

const lettersOf = (name: string): string => [...new Set(name.toLowerCase().replace(/e$/, ''))].sort().join();

/** What to say of a name that means nothing. */
export function unknownName(
  text: string,
  isCalled: boolean,
  source: string,
  scope: Scope,
  variables: string[],
): string {
  const { name, parameters, alternatives = [] } = scope;
  const own = variables.join(' and ');
  if (VARIABLES.includes(text)) return `${name} may depend on ${own} alone, but it uses ${text}.`;
  // Only a slip of the fingers is mended: sind is near to sin, and kx to k, but neither was meant.
  const near =
    nearest(source.trim(), alternatives) ??
    [...(isCalled ? FUNCTIONS.keys() : parameters.names)].find(
      (known) => lettersOf(known) === lettersOf(text),
    );
  const remedy = near
    ? ` Did you mean "${near}"?`
    : isCalled
      ? ''
      : ` The variable${variables[1] ? 's are' : ' is'} ${own}; give other names a value in parameters.`;
  return (isCalled ? `there is no function ${describe(text)}.` : `${describe(text)} is unknown.`) + remedy;
}
