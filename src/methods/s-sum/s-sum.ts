// Kim's first-order S-summation (§3, §4 and §5.1).
import { countArcs } from '../../../assembly/scalar/pieces';
import { uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { brief } from '../../core/text';
import type { Interval, Warning } from '../../core/types';
import type { FluxModel } from '../../flux/model';
import { shapeOn } from '../../flux/shape';
import type { Column } from '../../kernels/kernels';
import type { Workspace } from '../../kernels/workspace';
import type { Break, ProfileData } from '../../problem/data';
import type { Setup } from '../../problem/read-problem';
import { stepPieces } from '../../solution/pieces';
import { arcsPlan } from '../convex/arcs-plan';
import { constantPlan } from '../convex/chain';
import { createFrame, type Frame, type Oriented, requireConvex } from '../convex/frame';
import { checkResolution } from '../convex/nodes';
import { closePeriod, settleMean } from '../convex/periodic';
import { conform, mirror, type States, settleStates } from '../convex/states';
import {
  DEFAULT_BASES,
  LEAST_STRENGTH,
  type Method,
  type Outcome,
  type Plan,
  type Settings,
} from '../method';
import { type Cells, sampleCells } from './cells';
import { exactBasesPlan } from './exact-bases';
import { buildTeeth, cutTeeth, mergeTeeth } from './teeth';

/**
 * Teeth rise from one end of the data's range and overshoot the other, as far as the flux stays convex.
 * They rise from 0 where the data has one sign.
 */
function frameWithHeadroom(
  model: FluxModel,
  oriented: Oriented,
  states: States,
  upward: boolean,
  workspace: Workspace,
): Frame {
  for (const share of [1, 1 / 8, 1 / 64]) {
    const room = share * (states.high - states.low);
    const low = upward ? states.low : Math.max(states.low - room, model.states[0]);
    const high = upward ? Math.min(states.high + room, model.states[1]) : states.high;
    try {
      const shape = shapeOn(model.on([low, high]), [low, high], workspace);
      if ('flux' in shape && shape.sign === oriented.sign)
        return createFrame(shape, { ...states, low, high });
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
): Outcome {
  const pieces = stepPieces(
    uniformEdges(...domain, means.length),
    means.view().map((mean) => frame.sign * mean + 0),
  );
  const n = means.length;
  pieces.left[0] = periodic ? pieces.left[n] : frame.sign * frame.first + 0;
  pieces.right[n] = periodic ? pieces.right[0] : frame.sign * frame.last + 0;
  const drop = (node: number): number => frame.sign * (pieces.left[node] - pieces.right[node]);
  const nodes = shocks.map(
    (cell) => (drop(cell) > drop(cell + 1) ? cell : cell + 1) % (periodic ? n : Infinity),
  );
  return { pieces, flux: frame.userFlux, shockNodes: [...new Set(nodes)].sort((p, q) => p - q) };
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
  { model, periodic }: Setup,
  cells: Cells,
  oriented: Oriented,
  states: States,
  headroom: 'up' | 'down' | 'none',
  workspace: Workspace,
): Frame {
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
    : frameWithHeadroom(model, oriented, outer, headroom === 'up', workspace);
}

function teethPlan(
  setup: Setup<ProfileData>,
  { n = DEFAULT_BASES, timeIndex }: Settings,
  workspace: Workspace,
): Plan {
  const { model, data, periodic } = setup;
  const [a, b] = data.domain;
  checkResolution(data.domain, n);
  const cells = sampleCells(data, n, workspace);
  const states = settleStates(cells.states, model);
  const { low, high } = states;
  if (low === high) return constantPlan(a, low);
  const oriented = requireConvex(model, [low, high], workspace);
  // A linear flux has no similarity profile, and only carries the data along.
  if (oriented.flux.curvature === 0) return arcsPlan(setup, n, workspace);

  const { sign, flux } = oriented;
  const seam = periodic ? [{ x: b, left: states.last, right: states.first }] : [];
  const jumps = [...cells.jumps, ...seam].filter(
    ({ left, right }) => Math.abs(left - right) > LEAST_STRENGTH * (high - low),
  );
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
  return {
    columns: teeth.timeIndex === 0 ? [...columns, built.columns[1]] : columns,
    evolve: (kept, time, job) => {
      const age = teeth.timeIndex + time;
      if (age === 0) return initialSteps(frame, data.domain, kept[3], jumpCells, periodic);
      const enough = (10 * crossing) / n - teeth.timeIndex;
      if (time < enough && teeth.timeIndex < crossing / 100)
        job.warnings.push(coarseTeethWarning(teeth.timeIndex, enough, '"s-sum-2"'));
      const outcome = mergeTeeth({ ...teeth, columns: kept }, time, job);
      // The tooth at a period's cut appears at both ends.
      const count = arcsIn(outcome) - Number(periodic);
      return closePeriod({ ...outcome, count, bases: { ...recipe, timeIndex: age } }, teeth.frame, time);
    },
  };
}

function arcsIn({ pieces: { left, right }, arcs }: Outcome): number {
  return arcs ?? countArcs(left, right, left.length);
}

export const sSum: Method = {
  options: ['n', 'timeIndex'],
  discretize: ({ data, ...setup }, settings, { workspace }) => {
    if (data.kind !== 'bases') return teethPlan({ ...setup, data }, settings, workspace);
    if (settings.timeIndex !== undefined) {
      throw new ShockfrontError(
        'invalid-input',
        `timeIndex is ${settings.timeIndex}, but masses and bases carry their own. Leave it out.`,
      );
    }
    const plan = exactBasesPlan({ ...setup, data }, workspace);
    return {
      ...plan,
      evolve: (columns, time, job) => {
        const outcome = plan.evolve(columns, time, job);
        return { ...outcome, count: arcsIn(outcome) };
      },
    };
  },
};
