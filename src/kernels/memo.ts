// What a prepared problem keeps from one time to the next. A key holds all that its value rests on, so an answer is the
// same whether or not the value is found.

/** Arrays are compared by their numbers, and must not be changed afterwards. */
export type Key = readonly (number | string | ArrayLike<number>)[];

/** 32 MB, or two runs of 100,000 fronts. */
export const MOST_NUMBERS = 2 ** 22;
/** One time needs about a dozen entries, and a slider goes back and forth among a few such sets. */
const MOST_ENTRIES = 96;

interface Entry {
  readonly key: Key;
  readonly value: unknown;
  readonly size: number;
}

export function areSame(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) {
    const [p, q] = [a[k], b[k]];
    if (!(Object.is(p, q) || (typeof p === 'object' && areSame(p as Key, q as Key)))) return false;
  }
  return true;
}

export class Memo {
  /** The most recently used comes last. */
  private entries: Entry[] = [];

  recall<Value>(key: Key, make: () => Value, sizeOf: (value: Value) => number): Value {
    const [known] = this.findAll<Value>(key);
    const value = known ?? make();
    if (!known) this.store(key, value, sizeOf(value));
    return value;
  }

  findAll<Value>(key: Key): Value[] {
    const found = this.entries.filter((entry) => areSame(entry.key, key));
    this.entries = [...this.entries.filter((entry) => !found.includes(entry)), ...found];
    return found.map(({ value }) => value as Value);
  }

  store(key: Key, value: unknown, numbers: number): void {
    const { entries } = this;
    const size = key.reduce<number>(
      (sum, part) => sum + (typeof part === 'object' ? part.length : 1),
      numbers,
    );
    if (size > MOST_NUMBERS) return;
    entries.push({ key, value, size });
    while (entries.length > MOST_ENTRIES || entries.reduce((sum, each) => sum + each.size, 0) > MOST_NUMBERS)
      entries.shift();
  }

  forget(value: unknown): void {
    this.entries = this.entries.filter((entry) => entry.value !== value);
  }
}
