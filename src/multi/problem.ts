import { type Fields, isRecord } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import { checkProblem } from '../problem/read-problem';

const ONE_DIMENSIONAL = ['storage', 'source', 'rate', 'states', 'interfaces', 'coefficient', 'viscosity'];

/** A field of the 1-D law is no slip of the pen, so it is refused for what it is. */
export function checkMultiProblem(kind: string, problem: unknown, known: readonly string[]): Fields {
  const field = ONE_DIMENSIONAL.find((each) => isRecord(problem) && problem[each] !== undefined);
  if (field === undefined) return checkProblem(problem, known);
  throw new ShockfrontError(
    'invalid-input',
    `${kind} takes no ${field}: only a scalar law in one dimension does. Leave it out.`,
  );
}
