// The WASM backend's exp, log and pow, against series summed in integers.
import { expect, test } from 'vitest';
import { Op } from '../../assembly/scalar/operations';
import { compile } from '../../src/formula/compile';
import { apply, input } from '../../src/formula/expression';
import { withWorkspace } from '../../src/kernels/backends';

const BITS = 200n;
const ONE = 1n << BITS;
const times = (a, b) => (a * b) / ONE;

/** |x| as an integer × 2^exponent, where 2^exponent is its ulp. */
function partsOf(x) {
  const [bits] = new BigUint64Array(Float64Array.of(Math.abs(x)).buffer);
  const [field, fraction] = [bits >> 52n, BigInt.asUintN(52, bits)];
  return field ? [fraction + (1n << 52n), field - 1075n] : [fraction, -1074n];
}

function fixed(x) {
  const [whole, exponent] = partsOf(x);
  return BigInt(Math.sign(x)) * (whole << (exponent + BITS));
}

function logNearOne(z) {
  const s = ((z - ONE) * ONE) / (z + ONE);
  let sum = 0n;
  for (let power = s, odd = 1n; power !== 0n; power = times(times(power, s), s), odd += 2n)
    sum += power / odd;
  return 2n * sum;
}

const LN2 = logNearOne(2n * ONE);

function logOf(x) {
  const [whole, exponent] = partsOf(x);
  const size = BigInt(whole.toString(2).length - 1);
  return logNearOne(whole << (BITS - size)) + (exponent + size) * LN2;
}

/** How many of its own ulps a positive number is from exp(exponent), to first order. */
const ulpsFromExp = (found, exponent) =>
  Math.abs(Number((logOf(found) - exponent) * partsOf(found)[0]) / Number(ONE));

function inWasm(op, ...columns) {
  const program = compile(apply(op, ...columns.map((_, k) => input(k))));
  return withWorkspace('wasm', (workspace) => {
    const out = workspace.allocate(columns[0].length);
    const inputs = columns.map((values) => workspace.copy(values));
    workspace.run(program, out.length, inputs, [out]);
    return [...out.view()];
  });
}

const spread = (from, to, count = 1500) =>
  Array.from({ length: count }, (_, k) => from + (to - from) * (((k + 1) * Math.SQRT2) % 1));
const BASES = [
  ...spread(0.7, 1.42, 3000),
  ...spread(0.997, 1.003),
  ...spread(-35, -5).map((t, k) => 1 + (-1) ** k * Math.exp(t)),
  ...spread(-744, 709).map(Math.exp),
];
const worst = (errors) => Math.max(...errors);

test('log is within 0.52 ulps', () => {
  const errors = inWasm(Op.Log, BASES).map((found, k) => {
    const ulp = 1n << (partsOf(found)[1] + BITS);
    return Math.abs(Number(fixed(found) - logOf(BASES[k])) / Number(ulp));
  });
  expect(worst(errors)).toBeLessThan(0.52);
});

test.each([3, 705])('pow is within 0.52 ulps, for results up to exp(±%d)', (most) => {
  const ys = spread(-most, most, BASES.length).map((t, k) => t / Math.log(BASES[k]));
  const errors = inWasm(Op.Power, BASES, ys).map((found, k) =>
    ulpsFromExp(found, times(fixed(ys[k]), logOf(BASES[k]))),
  );
  expect(worst(errors)).toBeLessThan(0.52);
});

test('exp is within 0.52 ulps where the SIMD series hands over, and within one where it is subnormal', () => {
  const errorsOn = (xs) => inWasm(Op.Exp, xs).map((found, k) => ulpsFromExp(found, fixed(xs[k])));
  expect(worst(errorsOn([...spread(700, 709.78), ...spread(-708, -700)]))).toBeLessThan(0.52);
  expect(worst(errorsOn(spread(-735, -708)))).toBeLessThan(1);
});

test('exact powers and special cases are those of JavaScript', () => {
  const sizes = [0, 1, 4, 0.25, 2 ** 1000, Number.MIN_VALUE, Infinity, Number.NaN];
  const signed = (values) => values.flatMap((value) => [value, -value]);
  for (const y of signed([0, 0.5, 1, 1.5, 2, 3, 4, 511, 2 ** 53, 1e308, 1e-300, Infinity, Number.NaN])) {
    const xs = signed(sizes);
    const ys = xs.map(() => y);
    expect(inWasm(Op.Power, xs, ys), `y = ${y}`).toEqual(xs.map((x) => x ** y));
  }
  expect(inWasm(Op.Power, [10, -3, 81], [22, 33, 0.25])).toEqual([1e22, -5559060566555523, 3]);
  const edges = signed([0, Infinity, Number.NaN]);
  expect(inWasm(Op.Log, [...edges, 1, -1])).toEqual([...edges, 1, -1].map(Math.log));
  const far = [...edges, ...signed([746, 751, 1e300]), 710, -745];
  expect(inWasm(Op.Exp, far)).toEqual(far.map(Math.exp));
});
