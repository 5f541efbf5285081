export const BACKENDS = ['wasm', 'ts'];
export const S_SUMS = ['s-sum', 's-sum-2'];

export const HUMP = { flux: 'u^2/2', initial: 'sin(pi*x)/pi', domain: [0, 1] };
export const BUMP = '5*x^2*(x-1)^2';
export const TABLE_4_3_FLUX = '2/3*u^1.5 + u^2/2 + u^3/3';

/** The hump's shock and states at t = 1.5, from an independent computation. */
export const HUMP_SHOCK = { x: 1.058331606048, left: 0.3001054387, middle: 0.194138574353 };
export const HUMP_MASS = 2 / Math.PI ** 2;

/** Each flux as the library takes it, and as the oracle does. `signed` ones are convex through 0. */
export const LAWS = {
  burgers: { flux: 'burgers', f: (u) => (u * u) / 2, df: (u) => u, signed: true },
  traffic: { flux: 'u*(1-u)', f: (u) => u * (1 - u), df: (u) => 1 - 2 * u, concave: true, signed: true },
  quartic: { flux: 'u^4/4', f: (u) => u ** 4 / 4, df: (u) => u * u * u, signed: true },
  noInverse: {
    flux: 'exp(u) + u^2/2',
    f: (u) => Math.exp(u) + (u * u) / 2,
    df: (u) => Math.exp(u) + u,
    signed: true,
  },
  concave: {
    flux: '-cosh(u) + u',
    f: (u) => u - Math.cosh(u),
    df: (u) => 1 - Math.sinh(u),
    concave: true,
    signed: true,
  },
  opaque: {
    flux: (u) => Math.hypot(1, u),
    f: (u) => Math.hypot(1, u),
    df: (u) => u / Math.hypot(1, u),
    signed: true,
  },
  threeHalves: {
    flux: '2/3*u^1.5',
    f: (u) => (2 / 3) * Math.max(u, 0) ** 1.5,
    df: (u) => Math.sqrt(Math.max(u, 0)),
  },
  langmuir: { flux: 'u/(1+u)', f: (u) => u / (1 + u), df: (u) => 1 / (1 + u) ** 2, concave: true },
};

export function everyPair(firsts, seconds) {
  return firsts.flatMap((first) => seconds.map((second) => [first, second]));
}
