import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** This checkout. The benchmark runs from build/bench. */
export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const pathOf = (...names: string[]): string => join(ROOT, ...names);
