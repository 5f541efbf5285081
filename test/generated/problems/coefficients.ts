// A coefficient is { form, given, sign, speedAt, toY, marks }: speedAt is |a|, and toY is ∫dx/|a| in closed form.
import { evenly, marksAround } from '../numerics';
import { compile, reduced, times } from '../source';
import { tidy } from './random';
import { drawWidth } from './shapes';

/** The manual samples a function at about 2,000 points, so twenty fall on any feature. */
const NARROWEST = { formula: 1e-9, function: 0.01 };

/** Each is a(z) and ∫dz/a, where z is (x − origin)/unit. These hold on the whole line. */
const EVERYWHERE = {
  wave(random, [a, b]) {
    const r = 2 - Math.sqrt(3);
    return {
      origin: a,
      unit: tidy((b - a) / random.between(1, 12)),
      text: (z) => `2 + sin(${z})`,
      integral: (z) => (z + 2 * Math.atan((r * Math.cos(z)) / (1 + r * Math.sin(z)))) / Math.sqrt(3),
    };
  },
  jump(random, _, zone) {
    const beyond = random.decades(0.1, 10);
    return { ...zone, text: (z) => `${z} < 0 ? 1 : ${beyond}`, integral: (z) => (z < 0 ? z : z / beyond) };
  },
  box(random, _, zone) {
    const inside = random.decades(1e-3, 0.5);
    return {
      ...zone,
      text: (z) => `abs(${z}) < 1 ? ${inside} : 1`,
      integral: (z) => z + (1 / inside - 1) * Math.min(1, Math.max(-1, z)),
    };
  },
  dip(random, _, zone) {
    const depth = random.decades(1, 1e3);
    return {
      ...zone,
      text: (z) => `1/(1 + ${depth}/cosh(${z})^2)`,
      integral: (z) => z + depth * Math.tanh(z),
    };
  },
};

/** These vanish or blow up to the left of the domain, so no wave may go there. */
const RIGHTWARD = {
  radial(random, [a, b]) {
    const unit = tidy((b - a) / random.decades(1, 1e3));
    return { origin: a, unit, text: (z) => `1/(1 + ${z})`, integral: (z) => z + (z * z) / 2 };
  },
  decay(random, [a, b], _, isEasy) {
    // Errors in y are multiplied by the contrast, which only the convex methods can afford to be vast.

    const unit = tidy((b - a) / random.decades(1, isEasy ? 25 : 4));
    return { origin: a, unit, text: (z) => `exp(-${z})`, integral: Math.expm1 };
  },
};

export function constantCoefficient([a], value) {
  const speed = Math.abs(value ?? 1);
  return {
    form: value === undefined ? 'none' : 'constant',
    given: value,
    sign: Math.sign(value ?? 1),
    speedAt: () => speed,
    toY: (x) => (x - a) / speed,
    marks: [],
    isConstant: true,
  };
}

export function drawCoefficient(random, domain, { sign, staysRight, mayVary, isEasy }) {
  const size = random.chance(0.5) ? 1 : random.decades(1e-3, 1e3);
  if (!mayVary || random.chance(0.25)) return constantCoefficient(domain, sign * size);
  const form = random.weighted({ formula: 4, function: 1 });
  const zone = {
    origin: domain[0] + (domain[1] - domain[0]) * random.between(0.25, 0.75),
    unit: drawWidth(random, domain, NARROWEST[form]),
  };
  const kinds = staysRight ? { ...EVERYWHERE, ...RIGHTWARD } : EVERYWHERE;
  const kind = random.pick(Object.keys(kinds));
  const { origin, unit, text, integral } = kinds[kind](random, domain, zone, isEasy);
  const formula = times(sign * size, text(reduced('x', origin, unit)));
  const a = compile('x', formula);
  const start = integral((domain[0] - origin) / unit);
  return {
    form,
    given: form === 'formula' ? formula : a,
    sign,
    isRightward: kind in RIGHTWARD,
    speedAt: (x) => sign * a(x),
    toY: (x) => (unit / size) * (integral((x - origin) / unit) - start),
    marks: [...marksAround(origin, unit, domain), ...evenly(domain, 16)],
  };
}
