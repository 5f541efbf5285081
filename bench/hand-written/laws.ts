// The hump and Kim's Table 4.3, worked out by hand for the loops of s-sums.ts. Both have data on [0, 1], and 0 outside.

export interface Law {
  initial(x: number): number;
  /** f'(u) */
  speed(u: number): number;
  /** The mean of u over the arc between two states, on which f'(u) is linear in x. */
  arcMean(a: number, b: number): number;
  /** The state with this speed. */
  state(speed: number): number;
  /** Writes the meeting (4.11) of two teeth whose speeds differ by `lead`: the left one's speed, its state and the right one's. */
  meet(mean: number, lead: number, out: Float64Array): void;
}

/** sin(πx)/π on [0, 1] to round-off, by the Taylor series about ½ in Estrin's order. It takes half as long as Math.sin. */
function hump(x: number): number {
  const y = Math.PI * (x - 0.5);
  const z = y * y;
  const zz = z * z;
  const first = 1 - z * 0.5 + zz * (1 / 24 - z * (1 / 720));
  const second = 1 / 40320 - z * (1 / 3628800) + zz * (1 / 479001600 - z * (1 / 87178291200));
  const third = 1 / 20922789888000 - z * (1 / 6402373705728000) + zz * (1 / 2432902008176640000);
  return (first + zz * zz * (second + zz * zz * third)) * (1 / Math.PI);
}

const burgers: Law = {
  initial: hump,
  speed: (u) => u,
  arcMean: (a, b) => 0.5 * (a + b),
  state: (speed) => speed,
  meet(mean, lead, out) {
    out[0] = out[1] = mean + 0.5 * lead;
    out[2] = mean - 0.5 * lead;
  },
};

const mixedSpeed = (u: number): number => Math.sqrt(u) + u + u * u;

/** With w = √u the speed is w + w² + w⁴, and the mean is Δf* over Δf', from both of which Δw cancels. */
function mixedMean(a: number, b: number): number {
  const p = Math.sqrt(a);
  const q = Math.sqrt(b);
  const third = a + p * q + b;
  const fourth = (p + q) * (a + b);
  const sixth = third * (a * p + b * q);
  return (third * (1 / 3) + fourth * 0.5 + sixth * (2 / 3)) / (1 + p + q + fourth);
}

function mixedState(speed: number): number {
  let w = speed;
  for (let step = 1; Math.abs(step) > 1e-9 * w; w -= step)
    step = (w + w * w + w * w * w * w - speed) / (1 + 2 * w + 4 * w * w * w);
  return w * w;
}

const mixed: Law = {
  initial: (x) => 5 * x * x * (x - 1) * (x - 1),
  speed: mixedSpeed,
  arcMean: mixedMean,
  state: mixedState,
  // u is a function g of the speed. Expand it about the mean, whose speed is g''/g' × lead²/24 above the arc's middle.
  meet(mean, lead, out) {
    const w = Math.sqrt(mean);
    const rate = 1 + 2 * w + 4 * w * mean;
    const both = 1 / (rate * w);
    const inverse = both * w;
    const slope = 2 * w * inverse;
    const share = (1 / 24 - (1 / 3) * w * mean) * inverse * lead * lead;
    const sag = 2 * share * inverse * inverse;
    out[0] = w + mean + mean * mean + 0.5 * lead - share * both;
    out[1] = mean + 0.5 * lead * slope + 2 * sag;
    out[2] = mean - 0.5 * lead * slope + 2 * sag;
  },
};

export const LAWS = { hump: burgers, mixed };
export type LawName = keyof typeof LAWS;
