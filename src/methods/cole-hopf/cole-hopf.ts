// Viscous Burgers, and any other law whose flux is quadratic or linear, by the Cole–Hopf transform.
import { Budget } from '../../approximation/budget';
import { estimated, roundOffIn, sumOfErrors } from '../../approximation/error';
import { fittedPlan } from '../../convex/fitted-plan';
import { requireConvex } from '../../convex/frame';
import { polynomialPlan } from '../../convex/polynomials/polynomial-plan';
import { once } from '../../core/once';
import { type Job, quietJob } from '../../kernels/job';
import type { Workspace } from '../../kernels/workspace';
import type { Passage } from '../../plan/check';
import type { Method, Settings } from '../../plan/method';
import type { Accuracy, DirectPlan, Outcome } from '../../plan/plan';
import { snapshotOfOutcome } from '../../plan/snapshot';
import { asFunction } from '../../problem/samplers';
import type { Setup } from '../../problem/setup';
import type { Profile } from '../../solution/profile';
import { type Field, fieldsOf } from './field';
import { fitField } from './fit';
import { HELD_ENDS, heldState, mirrored, withinEnds } from './mirror';
import { startOf } from './start';

/** The parts of the budget for data that is too rough for polynomials, and for the solution's own pieces. */
const DATA_SHARE = 0.2;
const FIT_SHARE = 0.5;

/** The same problem with no viscosity. Its data needs no further fit. */
function inviscidAt({ data, ...rest }: Setup, time: number, workspace: Workspace): Outcome {
  const [budget, job] = [Budget.of(undefined), quietJob(workspace)];
  const curved = data.kind === 'profile' && data.profile.shapes && asFunction(data);
  const plan = curved
    ? polynomialPlan({ ...rest, data: curved }, requireConvex, budget, workspace)
    : undefined;
  const own = plan?.evolve(time, job);
  // Very late, arcs keep more of what is left of the data.
  return own && own.accuracy.error.size <= (own.accuracy.tolerance as number)
    ? own
    : fittedPlan({ ...rest, data: curved || data }, budget, job).evolve(time, job);
}

function discretize(setup: Setup, { budget }: Settings, job: Job): DirectPlan {
  const { law, domain } = setup;
  const held = heldState(setup);
  const dataBudget = budget.part(DATA_SHARE);
  const { setup: start, error: fitError, invariants, size, flux } = startOf(setup, held, dataBudget, job);
  if (flux === undefined) return fittedPlan(start, budget, job);
  const whole = held === undefined ? start : mirrored(setup, start.data, flux, held, invariants.states);
  const [a, b] = domain.interval;
  const total = invariants.mass + invariants.states.first * (b - a);
  const allowed = budget.allowed(size);
  const wholeAt = fieldsOf(whole, flux, invariants.states, size, allowed, job.workspace);
  const within = withinEnds(domain, held, total);
  const snapshot = (time: number): Field | undefined => {
    const field = wholeAt(time);
    return field && within(field);
  };
  const n =
    start.data.kind === 'bases' ? start.data.bases.length : (start.data.profile as Profile).x.length - 1;

  const evolve: DirectPlan['evolve'] = (time, { workspace }) => {
    const field = snapshot(time);
    const inviscid = once(() => inviscidAt(whole, time, workspace));
    // With no field, diffusion has only blurred the jumps, by less than doubles resolve.
    const { potentialAt } = field ?? within(snapshotOfOutcome(whole, inviscid(), time));
    const window = domain.kind === 'line' ? undefined : domain.interval;
    let [profile, error] = field
      ? fitField(field, () => inviscid().profile, window, FIT_SHARE * allowed, workspace)
      : [inviscid().profile, (inviscid().accuracy as Accuracy).error.size];
    const roundOff = roundOffIn(profile, Math.abs(field?.travel ?? 0));
    error += field
      ? roundOff.error + field.errorOf(roundOff.variation, profile.span[1] - profile.span[0])
      : // Kuznetsov's estimate.
        2 * Math.sqrt(law.viscosity * time) * roundOff.variation;
    let shocks = field ? [] : inviscid().shocks;
    let passages: Passage[] | undefined;
    if (held !== undefined) {
      profile = profile.restrict([a, b]);
      const { left, right } = profile;
      [left[0], right[right.length - 1]] = [right[0], left[left.length - 1]];
      shocks = shocks.filter(({ x }) => a < x && x < b);
      passages = [{ passed: -potentialAt(a) }, { passed: total - potentialAt(b) }];
    }
    return {
      profile,
      flux,
      shocks,
      n,
      anchor: field ? undefined : { x: a, potential: potentialAt(a) },
      accuracy: {
        error: sumOfErrors(fitError, estimated(error)),
        tolerance: budget.tolerance(size),
        invariants: { ...invariants, passages, uncertainty: passages && field?.uncertainty },
      },
    };
  };
  return { kind: 'direct', evolve, snapshot };
}

export const coleHopf: Method = {
  options: ['tolerance'],
  objection: (setup, name) => {
    if (setup.law.viscosity === 0)
      return `"${name}" needs a viscosity greater than 0. Give one, or use "lax-hopf".`;
    return setup.domain.kind === 'bounded' && heldState(setup) === undefined ? HELD_ENDS : undefined;
  },
  suits: (_, { n, cfl }) => n === undefined && cfl === undefined,
  discretize,
};
