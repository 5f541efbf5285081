// How each sort of value is typed into a field, and how it is written there.
import { checkNotNegative, checkPositive, invalid, isRecord } from '../../core/checks';
import {
  formulaOrJson,
  parseInterval,
  parseList,
  parseNumber,
  parseParameters,
  parseStates,
} from '../../io/typed';

export interface Format {
  read(name: string, text: string): unknown;
  write(value: unknown): string;
}

export const NUMERAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

const asText = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
const asList = (value: unknown): string => [value].flat(2).map(asText).join(', ');
const numbersIn = (name: string, text: string): number[] =>
  parseList(name, text).map((part) => parseNumber(name, part));

export const NUMBER: Format = { read: parseNumber, write: asText };

export const LAST_TIME: Format = {
  read: (_, text) => checkPositive('The last time', parseNumber('The last time', text)),
  write: asText,
};

/** Every frame reads it several times, so a plain number skips the parser. */
export function readTime(text: string): number {
  return checkNotNegative('t', NUMERAL.test(text) ? Number(text) : parseNumber('t', text));
}

/** A function of the state, for which a lone number is a formula too. */
export const CURVE: Format = { read: formulaOrJson, write: asText };

/** A number, a formula, or any other form as JSON. */
export const FORM: Format = {
  read: (name, text) => (NUMERAL.test(text) ? parseNumber(name, text) : formulaOrJson(name, text)),
  write: asText,
};

export const INTERVAL: Format = { read: parseInterval, write: asList };

export const RECTANGLE: Format = {
  read: (name, text) => {
    const ends = numbersIn(name, text);
    if (ends.length !== 4) throw invalid(name, 'x0, x1, y0, y1', text);
    return [ends.slice(0, 2), ends.slice(2)];
  },
  write: asList,
};

/** In JSON, an end with no limit is null. */
export const STATES: Format = {
  read: (name, text) => parseStates(name, text).map((end) => (Number.isFinite(end) ? end : null)),
  write: (value) => asList([value].flat().map((end, side) => end ?? (side ? 'inf' : '-inf'))),
};

export const PARAMETERS: Format = {
  read: (name, text) => parseParameters(name, parseList(name, text)),
  write: (value) =>
    isRecord(value)
      ? asList(Object.entries(value).map(([name, number]) => `${name} = ${asText(number)}`))
      : asText(value),
};

export function pointIn(dimensions: number): Format {
  return {
    read: (_, text) => {
      const point = numbersIn('The place', text);
      if (point.length === dimensions) return point;
      throw invalid('The place', dimensions === 1 ? 'one number' : 'x, y', text);
    },
    write: asList,
  };
}
