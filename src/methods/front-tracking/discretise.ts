// From a problem to its lines and its levels, and a run of it that is repeated until its levels hold every state.
import { clockOf, onClock } from '../../approximation/clock';
import { closeEnds, fitInitial, fitSignals, type Inputs, settled } from '../../approximation/inputs';
import { extent } from '../../core/arrays';
import type { Interval } from '../../core/types';
import { definedAround } from '../../flux/model';
import type { Job } from '../../kernels/job';
import { termsOf } from '../../plan/method';
import { clampToFlux } from '../../problem/clamp';
import type { DensityData } from '../../problem/data';
import { junctionsOf } from '../../problem/junctions';
import { endsOf, lengthOf, linksOf, type Setup } from '../../problem/setup';
import type { Profile } from '../../solution/profile';
import { fitJunction } from './controls';
import { aimFor, type Discretised, discretisePlain, fitErrorOf, isExact, type Network } from './discretised';
import { hull, narrowed, OutOfLevels, widened, withFirstGuess, withLevels } from './ranges';
import type { ResumingJob } from './resume';
import { SourceFailed, SplitTracker } from './splitting';
import type { Resolution } from './steps';
import { type LegReader, Tracker } from './tracker';

/** Enough to find the range of states to a few percent. */
const SURVEY_LEVELS = 32;
/** A source's failure is believed only after a run with this many times the steps has met it too. */
const MOST_HASTE = 16;

/** The data within a link. A jump that misses an interface by round-off is at it. */
function partOf(profile: Profile, [from, to]: Interval, { law, domain }: Setup): Profile {
  const near = 1e-12 * lengthOf(domain);
  const snapped = profile.x.map((x) =>
    Math.abs(x - from) <= near ? from : Math.abs(x - to) <= near ? to : x,
  );
  const part = profile.withBreakpoints(snapped, profile.left, profile.right).restrict([from, to]);
  closeEnds(part, domain, law.interfaces && [from, to]);
  return part;
}

function discretiseNetwork(
  setup: Setup<DensityData>,
  horizon: number,
  levels: number,
  earlier: Discretised | undefined,
  job: Job,
): Discretised {
  const { law, domain } = setup;
  const clock = earlier?.network?.clock ?? (law.rate && clockOf(law.rate));
  const [timed, end] = clock ? [onClock(setup, clock), clock.at(horizon)] : [setup, horizon];
  const aim = { ...aimFor(levels, earlier), mass: earlier?.mass ?? 0 };
  const { profile, error, mean } = fitInitial(setup, aim, job);
  const lines = { measure: (u: number) => u, rate: 1, error };
  const placed = linksOf(setup);
  const parts = placed.map(({ interval, flux }) => {
    const { x, left, right } = settled(
      'initial',
      clampToFlux('initial', partOf(profile, interval, setup), flux, job.warnings),
      flux,
    );
    return { ...lines, x, left, right };
  });
  const near = parts.map(({ left, right }) => extent(left, right));
  const signals = endsOf(domain).map((_, side) => {
    const ends = endsOf(timed.domain).map((condition, k) => (k === side ? condition : undefined));
    return fitSignals(
      { ...timed, domain: { kind: 'bounded', interval: domain.interval, ends } },
      near[side * (near.length - 1)],
      end,
      aim,
      job,
    )[side];
  });
  const links = placed.map((link, k) => {
    const given = signals.flatMap((each, side) =>
      each && k === side * (placed.length - 1) ? [extent(each.left, each.right)] : [],
    );
    const old = earlier?.links[k];
    const seen = hull(near[k], ...given, old?.seen ?? near[k]);
    return {
      ...link,
      ...old,
      initial: parts[k],
      seen,
      defined: old?.defined ?? definedAround(link.flux, seen),
    };
  });
  const flow =
    Math.max(
      ...links.flatMap(({ flux, seen }) =>
        [...seen, (seen[0] + seen[1]) / 2].map((u) => Math.abs(flux.valueAt(u))),
      ),
    ) || 1;
  const junctions = junctionsOf(timed).map((junction) => fitJunction(junction, end, aim, flow, job));
  const network: Network = {
    strongestSource: 0,
    haste: 1,
    ...earlier?.network,
    given: setup,
    junctions,
    clock,
  };
  const { x, left, right } = profile;
  const inputs: Inputs = { initial: { ...lines, x, left, right }, signals, mean, range: near[0] };
  const problem = { setup: timed, horizon, inputs, links, network };
  return earlier
    ? withLevels(problem, ({ seen, distribution }) => [hull(seen, distribution?.range ?? seen), seen])
    : withFirstGuess(problem);
}

export function trackerFor(
  discretised: Discretised,
  resolution: Resolution,
  job: Job,
  readLegs?: LegReader,
): Tracker {
  return new (discretised.links.some(({ source }) => source) ? SplitTracker : Tracker)(
    discretised,
    resolution,
    job,
    readLegs,
  );
}

/** The problem with which a run that has failed should be tried again. Throws if there is none. */
export function mended(discretised: Discretised, error: unknown): Discretised {
  const { network } = discretised;
  if (error instanceof OutOfLevels) return widened(discretised, error);
  if (!(error instanceof SourceFailed && network)) throw error;
  if (network.haste >= MOST_HASTE) throw error.refusal;
  return { ...discretised, network: { ...network, haste: 4 * network.haste } };
}

/** Runs `work` in a scope of its own, for as many times as its levels or its steps prove too few. */
export function persistently<Result>(
  first: Discretised,
  { workspace }: Job,
  work: (discretised: Discretised) => Result,
): Result {
  for (let discretised = first; ; )
    try {
      return workspace.scoped(() => work(discretised));
    } catch (error) {
      discretised = mended(discretised, error);
    }
}

const quiet = (job: Job): Job => ({ ...job, progress: () => {} });

/** A first look, which finds the range of states. If there is only one state and nothing to change it, it gives its inputs alone. */
export function discretiseCoarsely(
  setup: Setup<DensityData>,
  horizon: number,
  job: ResumingJob,
): Discretised | Inputs {
  if (termsOf(setup).length === 0) return discretisePlain(setup, horizon, 1, undefined, quiet(job));
  const guess = discretiseNetwork(setup, horizon, SURVEY_LEVELS, undefined, quiet(job));
  if (isExact(guess)) return guess;
  return narrowed(
    persistently(guess, job, (discretised) => {
      const tracker = trackerFor(discretised, { base: SURVEY_LEVELS / 2, splits: 2 }, job);
      const report = (): void => job.progress(0);
      job.resume?.(tracker, report);
      tracker.advance(horizon, report);
      return tracker.observed;
    }),
  );
}

export function discretiseFor(earlier: Discretised, levels: number, job: Job): Discretised {
  const { setup, horizon, network } = earlier;
  if (isExact(earlier) && fitErrorOf(earlier).size === 0) return earlier;
  const silent = { ...quiet(job), warnings: [] };
  return network
    ? discretiseNetwork(network.given, horizon, levels, earlier, silent)
    : (discretisePlain(setup, horizon, levels, earlier, silent) as Discretised);
}
