// Case `index` of a seed: { problem, time, options } for the library, and beside them what the oracles need.
import { EPS, evenly, extentOf, reachOf, variationOf } from '../numerics';
import { boundaryOf, drawEnds } from './boundaries';
import { constantCoefficient, drawCoefficient } from './coefficients';
import { disguised, drawHomogeneous } from './disguises';
import { drawFlux, drawQuadratic, drawStates, lawOn, typicalSpeed } from './fluxes';
import { lattice } from './lattice';
import { road, sourced } from './networks';
import { drawProfile, withNodesAt } from './profiles';
import { randomFor, tidy } from './random';

const DATA_FORMS = { formula: 10, function: 2.5, samples: 2.5, steps: 3, averages: 1 };

function drawDomain(random) {
  if (random.chance(0.35))
    return random.pick([
      [0, 1],
      [-1, 1],
      [0, 25],
    ]);
  const length = random.decades(1e-6, 1e6);
  const start = random.chance(0.5) ? 0 : tidy(random.sign() * length * random.decades(0.1, 1e5));
  return [start, Number((start + length).toPrecision(12))];
}

/** Whether the convex methods serve it, as the manual says: a smooth flux that is convex or concave. */
function isSmoothAndConvex(flux, { slopes, kinks }) {
  if (flux.isPolygon || flux.form === 'relperm table' || kinks.length > 0) return false;
  const rises = slopes.slice(1).map(({ u }, k) => u - slopes[k].u);
  // Data that only nears a round state, as a saw-tooth does, is taken to reach it.
  const size = Math.max(Math.abs(slopes[0].x), Math.abs(slopes.at(-1).x));
  const isBounded = slopes.every(({ x }) =>
    Number.isFinite(flux.df(Math.abs(x) < 1e-11 * size ? 0 : Number(x.toPrecision(11)))),
  );
  return isBounded && (rises.every((rise) => rise >= 0) || rises.every((rise) => rise <= 0));
}

/** A share of length × range that the method can meet at a modest cost, and far above round-off. */
function drawOptions(random, { isConvex, scale, roundOff, work, coefficient }) {
  const options = random.chance(0.3) ? { backend: random.pick(['wasm', 'ts', 'ts']) } : {};
  const method = random.weighted({
    auto: 7,
    spectral: isConvex ? 3 : 0,
    'lax-hopf': isConvex ? 1.5 : 0,
    'front-tracking': 1.5,
  });
  if (method !== 'auto') options.method = method;
  const isFast = isConvex && method !== 'front-tracking';
  if (random.chance(isFast ? 0.4 : work < 2 ? 0.08 : 0)) return options;
  const finest = isFast ? (coefficient.isConstant ? 1e-9 : 1e-6) : 1e-5;

  const share = random.decades(Math.min(1e-3, finest * work), 1e-3);
  // Positions alone cost some tens of ulps, and a method has only a part of the tolerance for them.
  const tolerance = tidy(Math.max(share * scale, 1e4 * roundOff));
  return tolerance < 0.01 * scale ? { ...options, tolerance } : options;
}

/** The manual takes an end value within 1e-12 of the data's range from 0 to be 0. */
function outerStatesOf({ nodes }) {
  const [low, high] = extentOf(nodes.map(({ u }) => u));
  return [nodes[0].u, nodes.at(-1).u].map((u) => (Math.abs(u) <= 1e-12 * (high - low) ? 0 : u));
}

function rangeOf(data, ends) {
  const entering = ends.flatMap((end) =>
    end ? extentOf(end.signal.nodes.map(({ u }) => u)).map(end.toState) : [],
  );
  return extentOf([...data.nodes.map(({ u }) => u), ...outerStatesOf(data), ...entering]);
}

function drawSetting(random, flux) {
  const extent = random.weighted({ line: 5, periodic: 2, bounded: 3.5 });
  const isOneWay = extent === 'bounded' && flux.branches?.length > 0 && random.chance(0.65);
  const { states, isCrossing } = drawStates(random, flux, isOneWay ? random.pick(flux.branches) : flux.span);
  const domain = drawDomain(random);
  const isEasy = extent !== 'bounded' && isSmoothAndConvex(flux, lawOn(flux, 1, states));
  const setting = { flux, extent, states, isCrossing, isEasy, domain };
  if (random.chance(0.77)) return { ...setting, coefficient: constantCoefficient(domain) };
  const sign = random.chance(0.3) ? -1 : 1;
  const staysRight = extent !== 'line' || lawOn(flux, sign, states).slopes.every(({ u }) => u >= 0);
  // An infinite slope sends waves to infinity, through endless periods of a coefficient.
  const mayVary = extent === 'bounded' || states.every((u) => Number.isFinite(flux.df(u)));
  return { ...setting, coefficient: drawCoefficient(random, domain, { sign, staysRight, mayVary, isEasy }) };
}

/** The time in which a typical wave crosses the domain, if no slow zone holds it for long. */
function crossingTime({ flux, states, domain: [a, b], coefficient }) {
  const length = Math.min(coefficient.toY(b), (10 * (b - a)) / coefficient.speedAt(a));
  return length / (typicalSpeed(flux.f, states) || 1);
}

function inviscid(random, draw = drawFlux) {
  const setting = drawSetting(random, draw(random));
  const { flux, extent, states, domain, coefficient, isEasy } = setting;
  const { sign } = coefficient;
  const isBounded = extent === 'bounded';

  const age = random.weighted({ start: isBounded ? 0 : 0.2, early: 1, ordinary: 8, late: isEasy ? 1.5 : 0 });
  const ages = { early: [1e-9, 0.03], ordinary: [0.03, 3], late: [3, coefficient.isConstant ? 1e4 : 10] };
  const time = age === 'start' ? 0 : tidy(crossingTime(setting) * random.decades(...ages[age]));
  const ends = isBounded
    ? drawEnds(random, { flux, sign, states, time, needsSteps: random.chance(0.35) })
    : [];
  const forms = { ...DATA_FORMS, constant: ends.some(Boolean) ? 8 : 0 };
  const isMonotone = random.chance(isEasy ? 0.1 : 0.35);
  const drawn = drawProfile(random, forms, { variable: 'x', span: domain, states, isMonotone });
  const data = withNodesAt(drawn, coefficient.marks);
  const range = rangeOf(data, ends);
  // Constant data and boundaries leave nothing to solve.
  if (range[1] - range[0] < 0.01 * (states[1] - states[0])) return inviscid(random, draw);
  const law = lawOn(flux, sign, range);

  const problem = { ...flux.fields, initial: data.given, domain };
  if (extent !== 'line') problem.boundary = isBounded ? boundaryOf(ends) : extent;
  if (coefficient.given !== undefined) problem.coefficient = coefficient.given;

  const width = range[1] - range[0];
  const wiggles = [data, ...ends.filter(Boolean).map(({ signal }) => signal)].reduce((sum, { nodes }) => {
    const [low, high] = extentOf(nodes.map(({ u }) => u));
    return sum + variationOf(nodes) / (high - low || 1);
  }, 0);
  const [slowest, fastest] = extentOf(evenly(domain, 64).map(coefficient.speedAt));
  const travel = time * typicalSpeed(law.f, range) + coefficient.toY(domain[1]);
  const reach = fastest * (reachOf(domain) / slowest + travel);
  const flows = fastest * time * reachOf(extentOf(evenly(range, 16).map(law.f)));
  const sizes = {
    isConvex: !isBounded && isSmoothAndConvex(flux, law),
    scale: (domain[1] - domain[0]) * width,
    roundOff: EPS * (reach * (reachOf(range) + wiggles * width) + flows),
    // Rough data, a long table and a contrast in the coefficient each multiply the cost of a tolerance.
    work: Math.max(1, wiggles / 4) * (1 + law.kinks.length / 100) * Math.min(fastest / slowest, 100),
    coefficient,
  };
  const made = { ...setting, problem, time, options: drawOptions(random, sizes), data, ends, law };
  const mayRestart = !isBounded && coefficient.isConstant && time > 0;
  if (mayRestart && random.chance(0.07)) {
    const [first, asData] = [tidy(time * random.between(0.1, 1)), random.chance(0.3)];
    made.earlier = { time: first, options: made.options, asData };
  }
  return { ...made, outer: outerStatesOf(data), scale: sizes.scale };
}

function viscous(random) {
  const flux = drawQuadratic(random);
  const [domain, extent] = [drawDomain(random), random.weighted({ line: 2, periodic: 1 })];
  const { states } = drawStates(random, flux);
  const data = drawProfile(random, DATA_FORMS, { variable: 'x', span: domain, states });
  const range = rangeOf(data, []);
  if (range[1] - range[0] < 0.01 * (states[1] - states[0])) return viscous(random);
  const [length, spread] = [domain[1] - domain[0], Math.abs(flux.curvature) * (range[1] - range[0])];
  const viscosity = tidy((length * spread) / random.decades(3, 300));
  const scale = length * (range[1] - range[0]);
  const options = random.chance(0.3) ? { backend: 'ts' } : {};
  if (random.chance(0.85)) options.tolerance = tidy(scale * random.decades(1e-5, 1e-3));
  return {
    problem: { ...flux.fields, initial: data.given, domain, boundary: extent, viscosity },
    time: tidy((length / spread) * random.decades(0.02, 2)),
    options,
    ...{ flux, extent, domain, data, viscosity, scale, ends: [], outer: outerStatesOf(data) },
    coefficient: constantCoefficient(domain),
    law: lawOn(flux, 1, range),
  };
}

/** Any flux of finite slope with a viscosity, and any ends. A quadratic flux is among them for the sake of its sharper oracle. */
function diffusive(random) {
  const flux = random.chance(0.2) ? drawQuadratic(random) : drawFlux(random);
  const [domain, extent] = [drawDomain(random), random.weighted({ line: 1, periodic: 1, bounded: 3 })];
  const { states } = drawStates(random, flux);
  const length = domain[1] - domain[0];
  const speedOn = (range) => reachOf(extentOf(lawOn(flux, 1, range).slopes.map(({ u }) => u)));
  const fastest = speedOn(states);
  if (!(fastest > 0 && fastest < 100 * typicalSpeed(flux.f, states))) return diffusive(random);
  const peclet = random.decades(3, 300);
  const viscosity = tidy((length * fastest) / peclet);
  // The oracle's steps are explicit, so a strong viscosity gets less time.
  const time = tidy((length / fastest) * Math.min(2, peclet / 20) * random.decades(0.01, 1));
  const ends = extent === 'bounded' ? drawEnds(random, { flux, sign: 1, states, time }) : [];
  // Each switch of a signal costs some steps, so thousands take many seconds.
  if (ends.some((end) => end?.signal.nodes.length > 1000)) return diffusive(random);
  const forms = { ...DATA_FORMS, constant: ends.some(Boolean) ? 8 : 0 };
  const data = drawProfile(random, forms, { variable: 'x', span: domain, states });
  const range = rangeOf(data, ends);
  if (range[1] - range[0] < 0.01 * (states[1] - states[0]) || !(speedOn(range) > 0)) return diffusive(random);
  const scale = length * (range[1] - range[0]);
  const options = random.chance(0.3) ? { backend: 'ts' } : {};
  if (flux.curvature || random.chance(0.3)) options.method = 'spectral-element';
  const law = lawOn(flux, 1, range);
  // A kink in the flux makes each further digit about three times as dear.
  const finest = law.kinks.length > 0 ? 1e-5 : 1e-7;
  if (law.kinks.length > 0 || random.chance(0.85))
    options.tolerance = tidy(scale * random.decades(finest, 1e-3));
  const boundary = extent === 'bounded' ? boundaryOf(ends) : extent;
  return {
    problem: { ...flux.fields, initial: data.given, domain, boundary, viscosity },
    ...{ time, options, flux, extent, domain, data, viscosity, scale, ends, law, outer: outerStatesOf(data) },
    coefficient: constantCoefficient(domain),
  };
}

/** Point masses of either sign under a quadratic flux, or positive ones under a power. */
function pointMasses(random) {
  const exponent = random.pick([2, 2, 1.5, 3, 4]);
  const power = {
    form: 'catalogue',
    fields: { flux: { name: 'power', exponent } },
    f: (u) => Math.abs(u) ** exponent / exponent,
    span: [0, 1],
    drift: 0,
    curvature: 1,
  };
  const flux = exponent === 2 ? drawQuadratic(random) : power;
  const domain = drawDomain(random);
  const [length, height] = [domain[1] - domain[0], flux.span[1]];
  const masses = evenly(domain, random.whole(2, 9))
    .slice(1, -1)
    .map((x) => ({
      x: x + 0.1 * length * (random.unit() - 0.5),
      mass: tidy((exponent === 2 ? random.sign() : 1) * length * height * random.decades(1e-3, 1)),
    }));
  const scale = masses.reduce((sum, { mass }) => sum + Math.abs(mass), 0);
  const options = random.chance(0.3) ? { backend: 'ts' } : {};
  if (random.chance(0.5)) options.tolerance = tidy(scale * random.decades(1e-6, 1e-3));
  return {
    problem: { ...flux.fields, initial: { masses }, domain },
    time: tidy((length / height / Math.abs(flux.curvature)) * random.decades(1e-2, 1e2)),
    options,
    ...{ flux, domain, masses, exponent, scale, extent: 'line', ends: [], outer: [0, 0] },
    coefficient: constantCoefficient(domain),
  };
}

const inDisguise = (random, draw) => disguised(random, inviscid(random, draw)) ?? inDisguise(random, draw);

const KINDS = {
  ...{ inviscid, diffusive, viscous, pointMasses, lattice },
  road: (random) => road(random, drawDomain),
  sourced: (random) => sourced(random, drawDomain),
  unseenInterfaces: (random) => inDisguise(random, drawFlux),
  returningSource: (random) => inDisguise(random, drawHomogeneous),
};

/** The share of each kind, in each family of problems. */
export const FAMILIES = {
  plain: { inviscid: 90, diffusive: 3, viscous: 4, pointMasses: 3 },
  network: { lattice: 35, road: 25, sourced: 20, unseenInterfaces: 12, returningSource: 8 },
};

export function generate(seed, index, family = 'plain') {
  const random = randomFor(seed, index);
  const drawn = random.weighted(FAMILIES[family]);
  const kind = process.env.KIND ?? drawn;
  return { ...KINDS[kind](random), kind };
}
