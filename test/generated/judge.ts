// Solves one case, and says what is wrong with the answer.
import { ShockfrontError, solve } from 'shockfront';
import { INVARIANTS } from './invariants';
import { cellsOf, leastError, partition, roundOffOf } from './measure';
import { examineNetwork } from './networks';
import { clamp, extentOf } from './numerics';
import { modelOf, oracleFor } from './oracles/choose';

/** The default tolerance may take "seconds of work". Counted in processor time, so that a busy machine is no fault. */
const MOST_SECONDS = 30;

class Overdue extends Error {}

function processorSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function deadline() {
  const [end, soonest] = [processorSeconds() + MOST_SECONDS, performance.now() + 1000 * MOST_SECONDS];
  return () => {
    // The clock is much cheaper to read.
    if (performance.now() > soonest && processorSeconds() > end)
      throw new Overdue(`still working after ${MOST_SECONDS} s`);
  };
}

function failureOf(error) {
  if (error instanceof Overdue) return { kind: 'too slow', detail: error.message };
  if (!(error instanceof ShockfrontError)) return { kind: 'crash', detail: error.stack };
  return {
    kind: error.code === 'check-failed' ? error.code : `refused: ${error.code}`,
    detail: error.message,
  };
}

/** `inherited` is the error of an earlier solution, which the evolution does not let grow. */
function answerTo({ problem, time, options, earlier }, onProgress) {
  if (!earlier) return { solution: solve(problem, time, { ...options, onProgress }), inherited: 0 };
  const first = solve(problem, earlier.time, { ...earlier.options, onProgress });
  const restarted = { ...problem, initial: earlier.asData ? first.toData() : first };
  return { solution: solve(restarted, time, { ...options, onProgress }), inherited: first.errorEstimate };
}

function valuesOf(solution, edges) {
  const { mesh } = solution;
  // Each breakpoint, and the middle of each piece.
  const places = new Float64Array(2 * mesh.length - 1);
  for (let k = 0; k < places.length; k++)
    places[k] = clamp((mesh[k >> 1] + mesh[(k + 1) >> 1]) / 2, edges[0], edges.at(-1));
  return [...extentOf(solution.sample(places)), ...solution.sample(edges)];
}

/** The checks of one answer. `allowed` is the L1 error that it claims. */
export function examine(made, solution, allowed) {
  const model = modelOf(made);
  const oracle = oracleFor(model);
  const edges = partition(solution, model, oracle);
  const cells = cellsOf(solution, model, edges);
  const roundOff = roundOffOf(solution, model, edges, cells);
  const isMissed = solution.warnings.some(({ code }) => code === 'tolerance-missed');
  const verdict = { oracle: oracle?.kind ?? 'invariants only', isMissed, failures: [] };
  if (oracle) {
    const fastest = Math.max(...cells.map(({ slowest }) => slowest));
    // The doubts of all the points together then hide a few hundredths of the estimate.
    const accuracy = Math.max(roundOff / 4, (0.03 * allowed) / fastest / edges.length);
    const potentials = edges.map((x) => oracle.potentialAt(model.toY(x), accuracy));
    const { error, blur } = leastError(cells, potentials, roundOff);
    if (Number.isNaN(error)) throw new Error(`The ${oracle.kind} oracle has no value somewhere.`);
    // An estimate at the level of round-off is checked as sharply as doubles allow.
    verdict.isSharp = blur <= Math.max(0.1 * allowed, 10 * fastest * roundOff);
    verdict.ratio = error === 0 ? 0 : error / allowed;
    if (error > allowed) {
      const detail = `the error is at least ${error.toPrecision(3)} (${oracle.kind}), and the estimate ${allowed.toPrecision(3)}`;
      verdict.failures.push({ kind: 'error above estimate', detail });
    }
  }
  const values = valuesOf(solution, edges);
  const guarded = { ...made.options, onProgress: deadline() };
  const facts = { solution, model, edges, cells, values, roundOff, allowed, isMissed, guarded };
  for (const [kind, check] of Object.entries(INVARIANTS)) {
    const detail = check(facts);
    if (detail) verdict.failures.push({ kind, detail });
  }
  return verdict;
}

export function judge(made) {
  const known = {};
  try {
    const { solution, inherited } = answerTo(made, deadline());
    Object.assign(known, {
      method: solution.stats.method,
      errorKind: solution.errorKind,
      solveMs: solution.stats.ms.total,
    });
    if (made.links)
      return {
        ...known,
        ...examineNetwork(made, solution, () => ({ ...made.options, onProgress: deadline() })),
      };
    return { ...known, ...examine(made, solution, solution.errorEstimate + inherited) };
  } catch (error) {
    return { ...known, failures: [failureOf(error)] };
  }
}
