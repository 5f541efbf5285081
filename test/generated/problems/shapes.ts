// Formulas with values in [0, 1], for data and signals: { text, js, marks }. `js` differs from `text` where the
// library's formulas mean more than JavaScript's. Between marks a shape is smooth, and turns at most once.
import { EPS, hairOf, marksAround, reachOf } from '../numerics';
import { reduced } from '../source';
import { tidy } from './random';

/** In z = (x − centre)/width: the formula, and JavaScript for it if that differs. */
const STEPS = [
  (z) => [`(1 + tanh(${z}))/2`],
  (z) => [`clamp(${z}, 0, 1)`, `min(1, max(0, ${z}))`],
  (z) => [`${z} > 0`],
  (z) => [`heaviside(${z})`, `${z} > 0`],
  (z) => [`sqrt(min(1, max(0, ${z})))`],
];
const PULSES = [
  (z) => [`exp(-(${z}^2))`],
  (z) => [`sech(${z})^2`, `1/cosh(${z})^2`],
  (z) => [`1/(1 + ${z}^2)`],
  (z) => [`exp(-abs(${z}))`],
  (z) => [`abs(${z}) < 1`],
  (z) => [`0 < ${z} < 1`, `${z} > 0 && ${z} < 1`],
  (z) => [`max(0, 1 - abs(${z}))`],
  (z) => [`max(0, 1 - sqrt(abs(${z})))`],
  (z) => [`(abs(${z}) < 1)*sqrt(1 - ${z}^2)`, `sqrt(max(0, 1 - ${z}^2))`],
  (z) => [`(abs(${z}) < 1)*(1 - ${z}^2)^2`],
  (z) => [`0.5 + ${z}*exp(-(${z}^2))`],
];

const shapeOf = ([text, js = text], marks) => ({ text, js, marks });
const bracket = (x, span) => [x - hairOf(span), x, x + hairOf(span)];
/** Twelve digits drop the noise of the sum, and still place it on a domain that lies far from 0. */
const placeIn = (random, [a, b]) => Number((a + (b - a) * random.between(0.25, 0.75)).toPrecision(12));

/** A feature's width, down to `narrowest` of the span, and never under 10,000 ulps. */
export function drawWidth(random, span, narrowest) {
  const length = span[1] - span[0];
  const least = Math.max(narrowest, (1e4 * EPS * reachOf(span)) / length);
  return tidy(length * (random.chance(0.5) ? random.between(0.02, 0.2) : random.decades(least, 0.02)));
}

function feature(random, { variable, span, narrowest }, kinds) {
  const [center, width] = [placeIn(random, span), drawWidth(random, span, narrowest)];
  return shapeOf(random.pick(kinds)(reduced(variable, center, width)), marksAround(center, width, span));
}

/** x exp(−x) on a domain that may be far wider than its hump. */
function hump(random, { variable, span, narrowest }) {
  const width = drawWidth(random, span, narrowest);
  const z = reduced(variable, span[0], width);
  return shapeOf([`2.7*${z}*exp(-${z})`], marksAround(span[0], width, span));
}

function wave(random, { variable, span }) {
  const length = span[1] - span[0];
  // No seam falls on an end, where round-off would choose the outer state.
  const [origin, period] = [placeIn(random, span), tidy(length / random.between(0.7, 4))];
  const z = reduced(variable, origin, period);
  const seams = [-3, -2, -1, 0, 1, 2, 3].map((k) => origin + k * period);
  const isClear = seams.every((x) => span.every((end) => Math.abs(x - end) > 0.01 * length));
  const texts = random.pick([
    [`(1 + sin(${2 * Math.PI}*${z}))/2`],
    [`sin(${Math.PI}*${reduced(variable, span[0], length)})^2`],
    [`abs(sin(${Math.PI}*${z}))`],
    ...(isClear ? [[`${z} % 1`, `${z} - floor(${z})`]] : []),
  ]);
  return shapeOf(
    texts,
    seams.flatMap((x) => bracket(x, span)),
  );
}

function slope(random, { variable, span }) {
  return shapeOf([`${reduced(variable, span[0], span[1] - span[0])}^${random.pick([0.5, 1, 2, 3])}`], []);
}

function single(random, setting) {
  const kind = random.weighted(
    setting.isMonotone ? { step: 4, slope: 1 } : { pulse: 9, step: 2, wave: 5, hump: 1, slope: 1 },
  );
  if (kind === 'pulse' || kind === 'step') return feature(random, setting, kind === 'pulse' ? PULSES : STEPS);
  return { wave, hump, slope }[kind](random, setting);
}

function combined(parts, join, marks = []) {
  return {
    text: join(...parts.map(({ text }) => text)),
    js: join(...parts.map(({ js }) => js)),
    marks: [...marks, ...parts.flatMap((part) => part.marks)],
  };
}

/** `setting` is { variable, span, narrowest, isMonotone }. */
export function drawShape(random, setting) {
  const kind = random.weighted({ single: 6, sum: 3, splice: setting.isMonotone ? 0 : 1 });
  let shape = single(random, setting);
  if (kind === 'sum') {
    // Powers of two, so that the weights add to exactly 1.
    const share = 2 ** -random.pick([1, 1, 2, 6, 13]);
    shape = combined([shape, single(random, setting)], (p, q) => `${1 - share}*(${p}) + ${share}*(${q})`);
  } else if (kind === 'splice') {
    const x = placeIn(random, setting.span);
    const join = (p, q) => `${setting.variable} < ${x} ? (${p}) : (${q})`;
    shape = combined([shape, single(random, setting)], join, bracket(x, setting.span));
  }
  return random.chance(setting.isMonotone ? 0.5 : 0.25) ? combined([shape], (p) => `1 - (${p})`) : shape;
}
