// Viscous Burgers, and any other law whose flux is quadratic or linear, by the Cole–Hopf transform.
import { Budget } from '../../approximation/budget';
import { estimated, roundOffIn, sumOfErrors } from '../../approximation/error';
import { fittedPlan } from '../../convex/fitted-plan';
import { requireConvex } from '../../convex/frame';
import { polynomialPlan } from '../../convex/polynomials/polynomial-plan';
import { once } from '../../core/once';
import { Flux } from '../../flux/flux';
import { withWorkspace } from '../../kernels/backends';
import { type Job, quietJob } from '../../kernels/job';
import type { Workspace } from '../../kernels/workspace';
import type { Method, Settings } from '../../plan/method';
import type { Accuracy, DirectPlan, Outcome, Snapshot } from '../../plan/plan';
import { snapshotOfOutcome } from '../../plan/snapshot';
import type { BasesData } from '../../problem/data';
import { asFunction } from '../../problem/samplers';
import { endsOf, type Setup } from '../../problem/setup';
import { Profile } from '../../solution/profile';
import { type Field, fieldsOf } from './field';
import { fitField } from './fit';
import { HELD_ENDS, heldState, mirrored } from './mirror';
import { startOf } from './start';

/** The parts of the budget for data that is too rough for polynomials, and for the solution's own pieces. */
const [DATA_SHARE, FIT_SHARE] = [0.2, 0.5];

/** The same problem with no viscosity. Its data needs no further fit. */
function inviscidAt(setup: Setup, time: number, workspace: Workspace): Outcome {
  const [{ data }, budget, job] = [setup, Budget.of(undefined), quietJob(workspace)];
  if (data.kind !== 'profile' || data.profile.isLines)
    return fittedPlan(setup, budget, job).evolve(time, job);
  const curved = { ...setup, data: asFunction(data) };
  return (
    polynomialPlan(curved, requireConvex, budget, workspace)?.evolve(time, job) ??
    fittedPlan(curved, budget, job).evolve(time, job)
  );
}

function discretize(setup: Setup, { budget }: Settings, job: Job): DirectPlan {
  const { law, domain } = setup;
  const [[a, b], ends, held] = [domain.interval, endsOf(domain), heldState(setup)];
  const isBounded = domain.kind === 'bounded';
  const start = startOf(setup, isBounded ? held : undefined, budget.part(DATA_SHARE), job);
  const { profile: initial, states, mass, size, flux } = start;
  const tolerance = budget.tolerance(size);
  if (flux === undefined) {
    const state = initial ? states.first : mass / (b - a);
    const accuracy = { error: start.error, tolerance, invariants: { states, mass } };
    const anchorAt = (time: number): Outcome['anchor'] => ({
      x: a,
      potential: -time * law.flux.valueAt(state),
    });
    return {
      kind: 'direct',
      evolve: (time) => ({
        profile: Profile.constant(a, state),
        flux: Flux.ZERO,
        shocks: [],
        n: 1,
        accuracy,
        anchor: anchorAt(time),
      }),
    };
  }
  const open: Setup = isBounded
    ? mirrored(setup, initial, flux, held as number, initial ? Math.max(-states.low, states.high) : 0)
    : initial
      ? { ...setup, data: { kind: 'profile', domain: initial.span, profile: initial } }
      : setup;
  const allowed = budget.allowed(size);
  const fieldAt = fieldsOf(open, flux, size, allowed, job.workspace);
  const { backend } = job.workspace;
  const n = initial ? initial.x.length - 1 : (setup.data as BasesData).bases.length;

  /** The states at these places, exactly so at an end that is held. */
  const sample = (
    field: Field,
    places: Float64Array,
    workspace: Workspace,
    potentials?: Float64Array,
  ): void => {
    const walls = isBounded ? places.map((x) => Number(x <= a ? !!ends[0] : x >= b && !!ends[1])) : undefined;
    field.evaluate(places, workspace, potentials);
    walls?.forEach((isWall, k) => {
      if (isWall) places[k] = held as number;
    });
  };

  const snapshotOf = (field: Field): Snapshot => {
    const at = (x: number, potentials?: Float64Array): number => {
      const places = Float64Array.of(isBounded ? Math.min(Math.max(x, a), b) : x);
      withWorkspace(backend, (workspace) => sample(field, places, workspace, potentials));
      return (potentials ?? places)[0];
    };
    return {
      valueAt: (x) => at(x),
      potentialAt: (x) => at(x, new Float64Array(1)) - origin,
      sample: (places, workspace) => sample(field, places, workspace),
    };
  };
  // The potential is 0 at the start of the user's domain, which a mirror has moved.
  const total = mass + states.first * (b - a);
  const origin = ends[0] ? 2 * (held as number) * (b - a) - total : 0;

  const evolve: DirectPlan['evolve'] = (time, { workspace }) => {
    const field = fieldAt(time, workspace);
    const inviscid = once(() => inviscidAt(open, time, workspace));
    let outcome: Outcome;
    let error: number;
    let potentialAt: Snapshot['potentialAt'];
    if (field) {
      const fit = fitField(
        { ...field, evaluate: (places, workspace) => sample(field, places, workspace) },
        () => inviscid().profile,
        domain.kind === 'line' ? undefined : domain.interval,
        FIT_SHARE * allowed,
        workspace,
      );
      const { profile } = fit;
      const roundOff = roundOffIn(profile, Math.abs(field.travel));
      outcome = { profile, flux, shocks: [], n };
      error =
        fit.error + roundOff.error + field.errorOf(roundOff.variation, profile.span[1] - profile.span[0]);
      potentialAt = snapshotOf(field).potentialAt;
    } else {
      // Diffusion has only blurred the jumps, by less than doubles resolve. Kuznetsov's estimate bounds that.
      const whole = inviscid();
      const snapshot = snapshotOfOutcome(open, whole, time);
      potentialAt = (x) => snapshot.potentialAt(x) - origin;
      const profile = isBounded ? whole.profile.restrict(domain.interval) : whole.profile;
      if (isBounded)
        [profile.left[0], profile.right[profile.x.length - 1]] = [
          profile.right[0],
          profile.left[profile.x.length - 1],
        ];
      const shocks = whole.shocks.filter(({ x }) => !isBounded || (a < x && x < b));
      outcome = { profile, flux, shocks, n, anchor: { x: a, potential: potentialAt(a) } };
      error =
        (whole.accuracy as Accuracy).error.size +
        2 * Math.sqrt(law.viscosity * time) * roundOffIn(whole.profile, 0).variation;
    }
    const passages = isBounded
      ? [{ passed: -potentialAt(a) }, { passed: total - potentialAt(b) }]
      : undefined;
    const invariants = { states, mass, passages, uncertainty: isBounded ? field?.potentialError : 0 };
    return {
      ...outcome,
      accuracy: { error: sumOfErrors(start.error, estimated(error)), tolerance, invariants },
    };
  };
  return {
    kind: 'direct',
    evolve,
    snapshot: (time) => {
      const field = withWorkspace(backend, (workspace) => fieldAt(time, workspace));
      return field && snapshotOf(field);
    },
  };
}

export const coleHopf: Method = {
  options: ['tolerance'],
  objection: (setup, name) => {
    if (!(setup.law.viscosity > 0))
      return `"${name}" needs a viscosity greater than 0. Give one, or use "lax-hopf".`;
    return setup.domain.kind === 'bounded' && heldState(setup) === undefined
      ? `boundary has two sides, but ${HELD_ENDS}`
      : undefined;
  },
  suits: (_, { n, cfl }) => n === undefined && cfl === undefined,
  discretize,
};
