// Roads on which events coincide. Places, switching times and flows are whole numbers, and so is the time in which a wave crosses
// a unit of length. A case is as in networks.ts, and each link also has its `delays`, its `jam` and its `capacity`.
import { evenly } from '../numerics';
import { constantCoefficient } from './coefficients';
import { controlsOf, sideOf } from './networks';
import { constantProfile, stepProfile } from './profiles';

/** Signals share their few periods, so that they switch together. */
function drawSteps(random, time, values) {
  if (random.chance(0.35)) return constantProfile([0, time], random.pick(values));
  const length = random.pick([1, 2, 2, 3, 4]);
  const cycle = Array.from({ length: random.whole(2, 4) }, () => random.pick(values));
  const count = Math.ceil(time / length);
  const edges = Array.from({ length: count + 1 }, (_, k) => Math.min(time, k * length));
  const all = edges.slice(1).map((_, k) => cycle[k % cycle.length]);
  const period = length * cycle.length;
  const given = random.chance(0.5)
    ? { edges, values: all }
    : { edges: evenly([0, period], cycle.length), values: cycle, period };
  return stepProfile('steps', given, edges, all);
}

function drawLink(random, from, hasStorage) {
  const [forward, backward] = [random.pick([1, 1, 2]), random.pick([1, 2, 3, 5])];
  const capacity = random.pick([2, 4, 4, 6]);
  // Some have a flat top.
  const jam = capacity * (forward + backward) + random.pick([0, 0, 0, 2]);
  const held = hasStorage ? random.whole(1, 2) : 1;
  const corners = [...new Set([0, capacity * forward, jam - capacity * backward, jam])];
  const f = (u) => Math.min(u / forward, capacity, (jam - u) / backward);
  const flux = random.chance(0.5)
    ? { u: corners, f: corners.map(f) }
    : `min(u/${forward}, ${capacity}, (${jam} - u)/${backward})`;
  return {
    ...{ from, to: from + random.whole(1, 3), f, range: [0, jam], capacity, corners },
    delays: [held * forward, held * backward],
    jam: held * jam,
    storage: hasStorage ? { m: (u) => held * u, slopes: [held, held] } : undefined,
    fields: { flux, states: [0, jam], ...(hasStorage && { storage: `${held}*u` }) },
  };
}

export function lattice(random) {
  const extent = random.weighted({ line: 1, periodic: 2, bounded: 4 });
  const [time, hasStorage, hasRamps] = [
    random.whole(1, extent === 'line' ? 10 : 40),
    random.chance(0.1),
    random.chance(0.4),
  ];
  const links = [drawLink(random, random.pick([0, 0, -3, 100]), hasStorage)];
  for (let count = random.whole(extent === 'bounded' ? 0 : 1, 5); count > 0; count--) {
    const { to } = links.at(-1);
    const same = { ...links.at(-1), from: to, to: to + random.whole(1, 3), fields: {} };
    links.push(random.chance(0.5) ? same : drawLink(random, to, hasStorage));
  }
  const domain = [links[0].from, links.at(-1).to];
  const coefficient = constantCoefficient(domain, random.chance(0.2) ? -1 : undefined);
  const steps = (values) => drawSteps(random, time, values);
  const junction = () => ({
    ...{ kind: 'interface', rule: 'demand-supply', priority: hasRamps ? random.pick([1, 1, 0, 0.5]) : 1 },
    capacity: random.chance(0.6) ? steps([0, 0, 1, 2, 4, 6]) : undefined,
    inflow: hasRamps && random.chance(0.5) ? steps([0, 0, 1, 2, 4]) : undefined,
    exit: random.chance(0.25) ? steps(hasRamps ? [0, 0.5, 1] : [random.pick([0.25, 0.5])]) : undefined,
  });
  const end = (side) => {
    const { corners, capacity } = links.at(-side);
    const isUpstream = side === Number(coefficient.sign < 0);
    const kind = random.weighted({ wall: 1, state: 1, controlled: 4 });
    if (kind === 'wall') return { kind };
    if (kind === 'state') return { kind: 'given', signal: steps([...corners, 1, 2]) };
    const flows = steps([0, 1, 2, capacity, 2 * capacity]);
    return isUpstream ? { kind: 'queue', inflow: flows } : { kind: 'outlet', capacity: flows };
  };
  const seam = extent === 'periodic' ? junction() : { kind: 'open' };
  const [first, last] = [0, 1].map((side) => ({
    x: domain[side],
    ...(extent === 'bounded' ? end(side) : seam),
  }));
  const inside = links.slice(1).map(({ from }) => ({ x: from, ...junction() }));
  const edges = evenly(domain, domain[1] - domain[0]);
  const values = links.flatMap(({ from, to, corners }) =>
    Array.from({ length: to - from }, () => random.pick([...corners, 1, 2, corners.at(-1) - 1])),
  );
  const data = stepProfile('steps', { edges, values }, edges, values);
  const rate = random.chance(0.15) ? steps([0, 1, 2]) : undefined;
  const interfaces = inside.map((node, k) => ({ ...controlsOf(node), ...links[k + 1].fields }));
  if (extent === 'periodic') interfaces.push(controlsOf(first));
  const problem = { ...links[0].fields, initial: data.given, domain, interfaces };
  if (extent !== 'line')
    problem.boundary = extent === 'bounded' ? { left: sideOf(first), right: sideOf(last) } : extent;
  if (coefficient.given) problem.coefficient = coefficient.given;
  if (rate) problem.rate = rate.given;
  return {
    ...{
      problem,
      time,
      domain,
      extent,
      coefficient,
      data,
      rate,
      links,
      nodes: [first, ...inside, last],
      hasRamps,
    },
    options: random.chance(0.3) ? { backend: 'ts' } : {},
    scale: (domain[1] - domain[0]) * Math.max(...links.map(({ range }) => range[1])),
    flux: { form: 'lattice' },
    ends: [],
    isLattice: true,
  };
}
