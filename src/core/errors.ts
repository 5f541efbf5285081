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
  | 'backend-unavailable'
  | 'check-failed';

/** Every error that the library raises. The message names the argument, its value and the remedy. */
export class ShockfrontError extends Error {
  override readonly name = 'ShockfrontError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** The package has caught itself in a mistake. */
export class CheckFailed extends ShockfrontError {
  constructor(finding: string) {
    super(
      'check-failed',
      `The answer failed shockfront's own check: ${finding}. This is a fault in shockfront, and not in your problem. Please report it with the problem; another method or tolerance may avoid it.`,
    );
  }
}

/** A function of one variable is not finite somewhere. Whoever knows what the user calls the two restates it. */
export class NotFinite extends ShockfrontError {
  readonly place: number;
  readonly value: number | 'unbounded';

  constructor(place: number, value: number | 'unbounded') {
    super(
      'not-finite',
      `initial is ${value} at x = ${place}. Give it a finite value there, or leave that place out of domain.`,
    );
    this.place = place;
    this.value = value;
  }
}

/** Runs work that may meet a value that is not finite, and reports that in the caller's terms. */
export function restating<Result>(restate: (error: NotFinite) => Error, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof NotFinite ? restate(error) : error;
  }
}

/** Wraps a function so that a value that is not finite is an error. */
export function finiteOnly(f: (x: number) => number): (x: number) => number {
  return (x) => {
    const value = f(x);
    if (!Number.isFinite(value)) throw new NotFinite(x, value);
    return value;
  };
}
