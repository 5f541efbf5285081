// Fit the data with arcs to a tolerance, then evolve them exactly. The evolution contracts L1 distances, so the
// error of the fit bounds the error at every time.
import { nudgeCapacity, nudgeStates } from '../../assembly/scalar/adapt';
import { rowsOf } from '../approximation/blocks';
import type { Budget } from '../approximation/budget';
import { proved, sumOfErrors } from '../approximation/error';
import { nodesOf } from '../approximation/fit-mesh';
import { extent } from '../core/arrays';
import type { Job } from '../kernels/job';
import type { Workspace } from '../kernels/workspace';
import type { DirectPlan } from '../plan/plan';
import type { BasesData, DensityData } from '../problem/data';
import { samplerOf } from '../problem/samplers';
import { lengthOf, type Setup } from '../problem/setup';
import { lineChain, periodicChain } from './arcs';
import { chainSummation } from './chain';
import { exactBasesSummation } from './exact-bases';
import { fitArcs } from './fit-arcs';
import type { Frame } from './frame';
import { restoreMass, shiftAt } from './periodic';
import { polishShocks, type TrueData } from './polish';
import { arithmeticError } from './round-off';
import { constantSummation, type Swept, summationPlan } from './swept';

/**
 * The mesh's part of the budget. The rest is for polishing, round-off and, in a period, the mean. A proved error is only two
 * thirds of the mesh's estimate, but it must count the moves of polishing, which late on add one and a half times as much.
 */
const [LINE_SHARE, PERIOD_SHARE, PROVED_SHARE] = [0.75, 0.45, 0.62];
/** Restoring a period's mean after polishing can add as much again as polishing did, and this share of the fit's error. */
const MEAN_RESERVE = 0.7;

/** Polishing changes the mass a little, and a period's mean must stay the true one. */
function keepMean({ profile }: Swept, frame: Frame, roundOff: number, workspace: Workspace): number {
  const { x, left, right } = profile;
  return restoreMass(
    () => -profile.massAbove(frame.sign * frame.reference, workspace),
    () => nudgeCapacity(x, left, right, x.length),
    (share) => nudgeStates(x, left, right, x.length, share),
    roundOff,
  );
}

function densityPlan(setup: Setup<DensityData>, budget: Budget, job: Job): DirectPlan {
  const { law, domain, data } = setup;
  const periodic = domain.kind === 'periodic';
  const mayBeProved =
    law.flux.isQuadratic && data.kind === 'function' && data.structure(0, job.workspace).isProved;
  const fitted = fitArcs(
    setup,
    budget.part(mayBeProved ? PROVED_SHARE : periodic ? PERIOD_SHARE : LINE_SHARE),
    job,
  );
  const { arcs, masses, size } = fitted;
  const { states } = arcs;
  const n = fitted.positions.length - 1;
  const claims = {
    tolerance: budget.tolerance(size),
    invariants: { states, mass: (fitted.mean - states.first) * lengthOf(domain) },
  };
  const massRoundOff = Number.EPSILON * Math.max(-states.low, states.high) * lengthOf(domain);
  if (states.low === states.high) {
    const constant = constantSummation(data.domain[0], states.low);
    const accuracy = { ...claims, invariants: { states, mass: 0 }, error: fitted.error };
    return summationPlan((time, later) => ({ ...constant(time, later), accuracy }), n);
  }

  const mesh = nodesOf(fitted, job.workspace);
  const nodes = rowsOf([mesh.positions, mesh.states], n);
  const line = {
    oriented: arcs,
    states,
    seen: states,
    nodes,
    span: [fitted.positions[0], fitted.positions[n]] as const,
  };
  const chain = periodic
    ? periodicChain(line, fitted.mean, job.workspace)
    : { ...lineChain(line), nudged: 0 };
  const { frame } = chain;
  const initialError = sumOfErrors(fitted.error, proved(chain.nudged + 4 * massRoundOff));
  const trueData: TrueData | undefined = masses && {
    ...fitted,
    masses,
    massReference: fitted.sampled.first,
    sampler: samplerOf(data),
    range: states,
    periodic,
  };

  const summation = chainSummation(
    { ...chain, isBounded: true },
    job,
    (swept, time, { keepsMass, workspace }) => {
      const error = sumOfErrors(initialError, arithmeticError(swept, time));
      const unspent = budget.allowed(size) - error.size;
      const spare = Math.min(
        3 * error.size,
        periodic ? (unspent - MEAN_RESERVE * fitted.error.size) / 2 : unspent,
      );
      const hasShocks = time > 0 && frame.flux.curvature !== 0 && swept.shockNodes.length > 0;
      if (!(trueData && hasShocks && spare > 0) || keepsMass)
        return { ...swept, accuracy: { ...claims, error } };
      const offset = time * frame.speed - shiftAt(frame, time);
      const polished = polishShocks(swept, trueData, time, offset, spare, error.isProved);
      const added =
        polished.added + (periodic ? keepMean(polished.swept, frame, massRoundOff, workspace) : 0);
      return { ...polished.swept, accuracy: { ...claims, error: sumOfErrors(error, proved(added)) } };
    },
  );
  return summationPlan(summation, n);
}

function basesPlan(setup: Setup<BasesData>, budget: Budget, job: Job): DirectPlan {
  const { bases } = setup.data;
  const summation = exactBasesSummation(setup, job);
  const masses = Float64Array.from(bases, ({ mass }) => mass);
  const size = masses.reduce((sum, mass) => sum + Math.abs(mass), 0);
  const [least, most] = extent(masses);
  const invariants = {
    states: { low: least < 0 ? -Infinity : 0, high: most > 0 ? Infinity : 0, first: 0, last: 0 },
    mass: masses.reduce((sum, mass) => sum + mass, 0),
  };
  return summationPlan((time, later) => {
    const swept = summation(time, later);
    const error = sumOfErrors(proved(8 * Number.EPSILON * size), arithmeticError(swept, time));
    return { ...swept, accuracy: { error, tolerance: budget.tolerance(size), invariants } };
  }, bases.length);
}

/** Every outcome of this plan has its `accuracy`. */
export function fittedPlan({ data, ...setup }: Setup, budget: Budget, job: Job): DirectPlan {
  return data.kind === 'bases'
    ? basesPlan({ ...setup, data }, budget, job)
    : densityPlan({ ...setup, data }, budget, job);
}
