// Makes a method of a scheme.

import { Budget } from '../../approximation/budget';
import { blockedWarning, fitSignals, type Lines } from '../../approximation/inputs';
import { extent } from '../../core/arrays';
import { brief } from '../../core/text';
import type { Interval, Warning } from '../../core/types';
import { Flux } from '../../flux/flux';
import { gridFluxOn } from '../../flux/grid-flux';
import { type FluxModel, shownState } from '../../flux/model';
import type { Job } from '../../kernels/job';
import { type Method, objectToViscosity } from '../../plan/method';
import type { Followed, Outcome } from '../../plan/plan';
import type { DensityData } from '../../problem/data';
import type { Setup } from '../../problem/setup';
import { Profile } from '../../solution/profile';
import { layoutFor } from './layout';
import { GridRun, type GridState, type RunSettings } from './run';
import type { Scheme } from './scheme';
import { asProfile, type Start, startOf } from './start';

const DEFAULT_CELLS = 1000;
/** For every ten widths of a viscous layer. */
const VISCOUS_CELLS = 200;
/** An overshoot of this many times the range is more than an oscillation. */
const WILD = 2;
/** On the line, added cells this close to the outer state, relative to the range, are dropped. */
const NEGLIGIBLE = 1e-15;

interface GridProblem {
  readonly setup: Setup<DensityData>;
  readonly start: Start;
  readonly scheme: Scheme;
  readonly cfl: number;
}

function signalsFor(
  { setup, start: { states, averages } }: GridProblem,
  time: number,
  job: Job,
): [(Lines | undefined)[], Interval] {
  const near: Interval = [states.low, states.high];
  const signals = fitSignals(
    setup,
    near,
    time,
    { precision: 0.01 / averages.length ** 2, speed: 1, mass: 0 },
    { ...job, progress: () => {} },
  );
  return [
    signals,
    extent(Float64Array.from(near), ...signals.flatMap((lines) => (lines ? [lines.left, lines.right] : []))),
  ];
}

/** `before` cells have been added left of the domain. */
function outcomeOf(
  { setup, start }: GridProblem,
  { values, passed }: GridState,
  before: number,
  [low, high]: Interval,
): Outcome {
  const [a, b] = setup.data.domain;
  const n = start.averages.length;
  const { first, last } = start.states;
  let [from, to] = [0, values.length];
  while (from < before && Math.abs(values[from] - first) <= NEGLIGIBLE * (high - low)) from++;
  while (to > before + n && Math.abs(values[to - 1] - last) <= NEGLIGIBLE * (high - low)) to--;
  const edges = new Float64Array(to - from + 1).map((_, k) =>
    from + k === before + n ? b : a + ((b - a) * (from + k - before)) / n,
  );
  const profile = Profile.steps(edges, values.subarray(from, to));
  const outcome = { profile, flux: Flux.ZERO, shocks: [], n };
  const isLine = setup.domain.kind === 'line';
  if (setup.domain.kind !== 'bounded')
    [profile.left[0], profile.right[to - from]] = isLine ? [first, last] : [values[n - 1], values[0]];
  return isLine ? outcome : { ...outcome, anchor: { x: a, potential: -passed } };
}

function divergence(
  values: Float64Array,
  [low, high]: Interval,
  remedy: string,
  model: FluxModel,
): Warning[] {
  const wild = values.find((u) => Math.max(low - u, u - high) > WILD * (high - low));
  if (wild === undefined) return [];
  const message = `The run reached u = ${shownState(model, wild, 3)}, though the true solution stays in [${shownState(model, low)}, ${shownState(model, high)}]. ${remedy}`;
  return [{ code: 'grid-diverged', message }];
}

/** A strong viscosity needs few cells, and each costs dearly. What boundaries will bring is not known yet. */
function defaultCells(setup: Setup, job: Job): number {
  if (setup.law.viscosity === 0 || setup.domain.kind === 'bounded') return DEFAULT_CELLS;
  const data = asProfile(setup, DEFAULT_CELLS, job);
  const { low, high } = startOf({ ...setup, data }, DEFAULT_CELLS, job).states;
  if (low === high) return DEFAULT_CELLS;
  const [slow, fast] = gridFluxOn(setup.law.flux, [low, high], false).speeds;
  const layers = ((data.domain[1] - data.domain[0]) * Math.max(-slow, fast)) / setup.law.viscosity;
  return Math.min(DEFAULT_CELLS, VISCOUS_CELLS * Math.max(1, Math.ceil(layers / 10)));
}

/** A run up to `horizon`. Between two steps, the answer is interpolated in time. */
function follow(problem: GridProblem, horizon: number, job: Job): Followed {
  const { setup, start, scheme, cfl } = problem;
  const [signals, range] = signalsFor(problem, horizon, job);
  const unmoved = (time: number): Outcome =>
    outcomeOf(problem, { values: start.averages, passed: time * setup.law.flux.valueAt(range[0]) }, 0, range);
  if (range[0] === range[1] || horizon === 0) return { range, outcomeAt: unmoved };
  const isStable = cfl <= scheme.cfl.greatest;
  const gridFlux = gridFluxOn(setup.law.flux, range, !(scheme.isBounded && isStable));
  const layout = layoutFor(setup, gridFlux, scheme, start.averages.length, cfl, horizon);
  if (layout.steps === 0) return { range, outcomeAt: unmoved };
  const remedy = isStable
    ? `Its overshoots grew out of bounds: use "godunov" or "muscl". A cfl below ${brief(cfl)} may help.`
    : `Use a cfl of at most ${scheme.cfl.greatest}, or an earlier time to see the growth.`;
  const settings: RunSettings = {
    setup,
    scheme,
    gridFlux,
    layout,
    signals,
    stepTime: horizon / layout.steps,
    remedy,
  };
  const values = new Float64Array(layout.cells)
    .fill(start.states.first)
    .fill(start.states.last, layout.before);
  values.set(start.averages, layout.before);

  let run: GridRun | undefined;
  let earlier: GridState = { values, passed: 0 };
  const outcomeAt = (time: number): Outcome => {
    const place = layout.steps * (time / horizon);
    const step = Math.ceil(place);
    if (run === undefined || step < run.step) run = new GridRun(settings, values, job.workspace);
    if (step > run.step) {
      run.advance(step - 1, job.progress);
      earlier = run.cells;
      run.advance(step, job.progress);
    }
    const [later, lag] = [run.cells, step - place];
    const between = (now: number, before: number): number => now + lag * (before - now);
    const cells =
      lag === 0
        ? later
        : {
            values: later.values.map((u, k) => between(u, earlier.values[k])),
            passed: between(later.passed, earlier.passed),
          };
    for (const [side, lines] of signals.entries())
      job.warnings.push(...blockedWarning(setup, side, lines, run.turnedAway(side), time, range));
    if (isStable && !scheme.isBounded)
      job.warnings.push(...divergence(cells.values, range, remedy, setup.law.flux));
    return outcomeOf(problem, cells, layout.before, range);
  };
  const rewind = (): void => {
    run = undefined;
    earlier = { values, passed: 0 };
  };
  return { range, outcomeAt, rewind };
}

export function gridMethod(name: string, scheme: Scheme): Method {
  return {
    options: ['n', 'cfl'],
    objection: (setup) => (scheme.isConservative ? undefined : objectToViscosity(setup, name)),
    suits: () => false,
    discretize: (given, { n: asked, cfl = scheme.cfl.usual, until }, first) => {
      const n = asked ?? defaultCells(given, first);
      const setup = { ...given, data: asProfile(given, n, first) };
      const problem = { setup, start: startOf(setup, n, first), scheme, cfl };
      if (cfl > scheme.cfl.greatest)
        first.warnings.push({
          code: 'cfl-unstable',
          message: `cfl is ${cfl}, but "${name}" is stable only up to ${scheme.cfl.greatest}. Expect oscillations that grow.`,
        });
      return {
        kind: 'marching',
        validate: (job) => void signalsFor(problem, until ?? 0, job),
        evolve: (time, job) => follow(problem, time, job).outcomeAt(time),
        follow: (times, job) => follow(problem, Math.max(0, extent(Float64Array.from(times))[1]), job),
        // A grid has no shocks of its own, so the waves' history is that of the true solution.
        waves: { setup, settings: { until, budget: Budget.of(undefined) } },
      };
    },
  };
}
