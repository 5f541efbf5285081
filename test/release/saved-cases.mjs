// The solves whose saved form a release keeps: [name, problem, time, options]. They are coarse, to stay small.
const domain = [0, 1];
const HUMP = { flux: 'burgers', initial: { x: [0, 0.7, 1], u: [0, 0.4, 0] }, domain };
const RING = { flux: 'burgers', initial: { averages: [1, -0.5, 0.25] }, domain, boundary: 'periodic' };
const ROAD = { flux: 'greenshields', initial: '0.2 + 0.2*x', domain };
const UNBOUNDED = { line: HUMP, periodic: RING };
const BOUNDED = {
  'state ends': { ...ROAD, boundary: { left: 0.1, right: 0.9 } },
  'flow ends': { ...ROAD, boundary: { left: { flow: 0.09 }, right: { flow: 0.05 } } },
  'open ends': { ...ROAD, boundary: { left: 'open', right: 'open' } },
};
const SCHEMES = [
  'godunov',
  'muscl',
  'weno5',
  'lax-friedrichs',
  'lax-wendroff',
  'richtmyer',
  'maccormack',
  'upwind',
  'upwind-nonconservative',
];
const FEW = { n: 8 };
const LOOSE = { tolerance: 0.02 };

const BOX = { edges: [-1, 0, 1, 2], values: [0, 1, 0] };
const SMOOTH = 'cbrt exp expm1 log log1p sqrt sin cos tan asin acos atan sinh cosh tanh asinh atanh erf';
/** Convex on [0.2, 0.6], and saved with the name of every operation that a formula compiles to. */
const EVERY_OPERATION = `u^2 + (${[
  ...SMOOTH.split(' ').map((name) => `${name}(u)`),
  'acosh(2 + u) + atan2(u, 2) + u*sqrt(u) + u^2.3 - abs(u) + sign(u) + floor(u) + min(u, 2) + max(u, -2)',
  '(u < 2 ? u : -u) + (u <= 2) + (u == 2)',
].join(' + ')})/100`;
const SIGNED_BASES = [
  { mass: 1, timeIndex: 1, center: 0 },
  { mass: -0.5, timeIndex: 1, center: 4 },
];

const across = (method, problems, options, time = 0.6) =>
  Object.entries(problems).map(([name, problem]) => [
    `${method}, ${name}`,
    problem,
    time,
    { method, ...options },
  ]);

const CONVEX = {
  ...UNBOUNDED,
  'curved flux': { flux: '2/3*u^1.5 + u^2/2 + u^3/3', initial: BOX },
  'concave flux': { ...HUMP, flux: 'greenshields' },
  'function flux': { flux: (u) => Math.hypot(1, u), initial: BOX },
  'two outer states': { flux: 'u^4/4', initial: { edges: [-1, 0, 1], values: [1, 0] } },
};
const MASSES = {
  masses: { flux: 'burgers', initial: { masses: [{ x: 0, mass: 1 }] } },
  bases: { flux: 'u^3/3', initial: { bases: [{ mass: 1, timeIndex: 1, center: 0 }] } },
};
const viscous = (problems) =>
  Object.fromEntries(
    Object.entries(problems).map(([name, problem]) => [`viscous, ${name}`, { ...problem, viscosity: 0.1 }]),
  );

export const SAVED_CASES = [
  ...across('s-sum', { ...CONVEX, ...MASSES }, FEW, 1.5),
  ...across('s-sum-2', CONVEX, FEW, 1.5),
  ...across('s-sum-2', { 'every operation': { flux: EVERY_OPERATION, initial: '0.2 + 0.4*x', domain } }, FEW),
  ...across('lax-hopf', { ...CONVEX, ...MASSES }, LOOSE, 1.5),
  ...across('lax-hopf', { 'time 0, on TypeScript': HUMP }, { ...LOOSE, backend: 'ts' }, 0),
  ...across('lax-hopf', { 'with a warning': { flux: 'burgers', initial: BOX, domain: [-0.5, 1.5] } }, LOOSE),
  ...across('s-sum-signed', { line: { ...HUMP, initial: 'sin(2*pi*x)' } }, FEW),
  ...across('s-sum-signed', { bases: { flux: 'cubic', initial: { bases: SIGNED_BASES } } }, {}),
  ...across('cole-hopf', viscous(UNBOUNDED), { tolerance: 0.2 }),
  ...across(
    'front-tracking',
    {
      ...UNBOUNDED,
      ...BOUNDED,
      'flux that is not convex': { flux: 'buckley-leverett', initial: BOX },
      'table flux': { flux: { u: [0, 0.4, 1], f: [0, 0.6, 0.2] }, initial: BOX },
      'function flux': { flux: (u) => u * u * (1 - u), initial: BOX },
    },
    FEW,
  ),
  ...SCHEMES.flatMap((method) => across(method, { ...UNBOUNDED, ...BOUNDED }, FEW)),
  ...across('muscl', viscous({ line: HUMP, 'state ends': BOUNDED['state ends'] }), FEW),
  // A coefficient is saved as at least 500 pieces, so there is only one.
  ...across('s-sum', { coefficient: { ...HUMP, coefficient: 'x < 0.5 ? 1 : 2' } }, FEW),
];
