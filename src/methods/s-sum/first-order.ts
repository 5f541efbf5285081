// Kim's first-order S-summation (§3, §4 and §5.1).
import { countArcs } from '../../../assembly/scalar/pieces';
import { type Cells, sampleCells } from '../../approximation/cells';
import { checkResolution } from '../../approximation/segments';
import { conform, mirror, type States, settleStates } from '../../approximation/states';
import { arcsSummation } from '../../convex/arcs';
import { exactBasesSummation } from '../../convex/exact-bases';
import { createFrame, type Frame, requireConvex } from '../../convex/frame';
import { closePeriod, settleMean } from '../../convex/periodic';
import { constantSummation, type Summation, type Swept, summationPlan } from '../../convex/swept';
import { uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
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
import { Profile } from '../../solution/profile';
import { buildTeeth, cutTeeth, mergeTeeth } from './teeth';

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

/** For each shock in the data, the nearby cell across which the samples fall most. */
function cellsOfShocks(shocks: readonly Break[], [a, b]: Interval, values: Column, n: number): number[] {
  const samples = values.view();
  const fall = (cell: number): number => samples[cell] - samples[cell + 1];
  const cells = shocks.map(({ x }) => {
    const [before, after] = [-0.01, 0.01].map((slack) =>
      Math.min(Math.max(Math.floor((n * (x - a)) / (b - a) + slack), 0), n - 1),
    );
    return fall(before) > fall(after) ? before : after;
  });
  return [...new Set(cells)].sort((first, second) => first - second);
}

/** With t0 = 0 the teeth are point masses at first, so the cells' averages stand for time 0. */
function initialSteps(
  frame: Frame,
  domain: Interval,
  means: Column,
  shocks: readonly number[],
  periodic: boolean,
): Swept {
  const profile = Profile.steps(
    uniformEdges(...domain, means.length),
    means.view().map((mean) => frame.sign * mean + 0),
  );
  const n = means.length;
  profile.left[0] = periodic ? profile.left[n] : frame.sign * frame.first + 0;
  profile.right[n] = periodic ? profile.right[0] : frame.sign * frame.last + 0;
  const drop = (node: number): number => frame.sign * (profile.left[node] - profile.right[node]);
  const nodes = shocks.map(
    (cell) => (drop(cell) > drop(cell + 1) ? cell : cell + 1) % (periodic ? n : Infinity),
  );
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

/** The frame of the teeth. On the line its reference lies between the outer states; in a period it is the mean. */
function framedCells(
  { law, domain }: Setup,
  cells: Cells,
  oriented: Oriented,
  states: States,
  headroom: 'up' | 'down' | 'none',
  workspace: Workspace,
): Frame {
  const periodic = domain.kind === 'periodic';
  const { values, averages } = cells;
  const n = averages.length;
  for (const column of [values, averages]) conform(column, column.length, cells.states, states, workspace);
  values.view()[0] = states.first;
  values.view()[n] = periodic ? states.first : states.last;
  const mean = periodic ? settleMean(workspace.kernels.sumOf(averages.handle, n) / n, states) : undefined;
  const outer = { ...states, first: mean ?? states.first, last: mean ?? states.last };
  for (const column of [values, averages]) mirror(column, column.length, oriented.sign, workspace);
  return headroom === 'none'
    ? createFrame(oriented, outer)
    : frameWithHeadroom(law.flux, oriented, outer, headroom === 'up');
}

function teethSummation(
  setup: Setup<DensityData>,
  n: number,
  timeIndex: number | undefined,
  job: Job,
): Summation {
  const {
    law: { flux: model },
    data,
  } = setup;
  const { workspace } = job;
  const periodic = setup.domain.kind === 'periodic';
  const [a, b] = data.domain;
  checkResolution(data.domain, n);
  const cells = sampleCells(data, n, workspace);
  const states = settleStates(cells.states, model);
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
  const hasFan = shocks.length < jumps.length && timeIndex === undefined;
  const upward = low === 0 || (high !== 0 && sign === 1);
  const frame = framedCells(
    setup,
    cells,
    oriented,
    states,
    hasFan ? 'none' : upward ? 'up' : 'down',
    workspace,
  );
  const jumpCells = cellsOfShocks(shocks, data.domain, cells.values, n);
  const crossing = (b - a) / Math.abs(flux.speedAt(high) - flux.speedAt(low));
  const built = {
    frame,
    jumpCells,
    ...buildTeeth(frame, cells, n, hasFan ? 0 : timeIndex, crossing / 2, workspace),
  };
  const { columns, ...teeth } = periodic ? cutTeeth(built, data.domain, workspace) : built;
  const recipe = {
    flux: frame.userFlux,
    ground: upward ? low : high,
    direction: upward === (sign === 1) ? 1 : -1,
  } as const;
  const kept = columns.map(job.keep);
  const means = teeth.timeIndex === 0 ? job.keep(built.columns[1]) : undefined;
  return (time, later) => {
    const age = teeth.timeIndex + time;
    if (means && age === 0)
      return initialSteps(frame, data.domain, means(later.workspace), jumpCells, periodic);
    // A tooth's height is its width over its age.
    const enough = (10 * crossing) / n - teeth.timeIndex;
    if (time < enough && teeth.timeIndex < crossing / 100)
      later.warnings.push(
        coarseTeethWarning(teeth.timeIndex, setup.law.userTime?.(enough) ?? enough, '"s-sum-2"'),
      );
    const swept = mergeTeeth(
      { ...teeth, columns: kept.map((column) => column(later.workspace)) },
      time,
      later,
    );
    // The tooth at a period's cut appears at both ends.
    const pieces = arcsIn(swept) - Number(periodic);
    return closePeriod({ ...swept, pieces, bases: { ...recipe, timeIndex: age } }, teeth.frame, time);
  };
}

function arcsIn({ profile: { left, right }, arcs }: Swept): number {
  return arcs ?? countArcs(left, right, left.length);
}

export const sSum: Method = {
  options: ['n', 'timeIndex'],
  objection: objectToViscosityOrEnds,
  suits: ({ data }, { n }) => n !== undefined && data.kind === 'bases',
  discretize: ({ data, ...setup }, { n = DEFAULT_BASES, timeIndex }, job) => {
    if (data.kind !== 'bases') return summationPlan(teethSummation({ ...setup, data }, n, timeIndex, job), n);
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
