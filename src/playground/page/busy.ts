// The bar that shows long work, with its button to cancel.
import type { Progress } from '../scene';
import { byId } from './dom';
import type { Engine } from './engine';

/** Work that is quicker than this, in milliseconds, shows nothing. */
const DELAY = 350;
const slow = new Map<object, Engine>();

byId('cancel').addEventListener('click', () => {
  for (const engine of slow.values()) engine.cancel();
});

export async function whileBusy<Result>(
  engine: Engine,
  work: (progress: Progress) => Promise<Result>,
): Promise<Result> {
  const [bar, key] = [byId<HTMLProgressElement>('busy-bar'), {}];
  const timer = setTimeout(() => {
    slow.set(key, engine);
    byId('busy').hidden = false;
  }, DELAY);
  try {
    return await work((fraction) => {
      if (slow.has(key)) bar.value = fraction;
    });
  } finally {
    clearTimeout(timer);
    slow.delete(key);
    byId('busy').hidden = slow.size === 0;
    if (slow.size === 0) bar.removeAttribute('value');
  }
}
