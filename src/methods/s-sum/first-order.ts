// Kim's first-order S-summation (§3, §4 and §5.1).

import { sumOf } from '../../../assembly/scalar/adapt';
import { countLevel } from '../../../assembly/scalar/pieces';
import { eachBlock, lasting, type Rows } from '../../approximation/blocks';
import { sampleCells } from '../../approximation/cells';
import { checkResolution } from '../../approximation/segments';
import { type States, settleStates } from '../../approximation/states';
import { arcsSummation } from '../../convex/arcs';
import { exactBasesSummation } from '../../convex/exact-bases';
import { createFrame, type Frame, requireConvex } from '../../convex/frame';
import { closePeriod, settleMean } from '../../convex/periodic';
import { framed, type Glance, surveyed, surveyRange } from '../../convex/survey';
import { constantSummation, type Summation, type Swept, summationPlan } from '../../convex/swept';
import { uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { LIMITS } from '../../core/limits';
import { checkMemory } from '../../core/memory';
import { brief } from '../../core/text';
import type { Interval, Warning } from '../../core/types';
import type { Break } from '../../enclosure/breaks';
import type { Oriented } from '../../flux/analysis';
import type { FluxModel } from '../../flux/model';
import type { Job } from '../../kernels/job';
import type { Column } from '../../kernels/kernels';
import type { Workspace } from '../../kernels/workspace';
import { isRealJump } from '../../plan/jumps';
import { type Method, objectToViscosityOrEnds } from '../../plan/method';
import { DEFAULT_BASES } from '../../plan/plan';
import type { DensityData } from '../../problem/data';
import type { Setup } from '../../problem/setup';
import type { BasesRecipe } from '../../solution/bases';
import { Profile } from '../../solution/profile';
import { mergeTeeth } from './merge';
import { arcsOfCells, chooseIndex, cutTeeth, largestIndex, openTeeth, type Teeth, teethRows } from './teeth';

/**
 * Teeth rise from one end of the data's range and overshoot the other, as far as the flux stays convex.
 * They rise from 0 where the data has one sign.
 */
function frameWithHeadroom(model: FluxModel, oriented: Oriented, states: States, upward: boolean): Frame {
  for (const share of [1, 1 / 8, 1 / 64]) {
    const room = share * (states.high - states.low);
    const low = upward ? states.low : Math.max(states.low - room, model.states[0]);
    const high = upward ? Math.min(states.high + room, model.states[1]) : states.high;
    try {
      const { orientation } = model.on([low, high]);
      if (typeof orientation !== 'string' && orientation.sign === oriented.sign)
        return createFrame(orientation, { ...states, low, high });
    } catch {
      // Outside the data's range the flux may be NaN, or the user's function may throw.
    }
  }
  return createFrame(oriented, states);
}

/** The cells that are read at once, for the shocks that lie close together. */
const NEARBY_CELLS = 256;

/** For each shock in the data, the nearby cell across which the samples fall most. */
function cellsOfShocks(
  shocks: readonly Break[],
  [a, b]: Interval,
  rows: Rows,
  workspace: Workspace,
): number[] {
  const n = rows.cells;
  if (shocks.length === 0) return [];
  return workspace.scoped(() => {
    const read = rows.open(workspace);
    let [start, end, values]: [number, number, Column?] = [0, 0];
    const cells = shocks.map(({ x }) => {
      const [before, after] = [-0.01, 0.01].map((slack) =>
        Math.min(Math.max(Math.floor((n * (x - a)) / (b - a) + slack), 0), n - 1),
      );
      if (before === after) return after;
      if (!values || before < start || after >= end) {
        [start, end] = [before, Math.min(before + NEARBY_CELLS, n)];
        values = read(start, end - start)[1];
      }
      const [first, second, third] = values.view().subarray(before - start, before - start + 3);
      return first - second > second - third ? before : after;
    });
    return [...new Set(cells)].sort((first, second) => first - second);
  });
}

/** With t0 = 0 the teeth are point masses at first, so the cells' averages stand for time 0. */
function initialSteps(
  { frame, stream, count, firstCell, jumpCells }: Teeth,
  domain: Interval,
  workspace: Workspace,
): Swept {
  const [n, periodic] = [count - 1, frame.cut !== undefined];
  checkMemory(32 * n);
  const averages = new Float64Array(n);
  let next = firstCell;
  stream(workspace, ([, means], size) => {
    for (const mean of means.view().subarray(0, size)) averages[next++ % n] = frame.sign * mean + 0;
  });
  const profile = Profile.steps(uniformEdges(...domain, n), averages);
  profile.left[0] = periodic ? profile.left[n] : frame.sign * frame.first + 0;
  profile.right[n] = periodic ? profile.right[0] : frame.sign * frame.last + 0;
  const drop = (node: number): number => frame.sign * (profile.left[node] - profile.right[node]);
  const nodes = jumpCells
    .map((cell) => (cell + firstCell) % n)
    .map((cell) => (drop(cell) > drop(cell + 1) ? cell : cell + 1) % (periodic ? n : Infinity));
  return { profile, flux: frame.userFlux, shockNodes: [...new Set(nodes)].sort((p, q) => p - q) };
}

export function coarseTeethWarning(timeIndex: number, enough: number, alternative: string): Warning {
  return {
    code: 'coarse-teeth',
    message:
      `The time index is only ${brief(timeIndex, 3)}, so until about t = ${brief(enough, 3)} the teeth are over a tenth ` +
      `of the data's range. Use a larger n, or ${alternative}.`,
  };
}

/** The mean of the averages, which is a period's reference state. */
function meanOfCells(rows: Rows, workspace: Workspace): number {
  const sums: number[] = [];
  eachBlock(rows, workspace, ([, , averages], size) => {
    sums.push(workspace.kernels.sumOf(averages.handle, size));
  });
  return sumOf(Float64Array.from(sums), sums.length) / rows.cells;
}

function teethSummation(
  setup: Setup<DensityData>,
  n: number,
  wanted: number | undefined,
  glance: Glance | undefined,
  job: Job,
): Summation {
  const {
    law: { flux: model },
    data,
  } = setup;
  const { workspace } = job;
  const periodic = setup.domain.kind === 'periodic';
  const [a, b] = data.domain;
  const cells = sampleCells(data, n, workspace);
  const [sampled, found] = surveyRange(cells, 3, glance, workspace);
  const states = settleStates(found, model);
  const { low, high } = states;
  if (low === high) return constantSummation(a, low);
  const oriented = requireConvex(model, [low, high]);
  // A linear flux has no similarity profile, and only carries the data along.
  if (oriented.flux.curvature === 0) return arcsSummation(setup, n, job);

  const { sign, flux } = oriented;
  const seam = periodic ? [{ x: b, left: states.last, right: states.first }] : [];
  const jumps = [...cells.jumps, ...seam].filter((jump) => isRealJump(jump, high - low));
  const shocks = jumps.filter(({ left, right }) => sign * (left - right) > 0);
  // No profile with t0 > 0 is as steep as a rising jump.
  const hasFan = shocks.length < jumps.length && wanted === undefined;
  const upward = low === 0 || (high !== 0 && sign === 1);
  const rows = framed(sampled, {
    seen: cells.seen,
    assumed: glance && found,
    states: periodic ? { ...states, last: states.first } : states,
    sign,
  });
  // On the line the frame's reference lies between the outer states.
  const mean = periodic ? settleMean(sign * meanOfCells(rows, workspace), states) : undefined;
  const outer = { ...states, first: mean ?? states.first, last: mean ?? states.last };
  const frame = hasFan ? createFrame(oriented, outer) : frameWithHeadroom(model, oriented, outer, upward);
  const jumpCells = cellsOfShocks(shocks, data.domain, rows, workspace);
  const crossing = (b - a) / Math.abs(flux.speedAt(high) - flux.speedAt(low));
  const arcs = arcsOfCells(frame, rows, !glance, workspace);
  const step = (b - a) / n;
  const largest = hasFan || wanted === 0 ? 0 : step * largestIndex(frame, arcs, cells, glance, workspace);
  const index = chooseIndex(largest, wanted, crossing / 2, !glance);
  const built = teethRows(frame, arcs, step, index, job.isKept);
  const teeth = periodic
    ? cutTeeth(frame, built, data.domain, index.timeIndex, jumpCells, workspace)
    : openTeeth(frame, built, data.domain, index.timeIndex, jumpCells);
  return mergedTeeth(setup, { ...teeth, glance, stream: lasting(teeth.stream, n, job) }, crossing, {
    flux: frame.userFlux,
    ground: upward ? low : high,
    direction: upward === (sign === 1) ? 1 : -1,
  });
}

/** `crossing` is the time in which the fastest wave gains the domain's length on the slowest. */
function mergedTeeth({ law, data }: Setup, teeth: Teeth, crossing: number, recipe: BasesRecipe): Summation {
  const { frame, timeIndex, count } = teeth;
  return (time, job) => {
    const age = timeIndex + time;
    if (age === 0) return initialSteps(teeth, data.domain, job.workspace);
    const swept = mergeTeeth(teeth, time, job);
    // A tooth's height is its width over its age.
    const enough = (10 * crossing) / (count - 1) - timeIndex;
    if (time < enough && timeIndex < crossing / 100)
      job.warnings.push(coarseTeethWarning(timeIndex, law.userTime?.(enough) ?? enough, '"s-sum-2"'));
    // The tooth at a period's cut appears at both ends.
    const pieces = arcsIn(swept) - Number(frame.cut !== undefined);
    return closePeriod({ ...swept, pieces, bases: { ...recipe, timeIndex: age } }, frame, time);
  };
}

function arcsIn({ profile, arcs }: Swept): number {
  const { length } = profile.x;
  return arcs ?? length - 1 - countLevel(profile.left, profile.right, 1, length);
}

export const sSum: Method = {
  options: ['n', 'timeIndex'],
  mostN: LIMITS.bases,
  objection: objectToViscosityOrEnds,
  suits: ({ data }, { n }) => n !== undefined && data.kind === 'bases',
  discretize: ({ data, ...setup }, { n = DEFAULT_BASES, timeIndex }, job) => {
    if (data.kind !== 'bases') {
      const dense = { ...setup, data };
      checkResolution(data.domain, n);
      return summationPlan(
        surveyed(dense, n, job, (glance, own) => teethSummation(dense, n, timeIndex, glance, own)),
        n,
      );
    }
    if (timeIndex !== undefined) {
      throw new ShockfrontError(
        'invalid-input',
        `timeIndex is ${timeIndex}, but masses and bases carry their own. Leave it out.`,
      );
    }
    const summation = exactBasesSummation({ ...setup, data }, job);
    return summationPlan((time, later) => {
      const swept = summation(time, later);
      return { ...swept, pieces: arcsIn(swept) };
    }, data.bases.length);
  },
};
