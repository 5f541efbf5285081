// Checks on a scene that come before any long work.
import type { Fields } from '../../core/checks';
import { ShockfrontError } from '../../core/errors';
import { grouped } from '../../core/text';
import { type SystemProblem, solveSystem } from '../../multi/systems/solve-system';
import { readProblem } from '../../problem/read-problem';
import { withoutParameters } from '../saved';
import { kindOf } from '../scene';
import type { Flows } from './plane';

/** More would risk the memory that a browser allows a tab. */
const LARGEST_N = 2_000_000;
/** The library checks a 2-D problem or a system only as it solves one, so this small one stands in. */
const TRIAL = { n: 8 };

export function checkSize({ n }: Fields): void {
  if ((n as number) > LARGEST_N)
    throw new ShockfrontError(
      'limit-exceeded',
      `n is ${n}, and this page allows ${grouped(LARGEST_N)}. The library allows more.`,
    );
}

/** The problem without the parameters that nothing uses, and by name what the library says of each. Any other fault is thrown. */
export function usable(given: Fields, flows: Flows): { problem: Fields; unused: Record<string, string> } {
  const unused = new Map<string, string>();
  for (;;) {
    const problem = withoutParameters(given, [...unused.keys()]);
    try {
      const kind = kindOf(problem);
      if (kind === 'scalar') readProblem(problem, []);
      else if (kind === 'plane') flows.solve(problem, 0, TRIAL);
      else solveSystem(problem as unknown as SystemProblem, 0, TRIAL);
      return { problem, unused: Object.fromEntries(unused) };
    } catch (error) {
      const [, name, remedy] =
        /^parameters has "(.*?)", which nothing uses\. (.*)/.exec((error as Error).message) ?? [];
      if (name === undefined || unused.has(name)) throw error;
      unused.set(name, `Nothing uses ${name}.${remedy.endsWith('?') ? ` ${remedy}` : ''}`);
    }
  }
}
