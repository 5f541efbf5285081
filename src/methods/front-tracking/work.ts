import { ShockfrontError } from '../../core/errors';
import { grouped } from '../../core/text';

/** What one run took: the most fronts alive at once, and its events. */
export interface Work {
  readonly fronts: number;
  readonly events: number;
}

/** A run has passed a limit, or would. Whoever chose its resolution knows the remedy. */
export class TooMuchWork extends ShockfrontError {
  readonly what: string;
  readonly limit: number;

  constructor(
    what: string,
    limit: number,
    remedy: string = 'Ask for an earlier time, or use data with fewer changes.',
  ) {
    super('limit-exceeded', `Front tracking would need more than ${grouped(limit)} ${what}. ${remedy}`);
    this.what = what;
    this.limit = limit;
  }
}
