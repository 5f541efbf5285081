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
import type { Break } from '../../problem/breaks';
import type { ProfileData } from '../../problem/data';
import type { Setup } from '../../problem/read-problem';
import { stepPieces } from '../../solution/pieces';
import { arcsPlan } from '../convex/arcs-plan';
import { constantPlan } from '../convex/chain';
import { createFrame, type Frame, type Oriented, requireConvex } from '../convex/frame';
import { checkResolution } from '../convex/nodes';
import { conform, type States, settleStates } from '../convex/states';
import type { Method, Outcome, Plan, Settings } from '../method';
import { sampleCells } from './cells';
import { exactBasesPlan } from './exact-bases';
import { buildTeeth, mergeTeeth } from './teeth';

/** A jump below this fraction of the data's range is round-off at a kink. */
const LEAST_JUMP = 1e-6;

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
function initialSteps(frame: Frame, domain: Interval, means: Column, shocks: readonly number[]): Outcome {
  const pieces = stepPieces(
    uniformEdges(...domain, means.length),
    means.view().map((mean) => frame.sign * mean + 0),
  );
  pieces.left[0] = frame.sign * frame.first + 0;
  pieces.right[means.length] = frame.sign * frame.last + 0;
  const drop = (node: number): number => frame.sign * (pieces.left[node] - pieces.right[node]);
  const shockNodes = new Set(shocks.map((cell) => (drop(cell) > drop(cell + 1) ? cell : cell + 1)));
  return { pieces, flux: frame.userFlux, shockNodes: [...shockNodes] };
}

function coarseTeethWarning(timeIndex: number, enough: number): Warning {
  return {
    code: 'coarse-teeth',
    message:
      `The time index is only ${brief(timeIndex, 3)}, so until about t = ${brief(enough, 3)} the teeth of "s-sum" are over a tenth ` +
      'of the data\'s range. Use a larger n, or "s-sum-2".',
  };
}

function teethPlan(
  { model, data }: Setup<ProfileData>,
  { n, timeIndex }: Settings,
  workspace: Workspace,
): Plan {
  checkResolution(data.domain, n);
  const cells = sampleCells(data, n, workspace);
  const states = settleStates(cells.states, model);
  const { low, high } = states;
  if (low === high) return constantPlan(data.domain[0], low);
  const oriented = requireConvex(model, [low, high], workspace);
  // A linear flux has no similarity profile, and only carries the data along.
  if (oriented.flux.curvature === 0) return arcsPlan({ model, data }, n, workspace);

  const { sign } = oriented;
  const jumps = cells.jumps.filter(({ left, right }) => Math.abs(left - right) > LEAST_JUMP * (high - low));
  const shocks = jumps.filter(({ left, right }) => sign * (left - right) > 0);
  // No profile with t0 > 0 is as steep as a rising jump.
  const hasFan = shocks.length < jumps.length && timeIndex === undefined;
  const upward = low === 0 || (high !== 0 && sign === 1);
  const frame = hasFan
    ? createFrame(oriented, states)
    : frameWithHeadroom(model, oriented, states, upward, workspace);
  conform(cells.values, n + 1, cells.states, states, sign, workspace);
  conform(cells.averages, n, cells.states, states, sign, workspace);
  cells.values.view()[0] = frame.first;
  cells.values.view()[n] = frame.last;

  const jumpCells = cellsOfShocks(shocks, data.domain, cells.values, n);
  const crossing =
    (data.domain[1] - data.domain[0]) / Math.abs(oriented.flux.speedAt(high) - oriented.flux.speedAt(low));
  const teeth = buildTeeth(frame, cells, n, hasFan ? 0 : timeIndex, crossing / 2, workspace);
  return {
    columns: teeth.columns,
    evolve: (columns, time, job) => {
      const age = teeth.timeIndex + time;
      if (age === 0) return initialSteps(frame, data.domain, columns[1], jumpCells);
      const enough = (10 * crossing) / n - teeth.timeIndex;
      if (time < enough && teeth.timeIndex < crossing / 100)
        job.warnings.push(coarseTeethWarning(teeth.timeIndex, enough));
      const outcome = mergeTeeth(frame, { ...teeth, columns }, jumpCells, time, job);
      const direction = upward === (sign === 1) ? 1 : -1;
      return {
        ...outcome,
        bases: { flux: frame.userFlux, ground: upward ? low : high, direction, timeIndex: age },
      };
    },
  };
}

export const sSum: Method = {
  takes: ['timeIndex'],
  discretize: ({ model, data }, settings, { workspace }) => {
    if (data.kind === 'bases' && settings.timeIndex !== undefined) {
      throw new ShockfrontError(
        'invalid-input',
        `timeIndex is ${settings.timeIndex}, but masses and bases carry their own. Leave it out.`,
      );
    }
    const plan =
      data.kind === 'bases'
        ? exactBasesPlan({ model, data }, workspace)
        : teethPlan({ model, data }, settings, workspace);
    return {
      ...plan,
      evolve: (columns, time, job) => {
        const outcome = plan.evolve(columns, time, job);
        const { left, right } = outcome.pieces;
        return outcome.bases ? { ...outcome, count: countArcs(left, right, left.length) } : outcome;
      },
    };
  },
};
