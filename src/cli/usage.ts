import { ShockfrontError } from '../core/errors';

/** The exit statuses. */
export const [CHECK_FAILED, BAD_INPUT] = [1, 2];

export function usageError(message: string): ShockfrontError {
  return new ShockfrontError('invalid-input', message);
}

/** Applies `parse` to a flag that may be absent. */
export function optional<Value>(
  flag: string,
  text: string | undefined,
  parse: (flag: string, text: string) => Value,
): Value | undefined {
  return text === undefined ? undefined : parse(flag, text);
}

/** Gathers the values of a flag that may be repeated. */
export const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** The flag that sets a field of the flags. */
export const flagOf = (field: string): string =>
  `--${field.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
