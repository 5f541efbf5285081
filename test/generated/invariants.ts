// What every solution must satisfy, with or without an oracle. Each check returns a complaint, or nothing.
import { prepare, solve } from 'shockfront';
import { EPS, evenly, extentOf, hairOf, reachOf } from './numerics';
import { typicalSpeed } from './problems/fluxes';

const brief = (value) => value.toPrecision(6);

export function finiteValues({ solution, values }) {
  const shocks = solution.shocks.flatMap(({ x, left, right, speed }) => [x, left, right, speed]);
  if (
    ![solution.errorEstimate, ...solution.window, ...shocks].every(Number.isFinite) ||
    !values.every(Number.isFinite)
  )
    return 'a value, a shock, the window or the estimate is not finite';
}

export function tolerance({ solution, model, isMissed }) {
  // The default follows the window of an earlier solution, and a range that the library finds for itself.
  const promised = model.options.tolerance ?? (isMissed || model.earlier ? Infinity : 1.01e-6 * model.scale);
  const stretch = model.options.tolerance && isMissed ? 0 : 1;
  if (solution.errorEstimate > stretch * promised)
    return `the estimate is ${brief(solution.errorEstimate)}, for a tolerance of ${brief(promised)}`;
}

function range({ model: { law, ends, isDisguised }, values }) {
  // Where steps are smoothed, or a source takes u away and back, the range holds only to within the error.
  if (!law || isDisguised) return undefined;
  const [[low, high], [least, most]] = [law.range, extentOf(values)];
  // Near a flux's capacity a flow gives its state to only half the digits.
  const share = ends.some((end) => end?.isFlow) ? 1e-6 : 1e-9;
  const slack = share * (high - low) + 16 * EPS * reachOf(law.range);
  if (least < low - slack || most > high + slack)
    return `values span [${least}, ${most}], and the data [${low}, ${high}]`;
}

function massBalance({ model, edges, cells, roundOff, allowed }) {
  const { extent, mass, outer, toY, length, time, law, flux } = model;
  if (extent === 'bounded') return undefined;
  let expected = mass.total;
  if (extent === 'line') {
    const [entering, leaving] = outer.map((law ?? flux).f);
    expected +=
      -outer[0] * toY(edges[0]) + outer[1] * (toY(edges.at(-1)) - length) + time * (entering - leaving);
  }
  const found = cells.reduce((sum, cell) => sum + cell.mass, 0);
  const slowest = Math.min(...cells.map((cell) => cell.slowest));
  if (Math.abs(found - expected) > allowed / slowest + 2 * roundOff)
    return `the mass is ${found}, not ${expected}, with an estimate of ${brief(allowed)}`;
}

/** A bounded domain gains what its ends let through, and an inlet that nothing blocks passes all that it is offered. */
function throughput({ solution, model, cells, roundOff, guarded }) {
  const { extent, problem, options, time, domain, inlet, mass, coefficient, law, length, scale } = model;
  if (extent !== 'bounded') return undefined;
  const evolution = prepare(problem, guarded);
  const passed = domain.map((x) => coefficient.sign * evolution.throughput(x, [time])[0]);
  const promised = Math.max(options.tolerance ?? 1e-6 * scale, solution.errorEstimate);
  // The tolerance bounds the error inside the domain, and each crossing may carry that much out.
  const crossings = (time * typicalSpeed(law.f, law.range)) / length;
  const slack = ((1 + crossings) * promised) / Math.min(...cells.map((cell) => cell.slowest)) + 2 * roundOff;
  // Diffusion passes mass through an end whose state is given.
  if (inlet && (inlet.isFlow || !model.viscosity) && Math.abs(passed[inlet.end] - inlet.flow.total) > slack)
    return `the inlet passed ${passed[inlet.end]} of ${inlet.flow.total}`;
  const gain = cells.reduce((sum, cell) => sum + cell.mass, 0) - mass.total;
  if (Math.abs(gain - (passed[0] - passed[1])) > 3 * slack)
    return `the domain gained ${gain}, and its ends passed ${passed[0] - passed[1]}`;
}

/** A grid is too coarse an oracle to test a tight estimate, so spectral elements are also held against a tighter tolerance. */
function refinement({ solution, model: { problem, time, scale }, guarded }) {
  if (solution.stats.method !== 'spectral-element') return undefined;
  const tolerance = Math.max(solution.errorEstimate / 10, 2e-8 * scale);
  const finer = solve(problem, time, { ...guarded, backend: 'wasm', tolerance });
  const distance = solution.distance(finer);
  if (distance > solution.errorEstimate + finer.errorEstimate)
    return `a finer answer lies ${brief(distance)} away, with an estimate of ${brief(solution.errorEstimate)}`;
}

/** Calls `check` on each listed shock, with the flux's chord across it and that flux's round-off. */
function everyShock({ solution, model }, check) {
  const { f } = model.law ?? model.flux;
  const range = model.law?.range ?? extentOf(solution.shocks.flatMap(({ left, right }) => [0, left, right]));
  if (solution.shocks.length === 0) return undefined;
  const size = reachOf(extentOf(evenly(range, 16).map(f))) + reachOf(range) * typicalSpeed(f, range);
  // The manual gives a function's table an error of about 1e-13.
  const noise = (model.flux.form === 'function' ? 1e-12 : 64 * EPS) * size;
  // With a source or an interface a drawn state may overshoot the range, beyond which the model has no flux.
  const isKnown = (u) => !(model.links || model.isDisguised) || (u >= range[0] && u <= range[1]);
  for (const shock of solution.shocks.filter(({ left, right }) => isKnown(left) && isKnown(right))) {
    const chord = (f(shock.right) - f(shock.left)) / (shock.right - shock.left);
    const complaint = check(shock, { f, chord, noise });
    if (complaint) return `the ${shock.kind} at ${shock.x} from ${shock.left} to ${shock.right} ${complaint}`;
  }
}

export function shockSpeed(facts) {
  const { coefficient, domain } = facts.model;
  return everyShock(facts, ({ x, left, right, speed }, { chord, noise }) => {
    // A shock may stand on a jump of the coefficient, or on a period's seam.
    const near = [x - hairOf(domain), x, x + hairOf(domain), ...(x === domain[0] ? [domain[1]] : [])];
    const [slow, fast] = extentOf(near.map(coefficient.speedAt));
    const [least, most] = extentOf([slow * chord, fast * chord]);
    const slack = fast * (1e-6 * Math.abs(chord) + noise / Math.abs(right - left));
    if (!(speed >= least - slack && speed <= most + slack))
      return `moves at ${speed}, not ${coefficient.speedAt(x) * chord}`;
  });
}

/** Oleinik's condition: the flux lies above the chord of a rising jump, and below that of a falling one. */
export function entropy(facts) {
  const { model, allowed } = facts;
  if (model.time === 0) return undefined;
  return everyShock(facts, ({ x, left, right }, { f, chord, noise }) => {
    const heights = evenly([left, right], 32).map(
      (u) => Math.sign(right - left) * (f(u) - f(left) - chord * (u - left)),
    );
    const [least, most] = extentOf(heights);
    // A chord that cuts the flux by d misplaces a mass of d in each unit of time, which the estimate may cover.
    // The states of a young shock are known less well, so 1% of the chord's clearance is allowed too.
    const slack = allowed / (model.coefficient.speedAt(x) * model.time) + 0.01 * most + noise;
    if (-least > slack) return `cuts the flux by ${brief(-least)}, where ${brief(slack)} is allowed`;
  });
}

export const INVARIANTS = {
  'not finite': finiteValues,
  'estimate above tolerance': tolerance,
  'outside the range': range,
  'mass balance': massBalance,
  throughput,
  refinement,
  'shock speed': shockSpeed,
  'entropy condition': entropy,
};
