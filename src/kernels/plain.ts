// The plain twins of the kernels in assembly/simd, with the same names and signatures.
import { greater, lesser } from '../../assembly/scalar/numbers';

export { runBlocks } from './plain-blocks';
export { sumExponentials, sumPowers } from './plain-heat';
export { marchGrid } from './plain-march';

export function widenRange(values: Float64Array, count: number, range: Float64Array): void {
  let low = range[0];
  let high = range[1];
  let poison = range[2];
  // Four elements a turn, as in plain-blocks.ts. The last turn may repeat the last one.
  for (let i = 0, last = count - 1; i < count; i += 4) {
    const a = values[i];
    const b = values[Math.min(i + 1, last)];
    const c = values[Math.min(i + 2, last)];
    const d = values[Math.min(i + 3, last)];
    low = lesser(lesser(lesser(lesser(low, a), b), c), d);
    high = greater(greater(greater(greater(high, a), b), c), d);
    poison += a - a + (b - b) + (c - c + (d - d));
  }
  range[0] = low;
  range[1] = high;
  range[2] = poison;
}

export function areRising(
  xs: Float64Array,
  lefts: Float64Array,
  rights: Float64Array,
  count: number,
  gap: number,
): boolean {
  let last = xs[0];
  for (let i = 1; i < count; i++) {
    const x = xs[i];
    const left = lefts[i];
    if (!(x - last > gap) || left === rights[i - 1] || left === 0) return false;
    last = x;
  }
  return true;
}

export function fillUniform(
  out: Float64Array,
  origin: number,
  step: number,
  first: number,
  count: number,
): void {
  let i = 0;
  let k = first;
  for (; i + 4 <= count; i += 4, k += 4) {
    out[i] = origin + k * step;
    out[i + 1] = origin + (k + 1) * step;
    out[i + 2] = origin + (k + 2) * step;
    out[i + 3] = origin + (k + 3) * step;
  }
  for (; i < count; i++, k++) out[i] = origin + k * step;
}
