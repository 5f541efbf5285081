// Which laws a picture can show.
import { ShockfrontError } from '../core/errors';
import type { Law } from '../problem/setup';

/** For a construction that holds only where u keeps its value along straight characteristics of slope f'(u). */
export function checkPlainLaw(law: Law, subject: string): void {
  const term = (['storage', 'source', 'rate', 'interfaces'] as const).find((each) => law[each]);
  if (term)
    throw new ShockfrontError(
      'method-unsuitable',
      `${subject} for u_t + f(u)_x = 0, and not with this problem's ${term}. Plot its profiles or its space-time map instead.`,
    );
}
