// Formulas as text, the same formulas as JavaScript, and problems as code to paste.

const MATH = /\b(abs|cos|cosh|exp|floor|hypot|log|max|min|sign|sin|sinh|sqrt|tanh)\(/g;

export const literal = (value) => (value < 0 ? `(${value})` : `${value}`);

/** (variable − origin)/unit, without the parts that change nothing. */
export function reduced(variable, origin, unit) {
  const shifted = origin === 0 ? variable : `(${variable} ${origin < 0 ? '+' : '-'} ${Math.abs(origin)})`;
  return unit === 1 ? shifted : `(${shifted}/${unit})`;
}

export const times = (factor, text) => (factor === 1 ? text : `${literal(factor)}*(${text})`);

/** The engine evaluates it, not the library's parser, and it prints as code that stands alone. */
export function compile(variable, text) {
  const body = text.replaceAll('^', '**').replace(MATH, 'Math.$1(');
  return new Function(`return (${variable}) => ${body}`)();
}

function print(value, longest) {
  if (typeof value === 'string') return `'${value}'`;
  if (typeof value !== 'object') return String(value);
  if (!Array.isArray(value)) {
    const fields = Object.entries(value).map(([key, field]) => `${key}: ${print(field, longest)}`);
    return fields.length === 0 ? '{}' : `{ ${fields.join(', ')} }`;
  }
  if (value.length > longest) return `[/* ${value.length} numbers */]`;
  return `[${value.map((item) => print(item, longest)).join(', ')}]`;
}

/** The call that solves a case. Arrays of more than `longest` items are left out. */
export function callOf({ problem, time, options, earlier }, longest = Infinity) {
  const call = (text, ...rest) => `solve(${[text, ...rest.map((item) => print(item, longest))].join(', ')})`;
  if (!earlier) return call(print(problem, longest), time, options);
  const first = call(print(problem, longest), earlier.time, earlier.options);
  const { initial: _, ...rest } = problem;
  const restarted = `${print(rest, longest).slice(0, -2)}, initial: ${first}${earlier.asData ? '.toData()' : ''} }`;
  return call(restarted, time, options);
}
