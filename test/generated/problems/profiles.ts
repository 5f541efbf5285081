// Initial data and signals. A profile is { form, given, at, nodes, isSteps }: `given` is for the library, and the
// rest for the oracles. It is monotone between its nodes.
import { ascending, cellAt, clamp, EPS, evenly, extentOf, interpolant, monotoneNodes } from '../numerics';
import { compile, times } from '../source';
import { drawShape, drawWidth } from './shapes';

/** The manual samples a function every 2.2e-4 of the domain, so ten samples fall on any feature. */
const NARROWEST = { formula: 1e-9, function: 2.2e-3 };

function formulaProfile(random, form, setting) {
  const { variable, span, states } = setting;
  const [low, high] = states;
  const shape = drawShape(random, { ...setting, narrowest: NARROWEST[form] });
  let height = high - low;
  while (low + height > high) height *= 1 - EPS;
  const at = compile(variable, `${low} + ${times(height, `(${shape.js})`)}`);
  const text = low === 0 ? times(height, shape.text) : `${low} + ${height}*(${shape.text})`;
  return { form, given: form === 'formula' ? text : at, at, nodes: monotoneNodes(at, span, shape.marks) };
}

/** Noise, or a smooth curve with or without a little of it. Both ends of `states` are reached. */
function drawValues(random, count, { states: [low, high], isMonotone }) {
  const noise = count < 12 ? 1 : random.pick([0, 0, 1e-3, count < 300 ? 1 : 0.02]);
  const [turns, phase] = [random.between(3, 12), random.between(0, 6)];
  const raw = Array.from(
    { length: count },
    (_, k) => (1 - noise) * Math.sin(phase + (turns * k) / count) + noise * random.unit(),
  );
  if (isMonotone) {
    const direction = random.sign();
    raw.sort((p, q) => direction * (p - q));
  }
  const [least, most] = extentOf(raw);
  return raw.map((value) =>
    value === most ? high : clamp(low + ((high - low) * (value - least)) / (most - least), low, high),
  );
}

/** Uneven places from one end to the other. Some short tables have one very narrow cell or two. */
function drawPlaces(random, cells, span) {
  const step = (span[1] - span[0]) / cells;
  const places = evenly(span, cells).map((x, k) =>
    k === 0 || k === cells ? x : x + 0.8 * step * (random.unit() - 0.5),
  );
  if (cells >= 3 && cells < 12 && random.chance(0.4)) {
    const k = random.whole(1, cells - 2);
    const width = Math.min(0.1 * step, drawWidth(random, span, NARROWEST.formula));
    places[k + 1] = places[k] + width;
    if (k + 2 < cells && random.chance(0.5)) places[k + 2] = places[k + 1] + width;
  }
  return places;
}

export function stepProfile(form, given, edges, values) {
  const nodes = values.flatMap((u, k) => [
    { x: edges[k], u },
    { x: edges[k + 1], u },
  ]);
  return { form, given, at: (x) => values[cellAt(edges, x)], nodes, isSteps: true };
}

export const constantProfile = (span, value) => stepProfile('constant', value, span, [value]);

function sampleProfile(form, given, xs, values) {
  return { form, given, at: interpolant(xs, values), nodes: xs.map((x, k) => ({ x, u: values[k] })) };
}

function steps(random, setting) {
  const values = drawValues(random, random.rows(), setting);
  const edges = drawPlaces(random, values.length, setting.span);
  return stepProfile('steps', { edges, values }, edges, values);
}

function averages(random, setting) {
  const values = drawValues(random, random.rows(), setting);
  return stepProfile('averages', { averages: values }, evenly(setting.span, values.length), values);
}

function samples(random, setting) {
  const u = drawValues(random, random.rows(), setting);
  const xs = drawPlaces(random, u.length - 1, setting.span);
  if (u.length > 3 && random.chance(0.3)) {
    const k = random.whole(1, u.length - 3);
    xs[k + 1] = xs[k];
  }
  return sampleProfile('samples', { [setting.variable]: xs, u }, xs, u);
}

/** The same profile, with nodes at these places too. */
export function withNodesAt(profile, places) {
  const [from, to] = [profile.nodes[0].x, profile.nodes.at(-1).x];
  const known = new Set(profile.nodes.map(({ x }) => x));
  const added = ascending(places).filter((x) => x > from && x < to && !known.has(x));
  const nodes = [...profile.nodes, ...added.map((x) => ({ x, u: profile.at(x) }))];
  return { ...profile, nodes: nodes.sort((p, q) => p.x - q.x) };
}

function cycle(random, setting) {
  const end = setting.span[1];
  const period = end / random.between(1.1, 8);
  const values = drawValues(random, random.whole(2, 5), setting);
  const edges = drawPlaces(random, values.length, [0, period]);
  const starts = Array.from({ length: Math.ceil(end / period) }, (_, k) => k * period)
    .flatMap((start) => edges.slice(0, -1).map((edge) => start + edge))
    .filter((start) => start < end);
  const repeated = starts.map((_, k) => values[k % values.length]);
  if (setting.needsSteps || random.chance(0.6))
    return stepProfile('periodic steps', { edges, values, period }, [...starts, end], repeated);
  const once = interpolant(edges, [...values, values[0]]);
  const given = { t: edges.slice(0, -1), u: values, period };
  return sampleProfile('periodic samples', given, [...starts, end], [...repeated, once(end % period)]);
}

/** `setting` is { variable, span, states, isMonotone, needsSteps }, and `weights` gives each form its share. */
export function drawProfile(random, weights, setting) {
  const form = random.weighted(weights);
  if (form === 'constant') return constantProfile(setting.span, random.pick(setting.states));
  if (form in NARROWEST) return formulaProfile(random, form, setting);
  return { steps, averages, samples, cycle }[form](random, setting);
}
