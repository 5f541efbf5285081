// Bornemann's method: fit the data with arcs to a tolerance, then evolve them exactly. The evolution
// contracts L1 distances, so the error of the fit bounds the error at every time.
import { nudgeStates } from '../../../assembly/scalar/adapt';
import { NO_FLUX } from '../../flux/flux';
import type { FluxModel } from '../../flux/model';
import type { Workspace } from '../../kernels/workspace';
import type { BasesData, ProfileData } from '../../problem/data';
import type { Setup } from '../../problem/read-problem';
import { samplerOf } from '../../problem/samplers';
import { Integrator } from '../../solution/integrator';
import { spanOf } from '../../solution/pieces';
import { lineChain, meanOfData, periodicChain } from '../convex/arcs-plan';
import { chainPlan, constantPlan } from '../convex/chain';
import { type Frame, type Oriented, requireConvex } from '../convex/frame';
import { areArcsOf, mostCells, refinePieces, sampleFunction, statesOfPieces } from '../convex/nodes';
import { restoreMass, shiftAt } from '../convex/periodic';
import { conform, type States, settleStates } from '../convex/states';
import type { Job, Method, Outcome, Plan } from '../method';
import { exactBasesPlan } from '../s-sum/exact-bases';
import { checkEstimate, DEFAULT_TOLERANCE, roundOffIn } from '../tolerance';
import { type FittedMesh, fitMesh, meshOf, nodesOf } from './fit-mesh';
import { polishShocks, type TrueData } from './polish';

/** The first look at a function. A formula's branches and peaks are nodes too, however narrow. */
const FIRST_CELLS = { formula: 1024, opaque: 2048 };
/** The mesh's part of the tolerance. The rest is for polishing, round-off and, if periodic, the mean. */
const SHARES = { line: 0.75, periodic: 0.45 };

type Arcs = Oriented & { readonly states: States };

/** Looks at the flux again only when the sampling has widened the range. */
function arcsFinder(model: FluxModel, workspace: Workspace): (sampled: States) => Arcs {
  let known: Arcs | undefined;
  return (sampled) => {
    const found = settleStates(sampled, model);
    const states = {
      ...found,
      low: Math.min(found.low, known?.states.low ?? Infinity),
      high: Math.max(found.high, known?.states.high ?? -Infinity),
    };
    if (known?.states.low === states.low && known.states.high === states.high) return { ...known, states };
    const oriented: Oriented =
      states.low === states.high
        ? { flux: NO_FLUX, sign: 1 }
        : requireConvex(model, [states.low, states.high], workspace);
    known = { ...oriented, states };
    return known;
  };
}

/** The data as arcs. If it is made of them already, there are no `masses` and no error. */
export function fitData(
  { model, data, periodic }: Setup<ProfileData>,
  wanted: number | undefined,
  job: Job,
): Omit<FittedMesh<Arcs>, 'masses'> & { masses?: Float64Array } {
  const { workspace } = job;
  const arcsFor = arcsFinder(model, workspace);
  const tolerance = ({ low, high }: States): number =>
    wanted ?? DEFAULT_TOLERANCE * (data.domain[1] - data.domain[0]) * (high - low);
  const goal = {
    arcsFor,
    tolerance,
    share: periodic ? SHARES.periodic : SHARES.line,
    isDefault: wanted === undefined,
  };
  if (data.kind === 'function') {
    const cells = Math.min(
      FIRST_CELLS[data.slope ? 'formula' : 'opaque'],
      Math.max(1, mostCells(data.domain)),
    );
    return fitMesh(
      data,
      workspace.scoped(() => meshOf(sampleFunction(data, cells, workspace))),
      goal,
      job,
    );
  }
  const sampled = statesOfPieces(data.pieces);
  const arcs = arcsFor(sampled);
  const mesh = workspace.scoped(() => {
    const nodes = refinePieces(data.pieces, 0, (arcs.states.first + arcs.states.last) / 2, workspace);
    conform(nodes.states, nodes.count, sampled, arcs.states, workspace);
    return meshOf(nodes);
  });
  const isExact =
    areArcsOf(data.pieces, arcs.flux) ||
    data.pieces.left.every((state, k) => k === 0 || state === data.pieces.right[k - 1]);
  const fitted = isExact
    ? { ...mesh, arcs, sampled, error: 0, tolerance: tolerance(sampled) }
    : fitMesh(samplerOf(data), mesh, goal, job);
  return { ...fitted, mean: periodic ? meanOfData(data, 0, workspace) : Number.NaN };
}

/** The error that arithmetic adds at this time: in positions and states, and in a tabulated f'. */
function roundOffAt({ pieces, flux }: Outcome, frameTravel: number, time: number): number {
  const { error, variation } = roundOffIn(pieces, Math.abs(frameTravel));
  return error + time * flux.speedNoise * variation;
}

/** Polishing changes the mass a little, and a period's mean must stay the true one. */
function keepMean({ pieces }: Outcome, frame: Frame, roundOff: number): number {
  const deficit = (): number =>
    -new Integrator(pieces, frame.sign * frame.reference).between(...spanOf(pieces));
  return restoreMass(
    deficit,
    (mass) => nudgeStates(pieces.x, pieces.left, pieces.right, pieces.x.length, mass),
    roundOff,
  );
}

function profilePlan(setup: Setup<ProfileData>, wanted: number | undefined, job: Job): Plan {
  const { data, periodic } = setup;
  const fitted = fitData(setup, wanted, job);
  const { arcs, tolerance, masses } = fitted;
  const n = fitted.positions.length - 1;
  if (arcs.states.low === arcs.states.high) {
    const plan = constantPlan(data.domain[0], arcs.states.low);
    return {
      columns: [],
      n,
      tolerance,
      evolve: (...args) => ({ ...plan.evolve(...args), errorEstimate: 0 }),
    };
  }

  const nodes = nodesOf(fitted, job.workspace);
  const chain = periodic
    ? periodicChain(arcs, arcs.states, nodes, fitted.mean, job.workspace)
    : { ...lineChain(arcs, arcs.states, nodes, job.workspace), nudged: 0 };
  const { frame } = chain;
  const [a, b] = data.domain;
  const massRoundOff = Number.EPSILON * Math.max(-frame.low, frame.high) * (b - a);
  const initialError = fitted.error + chain.nudged + 4 * massRoundOff;
  const trueData: TrueData | undefined = masses && {
    ...fitted,
    masses,
    massReference: fitted.sampled.first,
    sampler: samplerOf(data),
    range: arcs.states,
    periodic,
  };

  const plan = chainPlan(chain, (swept, time, { warnings, keepsMass }) => {
    let outcome = swept;
    let errorEstimate = initialError + roundOffAt(swept, time * frame.speed, time);
    // Restoring a period's mean can add as much again as the fit's error.
    const budget = Math.min(
      2 * errorEstimate,
      tolerance - errorEstimate - (periodic ? 0.7 * fitted.error : 0),
    );
    if (
      trueData &&
      time > 0 &&
      frame.flux.curvature !== 0 &&
      !keepsMass &&
      swept.shockNodes.length > 0 &&
      budget > 0
    ) {
      const polished = polishShocks(swept, trueData, time, time * frame.speed - shiftAt(frame, time), budget);
      outcome = polished.outcome;
      errorEstimate += polished.bent + (periodic ? keepMean(outcome, frame, massRoundOff) : 0);
    }
    checkEstimate(errorEstimate, tolerance, wanted === undefined, warnings);
    return { ...outcome, errorEstimate };
  });
  return { ...plan, n, tolerance };
}

function basesPlan(setup: Setup<BasesData>, wanted: number | undefined, workspace: Workspace): Plan {
  const plan = exactBasesPlan(setup, workspace);
  const size = setup.data.bases.reduce((sum, { mass }) => sum + Math.abs(mass), 0);
  const tolerance = wanted ?? DEFAULT_TOLERANCE * size;
  return {
    ...plan,
    tolerance,
    evolve: (columns, time, job) => {
      const outcome = plan.evolve(columns, time, job);
      const errorEstimate =
        8 * Number.EPSILON * size +
        roundOffAt(outcome, time * outcome.flux.speedAt(outcome.pieces.left[0]), time);
      checkEstimate(errorEstimate, tolerance, wanted === undefined, job.warnings);
      return { ...outcome, errorEstimate };
    },
  };
}

export const laxHopf: Method = {
  options: ['tolerance'],
  discretize: ({ data, ...setup }, { tolerance }, job) =>
    data.kind === 'bases'
      ? basesPlan({ ...setup, data }, tolerance, job.workspace)
      : profilePlan({ ...setup, data }, tolerance, job),
};
