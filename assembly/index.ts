import './buffer';
import './powers';

export * from './scalar/kernels';
export { runBlocks, runInstruction } from './simd/blocks';
export { sumExponentials, sumPowers } from './simd/heat';
export { marchGrid } from './simd/march';
export { areRising, fillUniform, widenRange } from './simd/range';

/** The first byte that the caller may use for buffers. */
export function heapBase(): usize {
  return __heap_base;
}
