// A flux in one of the library's forms, as `fields` of a problem, and as plain f and df for the oracles.
import { cellAt, clamp, evenly, hairOf, interpolant, marksAround, monotoneNodes } from '../numerics';
import { compile, reduced, times } from '../source';
import { drawRelperm, FAMILIES } from './flux-families';
import { tidy } from './random';

/** The manual's first look at a flux has 1,024 cells, so a function's features span ten of them. */
const NARROWEST_IN_FUNCTION = 0.01;
const UNSCALED = { origin: 0, unit: 1, gain: 1 };
/** Stands for an infinite slope, so that a time of 0 can multiply it. */
const STEEPEST = 1e200;

function drawScales(random, family) {
  if (random.chance(0.4)) return { ...UNSCALED, gain: random.pick([1, 1, -1]) };
  const unit = random.decades(1e-6, 1e6);
  const mayShift = !family.isSingular && !family.feature && random.chance(0.4);
  const width = unit * (family.span[1] - family.span[0]);
  return {
    origin: mayShift ? tidy(random.sign() * width * random.decades(0.1, 1e3)) : 0,
    unit,
    gain: random.sign() * random.decades(1e-6, 1e6),
  };
}

function scaled(family, { origin, unit, gain }) {
  const v = reduced('u', origin, unit);
  const state = (value) => origin + unit * value;
  const span = family.span.map(state);
  // The top of the span must not round to beyond a root's end.
  while (family.isSingular && span[1] / unit > family.span[1]) span[1] *= 1 - Number.EPSILON;
  return {
    text: times(gain, family.f(v)),
    f: compile('u', times(gain, (family.js ?? family.f)(v))),
    df: compile('u', times(gain / unit, family.df(v))),
    span,
    branches: family.branches?.map((branch) => branch.map((end) => clamp(state(end), ...span))),
    kinks: family.kinks?.map(state),
    inflections: family.inflections?.map(state),
    feature: family.feature && [state(family.feature[0]), unit * family.feature[1]],
    isSingular: family.isSingular,
  };
}

function tabulated(random, { f, span, branches, inflections }) {
  const rows = random.rows();
  const step = (span[1] - span[0]) / (rows - 1);
  const jitter = random.pick([0, 0.8]);
  const u = evenly(span, rows - 1).map((row, k) =>
    k === 0 || k === rows - 1 ? row : row + jitter * step * (random.unit() - 0.5),
  );
  const exact = u.map(f);
  const rise = exact.reduce((most, value) => Math.max(most, Math.abs(value - exact[0])), 0);
  // Noise is measured against one row's rise, so that it changes the slopes by no more than their size.
  const noise = random.chance(0.35) || rise === 0 ? ((rise || 1) / rows) * random.decades(1e-3, 1) : 0;
  const values = exact.map((value) => value + noise * (random.unit() - 0.5));
  const isOneBranch = noise === 0 && branches?.length === 1 && branches[0][1] === span[1];
  return {
    form: noise > 0 ? 'noisy table' : 'table',
    fields: { flux: { u, f: values } },
    f: interpolant(u, values),
    df(state) {
      const k = cellAt(u, state);
      return (values[k + 1] - values[k]) / (u[k + 1] - u[k]);
    },
    span,
    branches: isOneBranch ? branches : [],
    kinks: u.slice(1, -1),
    inflections,
    isPolygon: true,
  };
}

export function drawFlux(random) {
  if (random.chance(0.04)) return { form: 'relperm table', ...drawRelperm(random) };
  const family =
    FAMILIES[random.pick(['burgers', 'burgers', 'greenshields', ...Object.keys(FAMILIES)])](random);
  const form = random.weighted({
    catalogue: family.named ? 6 : 0,
    formula: family.isOnlyNamed ? 0 : 6,
    function: family.isOnlyNamed || family.feature?.[1] < NARROWEST_IN_FUNCTION ? 0 : 2,
    table: 2.5,
  });
  if (form === 'catalogue') return { form, ...scaled(family, UNSCALED), fields: { flux: family.named } };
  if (form === 'formula' && family.spelled)
    return { form, ...scaled(family, UNSCALED), fields: family.spelled };
  const flux = scaled(family, drawScales(random, family));
  if (form === 'table') return tabulated(random, flux);
  if (form === 'formula') return { form, ...flux, fields: { flux: flux.text } };
  const hasDerivative = !flux.isSingular && !flux.kinks && random.chance(0.3);
  return { form, ...flux, fields: { flux: hasDerivative ? { f: flux.f, derivative: flux.df } : flux.f } };
}

/** b u + κu²/2, which Cole–Hopf and point masses need. */
export function drawQuadratic(random) {
  const [unit, speed] = random.chance(0.5) ? [1, 1] : [random.decades(1e-4, 1e4), random.decades(1e-4, 1e4)];
  const isNamed = unit === 1 && random.chance(0.5);
  const curvature = isNamed ? 1 : tidy((random.sign() * speed) / unit);
  const drift = isNamed || random.chance(0.5) ? 0 : tidy(speed * random.between(-2, 2));
  const text = `${drift}*u + ${times(curvature, 'u^2/2')}`;
  return {
    form: isNamed ? 'catalogue' : 'formula',
    fields: { flux: isNamed ? 'burgers' : text },
    f: (u) => drift * u + (curvature * u * u) / 2,
    df: (u) => drift + curvature * u,
    span: [-unit, 2 * unit],
    drift,
    curvature,
  };
}

/** The states for the data: part of `span`, or a stretch that only just crosses an inflection or a kink. */
export function drawStates(random, flux, [low, high] = flux.span) {
  const width = high - low;
  // A function's kink could hide between its last sample and the end.
  const seams = [...(flux.inflections ?? []), ...(flux.form === 'function' ? [] : (flux.kinks ?? []))].filter(
    (seam) => seam > low + 0.05 * width && seam < high - 0.05 * width,
  );
  if (seams.length > 0 && random.chance(0.4)) {
    const [seam, past] = [random.pick(seams), width * random.decades(1e-12, 1e-3)];
    return { states: random.chance(0.5) ? [seam - past, high] : [low, seam + past], isCrossing: true };
  }
  const inset = () => (random.chance(0.55) ? 0 : width * random.between(0.01, 0.45));
  return { states: [low + inset(), high - inset()] };
}

/** The law u_t + sign f(u)_y = 0 on a range, with nodes { x: state, u: slope } between which the slope is monotone. */
export function lawOn(flux, sign, range) {
  const [low, high] = range;
  const f = (u) => sign * flux.f(clamp(u, low, high));
  const df = (u) => clamp(sign * flux.df(clamp(u, low, high)), -STEEPEST, STEEPEST);
  const hair = hairOf(flux.span);
  const kinks = (flux.kinks ?? []).filter((kink) => kink >= low - hair && kink <= high + hair);
  const marks = [
    ...kinks.flatMap((kink) => [kink - hair, kink + hair]),
    ...(flux.feature ? marksAround(...flux.feature, flux.span) : []),
  ];
  const slopes = flux.isPolygon
    ? [low, ...marks.filter((x) => x > low && x < high), high].map((x) => ({ x, u: df(x) }))
    : monotoneNodes(df, range, marks);
  return { f, df, range, slopes, kinks };
}

/** The steepest chord over a sixteenth of the range: a speed that is finite for every flux. */
export function typicalSpeed(f, range) {
  const values = evenly(range, 16).map((u) => f(u));
  return (
    (16 * Math.max(...values.slice(1).map((value, k) => Math.abs(value - values[k])))) / (range[1] - range[0])
  );
}
