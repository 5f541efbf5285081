// What the decoders of binary formats give.
import type { Row } from './rows';

/** Real numbers on any number of axes, in row-major order. */
export interface NumericArray {
  /** Empty for the one array of an `.npy` file. */
  readonly name: string;
  /** As NumPy or MATLAB would show it. */
  readonly shape: readonly number[];
  readonly values: Float64Array;
}

/** A sheet's cells as a CSV would hold them: numbers with all their digits, and dates and clock times in ISO 8601. */
export interface Sheet {
  readonly name: string;
  readonly rows: readonly Row[];
}

export interface Archive {
  readonly arrays: readonly NumericArray[];
  readonly sheets: readonly Sheet[];
  /** What else it holds, each with its kind, such as "complex numbers" or "text". */
  readonly others: readonly { readonly name: string; readonly kind: string }[];
}
