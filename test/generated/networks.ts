// The checks of a case that has links and nodes. Each returns a complaint, or nothing.
import { prepare, solve } from 'shockfront';
import { entropy, finiteValues, shockSpeed, tolerance } from './invariants';
import { cellsOf, leastError } from './measure';
import { ascending, EPS, evenly, extentOf, reachOf } from './numerics';
import { transmissionOracle } from './oracles/transmission';
import { integralOf, volumeOracle } from './oracles/volumes';
import { constantProfile, withNodesAt } from './problems/profiles';

const linkAt = ({ links }, x) => links.find(({ to }) => x <= to) ?? links.at(-1);

/** The mass in each cell. `slowest` turns an error in that into one in u. */
function massesOf(solution, model, edges) {
  const hasStorage = model.links[0].storage !== undefined;
  const stored = hasStorage ? (u, x) => linkAt(model, x).storage.m(u) : undefined;
  return cellsOf(solution, { ...model, stored }, edges).map(({ mass, slowest }) => ({
    mass,
    slowest: slowest / model.steepest,
  }));
}

/** t ↦ the mass that a flow gives by then. */
function totalOf({ rate }, flow) {
  if (!rate) return integralOf(flow);
  return integralOf(
    withNodesAt(
      flow,
      rate.nodes.map(({ x }) => x),
    ),
    (t, value) => value * rate.at(t),
  );
}

/** The library's own records at each node, at the times 1, 2, … of a lattice or at four times. */
function recordsOf(model, guard) {
  const { problem, nodes, time, extent, isLattice } = model;
  const times = evenly([0, time], isLattice ? time : 4);
  const evolution = prepare(problem, guard());
  const records = nodes.map(({ x, inflow }, k) => ({
    passed: extent === 'line' && k % (nodes.length - 1) === 0 ? undefined : evolution.throughput(x, times),
    waiting: inflow ? evolution.waiting(x, times) : times.map(() => 0),
  }));
  return { times, records };
}

/** Each link gains what its two nodes and the source give, and what was offered to a node has entered or still waits. */
function linkBalance({ solution, model, records, oracle, slack }) {
  const { links, nodes, data, time, source, coefficient, extent } = model;
  const record = oracle?.records.at(-1);
  if (source && !record) return undefined;
  const { sign } = coefficient;
  for (const [k, { from, to, storage, range }] of links.entries()) {
    if (!records[k].passed || !records[k + 1].passed) continue;
    const { kind, inflow, exit, rule } = nodes[k];
    const [passed, beyond] = [k, k + 1].map((j) => records[j].passed.at(-1));
    const entered =
      kind === 'interface' && inflow ? totalOf(model, inflow)(time) - records[k].waiting.at(-1) : 0;
    // The record is that of the node's left side. An exit that varies gives only bounds.
    const shares = extentOf((exit ?? constantProfile([0, time], 0)).nodes.map(({ u }) => 1 - u));
    const [least, most] = extentOf(
      shares.map((share) =>
        sign > 0 || rule === 'viscous'
          ? sign * share * passed + entered
          : share > 0
            ? (entered - passed) / share
            : -Infinity,
      ),
    );
    if (least === -Infinity) continue;
    const stored = (x, u) => (storage?.m ?? Number)(Math.min(u, range[1])) / coefficient.speedAt(x);
    const before = integralOf(withNodesAt(data, [...coefficient.marks, from, to]), stored);
    const gain = massesOf(solution, model, [from, to])[0].mass - before(to) + before(from);
    const arrived = gain + sign * beyond - (source ? record.added[k] : 0);
    const room = (3 * slack) / Math.min(1, shares[0] || 1) + (source ? record.doubt : 0);
    if (!(arrived >= least - room && arrived <= most + room))
      return `link ${k} of the ${extent} needs ${arrived} at its left, and was given [${least}, ${most}]`;
  }
}

function queues({ model, times, records, slack }) {
  for (const [k, { kind, inflow }] of model.nodes.entries()) {
    if (!inflow) continue;
    const offeredBy = totalOf(model, inflow);
    for (const [j, time] of times.entries()) {
      const [offered, waiting] = [offeredBy(time), records[k].waiting[j]];
      const miss = kind === 'queue' ? Math.abs(offered - waiting - records[k].passed[j]) : waiting - offered;
      if (!(waiting >= 0 && miss <= slack))
        return `at node ${k} and t = ${time}, ${offered} was offered, ${waiting} waits and ${records[k].passed[j]} has passed`;
    }
  }
}

function capacities({ model, times, records, slack }) {
  for (const [k, { kind, capacity, inflow }] of model.nodes.entries()) {
    // Against the flow, the record takes in the inflow.
    if (kind !== 'wall' && (!capacity || (inflow && model.coefficient.sign < 0))) continue;
    const mostBy = capacity ? totalOf(model, capacity) : () => 0;
    const { passed } = records[k];
    for (let j = 1; j < times.length; j++) {
      const [found, most] = [passed[j] - passed[j - 1], mostBy(times[j]) - mostBy(times[j - 1])];
      if (!(found <= most + slack && found >= -slack))
        return `node ${k} passed ${found} by t = ${times[j]}, where ${most} may pass`;
    }
  }
}

function counts({ oracle, times, records, slack }) {
  for (const { time, counts: expected, doubt } of oracle?.records ?? [])
    for (const [k, record] of records.entries())
      for (const key of ['passed', 'waiting']) {
        const found = record[key]?.[times.indexOf(time)];
        if (record[key] && !(Math.abs(found - expected[k][key]) <= slack + doubt))
          return `at node ${k} and t = ${time}, "${key}" is ${found}, not ${expected[k][key]} ± ${slack + doubt}`;
      }
}

function exactness({ solution, model }) {
  if (model.isLattice && solution.errorEstimate > 1e-10 * model.scale)
    return `the estimate is ${solution.errorEstimate}`;
}

/** The plain law's checks of a shock, link by link. */
const byLink = (check) => (facts) => {
  const { solution, model } = facts;
  const { time, rate, coefficient } = model;
  for (const link of model.links) {
    const shocks = solution.shocks.filter(({ x }) => linkAt(model, x) === link);
    const { m = Number, inverse } = link.storage ?? {};
    const toState = inverse ?? ((w) => w / m(1));
    const pace = rate?.nodes.at(-1).u ?? 1;
    if (pace < 1e-6 || rate?.nodes.some(({ x, u }) => x > (1 - 1e-9) * time && u !== pace)) continue;
    const law = { f: (w) => coefficient.sign * link.f(toState(w)), range: link.range.map(m) };
    const complaint = check({
      ...facts,
      allowed: facts.allowed * model.steepest,
      solution: {
        shocks: shocks.map((shock) => ({
          ...shock,
          left: m(shock.left),
          right: m(shock.right),
          speed: shock.speed / pace,
        })),
      },
      model: { ...model, law, flux: link.storage ? { form: 'function' } : model.flux },
    });
    if (complaint) return complaint;
  }
};

function range({ solution, model }) {
  const places = ascending(solution.mesh).flatMap((x, k, all) => (k > 0 ? [(x + all[k - 1]) / 2] : []));
  const values = solution.sample(places);
  const k = places.findIndex((x, j) => {
    const [low, high] = linkAt(model, x).range;
    // A drawn line may overshoot by what the estimate allows, but never past the end of `states`.
    const slack = (model.problem.states ? 1e-9 : 0.02) * (high - low);
    return (
      model.nodes.every((node) => Math.abs(node.x - x) > 1e-9 * reachOf(model.domain)) &&
      !(values[j] >= low - slack && values[j] <= high + slack)
    );
  });
  if (k >= 0) return `u is ${values[k]} at ${places[k]}`;
}

const CHECKS = {
  'not finite': finiteValues,
  'not exact': exactness,
  'outside the range': range,
  'link balance': linkBalance,
  queues,
  capacities,
  counts,
  'shock speed': byLink(shockSpeed),
  'entropy condition': byLink(entropy),
};

/** A grid is too coarse to test a tight estimate, so the answer is also held against one for a tenth of it. */
function errorByRefining(solution, { problem, time, scale, source, domain }, guard) {
  const asked = solution.errorEstimate / 10;
  if (asked < (source ? 1e-6 : 1e-8) * scale || solution.stats.n > (source ? 500 : 3000)) return undefined;
  const finer = solve(problem, time, { ...guard(), backend: 'wasm', tolerance: asked });
  return solution.distance(finer, extentOf([...domain, ...solution.window]));
}

function against(oracle, facts) {
  const { solution, model, allowed, roundOff } = facts;
  const failures = Object.entries(CHECKS).flatMap(([kind, check]) => {
    const detail = check({ ...facts, oracle });
    return detail ? [{ kind, detail }] : [];
  });
  if (!oracle) return { oracle: 'invariants only', failures };
  const { error, blur } = leastError(massesOf(solution, model, oracle.edges), oracle.potentials, roundOff);
  if (Number.isNaN(error)) throw new Error(`The ${oracle.kind} oracle has no value somewhere.`);
  if (error > allowed)
    failures.push({
      kind: 'error above estimate',
      detail: `the error is at least ${error} (${oracle.kind}), and the estimate ${allowed}`,
    });
  // A coarse grid's doubt may itself be wrong, so a complaint stands only if the finest grid agrees.
  if (
    oracle.finer &&
    failures.some(({ kind }) => ['error above estimate', 'counts', 'link balance'].includes(kind))
  )
    return against(oracle.finer(), facts);
  return {
    oracle: oracle.kind,
    failures,
    ratio: error === 0 ? 0 : error / allowed,
    isSharp: blur <= Math.max(0.1 * allowed, 1e-8 * model.scale),
  };
}

/** `guard` gives the options, with a fresh deadline. */
export function examineNetwork(made, solution, guard) {
  const { links, domain, coefficient, scale, options, time } = made;
  const steepest = Math.max(...links.map(({ storage }) => storage?.slopes[1] ?? 1));
  const model = { ...made, steepest, length: coefficient.toY(domain[1]) };
  const allowed = solution.errorEstimate;
  const slowest = Math.min(...[...evenly(domain, 64), ...coefficient.marks].map(coefficient.speedAt));
  const flow = Math.max(...links.map(({ f, range: states }) => reachOf(extentOf(evenly(states, 16).map(f)))));
  const height = Math.max(...links.map((link) => reachOf(link.range)));
  const roundOff = 256 * EPS * ((steepest * height * reachOf(domain)) / slowest + flow * time);
  // The tolerance bounds the error inside the domain, and each crossing may carry that much out.
  const crossings = (4 * flow * time * slowest) / scale;
  const promised = made.isLattice ? 1e-11 * scale : (options.tolerance ?? 1e-6 * scale);
  const slack = ((1 + crossings) * steepest * Math.max(promised, allowed)) / slowest + roundOff;
  const isMissed = solution.warnings.some(({ code }) => code === 'tolerance-missed');
  const values = solution.sample(solution.mesh.filter((x) => x >= domain[0] && x <= domain[1]));
  const facts = { solution, model, allowed, roundOff, slack, values, isMissed, ...recordsOf(model, guard) };
  const verdict = {
    ...against(made.isLattice ? transmissionOracle(made) : volumeOracle(made), facts),
    isMissed,
  };
  const complaint = tolerance(facts);
  if (complaint) verdict.failures.push({ kind: 'estimate above tolerance', detail: complaint });
  const distance = errorByRefining(solution, made, guard);
  if (distance > allowed)
    verdict.failures.push({
      kind: 'refinement',
      detail: `a finer answer lies ${distance} away, with an estimate of ${allowed}`,
    });
  return { ...verdict, refined: distance && distance / allowed };
}
