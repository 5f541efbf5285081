// Each family draws one flux:
//
//   f, df     its formula and its derivative's, given the text of the state
//   js        f for JavaScript, where the formula relies on a limit or a mask
//   span      the states that data may take
//   named     its form in the catalogue
//   spelled   the formula and parameters as a user would write them, for u unscaled
//   branches  stretches on which a flow determines the state, on the whole line of states
//   kinks, inflections, and feature: [centre, width]
//   isSingular  its slope is infinite at an end, so a shift of u would round that end away
import { cellAt, evenly, interpolant } from '../numerics';
import { literal } from '../source';
import { tidy } from './random';

const scaleOf = (random) => (random.chance(0.5) ? 1 : random.decades(1e-4, 1e4));
const through = (low, turn, high) => ({
  span: [low, high],
  branches: [
    [low, turn],
    [turn, high],
  ],
});
const rising = (low, high) => ({ span: [low, high], branches: [[low, high]] });

/** The fractional flow, from the texts of both permeabilities and their slopes. */
function fractionalFlow(curvesOf, ratio, gravity) {
  return {
    f(u) {
      const { water, oil } = curvesOf(u);
      return `${water}*(1 - ${gravity}*${oil})/(${water} + ${ratio}*${oil})`;
    },
    df(u) {
      const { water, oil, dWater, dOil } = curvesOf(u);
      const [top, bottom] = [`${water}*(1 - ${gravity}*${oil})`, `(${water} + ${ratio}*${oil})`];
      const dTop = `(${dWater}*(1 - ${gravity}*${oil}) - ${gravity}*${water}*${dOil})`;
      return `(${dTop}*${bottom} - ${top}*(${dWater} + ${ratio}*${dOil}))/${bottom}^2`;
    },
  };
}

function coreyCurves([low, high], [m, n], width) {
  return (u) => {
    const [wet, dry] = [`(max(0, ${u} - ${low})/${width})`, `(max(0, ${high} - ${u})/${width})`];
    return {
      water: `${wet}^${m}`,
      oil: `${dry}^${n}`,
      dWater: `(${m / width}*${wet}^${m - 1})`,
      dOil: `(${-n / width}*${dry}^${n - 1})`,
    };
  };
}

const drawResiduals = (random) => [random.whole(0, 7) / 20, random.whole(0, 7) / 20].map(tidy);

export const FAMILIES = {
  burgers: () => ({ named: 'burgers', f: (u) => `${u}^2/2`, df: (u) => u, ...through(-1, 0, 2) }),
  advection(random) {
    const speed = random.sign() * scaleOf(random);
    const named = { name: 'advection', speed };
    return { named, f: (u) => `${literal(speed)}*${u}`, df: () => literal(speed), ...rising(-1, 1) };
  },
  power(random) {
    const p = random.pick([1.2, 1.5, 5 / 3, 2.5, 4]);
    const named = { name: 'power', exponent: p };
    return {
      named,
      f: (u) => `${u}^${p}/${p}`,
      df: (u) => `${u}^${p - 1}`,
      ...rising(0, 2),
      isSingular: p < 2,
    };
  },
  greenshields(random) {
    const [v, jam] = [scaleOf(random), scaleOf(random)];
    return {
      named: { name: 'greenshields', freeSpeed: v, jamDensity: jam },
      f: (u) => `${v}*${u}*(1 - ${u}/${jam})`,
      df: (u) => `${v}*(1 - 2*${u}/${jam})`,
      ...through(0, jam / 2, jam),
    };
  },
  langmuir(random) {
    const k = random.decades(0.3, 100);
    return { f: (u) => `${u}/(1 + ${k}*${u})`, df: (u) => `1/(1 + ${k}*${u})^2`, ...rising(0, 1) };
  },
  hyperbola: () => ({ f: (u) => `hypot(1, ${u})`, df: (u) => `${u}/hypot(1, ${u})`, ...through(-3, 0, 5) }),

  exponential(random) {
    const k = random.pick([1, 5, 20, 40]);
    return { f: (u) => `exp(${k}*${u})`, df: (u) => `${k}*exp(${k}*${u})`, ...rising(0, 1) };
  },
  twelfth: () => ({ f: (u) => `${u}^12`, df: (u) => `12*${u}^11`, ...through(-1, 0, 1.5) }),
  underwood: () => ({
    f: (u) => `100*${u}*exp(-${u}/60)`,
    df: (u) => `100*(1 - ${u}/60)*exp(-${u}/60)`,
    ...through(0, 60, 200),
    inflections: [120],
  }),
  // These two overflow at less than three times the top of their span.
  tower: () => ({ f: (u) => `exp(exp(${u}))`, df: (u) => `exp(${u} + exp(${u}))`, ...rising(0, 2.5) }),
  well: () => ({
    f: (u) => `cosh(3*${u}^6)`,
    df: (u) => `18*${u}^5*sinh(3*${u}^6)`,
    span: [0.5, 1.1],
  }),

  root(random) {
    const p = random.pick([0.5, 0.6, 0.9]);
    return { f: (u) => `${u}^${p}`, df: (u) => `${p}*${u}^(${p - 1})`, ...rising(0, 1), isSingular: true };
  },
  freundlich: () => ({
    f: (u) => `${u} + 2*sqrt(${u})`,
    df: (u) => `1 + 1/sqrt(${u})`,
    ...rising(0, 1),
    isSingular: true,
  }),
  falling: () => ({
    f: (u) => `sqrt(1 - ${u})`,
    df: (u) => `-0.5/sqrt(1 - ${u})`,
    ...rising(0, 1),
    isSingular: true,
  }),
  greenberg: () => ({
    f: (u) => `45*${u}*log(130/${u})`,
    js: (u) => `${u} == 0 ? 0 : 45*${u}*(log(130) - log(${u}))`,
    df: (u) => `45*(log(130) - log(${u}) - 1)`,
    ...through(0, 130 / Math.E, 130),
    isSingular: true,
  }),

  triangular(random) {
    const [v, jam] = [scaleOf(random), scaleOf(random)];
    const w = tidy(v * random.between(0.2, 1));
    const critical = (w * jam) / (v + w);
    return {
      named: { name: 'triangular', freeSpeed: v, waveSpeed: w, jamDensity: jam },
      f: (u) => `min(${v}*${u}, ${w}*(${jam} - ${u}))`,
      df: (u) => `${u} < ${critical} ? ${v} : -${w}`,
      ...through(0, critical, jam),
      kinks: [critical],
    };
  },
  kinked(random) {
    const [c, k] = [random.between(0.2, 0.8), random.sign() * random.decades(0.01, 1)];
    return {
      f: (u) => `${u}^2/2 + ${literal(k)}*abs(${u} - ${c})`,
      df: (u) => `${u} + (${u} < ${c} ? ${-k} : ${k})`,
      span: [0, 1],
      kinks: [c],
    };
  },
  capped: () => ({
    f: (u) => `min(${u}*(1 - ${u}), 0.21)`,
    df: (u) => `abs(${u} - 0.5) < 0.2 ? 0 : 1 - 2*${u}`,
    span: [0, 1],
    kinks: [0.3, 0.7],
  }),

  cubic: () => ({
    named: 'cubic',
    f: (u) => `${u}^3`,
    df: (u) => `3*${u}^2`,
    ...rising(-1, 1),
    inflections: [0],
  }),
  film: () => ({
    named: 'thin-film',
    f: (u) => `${u}^2*(1 - ${u})`,
    df: (u) => `${u}*(2 - 3*${u})`,
    span: [0, 1],
    branches: [[0, 2 / 3]],
    inflections: [1 / 3],
  }),
  wells: () => ({
    f: (u) => `(${u}^2 - 1)*(${u}^2 - 4)/4`,
    df: (u) => `${u}^3 - 2.5*${u}`,
    span: [-2, 2],
    inflections: [-Math.sqrt(5 / 6), Math.sqrt(5 / 6)],
  }),
  sine(random) {
    const k = random.between(4, 16);
    return {
      f: (u) => `sin(${k}*${u})`,
      df: (u) => `${k}*cos(${k}*${u})`,
      span: [0, 1],
      inflections: [Math.PI / k],
    };
  },
  bump(random) {
    const [c, w] = [random.between(0.2, 0.8), random.decades(1e-9, 0.05)];
    // Its slope is between a tenth of the parabola's and ten times that.
    const h = tidy(random.sign() * w * random.decades(0.1, 10));
    const z = (u) => `((${u} - ${c})/${w})`;
    return {
      f: (u) => `${u}^2/2 + ${literal(h)}*exp(-(${z(u)}^2))`,
      df: (u) => `${u} - ${literal((2 * h) / w)}*${z(u)}*exp(-(${z(u)}^2))`,
      span: [0, 1],
      feature: [c, w],
    };
  },
  rounded(random) {
    const [c, w] = [random.between(0.2, 0.8), random.decades(1e-9, 0.05)];
    return {
      f: (u) => `hypot(${w}, ${u} - ${c})`,
      df: (u) => `(${u} - ${c})/hypot(${w}, ${u} - ${c})`,
      span: [0, 1],
      feature: [c, w],
    };
  },

  buckley(random) {
    const [swc, sor] = drawResiduals(random);
    const [m, n] = [random.pick([1.5, 2, 3, 4]), random.pick([1.5, 2, 2.5])];
    const [ratio, gravity] = [random.decades(0.05, 5), random.pick([0, 0, 2, 5])];
    const span = [swc, 1 - sor];
    return {
      named: {
        name: 'buckley-leverett',
        waterViscosity: ratio,
        waterExponent: m,
        oilExponent: n,
        connateWater: swc,
        residualOil: sor,
        gravity,
      },
      ...fractionalFlow(coreyCurves(span, [m, n], span[1] - swc), ratio, gravity),
      span,
      branches: gravity === 0 ? [span] : [],
      isOnlyNamed: true,
    };
  },
  corey(random) {
    const [swc, sor] = drawResiduals(random);
    const [n, ratio] = [random.pick([1.5, 2, 2.5, 3.5]), random.decades(0.1, 4)];
    const span = [swc, tidy(1 - sor)];
    return {
      ...fractionalFlow(coreyCurves(span, [n, n], 1), ratio, 0),
      spelled: {
        flux: `(u - swc)^${n}/((u - swc)^${n} + ${ratio}*(1 - u - sor)^${n})`,
        parameters: { swc, sor },
      },
      span,
    };
  },
};

/** Buckley–Leverett with tabulated permeabilities, each of which may stay at 0 for some rows. */
export function drawRelperm(random) {
  const [swc, sor] = drawResiduals(random);
  const s = evenly([swc, tidy(1 - sor)], random.rows() - 1);
  const [dead, power] = [random.pick([0, 0, 0.15]), random.between(1.5, 4)];
  const curve = (share) => Math.max(0, share - dead) ** power;
  const krw = s.map((_, k) => 0.6 * curve(k / (s.length - 1)));
  const kro = s.map((_, k) => curve(1 - k / (s.length - 1)));
  const ratio = random.decades(0.1, 4);
  const [water, oil] = [interpolant(s, krw), interpolant(s, kro)];
  const df = (u) => {
    const k = cellAt(s, u);
    const cross = (krw[k + 1] - krw[k]) * oil(u) - (kro[k + 1] - kro[k]) * water(u);
    return (ratio * cross) / (s[k + 1] - s[k]) / (water(u) + ratio * oil(u)) ** 2;
  };
  return {
    fields: { flux: { name: 'buckley-leverett', waterViscosity: ratio, relperm: { s, krw, kro } } },
    f: (u) => water(u) / (water(u) + ratio * oil(u)),
    df,
    span: [s[0], s.at(-1)],
    kinks: s.slice(1, -1),
  };
}
