// What makes a deck's numbers relative permeabilities.

/** Relative permeabilities of water and oil against the water's saturation. */
export interface Relperm {
  readonly s: Float64Array;
  readonly krw: Float64Array;
  readonly kro: Float64Array;
}

export type Trend = 'increase' | 'not decrease' | 'not increase';

export interface Curve {
  readonly label: string;
  readonly values: Float64Array;
  readonly trend: Trend;
}

function breaks(trend: Trend, before: number, after: number): boolean {
  if (trend === 'increase') return after <= before;
  return trend === 'not decrease' ? after < before : after > before;
}

/** Refuses the first value that is negative or goes against its trend. NaN stands for a default, and is passed over. */
export function checkCurves(curves: readonly Curve[], refuse: (problem: string, row: number) => Error): void {
  const reversed = curves.filter(
    ({ values, trend }) => trend !== 'increase' && breaks(trend, values[0], values[values.length - 1]),
  );
  const advice =
    reversed.length === 2 && reversed[0].trend !== reversed[1].trend
      ? ` The columns of ${reversed[0].label} and ${reversed[1].label} seem to be swapped.`
      : '';
  for (const { label, values, trend } of curves) {
    let before = Number.NaN;
    values.forEach((value, row) => {
      if (value < 0) throw refuse(`${label} is ${value}, but it cannot be negative.`, row);
      if (breaks(trend, before, value))
        throw refuse(
          `${label} goes from ${before} to ${value}, but it must ${trend} ${trend === 'increase' ? 'down the table' : `as ${curves[0].label} rises`}.${advice}`,
          row,
        );
      if (!Number.isNaN(value)) before = value;
    });
  }
}
