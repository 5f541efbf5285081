// One run through time, at one precision.
import { between } from '../../../assembly/scalar/polynomials/shape';
import { blowsUp } from '../../approximation/source-errors';
import { countUpTo, extent, joined } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import type { Job } from '../../kernels/job';
import { TooMuchWork } from '../../plan/plan';
import { lengthOf } from '../../problem/setup';
import { carrierOf, knotsOf, placeIn, type Scales } from './carrier';
import { lineBetween, nodesOn, type Panel, type Path, panelOf, U } from './panels';
import { type CarriedProblem, givesUp } from './problem';
import { growthAfter, INSET } from './runge-kutta';
import { ROUGH, type Within } from './shocks';
import { type Step, takeStep } from './step';

/** A step that has been taken, with the totals at its start. */
export interface Taken extends Within {
  readonly from: number;
  readonly totals: readonly number[];
  readonly panels: number;
}

/** The steps that are kept may have this many panels, of about 2 kB each. */
const MOST_KEPT = 10_000;

export interface Run {
  readonly scales: Scales;
  panels: Panel[];
  /** Since time 0, as in `Step`. */
  totals: number[];
  /** Of the states so far. */
  range: [number, number];
  time: number;
  /** Goes on to a later time. */
  advance(time: number, job: Job): void;
  /** The step that holds a time after 0. The run goes on to it by steps of its own choice. Undefined if it has been forgotten. */
  stepAt(time: number, job: Job): Taken | undefined;
}

/** The data's pieces. Only the line has states beyond the domain's ends. */
function firstPanels({ initial, domain }: CarriedProblem): Panel[] {
  const profile = domain.kind === 'line' ? initial : initial.restrict(domain.interval);
  const { x, right } = profile;
  const panels = Array.from(x.subarray(1), (to, k) => {
    const path: Path = (share) => {
      const place = between(x[k], to, share);
      return [place, place > x[k] ? profile.leftLimit(place) : right[k], 0];
    };
    return panelOf(nodesOn(path), to - x[k], path);
  });
  const [first, last] = profile.outerStates.map((u, side) =>
    lineBetween([profile.span[side], u, 0], [profile.span[side], u, 0]),
  );
  return domain.kind === 'line' ? [first, ...panels, last] : panels;
}

/** Steps shorter than this share of the time may be nearing a blow-up. They are, once u would double within a tenth of that. */
const BRIEF = 1e-4;

function checkGrowth({ source, domain, bounds }: CarriedProblem, panels: readonly Panel[]): void {
  const [x, u, t] = panels
    .flatMap(({ nodes }) => nodes)
    .reduce((p, q) => (Math.abs(p[U]) > Math.abs(q[U]) ? p : q));
  const growthAt = (state: number): number => source.valueAt(state, placeIn(domain, x), t) / state;
  // A source that is merely stiff grows no faster than u.
  if (
    growthAt(u) * t * BRIEF > 10 &&
    !Number.isFinite(bounds[Number(u > 0)]) &&
    growthAt(100 * u) > 1.1 * growthAt(u)
  )
    throw blowsUp(placeIn(domain, x), t);
}

/** A failure that steps as short as this share of the time cannot avoid is real. Longer ones may carry what a shock has swallowed. */
const SURE = 1e-6;
/** A fold might come and go within a step whose characteristics take many: more than about this ÷ the fifth root of the precision. */
const INNER_STEPS = 0.5;

/** It takes at least as many steps as `cells`, and gives up past the `most` work, in steps of one node. */
export function runOf(
  problem: CarriedProblem,
  probes: readonly number[],
  precision: number,
  height: number,
  cells: number,
  most: number,
): Run {
  const { horizon, stops, domain } = problem;
  const [breaks, edges] = knotsOf(problem, cells);
  const scales = { precision, height, breaks, edges };
  let [length, longest, work, wasRejected, isUncut] = [horizon / cells / 16, Infinity, 0, false, true];

  /** Undefined if the step must be taken again with wider scales. */
  const attempt = (end: number): Step | undefined => {
    const carrier = carrierOf(problem, scales);
    const { counts } = carrier;
    try {
      const step = takeStep(problem, scales, carrier, run.panels, probes, [run.time, end]);
      const range = extent(joined(run.range, counts.calls ? [counts.low, counts.high] : []));
      const [known, slack] = [problem.motion.range, 8 * precision * scales.height];
      const isOutside = range[0] < known[0] - slack || range[1] > known[1] + slack;
      const rise = range[1] - range[0];
      if (step.excess <= 1 || scales.height < 1e-3 * rise) {
        const isTaller = rise > 2 * scales.height;
        scales.height = Math.max(scales.height, rise);
        if (isOutside) problem.widen(range);
        if (isOutside || (isTaller && step.excess > 1)) return undefined;
        if (step.excess <= 1) run.range = range;
      }
      const inner = ((4 + INNER_STEPS * precision ** -0.2) * counts.calls) / counts.steps;
      return { ...step, longest: Math.min(step.longest, inner < 4 ? inner * (end - run.time) : Infinity) };
    } catch (error) {
      // From uniform data, the first step may have failed for want of a scale.
      if (error instanceof TooMuchWork && counts.change > 1e3 * scales.height) {
        scales.height = counts.change;
        return undefined;
      }
      if (!(error instanceof ShockfrontError) || end - run.time <= SURE * Math.max(end, SURE * horizon))
        throw error;
      return { excess: Infinity, panels: [], totals: [], longest };
    } finally {
      work += counts.steps + counts.calls;
    }
  };

  let [taken, ends, kept]: [Taken[], number[], number] = [[], [], 0];
  const keep = (step: Taken, end: number): void => {
    kept += step.panels;
    if (kept > MOST_KEPT) [taken, ends, kept] = [[], [], step.panels];
    taken.push(step);
    ends.push(end);
  };

  /** With `enough`, it stops once it has passed that, and keeps its steps. */
  const advance = (time: number, job: Job, enough?: number): void => {
    while (run.time < (enough ?? time) || isUncut) {
      const stop = Math.min(time, stops[countUpTo(stops, run.time)] ?? time);
      const wanted = isUncut ? 0 : Math.min(length, longest, horizon / cells);
      const [end, before] = [Math.min(stop, run.time + wanted), work];
      const step = attempt(end);
      const h = end - run.time;
      if (h < BRIEF * end) checkGrowth(problem, run.panels);
      if (work > most || (wanted < INSET * end && !(step && step.excess <= 1 && isUncut)))
        throw givesUp('it would take too long');
      if (step === undefined) continue;
      const growth = growthAfter(step.excess);
      if (!(step.excess <= 1)) {
        [length, wasRejected] = [h * Math.min(growth, 0.5), true];
        continue;
      }
      // A record of many times must not use up the work.
      if (end === time) work = before;
      if (h > 0) {
        if (wanted === length && end < stop) length *= wasRejected ? Math.min(growth, 1) : growth;
        [longest, wasRejected] = [step.longest, false];
      }
      if (enough !== undefined && h > 0)
        keep(
          { ...(step.within as Within), from: run.time, totals: run.totals, panels: run.panels.length },
          end,
        );
      isUncut = step.hasBirth === true;
      step.totals[1] += 2 * ROUGH * lengthOf(domain) * scales.height;
      [run.panels, run.time] = [step.panels, end];
      run.totals = step.totals.map((total, k) => total + (run.totals[k] ?? 0));
      job.progress(end / time || 0);
    }
  };
  const run: Run = {
    scales,
    panels: firstPanels(problem),
    totals: [],
    range: [...problem.range],
    time: 0,
    advance,
    stepAt: (time, job) => {
      advance(Math.max(horizon, time), job, time);
      const next = countUpTo(ends, time);
      const step = taken[ends[next - 1] === time ? next - 1 : next];
      return step?.from < time ? step : undefined;
    },
  };
  return run;
}
