// Checks on what users pass in. Each takes the name by which the user knows the value.
import { ShockfrontError } from './errors';
import { LIMITS } from './limits';
import { describe, grouped, suggest } from './text';
import type { Interval } from './types';

export type Fields = Readonly<Record<string, unknown>>;

export function invalid(name: string, expected: string, value: unknown): ShockfrontError {
  return new ShockfrontError('invalid-input', `${name} must be ${expected}, but it is ${describe(value)}.`);
}

export function isRecord(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

export function checkFields(name: string, value: unknown, known: readonly string[]): Fields {
  if (!isRecord(value)) throw invalid(name, `an object with fields from { ${known.join(', ')} }`, value);
  for (const key of Object.keys(value)) {
    if (!known.includes(key) && value[key] !== undefined) {
      throw new ShockfrontError(
        'invalid-input',
        `Unknown name ${describe(key)} in ${name}. ${suggest(key, known)}`,
      );
    }
  }
  return value;
}

/** Checks a field that may be absent. */
export function checkOptional<Value>(
  fields: Fields,
  name: string,
  check: (name: string, value: unknown) => Value,
): Value | undefined {
  return fields[name] === undefined ? undefined : check(name, fields[name]);
}

export function checkText(name: string, value: unknown): string {
  if (typeof value !== 'string') throw invalid(name, 'a string', value);
  return value;
}

export function checkFinite(name: string, value: unknown): number {
  if (typeof value !== 'number') throw invalid(name, 'a number', value);
  if (!Number.isFinite(value)) {
    throw new ShockfrontError('not-finite', `${name} must be a finite number, but it is ${value}.`);
  }
  return value;
}

export function checkPositive(name: string, value: unknown): number {
  if (checkFinite(name, value) <= 0) throw invalid(name, 'greater than 0', value);
  return value as number;
}

export function checkNotNegative(name: string, value: unknown): number {
  if (typeof value !== 'number' || !(value >= 0 && value < Infinity)) {
    throw invalid(name, 'a finite number that is 0 or greater', value);
  }
  return value + 0;
}

export function checkSize(name: string, size: number, most: number = LIMITS.size): number {
  if (size > most) {
    throw new ShockfrontError(
      'limit-exceeded',
      `${name} is ${grouped(size)}, which is more than memory can hold. Use at most ${grouped(most)}.`,
    );
  }
  return size;
}

export function checkCount(name: string, value: unknown, most?: number): number {
  if (!Number.isInteger(value) || (value as number) < 1)
    throw invalid(name, 'a whole number, 1 or greater', value);
  return checkSize(name, value as number, most);
}

/** The option `n`, before the method is known. */
export function checkMeshSize(name: string, value: unknown): number {
  return checkCount(name, value, LIMITS.bases);
}

export function checkChoice<Choice extends string>(
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  const remedy = suggest(typeof value === 'string' ? value : '', choices);
  throw new ShockfrontError('invalid-input', `Unknown ${name} ${describe(value)}. ${remedy}`);
}

export function checkArray(name: string, value: unknown, expected: string): ArrayLike<unknown> {
  const length = typeof value === 'object' && value !== null && 'length' in value ? value.length : undefined;
  if (!Number.isInteger(length) || (length as number) < 0) throw invalid(name, expected, value);
  checkSize(`The length of ${name}`, length as number);
  return value as ArrayLike<unknown>;
}

/** False if any value is not finite. Four sums at once are three times as fast as a test of each. */
function isSumFinite(values: Float64Array): boolean {
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let i = 0;
  for (; i + 3 < values.length; i += 4) {
    a += values[i];
    b += values[i + 1];
    c += values[i + 2];
    d += values[i + 3];
  }
  for (; i < values.length; i++) a += values[i];
  return Number.isFinite(a + b + c + d);
}

/** Finite numbers as a Float64Array, which is `value` itself if that is one already. */
export function checkNumbers(name: string, value: unknown): Float64Array {
  if (value instanceof Float64Array) {
    checkSize(`The length of ${name}`, value.length);
    if (!isSumFinite(value))
      for (const [i, item] of value.entries()) if (!Number.isFinite(item)) checkFinite(`${name}[${i}]`, item);
    return value;
  }
  const items = checkArray(name, value, 'an array of numbers');
  const numbers = new Float64Array(items.length);
  for (let i = 0; i < numbers.length; i++) {
    const item = items[i];
    numbers[i] = Number.isFinite(item) ? (item as number) : checkFinite(`${name}[${i}]`, item);
  }
  return numbers;
}

export function checkIncreasing(
  name: string,
  values: Float64Array,
  repeats: 'allowed' | 'refused',
): Float64Array {
  const mayRepeat = repeats === 'allowed';
  for (let i = 1; i < values.length; i++) {
    if (values[i] > values[i - 1] || (mayRepeat && values[i] === values[i - 1])) continue;
    throw new ShockfrontError(
      'invalid-input',
      `${name} must increase, but ${name}[${i}] is ${values[i]} after ${values[i - 1]}. Sort it from left to right.`,
    );
  }
  return values;
}

export function checkInterval(name: string, value: unknown): Interval {
  const expected = 'a pair [a, b] with a < b';
  if (checkArray(name, value, expected).length !== 2) throw invalid(name, expected, value);
  const [from, to] = checkNumbers(name, value);
  if (!(from < to && to - from < Infinity)) throw invalid(name, expected, [from, to]);
  return [from, to];
}

export function checkProgress(name: string, value: unknown): (fraction: number) => void {
  if (typeof value !== 'function') throw invalid(name, 'a function', value);
  return value as (fraction: number) => void;
}

/** Wraps a user's function so that anything but a number is an error and not a silent 0 or NaN. */
export function checkedCallback(
  name: string,
  callback: (argument: number) => unknown,
): (argument: number) => number {
  return (argument) => {
    const value = callback(argument);
    if (typeof value !== 'number') throw invalid(`${name}(${argument})`, 'a number', value);
    return value;
  };
}

/** The array that a result is to be written into, or a new one. */
export function checkOut(out: unknown, length: number): Float64Array {
  if (out === undefined) return new Float64Array(length);
  if (out instanceof Float64Array && out.length === length) return out;
  throw invalid('out', `a Float64Array of length ${length}`, out);
}
