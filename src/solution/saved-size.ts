// A saved solution is plain arrays, and often then one string. Both hold far less than a solution can.
import { ShockfrontError } from '../core/errors';
import { LIMITS } from '../core/limits';
import { checkHeap } from '../core/memory';
import { grouped } from '../core/text';
import type { Profile } from './profile';

const REMEDY = 'Save its polyline, samples or cell averages instead, or use a smaller n.';
/** Fewer breakpoints than this make under 2 MB of text. */
const FEW = 25_000;

function tooLarge(count: number, what: string): ShockfrontError {
  return new ShockfrontError(
    'limit-exceeded',
    `The solution has ${grouped(count)} breakpoints, ${what}. ${REMEDY}`,
  );
}

export function checkSavable({ x: { length } }: Profile): void {
  if (length > LIMITS.size) throw tooLarge(length, `and toData() holds at most ${grouped(LIMITS.size)}`);
  checkHeap(24 * length, REMEDY);
}

/** Makes `JSON.stringify` refuse data whose text cannot be made. It is left as it is for `postMessage`. */
export function refusingLongText<Data extends object>(data: Data, { x, left, right }: Profile): Data {
  if (x.length < FEW) return data;
  const toJSON = (): Data => {
    // The digits of every hundredth breakpoint stand for all.
    let characters = 0;
    for (let k = 0; k < x.length; k += 100) characters += 100 * `${x[k]},${left[k]},${right[k]},`.length;
    if (characters > LIMITS.characters) throw tooLarge(x.length, 'whose JSON is too long for one string');
    // The engine writes the text in parts, and then joins them.
    checkHeap(24 * x.length + 2 * characters, REMEDY);
    return data;
  };
  return Object.defineProperty(data, 'toJSON', { value: toJSON });
}
