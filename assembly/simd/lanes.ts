export function splat(value: f64): v128 {
  return f64x2.splat(value);
}
