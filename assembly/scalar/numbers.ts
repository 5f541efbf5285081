export const EPSILON: f64 = 2.220446049250313e-16;

// Math.min and Math.max order signed zeros and pass on NaN, which makes them several times slower.
export function lesser(a: f64, b: f64): f64 {
  return b < a ? b : a;
}

export function greater(a: f64, b: f64): f64 {
  return b > a ? b : a;
}

export function clamp(value: f64, low: f64, high: f64): f64 {
  return lesser(greater(value, low), high);
}

export function readInteger(buffer: F64Buffer, index: i32): i32 {
  return (buffer[index] as i32) | 0;
}
