// Exact answers and quadrature rules that owe nothing to the package.

export const uniform = (n, a, b) => Array.from({ length: n + 1 }, (_, k) => a + ((b - a) * k) / n);
export const centres = (n, a, b) => Array.from({ length: n }, (_, k) => a + ((b - a) * (k + 0.5)) / n);
export const codes = ({ warnings }) => warnings.map(({ code }) => code);

/** u(x) before breaking, by Newton's method on the characteristics. `bend` is the derivative of `speed`. */
export function smooth(initial, slope, speed, bend, t) {
  return (x) => {
    let y = x;
    for (let round = 0; round < 30; round++)
      y -= (y + t * speed(initial(y)) - x) / (1 + t * bend(initial(y)) * slope(y));
    return initial(y);
  };
}

export const WAVE = {
  flux: 'burgers',
  initial: '0.5+sin(x)',
  domain: [0, 2 * Math.PI],
  boundary: 'periodic',
};
/** At t = 0.3. */
export const wave = smooth(
  (y) => 0.5 + Math.sin(y),
  Math.cos,
  (u) => u,
  () => 1,
  0.3,
);

/** Its shock stands at ½. */
export const STANDING = { flux: 'burgers', initial: 'x<0.5?1:-1', domain: [0, 1] };

/** Nodes and weights on [−1, 1]. */
export const RULES = {
  'Gauss, 2': [
    [-Math.sqrt(1 / 3), Math.sqrt(1 / 3)],
    [1, 1],
  ],
  'Gauss, 3': [
    [-Math.sqrt(0.6), 0, Math.sqrt(0.6)],
    [5 / 9, 8 / 9, 5 / 9],
  ],
  'Radau, 2': [
    [-1, 1 / 3],
    [0.5, 1.5],
  ],
  'Lobatto, 2': [
    [-1, 1],
    [1, 1],
  ],
  'Lobatto, 4': [
    [-1, -Math.sqrt(0.2), Math.sqrt(0.2), 1],
    [1 / 6, 5 / 6, 5 / 6, 1 / 6],
  ],
};

/** A run on equal elements. `value` takes a point and its element's centre. Shared ends agree only to round-off. */
export function elements(rule, count, [a, b], value) {
  const [[nodes, weights], half] = [RULES[rule], (b - a) / count / 2];
  const middles = centres(count, a, b);
  return {
    x: middles.flatMap((middle) => nodes.map((z) => middle + half * z)),
    u: middles.flatMap((middle) => nodes.map((z) => value(middle + half * z, middle))),
    weights: middles.flatMap(() => weights.map((weight) => half * weight)),
  };
}
