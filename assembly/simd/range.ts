import { splat } from './lanes';

/**
 * Widens range = [least, greatest, poison] by `count` values. NaN is left out of the first two;
 * `poison` becomes NaN if any value is not finite. The last values, up to three, are taken singly.
 */
export function widenRange(values: F64Buffer, count: i32, range: F64Buffer): void {
  const start = changetype<usize>(values);
  let low = splat(range[0]);
  let high = splat(range[1]);
  let poison = splat(range[2]);
  let otherLow = low;
  let otherHigh = high;
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    const first = v128.load(start + ((i as usize) << 3));
    const second = v128.load(start + ((i as usize) << 3), 16);
    low = f64x2.pmin(low, first);
    high = f64x2.pmax(high, first);
    otherLow = f64x2.pmin(otherLow, second);
    otherHigh = f64x2.pmax(otherHigh, second);
    poison = v128.or(poison, v128.or(f64x2.sub(first, first), f64x2.sub(second, second)));
  }
  low = f64x2.pmin(low, otherLow);
  high = f64x2.pmax(high, otherHigh);
  for (; i < count; i++) {
    const value = splat(values[i]);
    low = f64x2.pmin(low, value);
    high = f64x2.pmax(high, value);
    poison = f64x2.add(poison, f64x2.sub(value, value));
  }
  range[0] = Math.min(f64x2.extract_lane(low, 0), f64x2.extract_lane(low, 1));
  range[1] = Math.max(f64x2.extract_lane(high, 0), f64x2.extract_lane(high, 1));
  range[2] = f64x2.extract_lane(poison, 0) + f64x2.extract_lane(poison, 1);
}

/**
 * Whether, after the first of `count` nodes, each lies more than `gap` beyond the last, ends a piece that is not level, and has
 * a left state other than 0. It looks at two at a time, and an odd last one overlaps the one before. `count` is at least 3.
 */
export function areRising(xs: F64Buffer, lefts: F64Buffer, rights: F64Buffer, count: i32, gap: f64): bool {
  const least = splat(gap);
  const zero = splat(0);
  const last = ((count - 3) as usize) << 3;
  let holds = f64x2.eq(zero, zero);
  for (let next: usize = 0; next < last + 16; next += 16) {
    const at = next < last ? next : last;
    const run = f64x2.sub(v128.load(changetype<usize>(xs) + at, 8), v128.load(changetype<usize>(xs) + at));
    const left = v128.load(changetype<usize>(lefts) + at, 8);
    const slopes = v128.and(f64x2.ne(left, v128.load(changetype<usize>(rights) + at)), f64x2.ne(left, zero));
    holds = v128.and(holds, v128.and(f64x2.gt(run, least), slopes));
  }
  return i64x2.bitmask(holds) === 3;
}

/** Writes origin + (first + i) × step for `count` values of i. The last ones, up to three, are written singly. */
export function fillUniform(out: F64Buffer, origin: f64, step: f64, first: f64, count: i32): void {
  // Not a literal, which engines rebuild on every turn.
  const four = splat(first - first + 4);
  let even = f64x2.replace_lane(splat(first), 1, first + 1);
  let odd = f64x2.add(even, splat(2));
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    const at = changetype<usize>(out) + ((i as usize) << 3);
    v128.store(at, f64x2.add(splat(origin), f64x2.mul(even, splat(step))));
    v128.store(at, f64x2.add(splat(origin), f64x2.mul(odd, splat(step))), 16);
    even = f64x2.add(even, four);
    odd = f64x2.add(odd, four);
  }
  for (; i < count; i++) out[i] = origin + (first + (i as f64)) * step;
}
