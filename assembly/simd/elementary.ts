// sin, cos and exp on whole blocks: Cody–Waite reduction, then Taylor series, to about one ulp.
// `bytes` is a multiple of 16. Arguments too large to reduce go to the scalar library.
// The constants lie in memory, since engines rebuild a vector literal on every turn of a loop.

/** Adding 1.5 × 2^52 rounds to an integer, and leaves that integer in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;

// A reduction is [the rounder, the largest argument, 1 ÷ the unit, the unit in parts]. All but the last part
// multiply a whole number exactly.
const QUARTER_TURN = memory.data<f64>([
  ROUNDER,
  1e6,
  0.6366197723675814,
  1.5707963267341256,
  6.077100506303966e-11,
  2.0222662487959506e-21,
]);
const OCTAVE = memory.data<f64>([ROUNDER, 700, Math.LOG2E, 0.6931471803691238, 1.9082149292705877e-10]);

/** (sin r − r)/r³ and (cos r − 1)/r² in powers of r², and (exp r − 1 − r)/r² in powers of r. */
const SINE = memory.data<f64>([
  -1.0 / 6,
  1.0 / 120,
  -1.0 / 5040,
  1.0 / 362880,
  -1.0 / 39916800,
  1.0 / 6227020800.0,
  -1.0 / 1307674368000.0,
  1.0 / 355687428096000.0,
]);
const COSINE = memory.data<f64>([
  -0.5,
  1.0 / 24,
  -1.0 / 720,
  1.0 / 40320,
  -1.0 / 3628800,
  1.0 / 479001600,
  -1.0 / 87178291200.0,
  1.0 / 20922789888000.0,
]);
const EXPONENTIAL = memory.data<f64>([
  0.5,
  1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  1.0 / 720,
  1.0 / 5040,
  1.0 / 40320,
  1.0 / 362880,
  1.0 / 3628800,
  1.0 / 39916800,
  1.0 / 479001600,
  1.0 / 6227020800.0,
]);
/** A little under (π/4)². */
const WELL_INSIDE = memory.data<f64>([0.6168]);
const ONE = memory.data<f64>([1]);

function entry(table: usize, index: usize): v128 {
  return v128.load_splat<f64>(table + (index << 3));
}

export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

/** Four terms by Estrin's scheme, whose products do not wait for each other as Horner's do. */
function cubic(table: usize, z: v128, square: v128): v128 {
  const low = multiplyAdd(entry(table, 1), z, entry(table, 0));
  return multiplyAdd(multiplyAdd(entry(table, 3), z, entry(table, 2)), square, low);
}

function eightTerms(table: usize, z: v128): v128 {
  const square = f64x2.mul(z, z);
  return multiplyAdd(
    inline.always(cubic(table + 32, z, square)),
    f64x2.mul(square, square),
    inline.always(cubic(table, z, square)),
  );
}

function isReducible(x: v128, reduction: usize): bool {
  return i64x2.bitmask(f64x2.lt(f64x2.abs(x), entry(reduction, 1))) === 3;
}

/** The same operations as `sineBlock`, for as long as the arguments are `turns` quarter turns from 0. Returns the bytes done. */
function sineRun(out: usize, source: usize, bytes: usize, turns: v128, sign: v128, isCosine: bool): usize {
  const first = f64x2.mul(turns, entry(QUARTER_TURN, 3));
  const second = f64x2.mul(turns, entry(QUARTER_TURN, 4));
  const third = f64x2.mul(turns, entry(QUARTER_TURN, 5));
  const most = entry(WELL_INSIDE, 0);
  const one = entry(ONE, 0);
  const terms = isCosine ? COSINE : SINE;
  const c0 = entry(terms, 0);
  const c1 = entry(terms, 1);
  const c2 = entry(terms, 2);
  const c3 = entry(terms, 3);
  const c4 = entry(terms, 4);
  const c5 = entry(terms, 5);
  const c6 = entry(terms, 6);
  const c7 = entry(terms, 7);
  let at: usize = 0;
  for (; at < bytes; at += 16) {
    const r = f64x2.sub(f64x2.sub(f64x2.sub(v128.load(source + at), first), second), third);
    const z = f64x2.mul(r, r);
    if (i64x2.bitmask(f64x2.lt(z, most)) !== 3) break;
    const square = f64x2.mul(z, z);
    const low = multiplyAdd(multiplyAdd(c3, z, c2), square, multiplyAdd(c1, z, c0));
    const high = multiplyAdd(multiplyAdd(c7, z, c6), square, multiplyAdd(c5, z, c4));
    const series = multiplyAdd(high, f64x2.mul(square, square), low);
    const result = isCosine ? multiplyAdd(z, series, one) : multiplyAdd(f64x2.mul(r, z), series, r);
    v128.store(out + at, v128.xor(result, sign));
  }
  return at;
}

/** sin(x + quarterTurns × π/2), for 0 or 1 quarter turns. */
export function sineBlock(out: usize, source: usize, bytes: usize, quarterTurns: i64): void {
  const turned = i64x2.splat(quarterTurns);
  let at: usize = 0;
  // On a fine mesh a whole block has the first argument's quadrant.
  const opening = entry(source, 0);
  if (inline.always(isReducible(opening, QUARTER_TURN))) {
    const rounded = multiplyAdd(opening, entry(QUARTER_TURN, 2), entry(QUARTER_TURN, 0));
    const turns = f64x2.sub(rounded, entry(QUARTER_TURN, 0));
    const quadrant = i64x2.add(rounded, turned);
    const sign = i64x2.shl(i64x2.shr_u(quadrant, 1), 63);
    at =
      i64x2.extract_lane(quadrant, 0) & 1
        ? inline.always(sineRun(out, source, bytes, turns, sign, true))
        : inline.always(sineRun(out, source, bytes, turns, sign, false));
  }
  for (; at < bytes; at += 16) {
    const x = v128.load(source + at);
    if (!inline.always(isReducible(x, QUARTER_TURN))) {
      for (let lane = at; lane < at + 16; lane += 8) {
        const value = load<f64>(source + lane);
        store<f64>(out + lane, quarterTurns ? Math.cos(value) : Math.sin(value));
      }
      continue;
    }
    const rounded = multiplyAdd(x, entry(QUARTER_TURN, 2), entry(QUARTER_TURN, 0));
    const turns = f64x2.sub(rounded, entry(QUARTER_TURN, 0));
    let r = f64x2.sub(x, f64x2.mul(turns, entry(QUARTER_TURN, 3)));
    r = f64x2.sub(r, f64x2.mul(turns, entry(QUARTER_TURN, 4)));
    r = f64x2.sub(r, f64x2.mul(turns, entry(QUARTER_TURN, 5)));
    const square = f64x2.mul(r, r);
    const quadrant = i64x2.add(rounded, turned);
    const oddLanes = i64x2.bitmask(i64x2.shl(quadrant, 63));

    // Neighbours nearly always share a quadrant, so one of the two series is enough.
    let result = r;
    if (oddLanes !== 3)
      result = multiplyAdd(f64x2.mul(r, square), inline.always(eightTerms(SINE, square)), r);
    if (oddLanes !== 0) {
      const cosine = multiplyAdd(square, inline.always(eightTerms(COSINE, square)), entry(ONE, 0));
      result =
        oddLanes === 3 ? cosine : v128.bitselect(cosine, result, i64x2.shr_s(i64x2.shl(quadrant, 63), 63));
    }
    v128.store(out + at, v128.xor(result, i64x2.shl(i64x2.shr_u(quadrant, 1), 63)));
  }
}

export function exponentialBlock(out: usize, source: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = v128.load(source + at);
    if (!inline.always(isReducible(x, OCTAVE))) {
      for (let lane = at; lane < at + 16; lane += 8)
        store<f64>(out + lane, Math.exp(load<f64>(source + lane)));
      continue;
    }
    const rounded = multiplyAdd(x, entry(OCTAVE, 2), entry(OCTAVE, 0));
    const octaves = f64x2.sub(rounded, entry(OCTAVE, 0));
    const r = f64x2.sub(
      f64x2.sub(x, f64x2.mul(octaves, entry(OCTAVE, 3))),
      f64x2.mul(octaves, entry(OCTAVE, 4)),
    );
    const square = f64x2.mul(r, r);
    const tail = inline.always(eightTerms(EXPONENTIAL + 32, r));
    const series = multiplyAdd(tail, f64x2.mul(square, square), inline.always(cubic(EXPONENTIAL, r, square)));
    const sum = f64x2.add(multiplyAdd(square, series, r), entry(ONE, 0));
    v128.store(out + at, i64x2.add(sum, i64x2.shl(rounded, 52)));
  }
}
