// The rules that give a cell's mean from samples.
import { compile, type Program } from '../formula/compile';
import { add, input, multiply, subtract } from '../formula/expression';

let rules: Record<'simpson' | 'boole' | 'bend' | 'cubic', Program> | undefined;

/** Each rule adds a correction to a value, so that constant data stays exactly constant. */
export function quadrature(): NonNullable<typeof rules> {
  if (rules) return rules;
  const [left, right, middle, inner] = [0, 1, 2, 3].map(input);
  const bend = add(subtract(left, middle), subtract(right, middle));
  const [before, start, end, after] = [0, 1, 2, 3].map(input);
  const bends = add(subtract(start, before), subtract(end, after));
  rules = {
    // The value at the middle, and the mean.
    cubic: compile(...[16, 24].map((part) => add(multiply(1 / part, bends), multiply(0.5, add(start, end))))),
    simpson: compile(add(multiply(1 / 6, bend), middle)),
    boole: compile(add(add(multiply(7 / 90, bend), multiply(32 / 90, inner)), middle)),
    bend: compile(bend),
  };
  return rules;
}
