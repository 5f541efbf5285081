// exp, log and pow for WASM, to little more than half an ulp, by Tang's method: a table, then a short series.
// They replace AssemblyScript's (see link.mjs), whose tables are 8 KB that gzip cannot pack. These are computed at the start.
// None of the three makes a call, which would cost a check of the stack.

/** ln 2 in two parts. The first is a multiple of 2^-32, so that it multiplies an exponent exactly. */
const LN2: f64 = 0.6931471803691238;
const LN2_TAIL: f64 = 1.9082149292705877e-10;

/** Adding 1.5 × 2^52 rounds to an integer, and leaves that integer in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;

/**
 * 512 rows for z from √½ to √2, evenly spaced in z's bits, with 1 in the middle of a row.
 * Each has a c near 1/z that is a multiple of 2^-12, and −log c in two parts like those of ln 2.
 */
const LOGARITHMS = memory.data(32 * 512, 32);
const ROW_OF_ONE: i32 = 300;
const ROW_SHIFT: i64 = 52 - 9;
const FIRST_BITS: i64 = (0x3ff << 52) - (((2 * ROW_OF_ONE + 1) as i64) << (ROW_SHIFT - 1));
/** For each j below 128: t = 2^(j/128) rounded, and log 2^(j/128) − log t. */
const POWERS = memory.data(16 * 128, 16);

/** What the last call of `logarithm` left over. */
let logTail: f64 = 0;

function rounded(x: f64, unit: f64): f64 {
  return Math.round(x / unit) * unit;
}

/** Above 0 and finite. */
function isPositive(x: f64): bool {
  return reinterpret<u64>(x) - 1 < reinterpret<u64>(f64.MAX_VALUE);
}

/** The leading 26 bits, so that the product of two such numbers is exact. */
function leading(x: f64): f64 {
  return reinterpret<f64>(reinterpret<i64>(x) & -(1 << 27));
}

/**
 * log(2^octaves × z), less the tail that it leaves in `logTail`, from the bits of a z in this row.
 * The two hold 60 bits, or 70 if `isFine`, since pow multiplies the error by up to 750.
 */
function logarithm(bits: i64, octaves: f64, row: usize, isFine: bool): f64 {
  // log z = log(1 + r) − log c, where r = zc − 1 = head + rest. With z cut to 21 bits, all is exact as far as `small`.
  const short = reinterpret<f64>((bits + (1 << 31)) & -(1 << 32));
  const head = short * load<f64>(row) - 1;
  const rest = (reinterpret<f64>(bits) - short) * load<f64>(row);
  const large = octaves * LN2 + load<f64>(row, 8) + head;
  const small = isFine ? rest - 0.5 * head * head : rest;
  const sum = large + small;
  const tail = large - sum + small + (octaves * LN2_TAIL + load<f64>(row, 16));
  const r = head + rest;
  const square = r * r;
  const last = 0.2 - (1.0 / 6) * r;
  logTail = isFine
    ? tail -
      rest * (head + 0.5 * rest) +
      r * square * (1.0 / 3 - 0.25 * r + square * (last + (1.0 / 7) * square))
    : tail - 0.5 * square + r * square * (1.0 / 3 - 0.25 * r + square * last);
  return sum;
}

function logOfPositive(x: f64, isFine: bool): f64 {
  let bits = reinterpret<i64>(x);
  if (bits < 1 << 52) bits = reinterpret<i64>(x / f64.EPSILON) - (52 << 52);
  const offset = bits - FIRST_BITS;
  const row = LOGARITHMS + 32 * (((offset >> ROW_SHIFT) as i32) & 511);
  return inline.always(logarithm(bits - (offset & -(1 << 52)), (offset >> 52) as f64, row, isFine));
}

/** Each row follows from its neighbour nearer to 1, since both must give the same log where they meet. */
function fillRows(step: i32): void {
  for (let j = ROW_OF_ONE + step; j >= 0 && j < 512; j += step) {
    const row = LOGARITHMS + 32 * j;
    const middle = FIRST_BITS + (((2 * j + 1) as i64) << (ROW_SHIFT - 1));
    const edge = middle - ((step as i64) << (ROW_SHIFT - 1));
    store<f64>(row, rounded(1 / reinterpret<f64>(middle), 1.0 / 4096));
    const known = logarithm(edge, 0, row - 32 * step, true);
    const knownTail = logTail;
    const part = logarithm(edge, 0, row, true);
    const head = rounded(known - part + (knownTail - logTail), 1.0 / 65536 / 65536);
    store<f64>(row, head, 8);
    store<f64>(row, known - head - part + (knownTail - logTail), 16);
  }
}

/** log 2^(j/128) − log t. */
function shortfall(j: i32, t: f64): f64 {
  return (LN2 / 128) * j - logOfPositive(t, true) + ((LN2_TAIL / 128) * j - logTail);
}

function fillTables(): void {
  store<f64>(LOGARITHMS + 32 * ROW_OF_ONE, 1);
  for (let step = -1; step <= 1; step += 2) fillRows(step);
  let t: f64 = 1;
  for (let j = 0; j < 128; j++) {
    // Newton's method, from the entry before.
    for (let round = 0; round < 4; round++) t += t * shortfall(j, t);
    store<f64>(POWERS + 16 * j, t);
    store<f64>(POWERS + 16 * j, shortfall(j, t), 8);
  }
}

fillTables();

/** exp(x + tail), for a tail below 1e-4. */
function exponential(x: f64, tail: f64): f64 {
  const shifted = x * (128 * Math.LOG2E) + ROUNDER;
  const steps = shifted - ROUNDER;
  const count = reinterpret<i64>(shifted);
  const row = POWERS + 16 * ((count as i32) & 127);
  const r = x - steps * (LN2 / 128) + (tail - steps * (LN2_TAIL / 128));
  const square = r * r;
  const series =
    load<f64>(row, 8) + r + square * (0.5 + (1.0 / 6) * r) + square * square * (1.0 / 24 + (1.0 / 120) * r);
  const bits = load<i64>(row) + ((count >> 7) << 52);
  // Below 600, even the product is a normal number. Beyond 750, the result has overflowed or underflowed.
  if (Math.abs(x) < 600) return reinterpret<f64>(bits) + reinterpret<f64>(bits) * series;
  if (Math.abs(x) < 750) {
    const shift: i64 = x < 0 ? -(512 << 52) : 512 << 52;
    const scale = reinterpret<f64>(bits - shift);
    return (scale + scale * series) * reinterpret<f64>((0x3ff << 52) + shift);
  }
  return x < 0 ? 0 : x + Infinity;
}

/** Adding −0 changes nothing, so the compiler drops it. */
export function exp(x: f64): f64 {
  return inline.always(exponential(x, -0.0));
}

export function log(x: f64): f64 {
  if (isPositive(x)) return inline.always(logOfPositive(x, false)) + logTail;
  return x === 0 ? -Infinity : Math.sqrt(x);
}

/** The special cases are those of JavaScript. */
export function pow(x: f64, y: f64): f64 {
  // Data are often 0 on much of the line.
  if (reinterpret<i64>(x) === 0 && y > 0) return 0;
  if (Math.abs(y) <= 2) {
    if (y === 2) return x * x;
    if (y === 0.5) return x === -Infinity ? Infinity : Math.abs(Math.sqrt(x));
    if (y === -1) return 1 / x;
    if (y === 1) return x;
    if (y === 0) return 1;
  }
  let sign: f64 = 1;
  if (!isPositive(x)) {
    const isWhole = Math.floor(y) === y;
    if (isWhole && Math.floor(0.5 * y) !== 0.5 * y) sign = copysign<f64>(1, x);
    if (isNaN(x) || isNaN(y)) return NaN;
    if (!isPositive(-x)) return (x === 0) === y > 0 ? sign * 0 : sign * Infinity;
    if (!isWhole) return NaN;
  }
  const sum = inline.always(logOfPositive(Math.abs(x), true));
  const head = leading(sum + logTail);
  const tail = (y - leading(y)) * head + y * (sum - head + logTail);
  return sign * inline.always(exponential(leading(y) * head, tail));
}
