// The plain twins of the kernels in assembly/simd, with the same names and signatures.
export { runBlocks } from './plain-blocks';
export { sumExponentials, sumPowers } from './plain-heat';
export { marchGrid } from './plain-march';

export function widenRange(values: Float64Array, count: number, range: Float64Array): void {
  let low = range[0];
  let high = range[1];
  let poison = range[2];
  for (let i = 0; i < count; i++) {
    const value = values[i];
    if (value >= low && value <= high) continue;
    if (value < low) low = value;
    if (value > high) high = value;
    poison += value - value;
  }
  range[0] = low;
  range[1] = high;
  range[2] = poison;
}
