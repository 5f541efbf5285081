export interface Rule {
  /** From 0 to 1. */
  readonly places: readonly number[];
  /** They sum to 1. */
  readonly weights: readonly number[];
}

/** The Gauss–Legendre rule, by Newton's method on the three-term recurrence. */
export function gaussRule(points: number): Rule {
  const places: number[] = [];
  const weights: number[] = [];
  for (let k = 0; k < points; k++) {
    let z = -Math.cos((Math.PI * (k + 0.75)) / (points + 0.5));
    let slope = 1;
    for (let round = 0; round < 7; round++) {
      let [previous, current] = [1, z];
      for (let j = 2; j <= points; j++)
        [previous, current] = [current, ((2 * j - 1) * z * current - (j - 1) * previous) / j];
      slope = (points * (previous - z * current)) / (1 - z * z);
      z -= current / slope;
    }
    places.push((1 + z) / 2);
    weights.push(1 / ((1 - z * z) * slope * slope));
  }
  return { places, weights };
}

const THREE_POINTS = gaussRule(3);

/** The mean of f over a short interval, whose ends are never sampled. It is exact for a constant. */
export function meanOver(f: (x: number) => number, from: number, to: number): number {
  const [left, middle, right] = THREE_POINTS.places.map((place) => f(from + place * (to - from)));
  return middle + THREE_POINTS.weights[0] * (left - middle + (right - middle));
}
