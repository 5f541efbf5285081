// Values as a person types them, after a flag or into a field.
import { uniformEdges } from '../core/arrays';
import { checkCount, checkFinite, checkInterval, checkMeshSize, invalid } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import type { Interval } from '../core/types';
import { Parameters } from '../formula/parameters';
import { parseFormula } from '../formula/parse';
import { printable } from '../formula/tokens';
import { readJson } from './json';

const MOST_TIMES = 1_000_000;

function refused(flag: string, expected: string, text: string): ShockfrontError {
  return new ShockfrontError('invalid-input', printable(invalid(flag, expected, text).message));
}

/** A number, or a formula with no variable, such as 2*pi. */
export function parseNumber(flag: string, text: string): number {
  try {
    return checkFinite(
      flag,
      parseFormula(text, { name: flag, variables: [], parameters: new Parameters() }).value,
    );
  } catch (error) {
    // Text with two readings is a number either way, so the reader needs to see both.
    if (error instanceof ShockfrontError && error.message.includes('can be read as')) throw error;
    throw refused(flag, 'a finite number, such as 1.5, 1e-3 or 2*pi', text);
  }
}

export function parseCount(flag: string, text: string): number {
  return checkCount(flag, parseNumber(flag, text));
}

/** Splits at the commas that no bracket encloses. */
export function parseList(flag: string, text: string): string[] {
  const items = [''];
  let depth = 0;
  for (const character of text) {
    depth += Number('([{'.includes(character)) - Number(')]}'.includes(character));
    if (character === ',' && depth === 0) items.push('');
    else items[items.length - 1] += character;
  }
  if (items.some((item) => item.trim() === '')) throw refused(flag, 'a list with no empty entry', text);
  return items.map((item) => item.trim());
}

export function parseSizes(flag: string, text: string): number[] {
  return parseList(flag, text).map((item) => checkMeshSize(flag, parseNumber(flag, item)));
}

export function parseInterval(flag: string, text: string): Interval {
  const parts = text.replace(/^\[(.*)\]$/, '$1').split(',');
  if (parts.length !== 2) throw refused(flag, 'two numbers, as in 0,1', text);
  return checkInterval(
    flag,
    parts.map((part) => parseNumber(flag, part)),
  );
}

/** As an interval, but an end may be empty, null or infinite, for no limit. */
export function parseStates(flag: string, text: string): Interval {
  const parts = parseList(
    flag,
    text
      .replace(/^\[(.*)\]$/, '$1')
      .replace(/^\s*,/, 'null,')
      .replace(/,\s*$/, ',null'),
  );
  const [least, most] = parts.map((part, side) => {
    if (part === 'null') return side ? Infinity : -Infinity;
    const sign = /^([+-]?)inf(inity)?$/i.exec(part)?.[1];
    return sign === undefined ? parseNumber(flag, part) : Number(`${sign}Infinity`);
  });
  if (parts.length === 2 && least < most) return [least, most];
  throw refused(flag, 'two increasing numbers, as in 0,1 or 0,inf', text);
}

/** A number, a list, or first:last:count. */
export function parseTimes(text: string): number[] {
  return text.split(',').flatMap((item) => {
    const parts = item.split(':').map((part) => parseNumber('--time', part));
    if (parts.length === 1) return parts;
    const [first, last, count] = parts;
    if (parts.length !== 3 || !Number.isInteger(count) || count < 2 || count > MOST_TIMES) {
      throw refused(
        '--time',
        'a number, a list, or first:last:count with a whole count from 2 to a million',
        text,
      );
    }
    return Array.from(uniformEdges(first, last, count - 1));
  });
}

export function parseParameters(flag: string, settings: readonly string[]): Record<string, number> {
  const entries = settings.map((setting) => {
    const [, name, value] = /^\s*([^=\s]+)\s*=(.*)$/.exec(setting) ?? [];
    if (name === undefined) throw refused(flag, 'name=value', setting);
    return [name, parseNumber(`${flag} ${name}`, value)] as const;
  });
  return Object.fromEntries(entries);
}

/** Braces may also group a formula, as in {1 - x}^2. A key, even one without its quotes, shows that JSON was meant. */
export function formulaOrJson(flag: string, text: string): unknown {
  return /^\s*\{\s*(["'}]|\w+\s*[:=](?!=)|$)/.test(text) ? readJson(flag, text) : text;
}
