// Finite volumes for the cases of networks.ts: Godunov's flux between limited lines, and Heun's steps. The doubt comes from a grid
// with half the cells.
import { accumulate, cellAt, clamp, evenly, extentOf, inverseOf, monotoneNodes, reachOf } from '../numerics';
import { withNodesAt } from '../problems/profiles';
import { shareOut } from './transmission';

/** The error is taken to be at most this many times the grids' difference nearby, which covers an order of 1/2. */
const SAFETY = 3;

/** x ↦ the integral of `density(x, u)` over a profile up to x. Beyond its ends the profile keeps its end values. */
export function integralOf(profile, density = (_, u) => u) {
  const { nodes, between } = accumulate(profile, density);
  const xs = nodes.map(({ x }) => x);
  return (x) => {
    const held = clamp(x, xs[0], xs.at(-1));
    const [p, q] = nodes.slice(cellAt(xs, held));
    const inside = q.x > p.x ? between(p, q, (held - p.x) / (q.x - p.x)).sum : q.sum;
    return inside + (x === held ? 0 : (x - held) * density(held, nodes.at(x < held ? 0 : -1).u));
  };
}

function meanOf(profile, otherwise) {
  if (!profile) return () => otherwise;
  const integral = integralOf(profile);
  return (from, to) => (integral(to) - integral(from)) / (to - from);
}

/** A link with Godunov's flux for sign × f, and its greatest speed. */
export function withGodunov(link, sign) {
  const { range, storage } = link;
  const f = (u) => sign * link.f(clamp(u, range[0], range[1]));
  const nodes = monotoneNodes(f, range, evenly(range, 256));
  const turns = nodes.filter(
    ({ u }, k) => k > 0 && (u - nodes[k - 1].u) * (nodes[k + 1]?.u - u) <= 0 && u !== nodes[k - 1].u,
  );
  const godunov = (left, right) => {
    const side = left < right ? -1 : 1;
    let most = Math.max(side * f(left), side * f(right));
    for (let k = 0; k < turns.length; k++)
      if (turns[k].x > left !== turns[k].x > right) most = Math.max(most, side * turns[k].u);
    return side * most;
  };
  const values = evenly(range, 256).map(f);
  const steepest = reachOf(extentOf(values.slice(1).map((value, k) => value - values[k])));
  const speed = (256 * steepest) / (range[1] - range[0]) / (storage?.slopes[0] ?? 1);
  return { ...link, godunov, speed, isMonotone: turns.length === 0 };
}

/** The flows to the right on the left and the right of a node, and what enters there from outside. */
function flowsAt(node, [left, right], [uLeft, uRight], { capacity, exit, state }, offered, sign) {
  if (node.kind === 'wall') return [0, 0, 0];
  if (node.kind === 'open' || node.kind === 'given') {
    const outside = node.kind === 'open' ? (uLeft ?? uRight) : node.toState(state);
    const flow = (left ?? right).godunov(uLeft ?? outside, uRight ?? outside);
    return [flow, flow, 0];
  }
  if (node.rule === 'viscous') {
    if (!node.inflow && left.f === right.f) {
      const flow = left.godunov(uLeft, uRight);
      return [flow, flow, 0];
    }
    const states = extentOf([...left.range, ...right.range]);
    const room = (u) => right.godunov(u, uRight) - left.godunov(uLeft, u);
    const entering = clamp(room(states[1]), 0, offered);
    const flow = left.godunov(
      uLeft,
      inverseOf(
        (u) => room(u - states[1]),
        states.map((u) => u + states[1]),
      )(entering) - states[1],
    );
    return [flow, flow + entering, entering];
  }
  // An empty road takes all that is sent, and a full one sends all that is taken.
  const sent = (link, u) => sign * (sign > 0 ? link.godunov(u, 0) : link.godunov(0, u));
  const taken = (link, u) =>
    sign * (sign > 0 ? link.godunov(link.range[1], u) : link.godunov(u, link.range[1]));
  const [from, uFrom, to, uTo] = sign > 0 ? [left, uLeft, right, uRight] : [right, uRight, left, uLeft];
  const demand = from ? Math.min(capacity, sent(from, uFrom)) : 0;
  const [leaving, entering, arriving] = shareOut(
    demand,
    to ? taken(to, uTo) : Infinity,
    offered,
    node.priority ?? 1,
    exit,
  ).map((flow) => (Number.isNaN(flow) ? 0 : flow));
  const [behind, ahead] = [from ? leaving : arriving, to ? arriving : leaving];
  return sign > 0 ? [behind, ahead, entering] : [-ahead, -behind, entering];
}

function gridOf({ data, coefficient, source }, link, [from, to], count) {
  const edges = evenly([from, to], count);
  const stored = link.storage?.m ?? Number;
  const mass = integralOf(
    withNodesAt(data, [...coefficient.marks, link.from, link.to]),
    (x, u) => stored(clamp(u, ...link.range)) / coefficient.speedAt(x),
  );
  const per = (integral) => Float64Array.from(edges.slice(1), (x, k) => integral(x) - integral(edges[k]));
  const sizes = per(coefficient.toY);
  const means = (integral) => per(integral).map((value, k) => value / sizes[k]);
  const weights = (source?.terms ?? []).map(({ place }) =>
    place
      ? means(integralOf(withNodesAt(place, coefficient.marks), (x, value) => value / coefficient.speedAt(x)))
      : sizes.map(() => 1),
  );
  const [u, flows] = [new Float64Array(count), new Float64Array(count + 1)];
  return { link, edges, sizes, weights, u, flows, w: means(mass), before: new Float64Array(count), added: 0 };
}

function innerFlows({ link: { storage, godunov, range }, w, u, flows }) {
  for (let k = 0; k < w.length; k++) u[k] = clamp(storage ? storage.inverse(w[k]) : w[k], range[0], range[1]);
  let left = u[0];
  for (let k = 1; k < u.length; k++) {
    const behind = u[k] - u[k - 1];
    const ahead = k + 1 < u.length ? u[k + 1] - u[k] : 0;
    // Minmod, since a steeper limiter may find a wrong shock where the flux is not convex.
    const half = behind * ahead > 0 ? (Math.abs(behind) < Math.abs(ahead) ? behind : ahead) / 2 : 0;
    flows[k] = godunov(left, u[k] - half);
    left = u[k] + half;
  }
}

/** Euler's step. Each stage of Heun's adds half of it to the tallies. */
function stepCells(grid, step, pace, strengths) {
  const { link, w, u, flows, sizes, weights } = grid;
  for (let k = 0; k < w.length; k++) w[k] -= (step * pace * (flows[k + 1] - flows[k])) / sizes[k];
  for (const [j, strength] of strengths.entries()) {
    const [g, weight] = [link.terms[j], weights[j]];
    let added = 0;
    for (let k = 0; k < w.length; k++) {
      const change = step * strength * weight[k] * g(u[k]);
      w[k] += change;
      added += change * sizes[k];
    }
    grid.added += added / 2;
  }
}

function run(made, links, base, splits) {
  const { nodes, domain, extent, time, rate, source, coefficient } = made;
  const speed =
    Math.max(...links.map((link) => link.speed)) * (rate ? extentOf(rate.nodes.map(({ u }) => u))[1] : 1);
  const length = domain[1] - domain[0];
  const margin = extent === 'line' ? 1.1 * speed * time * coefficient.speedAt(domain[0]) + 0.05 * length : 0;
  const grids = links.map((link, k) => {
    const span = [link.from - (k === 0 ? margin : 0), link.to + (k === links.length - 1 ? margin : 0)];
    return gridOf(made, link, span, splits * Math.ceil((base * (span[1] - span[0])) / (length + margin)));
  });
  const terms = source?.terms ?? [];
  const stiffness =
    terms.reduce((sum, { slope }) => sum + slope, 0) /
    Math.min(...links.map(({ storage }) => storage?.slopes[0] ?? 1));
  const least = Math.min(...grids.map(({ sizes }) => extentOf(sizes)[0]));
  const steps = Math.ceil(time * ((1.6 * speed) / least + splits * stiffness) + (splits * base) / 2);
  const step = time / steps;
  const [paceIn, ...strengthsIn] = [rate, ...terms.map((term) => term.time)].map((each) => meanOf(each, 1));
  const isRing = extent === 'periodic';
  const gates = nodes.slice(isRing ? 1 : 0).map((node, j) => {
    const k = isRing ? j + 1 : j;
    const sides = [grids[k - 1], grids[isRing ? k % grids.length : k]];
    const means = [
      meanOf(node.capacity, Infinity),
      meanOf(node.inflow, 0),
      meanOf(node.exit, 0),
      meanOf(node.signal, 0),
    ];
    return { node, sides, pair: sides.map((grid) => grid?.link), means, waiting: 0, passed: 0 };
  });
  for (let count = 0; count < steps; count++) {
    const span = [count * step, (count + 1) * step];
    const [pace, strengths] = [paceIn(...span), strengthsIn.map((mean) => mean(...span))];
    for (const grid of grids) grid.before.set(grid.w);
    for (const gate of gates) {
      const [capacity, inflow, exit, state] = gate.means.map((mean) => mean(...span));
      Object.assign(gate, {
        controls: { capacity, inflow, exit: Math.min(exit, 1), state },
        before: gate.waiting,
      });
    }
    for (let stage = 0; stage < 2; stage++) {
      grids.forEach(innerFlows);
      for (const gate of gates) {
        const {
          node,
          sides: [left, right],
          controls,
        } = gate;
        const offered = Math.max(0, controls.inflow + (pace > 0 ? gate.waiting / (step * pace) : 0));
        const [behind, ahead, entering] = flowsAt(
          node,
          gate.pair,
          [left?.u.at(-1), right?.u[0]],
          controls,
          offered,
          coefficient.sign,
        );
        if (left) left.flows[left.u.length] = behind;
        if (right) right.flows[0] = ahead;
        gate.waiting += step * pace * (controls.inflow - entering);
        gate.passed += (coefficient.sign * step * pace * behind) / 2;
      }
      for (const grid of grids) stepCells(grid, step, pace, strengths);
    }
    for (const { w, before } of grids) for (let k = 0; k < w.length; k++) w[k] = (w[k] + before[k]) / 2;
    for (const gate of gates) gate.waiting = (gate.waiting + gate.before) / 2;
  }
  let total = 0;
  const sums = grids.flatMap(({ w, sizes }) => Array.from(w, (value, k) => (total += value * sizes[k])));
  const edges = grids.flatMap((grid) => grid.edges.slice(1));
  const coarse = (_, k) => (k + 1) % splits === 0;
  return {
    edges: [grids[0].edges[0], ...edges.filter(coarse)],
    sums: [0, ...sums.filter(coarse)],
    counts: (isRing ? [gates.at(-1), ...gates] : gates).map(({ passed, waiting }) => ({ passed, waiting })),
    added: grids.map(({ added }) => added),
  };
}

/** Undefined where an open end may take in waves, since a smeared shock that leaves there changes what comes in. */
export function volumeOracle(made, cells = 100) {
  const { nodes, extent, coefficient, time } = made;
  const links = made.links.map((link) => withGodunov(link, coefficient.sign));
  if (
    extent === 'bounded' &&
    [0, -1].some((end) => nodes.at(end).kind === 'open' && !links.at(end).isMonotone)
  )
    return undefined;
  const [coarse, fine] = [1, 2].map((splits) => run(made, links, cells, splits));
  const gaps = fine.sums.map((sum, k) => Math.abs(sum - coarse.sums[k]));
  const tallies = ({ counts, added }) => [...counts.flatMap(Object.values), ...added];
  const drift = reachOf(extentOf(tallies(fine).map((value, k) => value - tallies(coarse)[k])));
  const widest = Math.max(...gaps);
  // The grids may agree by chance at one place.
  const doubtAt = (k) => SAFETY * Math.max(...gaps.slice(Math.max(0, k - 4), k + 5)) + widest / 4 + drift;
  return {
    kind: 'finite volumes',
    edges: fine.edges,
    potentials: fine.sums.map((value, k) => ({ value, doubt: doubtAt(k) })),
    records: [{ time, counts: fine.counts, added: fine.added, doubt: SAFETY * (drift + widest) }],
    finer: cells < 1000 ? () => volumeOracle(made, 4 * cells) : undefined,
  };
}
