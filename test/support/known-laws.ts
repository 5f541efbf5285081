// Problems with sources or interfaces whose solutions are known. Each is { problem, time, pieces }, and the pieces are
// [where it ends, u(x) or a constant], from left to right across the domain.
import { bisect } from './closed-forms';

const { abs, cos, exp, sin, sqrt, PI } = Math;

/** The root of a monotone function. */
function rootOf(g, from, to) {
  const sign = g(from) < g(to) ? 1 : -1;
  return bisect((x) => sign * g(x), from, to);
}

/** Burgers's solution from sin x on [0, 2π], with its standing shock, times a factor. */
function sinePieces(age, factor) {
  const fold = age > 1 ? Math.acos(-1 / age) : PI;
  const at = (x) => factor * sin(rootOf((y) => y + age * sin(y) - x, 0, fold));
  return [
    [PI, at],
    [2 * PI, (x) => -at(2 * PI - x)],
  ];
}

/** Under u³, a jump from ±1 to ∓1 at `start` is a shock that touches a fan. The pieces end with the fan. */
const cubicPieces = (start, sign, age, factor) => [
  [start + 0.75 * age, sign * factor],
  [start + 3 * age, (x) => -sign * factor * sqrt((x - start) / (3 * age))],
];

/** Greenshields's flux V u (1 − u/K): its free state with a flow, and a centred fan. */
const freeState = (flow, V = 1, K = 1) => (K / 2) * (1 - sqrt(Math.max(0, 1 - (4 * flow) / (V * K))));
const fan =
  (start, age, V = 1, K = 1) =>
  (x) =>
    (K / 2) * (1 - (x - start) / (V * age));

// With s = u E'/E and a flux of degree d, u is E times the plain solution at the age ∫E^(d − 1) dt.
const DECAYED = exp(-1);
const CUBIC_AGE = (1 - exp(-2)) / 2;
const SINE = {
  flux: 'burgers',
  source: '-u/4',
  initial: 'sin(x)',
  domain: [0, 2 * PI],
  boundary: 'periodic',
};
const CUBIC = { flux: 'u^3', source: '-u', initial: 'x < 0 ? 1 : -1', domain: [-0.5, 1.5] };
const ROAD = { flux: 'V*u*(1 - u/K)', parameters: { V: 1, K: 1 } };

const RAIN = {
  flux: '2*u^(5/3)',
  source: '1e-5*(t < 1800)',
  initial: 0,
  domain: [0, 100],
  boundary: { left: 0 },
};
const steadyDepth = (x) => (5e-6 * x) ** 0.6;

/** ∫f'(u)/u du for Buckley and Leverett's f = u²/(u² + (1 − u)²), which is f/u + ∫f/u² du. */
const floodReach = (u) => u / (u * u + (1 - u) ** 2) + Math.atan(2 * u - 1);

const SOURCES = {
  'decay slows a shock': {
    problem: { flux: 'burgers', source: '-u', initial: 'x < 0', domain: [-1, 1] },
    time: 1,
    pieces: [
      [(1 - DECAYED) / 2, DECAYED],
      [1, 0],
    ],
  },
  'decay narrows a fan': {
    problem: { flux: 'burgers', source: '-u', initial: 'x < 0 ? -1 : 1', domain: [-1, 1] },
    time: 1,
    pieces: [
      [DECAYED - 1, -DECAYED],
      [1 - DECAYED, (x) => (DECAYED * x) / (1 - DECAYED)],
      [1, DECAYED],
    ],
  },
  'a damped sine breaks': { problem: SINE, time: 2, pieces: sinePieces(4 * (1 - exp(-0.5)), exp(-0.5)) },
  // The characteristics are harmonic oscillators.
  'a spring pulls a shock, between boundaries': {
    problem: {
      flux: 'burgers',
      source: '-x',
      initial: 'x < 0',
      domain: [-0.5, 0.5],
      boundary: { left: '(1 + sin(t)/2)/cos(t)', right: '-tan(t)/2' },
    },
    time: 0.6,
    pieces: [
      [sin(0.6) / 2, (x) => (1 - x * sin(0.6)) / cos(0.6)],
      [0.5, (x) => -x * Math.tan(0.6)],
    ],
  },
  'a shock that touches a fan decays': {
    problem: CUBIC,
    time: 1,
    pieces: [...cubicPieces(0, 1, CUBIC_AGE, DECAYED), [1.5, -DECAYED]],
  },
  'a square wave grows under a cubic flux, in a period': {
    problem: {
      flux: 'u^3',
      source: 'u/(1 + t)',
      initial: 'x < 1 ? -1 : 1',
      domain: [0, 2],
      boundary: 'periodic',
    },
    time: 0.2,
    pieces: [...cubicPieces(0, 1, 0.728 / 3, 1.2), ...cubicPieces(1, -1, 0.728 / 3, 1.2), [2, 1.2]],
  },
  'a flood loses water as it crosses the inflection': {
    problem: {
      flux: 'u^2/(u^2 + (1 - u)^2)',
      source: '-u',
      initial: 0.8,
      domain: [0, 1.5],
      boundary: { left: 0.8 },
    },
    time: 0.8,
    pieces: [
      [
        floodReach(0.8) - floodReach(0.8 * exp(-0.8)),
        (x) => rootOf((u) => floodReach(0.8) - floodReach(u) - x, 0.3, 0.8),
      ],
      [1.5, 0.8 * exp(-0.8)],
    ],
  },
  'rain wets a dry plane': {
    problem: RAIN,
    time: 600,
    pieces: [
      [2e5 * 0.006 ** (5 / 3), steadyDepth],
      [100, 0.006],
    ],
  },
  'the plane drains after the rain': {
    problem: RAIN,
    time: 2200,
    pieces: [[100, (x) => rootOf((h) => 2e5 * h ** (5 / 3) + (4000 / 3) * h ** (2 / 3) - x, 0, 0.011)]],
  },
  'a wave grows logistically, in a period': {
    problem: {
      flux: 'u',
      source: 'u*(1 - u)',
      initial: '0.3 + sin(2*pi*x)/5',
      domain: [0, 1],
      boundary: 'periodic',
    },
    time: 1.3,
    pieces: [[1, (x) => 1 / (1 + exp(-1.3) * (1 / (0.3 + sin(2 * PI * (x - 1.3)) / 5) - 1))]],
  },
  'a source acts on one stretch only': {
    problem: { flux: 'u', source: '0.2 < x < 0.5', initial: 0, domain: [0, 1], boundary: { left: 0 } },
    time: 0.4,
    pieces: [
      [0.2, 0],
      [0.5, (x) => x - 0.2],
      [0.6, 0.3],
      [0.9, (x) => 0.9 - x],
      [1, 0],
    ],
  },
  // w = 2u − 1 obeys w' = 25 w (1 − w²) along each characteristic.
  'a stiff source sharpens a ramp': {
    problem: {
      flux: 'u',
      source: '-100*u*(u - 1)*(u - 0.5)',
      initial: 'min(1, max(0, 0.5 - 5*x))',
      domain: [-0.2, 0.4],
    },
    time: 0.2,
    pieces: [
      [0.1, 1],
      [0.3, (x) => 0.5 + (1 - 5 * x) / sqrt((2 - 10 * x) ** 2 * (1 - exp(-10)) + exp(-10))],
      [0.4, 0],
    ],
  },
  'a stiff source leaves a shock its speed': {
    problem: { flux: 'burgers', source: '-1000*u*(u - 1)*(u - 0.5)', initial: 'x < 0.3', domain: [0, 1] },
    time: 0.6,
    pieces: [
      [0.6, 1],
      [1, 0],
    ],
  },
};

const SOURCES_WITH_INTERFACES = {
  'a pollutant decays in a river that slows': {
    problem: {
      flux: 'u',
      source: '-u',
      initial: 0,
      domain: [0, 1],
      boundary: { left: 1 },
      interfaces: [{ x: 0.5, flux: 'u/2' }],
    },
    time: 1,
    pieces: [
      [0.5, (x) => exp(-x)],
      [0.75, (x) => 2 * exp(0.5 - 2 * x)],
      [1, 0],
    ],
  },
  'rain runs over two slopes, with a gutter between': {
    problem: { ...RAIN, interfaces: [{ x: 40, flux: '4*u^(5/3)', inflow: 2e-4 }] },
    time: 1200,
    pieces: [
      [40, steadyDepth],
      [100, (x) => steadyDepth((x + 20) / 2)],
    ],
  },
  'side streets fill a road that has an exit': {
    problem: {
      ...ROAD,
      source: 0.1,
      initial: 0.1,
      domain: [0, 1],
      boundary: { left: { flow: 0.09 } },
      interfaces: [{ x: 0.5, exit: 0.5 }],
    },
    time: 2,
    pieces: [
      [0.5, (x) => freeState(0.09 + 0.1 * x)],
      [1, (x) => freeState(0.02 + 0.1 * x)],
    ],
  },
  'a decaying shock and its fan cross a viscous interface': {
    problem: { ...CUBIC, interfaces: [{ x: 0.2, rule: 'viscous' }] },
    time: 1,
    pieces: [...cubicPieces(0, 1, CUBIC_AGE, DECAYED), [1.5, -DECAYED]],
  },
  'a damped sine breaks between viscous interfaces': {
    problem: { ...SINE, interfaces: [0, 2].map((x) => ({ x, rule: 'viscous' })) },
    time: 2,
    pieces: sinePieces(4 * (1 - exp(-0.5)), exp(-0.5)),
  },
};

/** The two fluxes cross at u = 4/7, where the left one falls and the right one rises. So the two rules pass different flows. */
function crossing(rule, flow) {
  const [behind, ahead] = [1 - freeState(flow), freeState(flow, 0.6, 2)];
  return {
    problem: {
      ...ROAD,
      initial: 'x < 0 ? 0.9 : 0.1',
      domain: [-1, 1],
      interfaces: [{ x: 0, parameters: { V: 0.6, K: 2 }, rule }],
    },
    time: 1,
    pieces: [
      [-0.8, 0.9],
      [1 - 2 * behind, fan(0, 1)],
      [0, behind],
      [0.6 * (1 - ahead), ahead],
      [0.54, fan(0, 1, 0.6, 2)],
      [1, 0.1],
    ],
  };
}

/** The state u of a fan from x = −0.2 reaches x = 0 at t = 0.2/(1 − 2u), and goes on as the state with that flow on a faster road. */
const refracted = (u) => freeState(u * (1 - u), 2);
const refractedAt = (u) => 2 * (1 - 2 * refracted(u)) * (0.8 - 0.2 / (1 - 2 * u));

const INTERFACES = {
  'a speed limit holds a queue': {
    problem: { flux: '(x < 0 ? 1 : 0.5)*u*(1 - u)', initial: 0.4, domain: [-1, 1] },
    time: 2,
    pieces: [
      [2 * (freeState(0.125) - 0.4), 0.4],
      [0, 1 - freeState(0.125)],
      [0.2, fan(0, 2, 0.5)],
      [1, 0.4],
    ],
  },
  'a fan passes onto a faster road': {
    problem: {
      ...ROAD,
      initial: { edges: [-1, -0.2, 0, 1.2], values: [0.4, 0.1, refracted(0.1)] },
      domain: [-1, 1.2],
      interfaces: [{ x: 0, parameters: { V: 2 } }],
    },
    time: 0.8,
    pieces: [
      [-0.04, 0.4],
      [0, fan(-0.2, 0.8)],
      [refractedAt(0.1), (x) => refracted(rootOf((u) => refractedAt(u) - x, 0.1, 0.4))],
      [1.2, refracted(0.1)],
    ],
  },
  // In the fan, a shock from the state 0.25 lies at τ/2 − c√τ, where τ is the time since green. The back of the queue meets it at τ = 1/3.
  'a light turns green': {
    problem: { ...ROAD, initial: 0.25, domain: [-1, 2], interfaces: [{ x: 0, capacity: 't > 1' }] },
    time: 2,
    pieces: [
      [0.5 - sqrt(0.75), 0.25],
      [1, fan(0, 1)],
      [1.5, 0],
      [2, 0.25],
    ],
  },
  'a bottleneck on a ring road': {
    problem: {
      ...ROAD,
      initial: 0.4,
      domain: [0, 1],
      boundary: 'periodic',
      interfaces: [{ x: 0.5, capacity: 0.16 }],
    },
    time: 1.5,
    pieces: [
      [0.1, 0.2],
      [0.2, 0.4],
      [0.5, 0.8],
      [1, 0.2],
    ],
  },
  // The state u leaves the feed at t = 1 − u, and so lies at x = u (u − 0.5) when t = 0.5.
  'a feed dwindles': {
    problem: {
      flux: 'burgers',
      initial: 'x > 0',
      domain: [-0.5, 1],
      interfaces: [{ x: 0, inflow: '(1 - t)^2/2', rule: 'viscous' }],
    },
    time: 0.5,
    pieces: [
      [0, 0],
      [0.5, (x) => 0.25 + sqrt(0.0625 + x)],
      [1, 1],
    ],
  },
  'fluxes that cross, by demand and supply': crossing('demand-supply', 0.25),
  'fluxes that cross, by vanishing viscosity': crossing('viscous', 12 / 49),
};

export const KNOWN_LAWS = { ...SOURCES, ...SOURCES_WITH_INTERFACES, ...INTERFACES };

const GAUSS = [0.5 - sqrt(0.15), 0.5, 0.5 + sqrt(0.15)];
const WEIGHTS = [5 / 18, 8 / 18, 5 / 18];

/** The L1 error over the domain, by Gauss's rule between the breakpoints of both solutions and 500 more. */
export function trueError(solution, { problem: { domain }, pieces }) {
  let error = 0;
  for (const [k, [to, exact]] of pieces.entries()) {
    const from = pieces[k - 1]?.[0] ?? domain[0];
    const even = Array.from({ length: 501 }, (_, j) => from + ((to - from) * j) / 500);
    const edges = Float64Array.from([...even, ...solution.mesh.filter((x) => x > from && x < to)]).sort();
    const places = Array.from(edges.subarray(1)).flatMap((end, j) =>
      GAUSS.map((z) => edges[j] + z * (end - edges[j])),
    );
    solution.sample(places).forEach((u, j) => {
      const cell = Math.floor(j / 3);
      const miss = abs(u - (typeof exact === 'number' ? exact : exact(places[j])));
      error += WEIGHTS[j % 3] * (edges[cell + 1] - edges[cell]) * miss;
    });
  }
  return error;
}
