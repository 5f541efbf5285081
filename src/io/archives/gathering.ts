// What has been read from one archive, held within the limits.
import { ShockfrontError } from '../../core/errors';
import { LIMITS } from '../../core/limits';
import { grouped } from '../../core/text';
import { checkCount } from '../binary';
import type { Archive, NumericArray, Sheet } from '../contents';
import { fileError } from '../text';

export function damaged(name: string, how: string): ShockfrontError {
  return fileError(name, `the file is damaged or truncated: ${how}. Copy it or save it again.`);
}

const MOST = {
  'bytes once inflated': LIMITS.fileBytes,
  cells: LIMITS.size,
  texts: LIMITS.size,
  rows: LIMITS.fileLines,
  // Excel allows 65,490.
  styles: 1_000_000,
  // Each takes a few bytes in a file, and some hundreds in memory.
  'variables or parts': 100_000,
};

/** Each thing is counted before it is made, since an engine that runs out of memory cannot be caught. */
export class Gathering implements Archive {
  readonly arrays: NumericArray[] = [];
  readonly sheets: Sheet[] = [];
  readonly others: { name: string; kind: string }[] = [];
  private readonly totals: Partial<Record<keyof typeof MOST, number>> = {};
  private numbers = 0;

  constructor(readonly name: string) {}

  claim(what: keyof typeof MOST, count: number): void {
    const total = (this.totals[what] ?? 0) + count;
    this.totals[what] = total;
    if (total <= MOST[what]) return;
    throw new ShockfrontError(
      'limit-exceeded',
      `${this.name} has more than ${grouped(MOST[what])} ${what}. Save only the data that is needed, or thin it.`,
    );
  }

  claimNumbers(count: number): void {
    this.numbers += count;
    checkCount(this.name, this.numbers);
  }
}
