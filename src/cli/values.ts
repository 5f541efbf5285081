// The values of flags.
import { uniformEdges } from '../core/arrays';
import { checkCount, checkFinite, checkInterval, invalid } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import type { Interval } from '../core/types';
import { Parameters } from '../formula/parameters';
import { parseFormula } from '../formula/parse';

const MOST_TIMES = 1_000_000;

export function usageError(message: string): ShockfrontError {
  return new ShockfrontError('invalid-input', message);
}

/** A number, or a formula with no variable, such as 2*pi. */
export function parseNumber(flag: string, text: string): number {
  try {
    return checkFinite(
      flag,
      parseFormula(text, { name: flag, variable: '', parameters: new Parameters() }).value,
    );
  } catch {
    throw invalid(flag, 'a finite number, such as 1.5, 1e-3 or 2*pi', text);
  }
}

export function parseCount(flag: string, text: string): number {
  return checkCount(flag, parseNumber(flag, text));
}

export function parseInterval(flag: string, text: string): Interval {
  const parts = text.replace(/^\[(.*)\]$/, '$1').split(',');
  if (parts.length !== 2) throw invalid(flag, 'two numbers, as in 0,1', text);
  return checkInterval(
    flag,
    parts.map((part) => parseNumber(flag, part)),
  );
}

/** A number, a list, or first:last:count. */
export function parseTimes(text: string): number[] {
  return text.split(',').flatMap((item) => {
    const parts = item.split(':').map((part) => parseNumber('--time', part));
    if (parts.length === 1) return parts;
    const [first, last, count] = parts;
    if (parts.length !== 3 || !Number.isInteger(count) || count < 2 || count > MOST_TIMES) {
      throw invalid(
        '--time',
        'a number, a list, or first:last:count with a whole count from 2 to a million',
        text,
      );
    }
    return Array.from(uniformEdges(first, last, count - 1));
  });
}

export function parseParameters(settings: readonly string[]): Record<string, number> {
  const entries = settings.map((setting) => {
    const [, name, value] = /^\s*([^=\s]+)\s*=(.*)$/.exec(setting) ?? [];
    if (name === undefined) throw invalid('--param', 'name=value', setting);
    return [name, parseNumber(`--param ${name}`, value)] as const;
  });
  return Object.fromEntries(entries);
}

/** Applies `parse` to a flag that may be absent. */
export function optional<Value>(
  flag: string,
  text: string | undefined,
  parse: (flag: string, text: string) => Value,
): Value | undefined {
  return text === undefined ? undefined : parse(flag, text);
}
