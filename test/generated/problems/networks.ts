// Problems with interfaces, sources, storage or a rate. Beside the usual fields, a case has `links`, `nodes`, `source` and `rate`.
//
//   link  { from, to, f, range, storage, terms }: u stays in `range`, and `terms` are the g(u) of the source's terms
//   node  { x, kind, ... }: one more than the links. An 'interface' has a rule, a priority, and profiles for its capacity,
//         inflow and exit. An end is 'open', a 'wall', a 'queue' with an inflow, an 'outlet' with a capacity, or 'given' as in
//         boundaries.ts. In a period the first node is also the last.
import { clamp, evenly, extentOf, interpolant, inverseOf, reachOf } from '../numerics';
import { compile, literal } from '../source';
import { drawEnds } from './boundaries';
import { constantCoefficient, drawCoefficient } from './coefficients';
import { drawFlux, drawStates, lawOn, typicalSpeed } from './fluxes';
import { drawProfile } from './profiles';
import { tidy } from './random';
import { drawSource } from './sources';

const DATA_FORMS = { formula: 6, function: 1, samples: 2, steps: 4, constant: 2 };
const SIGNAL_FORMS = { constant: 4, steps: 3, cycle: 2, formula: 3, function: 0.5, samples: 1 };

/** In z = u/K. Each is 0 at both ends, and has one peak. */
const BELLS = [
  (z) => [`${z}*(1 - ${z})`, 0.5],
  (z) => [`${z}*(1 - ${z})`, 0.5],
  (z) => [`min(${z}, (1 - ${z})/4)`, 0.2],
  (z) => [`min(${z}, 0.2, (1 - ${z})/2)`, 0.2],
  (z) => [`min(${z}*(1 - ${z}), 0.3*(1 - ${z}))`, 0.3],
  (z) => [`${z}*(1 - ${z})^2`, 1 / 3],
  (z) => [`${z}^2*(1 - ${z})`, 2 / 3],
  (z) => [`${z}*max(0, 1 - ${z})^4.65`, 1 / 5.65],
  (z) => [`${z}*(1 - ${z}^3)`, 0.25 ** (1 / 3)],
];

/** Short tables and signals, which a grid can resolve. */
const briefly = (random) => ({ ...random, rows: () => random.whole(2, 9) });

function drawStorage(random, [low, high]) {
  const [width, c] = [high - low, random.decades(0.2, 3)];
  const z = `((u - ${literal(low)})/${width})`;
  const [text, root, slopes] = random.pick([
    [`${c}*${z}`, (w) => w / c, [c, c]],
    [`${z} + ${c}*${z}^2`, (w) => (2 * w) / (1 + Math.sqrt(1 + 4 * c * w)), [1, 1 + 2 * c]],
    [
      `${z} + ${c}*${z}/(1 + ${z})`,
      (w) => (2 * w) / (1 + c - w + Math.sqrt((1 + c - w) ** 2 + 4 * w)),
      [1 + c / 4, 1 + c],
    ],
  ]);
  const given = `${width}*(${text})`;
  return { given, m: compile('u', given), inverse: (w) => low + width * root(w / width), slopes };
}

function drawPlaces(random, [a, b], count) {
  return evenly([a, b], count + 1)
    .slice(1, -1)
    .map((x) => Number((x + ((b - a) / (count + 1)) * random.between(-0.35, 0.35)).toPrecision(12)));
}

function drawMildCoefficient(random, domain, extent) {
  if (random.chance(0.75)) return constantCoefficient(domain);
  for (;;) {
    const setting = { sign: random.sign(), mayVary: extent !== 'line' };
    const coefficient = drawCoefficient(random, domain, setting);
    const [slowest, fastest] = extentOf([...domain, ...coefficient.marks].map(coefficient.speedAt));
    if (fastest <= 4 * slowest) return coefficient;
  }
}

const drawSignal = (random, time, states) =>
  drawProfile(random, SIGNAL_FORMS, { variable: 't', span: [0, time], states });

export function sideOf({ kind, inflow, capacity, signal, isFlow }) {
  if (kind === 'queue') return { flow: inflow.given, queue: true };
  if (kind === 'outlet') return { capacity: capacity.given };
  if (kind === 'given') return isFlow ? { flow: signal.given } : signal.given;
  return kind;
}

export function controlsOf(node) {
  const given = ['capacity', 'inflow', 'exit'].flatMap((key) => (node[key] ? [[key, node[key].given]] : []));
  return { x: node.x, ...Object.fromEntries(given), ...(node.priority < 1 && { priority: node.priority }) };
}

/** Adds what roads and other laws have in common. */
function completed(random, made, fields) {
  const { links, nodes, domain, extent, coefficient, source, data, time } = made;
  const rate = random.chance(0.15) ? drawSignal(random, time, [random.pick([0, 0.3]), 1.5]) : undefined;
  const problem = { ...fields, initial: data.given, domain };
  if (extent !== 'line')
    problem.boundary =
      extent === 'bounded' ? { left: sideOf(nodes[0]), right: sideOf(nodes.at(-1)) } : extent;
  for (const [key, part] of Object.entries({ coefficient, source, rate, storage: links[0].storage }))
    if (part?.given !== undefined) problem[key] = part.given;
  const [low, high] = extentOf(links.flatMap(({ range }) => range));
  const scale = (domain[1] - domain[0]) * (high - low);
  const options = random.chance(0.25) ? { backend: 'ts' } : {};
  if (random.chance(0.7)) options.method = 'front-tracking';
  // With a source the work grows as 1/tolerance.
  if (random.chance(source ? 0.98 : 0.9))
    options.tolerance = tidy(scale * random.decades(source ? 2e-4 : 1e-5, 3e-3));
  return { ...made, problem, options, rate, scale, ends: [] };
}

function roadEnd(random, link, isUpstream, time) {
  const { f, range, peak } = link;
  const kind = random.weighted({ open: 0.5, wall: 1, state: 1.5, flow: isUpstream ? 1 : 0, controlled: 3 });
  const signal = drawSignal(
    random,
    time,
    kind === 'state' ? range : [0, f(peak) * random.between(0.3, 0.95)],
  );
  if (kind === 'state') return { kind: 'given', signal, toState: (u) => u };
  if (kind === 'flow') return { kind: 'given', signal, isFlow: true, toState: inverseOf(f, [0, peak]) };
  if (kind !== 'controlled') return { kind };
  const flows = drawSignal(random, time, [0, f(peak) * random.between(0.3, 1.6)]);
  return isUpstream ? { kind: 'queue', inflow: flows } : { kind: 'outlet', capacity: flows };
}

function roadInterface(random, flow, time) {
  const rule = random.chance(0.25) ? 'viscous' : 'demand-supply';
  const control = (chance, most) =>
    random.chance(chance) ? drawSignal(random, time, [random.pick([0, 0, most / 3]), most]) : undefined;
  const inflow = control(0.4, flow * random.between(0.1, 1.2));
  if (rule === 'viscous') return { kind: 'interface', rule, inflow };
  const [capacity, exit] = [
    control(0.4, flow * random.between(0.2, 1.2)),
    control(0.3, random.pick([0.2, 0.6, 1])),
  ];
  const priority = inflow ? random.pick([1, 1, 0, 0.3, 0.5]) : 1;
  return { kind: 'interface', rule, inflow, capacity, exit, priority };
}

/** Links whose flux rises from 0 and falls back to it, so that any queue finds a state. */
export function road(drawn, drawDomain) {
  const random = briefly(drawn);
  const [domain, extent] = [drawDomain(random), random.weighted({ line: 2, periodic: 2, bounded: 5 })];
  const coefficient = drawMildCoefficient(random, domain, extent);
  const [speed, jam] = [0, 1].map(() => (random.chance(0.5) ? 1 : random.decades(1e-3, 1e3)));
  const time = tidy((coefficient.toY(domain[1]) / speed) * random.decades(0.1, extent === 'line' ? 1 : 4));
  const places = drawPlaces(random, domain, random.whole(extent === 'bounded' ? 0 : 1, 4));
  const form = random.weighted({ parameters: 4, jumps: 1, formula: 2, function: 1, table: 1 });
  const isOneShape = form === 'parameters' || form === 'jumps';
  const source =
    form === 'parameters' && random.chance(0.5)
      ? drawSource(random, { domain, extent, time, low: 0, width: 'K' })
      : undefined;
  const [first, hasStorage] = [random.pick(BELLS), form !== 'jumps' && random.chance(0.15)];
  const links = [domain[0], ...places].map((from, k) => {
    const [V, K] = [speed, jam].map((unit) => tidy(unit * random.pick([1, 1, 0.5, 0.7, 1.5])));
    const [shape, share] = (isOneShape ? first : random.pick(BELLS))('(u/K)');
    const filled = (text) => text.replace(/\bK\b/g, K).replace(/\bV\b/g, V);
    const [text, states] = [`V*K*(${shape})`, [0, K]];
    const exact = compile('u', filled(text));
    const rows = [...evenly([0, share * K], 3), ...evenly([share * K, K], 3).slice(1)];
    const flux = {
      parameters: text,
      function: exact,
      table: { u: rows, f: rows.map(exact) },
    }[form];
    const storage = hasStorage ? drawStorage(random, states) : undefined;
    return {
      ...{ from, to: places[k] ?? domain[1], range: states, peak: share * K, storage, text: filled(text) },
      f: form === 'table' ? interpolant(rows, flux.f) : exact,
      terms: source?.terms.map(({ g }) => compile('u', filled(g))),
      fields: {
        ...(form !== 'jumps' && { flux: flux ?? filled(text) }),
        ...(form === 'parameters' && { parameters: { V, K } }),
        ...(form !== 'table' && { states }),
        ...(storage && { storage: storage.given }),
      },
    };
  });
  const flow = links[0].f(links[0].peak);
  const plain = { kind: 'interface', rule: 'demand-supply', priority: 1 };
  const inside = places.map((x) => ({ x, ...roadInterface(random, flow, time) }));
  const seam = extent === 'periodic' && random.chance(0.3) ? roadInterface(random, flow, time) : plain;
  const [start, end] = [0, 1].map((side) => ({
    x: domain[side],
    ...(extent === 'bounded'
      ? roadEnd(random, links.at(-side), side === Number(coefficient.sign < 0), time)
      : extent === 'line'
        ? { kind: 'open' }
        : seam),
  }));
  const ruleOf = ({ rule }) => (rule === 'viscous' || random.chance(0.2) ? { rule } : {});
  const interfaces = inside.map((node, k) => ({
    ...controlsOf(node),
    ...ruleOf(node),
    ...links[k + 1].fields,
  }));
  if (seam !== plain) interfaces.push({ ...controlsOf(start), ...ruleOf(seam) });
  const fields = { ...links[0].fields, ...(interfaces.length > 0 && { interfaces }) };
  if (form === 'jumps')
    fields.flux = links
      .map(({ to, text }, k) => (k < places.length ? `x < ${to} ? ${text} : ` : text))
      .join('');
  const least = Math.min(...links.map(({ range }) => range[1]));
  const states = [random.pick([0, 0, 0.1]), random.pick([1, 0.8, 0.3])].map((share) => share * least);
  const data = drawProfile(random, DATA_FORMS, { variable: 'x', span: domain, states });
  const made = { domain, extent, coefficient, time, links, nodes: [start, ...inside, end], source, data };
  return completed(random, { ...made, flux: { form } }, fields);
}

/** Any flux of moderate slope, with a source. Where that flux rises for ever, the source may leave the data's range. */
export function sourced(drawn, drawDomain) {
  const random = briefly(drawn);
  const flux = drawFlux(random);
  const { states } = drawStates(random, flux);
  const mayGrow = ['burgers', 'power', 'cubic', 'advection'].includes(
    flux.fields.flux.name ?? flux.fields.flux,
  );
  const fastest = reachOf(extentOf(lawOn(flux, 1, states).slopes.map(({ u }) => u)));
  if (!(fastest > 0 && fastest < 3 * typicalSpeed(flux.f, states))) return sourced(drawn, drawDomain);
  const [domain, extent] = [drawDomain(random), random.weighted({ line: 3, periodic: 2, bounded: 4 })];
  const coefficient = drawMildCoefficient(random, domain, extent);
  const time = tidy((coefficient.toY(domain[1]) / fastest) * random.decades(0.05, extent === 'line' ? 1 : 3));
  const [low, width] = [states[0], states[1] - states[0]];
  const source = drawSource(random, { domain, extent, time, low, width, mayGrow, mayBeFunction: true });
  const growth = source.terms.reduce((sum, term) => sum + term.growth, 0);
  const range = [low, growth > 0 ? low + width * Math.exp(growth) : states[1]];
  const storage = growth === 0 && random.chance(0.15) ? drawStorage(random, range) : undefined;
  const places = drawPlaces(random, domain, random.pick([0, 0, 0, 1, 2]));
  const links = [domain[0], ...places].map((from, k) => ({
    ...{ from, to: places[k] ?? domain[1], range, storage },
    f: (u) => flux.f(clamp(u, ...range)),
    terms: source.terms.map(({ g }) => compile('u', g)),
  }));
  const ends = extent === 'bounded' ? drawEnds(random, { flux, sign: coefficient.sign, states, time }) : [];
  // With one flux on both sides, this rule is no interface at all.
  const unseen = { kind: 'interface', rule: 'viscous' };
  const outer = (side) =>
    extent === 'periodic' ? unseen : ends[side] ? { kind: 'given', ...ends[side] } : { kind: 'open' };
  const nodes = [domain[0], ...places, domain[1]].map((x, k) => ({
    x,
    ...(k === 0 ? outer(0) : k > places.length ? outer(1) : unseen),
  }));
  const fields = { ...flux.fields };
  if (storage || (growth === 0 && flux.form === 'formula' && random.chance(0.3))) fields.states = states;
  if (places.length > 0)
    fields.interfaces = [...places, ...(extent === 'periodic' ? [domain[0]] : [])].map((x) => ({
      x,
      rule: 'viscous',
    }));
  const data = drawProfile(random, DATA_FORMS, { variable: 'x', span: domain, states });
  return completed(random, { domain, extent, coefficient, time, links, nodes, source, data, flux }, fields);
}
