import leven from 'leven';

/** A computed number, short enough for a message. */
export function brief(value: number, digits: number = 6): string {
  return String(Number(value.toPrecision(digits)));
}

/** `toLocaleString` would do, but its first call adds 12 ms to a command's start. */
export function grouped(count: number): string {
  return String(count).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

export const isAscii = (text: string): boolean => !/[\x80-\uffff]/.test(text);

const widened: Record<string, RegExp> = {};

/**
 * A pattern for `text` in which A-Za-z stands for the letters of every script. Each pattern with Unicode's classes adds about a
 * millisecond to start-up, so only a text beyond ASCII gets one.
 */
export function lettered(pattern: RegExp, text: string): RegExp {
  if (isAscii(text)) return pattern;
  const { source, flags } = pattern;
  widened[source] ??= new RegExp(source.replaceAll('A-Za-z', '\\p{L}'), flags);
  return widened[source];
}

/** Any value that a user passed, as a message shows it. */
export function describe(value: unknown): string {
  if (typeof value === 'string')
    return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value) && value.length <= 4 && value.every((item) => typeof item !== 'object')) {
    return `[${value.map(describe).join(', ')}]`;
  }
  if ('length' in value) return `an array of length ${String(value.length)}`;
  const keys = Object.keys(value);
  return keys.length === 0 ? 'an empty object' : `{ ${keys.slice(0, 6).join(', ')} }`;
}

/** A sentence that offers the known name nearest to `name`, or else lists them all. */
export function suggest(name: string, known: readonly string[]): string {
  const near = nearest(name, known);
  return near === undefined ? `Use one of: ${known.join(', ')}.` : `Did you mean "${near}"?`;
}

export function nearest(name: string, known: readonly string[]): string | undefined {
  const typed = name.slice(0, 64).toLowerCase();
  let best: string | undefined;
  let least = Math.min(typed.length, Math.max(3, typed.length / 2));
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const distance = typed.length > 2 && lower.startsWith(typed) && lower !== typed ? 1 : leven(typed, lower);
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}
