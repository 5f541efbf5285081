// Work for which there is no memory is refused, where the host would otherwise end the process.
import { ShockfrontError } from './errors';
import { grouped } from './text';

/** What Node, or Chromium, tells of its memory. Other hosts tell nothing. */
interface Host {
  readonly process?: {
    getBuiltinModule?(name: 'os'): { totalmem(): number };
    getBuiltinModule?(name: 'v8'): { getHeapStatistics(): Record<'heap_size_limit', number> };
    constrainedMemory?(): number | undefined;
  };
  readonly performance?: { readonly memory?: Record<'jsHeapSizeLimit', number> };
}

const host = globalThis as Host;

/** Less than this is not worth asking the host about. */
const [LITTLE, LITTLE_HEAP] = [2 ** 26, 2 ** 21];
/** The part of the heap's limit that holds no data: 48 MB for young objects, and the program itself. */
const FIXED_HEAP = 64 * 2 ** 20;

/** Where the host does not say, as in a browser's worker. */
const USUAL_HEAP = 2 ** 32;

export function outOfMemory(
  bytes?: number,
  remedy: string = 'Use a smaller n or less data.',
): ShockfrontError {
  const size = bytes
    ? `${grouped(Math.ceil(bytes / 2 ** 20))} MB of memory, which is not`
    : 'more memory than is';
  return new ShockfrontError('limit-exceeded', `The work needs ${size} available. ${remedy}`);
}

/** For typed arrays. A system may grant more than the machine or the container has, and end the process once it is used. */
export function checkMemory(bytes: number): void {
  if (bytes < LITTLE) return;
  const { process } = host;
  const most = Math.min(
    process?.getBuiltinModule?.('os').totalmem() ?? Infinity,
    process?.constrainedMemory?.() || Infinity,
  );
  if (bytes + LITTLE > most) throw outOfMemory(bytes);
}

let heapLimit: number | undefined;

/** For objects and plain arrays. An engine whose heap is full ends the process, with no error to catch. */
export function checkHeap(bytes: number, remedy?: string): void {
  if (bytes < LITTLE_HEAP) return;
  heapLimit ??=
    host.process?.getBuiltinModule?.('v8').getHeapStatistics().heap_size_limit ??
    host.performance?.memory?.jsHeapSizeLimit ??
    USUAL_HEAP;
  // What is in use may be garbage, so a fixed share is left for it.
  if (bytes > 0.75 * Math.max(heapLimit - FIXED_HEAP, heapLimit / 8)) throw outOfMemory(bytes, remedy);
}

/** Reports an array that the engine could not allocate as `limit-exceeded`. */
export function withinMemory<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    // The words of V8, JavaScriptCore and SpiderMonkey, which throws a bare string.
    const isRefusal = /^(RangeError: (Array buffer allocation failed|Out of memory)|out of memory$)/;
    throw (error instanceof RangeError || typeof error === 'string') && isRefusal.test(String(error))
      ? outOfMemory()
      : error;
  }
}
