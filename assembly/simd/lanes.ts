export function splat(value: f64): v128 {
  return f64x2.splat(value);
}

/** One step of Horner's rule. */
export function horner(sum: v128, x: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, x), f64x2.splat(coefficient));
}
