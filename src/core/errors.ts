/** What went wrong, as a stable name that a program can test. */
export type ErrorCode =
  | 'invalid-input'
  | 'invalid-formula'
  | 'invalid-file'
  | 'not-finite'
  | 'out-of-range'
  | 'method-unsuitable'
  | 'tolerance-unreachable'
  | 'limit-exceeded'
  | 'backend-unavailable';

/** Every error that the library raises. The message names the argument, its value and the remedy. */
export class ShockfrontError extends Error {
  override readonly name = 'ShockfrontError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}
