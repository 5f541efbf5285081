// The equation as the fields now state it.
import { attachmentInForce, type Draft } from './draft';
import { NUMERAL } from './formats';

export type Token = string | { readonly tag: 'sub' | 'sup'; readonly text: string };

/** A longer formula appears by its name. */
const LONGEST = 18;
const [T, X, Y, XX] = ['t', 'x', 'y', 'xx'].map((text): Token => ({ tag: 'sub', text }));

function typeset(formula: string): string {
  return formula.replace(/(?<![*.])\s*\*\s*(?!\*)/g, '·').replace(/(?<!\de)-/gi, '−');
}

/** An exponent that is one name, one number or one bracket is raised. */
function withPowers(token: Token): Token[] {
  if (typeof token !== 'string') return [token];
  return token
    .split(/\^(\([^()^]*\)|[\d.]+|\p{L}+)(?![\w.^(])/u)
    .map((text, k) => (k % 2 ? { tag: 'sup', text: text.replace(/^\((.*)\)$/, '$1') } : text));
}

function scalarEquation(draft: Draft): Token[] {
  /** Empty if the term is absent. */
  const term = (id: string, name: string, neutral?: number): string => {
    const text = draft.texts[id]?.trim() ?? '';
    if (text === '') return attachmentInForce(draft, id) ? name : '';
    if (Number(text) === neutral) return '';
    const isFormula = text.length <= LONGEST && !/^[a-z-]{5,}$|[{?]/i.test(text);
    return isFormula ? typeset(text) : name;
  };
  const isSimple = (text: string): boolean => NUMERAL.test(text) || /^\p{L}+$|^\w\([\w, ]+\)$/u.test(text);
  const bracketed = (text: string): string => (isSimple(text) ? text : `(${text})`);
  // Only a name can stand for a term that an interface changes.
  const varies = (key: string): boolean =>
    draft.rows.some((row) => draft.texts[`interface${row}-${key}`]?.trim());
  const storage = varies('storage') ? 'm(u)' : term('storage', 'm(u)') || 'u';
  const flux = varies('flux') ? 'f(u)' : term('flux', 'f(u)') || 'f(u)';
  const factors = [term('rate', 'r(t)', 1), term('coefficient', 'a(x)', 1)].filter(Boolean);
  const [source, viscosity] = [term('source', 's(u, x, t)', 0), term('viscosity', 'ν', 0)];
  const diffusion = viscosity ? [`${source ? ' + ' : ''}${bracketed(viscosity)} u`, XX] : [];
  return [
    bracketed(storage),
    T,
    ` + ${[...factors, flux].map(bracketed).join(' ')}`,
    X,
    ` = ${source || (viscosity ? '' : '0')}`,
    ...diffusion,
  ];
}

/** One line for each equation. */
export function equationsOf(draft: Draft): Token[][] {
  if (draft.kind === 'scalar') return [scalarEquation(draft).flatMap(withPowers)];
  if (draft.kind === 'plane') return [['u', T, ' + f′(u) (a u', X, ' + b u', Y, ') = 0']];
  const fluxes = draft.texts.model === 'planar' ? ['c u² + v²', '2uv'] : ['u (u² + v²)', 'v (u² + v²)'];
  return fluxes.map((flux, k) => ['uv'[k], T, ` + (${flux})`, X, ' = 0']);
}
