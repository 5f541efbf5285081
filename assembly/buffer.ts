/** A raw pointer that indexes like a Float64Array, so that scalar/ compiles for both backends. */
@global
@unmanaged
export class F64Buffer {
  @inline
  @operator('[]')
  read(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((index as usize) << 3));
  }

  @inline
  @operator('[]=')
  write(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((index as usize) << 3), value);
  }

  @inline
  subarray(start: i32): F64Buffer {
    return changetype<F64Buffer>(changetype<usize>(this) + ((start as usize) << 3));
  }
}

/** An entry that is a whole number. Adding 1.5 × 2⁵² leaves it in the low bits, which is faster than WASM's checked conversion. */
export function wholeEntry(buffer: F64Buffer, index: i32): i32 {
  return reinterpret<i64>(buffer[index] + 6755399441055744.0) as i32;
}
