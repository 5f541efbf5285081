// The scratch buffer that the kernels for polynomials borrow.
import { COSINES, DEGREE, SCRATCH_SIZE } from '../../assembly/scalar/polynomials/polynomial';
import type { Handle } from '../kernels/kernels';
import type { Workspace } from '../kernels/workspace';

/** For calls straight from TypeScript. No callback runs while it is in use. */
export const SCRATCH: Float64Array = new Float64Array(SCRATCH_SIZE);
// As sines they are symmetric to the last bit.
for (let k = 0; k < 2 * DEGREE; k++)
  SCRATCH[COSINES + k] = Math.sin((Math.PI * (2 * Math.abs(k - DEGREE) - DEGREE)) / (2 * DEGREE));

export function scratchIn(workspace: Workspace): Handle {
  return workspace.upload(SCRATCH).handle;
}
