// sin, cos and exp on whole blocks: Cody–Waite reduction, then Taylor series, to about one ulp.
// `bytes` is a multiple of 16. Arguments too large to reduce go to the scalar library.
import { horner, splat } from './lanes';

/** Adding 1.5 × 2^52 rounds to an integer, and leaves that integer in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;

function isWithin(x: v128, bound: f64): bool {
  return i64x2.all_true(f64x2.lt(f64x2.abs(x), splat(bound)));
}

/** sin(x + quarterTurns × π/2), for 0 or 1 quarter turns. */
export function sineBlock(out: usize, source: usize, bytes: usize, quarterTurns: i64): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = v128.load(source + at);
    if (!isWithin(x, 1e6)) {
      for (let lane = at; lane < at + 16; lane += 8) {
        const value = load<f64>(source + lane);
        store<f64>(out + lane, quarterTurns ? Math.cos(value) : Math.sin(value));
      }
      continue;
    }
    const rounded = horner(x, splat(2 / Math.PI), ROUNDER);
    const turns = f64x2.sub(rounded, splat(ROUNDER));
    // π/2 in three parts, of which the first two multiply `turns` exactly.
    let r = f64x2.sub(x, f64x2.mul(turns, splat(1.5707963267341256)));
    r = f64x2.sub(r, f64x2.mul(turns, splat(6.077100506303966e-11)));
    r = f64x2.sub(r, f64x2.mul(turns, splat(2.0222662487959506e-21)));
    const square = f64x2.mul(r, r);
    const quadrant = i64x2.add(rounded, i64x2.splat(quarterTurns));
    const oddLanes = i64x2.bitmask(i64x2.shl(quadrant, 63));

    // Neighbours nearly always share a quadrant, so one of the two series is enough.
    let result = r;
    if (oddLanes !== 3) {
      let sum = horner(splat(1.0 / 355687428096000.0), square, -1.0 / 1307674368000.0);
      sum = horner(horner(sum, square, 1.0 / 6227020800.0), square, -1.0 / 39916800.0);
      sum = horner(horner(sum, square, 1.0 / 362880.0), square, -1.0 / 5040.0);
      sum = horner(horner(sum, square, 1.0 / 120.0), square, -1.0 / 6.0);
      result = f64x2.add(r, f64x2.mul(f64x2.mul(r, square), sum));
    }
    if (oddLanes !== 0) {
      let sum = horner(splat(1.0 / 20922789888000.0), square, -1.0 / 87178291200.0);
      sum = horner(horner(sum, square, 1.0 / 479001600.0), square, -1.0 / 3628800.0);
      sum = horner(horner(sum, square, 1.0 / 40320.0), square, -1.0 / 720.0);
      sum = horner(horner(horner(sum, square, 1.0 / 24.0), square, -0.5), square, 1.0);
      const isOdd = i64x2.neg(v128.and(quadrant, i64x2.splat(1)));
      result = v128.bitselect(sum, result, isOdd);
    }
    v128.store(out + at, v128.xor(result, i64x2.shl(i64x2.shr_u(quadrant, 1), 63)));
  }
}

export function exponentialBlock(out: usize, source: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = v128.load(source + at);
    if (!isWithin(x, 700)) {
      for (let lane = at; lane < at + 16; lane += 8)
        store<f64>(out + lane, Math.exp(load<f64>(source + lane)));
      continue;
    }
    const rounded = horner(x, splat(Math.LOG2E), ROUNDER);
    const octaves = f64x2.sub(rounded, splat(ROUNDER));
    // ln 2 in two parts.
    let r = f64x2.sub(x, f64x2.mul(octaves, splat(0.6931471803691238)));
    r = f64x2.sub(r, f64x2.mul(octaves, splat(1.9082149292705877e-10)));
    let sum = horner(splat(1.0 / 6227020800.0), r, 1.0 / 479001600.0);
    sum = horner(horner(horner(sum, r, 1.0 / 39916800.0), r, 1.0 / 3628800.0), r, 1.0 / 362880.0);
    sum = horner(horner(horner(sum, r, 1.0 / 40320.0), r, 1.0 / 5040.0), r, 1.0 / 720.0);
    sum = horner(horner(horner(sum, r, 1.0 / 120.0), r, 1.0 / 24.0), r, 1.0 / 6.0);
    sum = horner(horner(horner(sum, r, 0.5), r, 1.0), r, 1.0);
    v128.store(out + at, i64x2.add(sum, i64x2.shl(rounded, 52)));
  }
}
