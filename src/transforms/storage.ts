// Removes a storage: a method works in w = m(u), and its answer is brought back to u.

import type { Budget } from '../approximation/budget';
import { type ErrorSize, estimated, proved, roundOffIn, sumOfErrors } from '../approximation/error';
import { extent, uniformEdges } from '../core/arrays';
import { ShockfrontError } from '../core/errors';
import type { Interval } from '../core/types';
import { formulaModel } from '../flux/formula-model';
import { type Expression, input, substitute } from '../formula/expression';
import type { Job } from '../kernels/job';
import type { Outcome } from '../plan/plan';
import type { InitialData } from '../problem/data';
import { linkNumberAt } from '../problem/places';
import { formulaData, samplerOf } from '../problem/samplers';
import { endsOf, type Link, lengthOf, linksOf, mapEnds, mapLinks, type Setup } from '../problem/setup';
import { keepingLast, readingSignal, type SignalData } from '../problem/signal';
import type { Profile } from '../solution/profile';
import { increasingTable } from './increasing-table';
import { roughRange } from './junction-rules';
import { type StateChange, withStates } from './mapped-states';
import { linesBudget, refitted } from './outer-profile';
import { errorBound, type Rise, riseOf, spreadError } from './storage-error';
import { StorageMap } from './storage-map';
import { storedFlux, storedSource } from './stored-link';
import { identity, type Transform } from './transform';

/** The parts of the budget for the method, and for the pieces in u. */
const [INNER_SHARE, LINES_SHARE] = [0.6, 0.3];
/** Where m' is tiny, two runs whose errors in w differ this many times are compared in u. Even for m = u⁴ the finer then has half the error. */
const REFINEMENT = 16;
/** The factor on an error that is only estimated. */
const SAFETY = 2;
/** An error below this share of the length × the range is round-off, which no finer run would shrink. */
const ROUND_OFF = 1e-12;
/** Up to this many arcs come back as polynomials, which keeps their digits. */
const FEW_ARCS = 256;
/** This many panels, each with the error that a narrow one may have, add no more than round-off. */
const NARROW = 256;
/** The most by which that error grows with the noise. With m = u³ it leaves a few dozen panels. */
const MOST_NOISE = 1024;

const inward = (name: string, map: StorageMap): StateChange => ({
  at: map.toInner,
  check: (u) => map.check(name, u),
  corners: map.corners?.[0],
});

function storedSignal(signal: SignalData, map: StorageMap): SignalData {
  const upTo = keepingLast((time) => withStates(signal.upTo(time), [inward(signal.name, map)], []));
  return { ...signal, upTo };
}

/** A point mass is a mass of w already. */
function storedData(data: InitialData, maps: readonly StorageMap[], places: readonly number[]): InitialData {
  const [{ storage, isLinear, outer }] = maps;
  if (data.kind === 'bases') {
    const empty = maps.map((map) => map.storage.valueAt(0)).find((w) => w !== 0);
    if (empty === undefined) return data;
    throw new ShockfrontError(
      'invalid-input',
      `storage is ${empty} at u = 0, but ${data.bases[0].name} stands on a background that stores nothing. Make storage 0 there.`,
    );
  }
  // A formula keeps its proofs where it has no states to keep to.
  if (
    data.kind === 'function' &&
    data.formula &&
    isLinear &&
    places.length === 0 &&
    !outer.some(Number.isFinite)
  )
    return formulaData(substitute(storage.formula as Expression, data.formula), data.domain);
  return withStates(
    data,
    maps.map((map) => inward('initial', map)),
    places,
  );
}

/** The w on the right of an interface that stands for the same u as one on its left. */
function matchOf(left: StorageMap, right: StorageMap): Expression {
  const inverse = right.storage.formula && left.inverse();
  if (inverse) return substitute(right.storage.formula as Expression, inverse);
  const [low, high] = right.outer.map((u, side) =>
    left.toInner(Number.isFinite(u) ? u : (2 * side - 1) * 1e20),
  );
  return increasingTable(
    'storage',
    (w) => right.toInner(left.toOuter(w)),
    left.edgesIn(
      [low, high],
      [left, right].flatMap(({ corners }) => corners?.[0] ?? []),
    ),
    [left.scales[0], right.scales[0]],
  );
}

/** The states that a link is known to meet before any run: those of its data, and the first that its ends are given. */
function firstRanges(setup: Setup): Interval[] {
  const links = linksOf(setup);
  const given = endsOf(setup.domain).map((end) => {
    if (!end || end.flowSign) return [];
    const { signal } = end;
    const time = signal.end < Infinity ? signal.end : Number.EPSILON;
    const data = signal.upTo(time);
    return data.kind === 'profile'
      ? data.profile.range
      : readingSignal(signal, () => [...uniformEdges(0, time, 1).map(samplerOf(data).valueAt)]);
  });
  return links.map((link, k) => {
    const ends = [...((k === 0 && given[0]) || []), ...((k === links.length - 1 && given[1]) || [])];
    return extent(Float64Array.from([...roughRange(setup.data, link), ...ends.filter(Number.isFinite)]));
  });
}

/** A period's outer limits belong to the links across its seam, whose storage may differ. This repeats the inner ones instead. */
function withoutSeam(profile: Profile): Profile {
  const { x, left, right } = profile;
  return profile.withBreakpoints(x, left.with(0, right[0]), right.with(-1, left[x.length - 1]));
}

export function withoutStorage(setup: Setup): Transform | undefined {
  const { law, domain, data } = setup;
  if (law.viscosity > 0 || !(law.storage || law.interfaces?.some(({ storage }) => storage))) return undefined;
  const links = linksOf(setup);
  const places = links.slice(1).map(({ interval }) => interval[0]);
  const stored: (Link & { map: StorageMap; given: Link })[] = [];
  const storedAs = ({ flux, storage, source }: Link): (typeof stored)[number] | undefined =>
    stored.find(({ given }) => given.flux === flux && given.storage === storage && given.source === source);
  const maps = links.map((given) => {
    const { flux, storage, source } = given;
    const known = storedAs(given);
    if (known) return known.map;
    const [low, high] = roughRange(data, given);
    // An irrational share is seldom near 0 by accident, and so gives the data's scale.
    const map = new StorageMap(storage ?? formulaModel(input(0)), flux.states, low + 0.618 * (high - low));
    stored.push({
      given,
      map,
      flux: storage ? storedFlux(flux, map) : flux,
      source: storage && source ? storedSource(source, map) : source,
    });
    return map;
  });
  const innerLaw = mapLinks(law, (link) => ({
    flux: storedAs(link)?.flux,
    source: storedAs(link)?.source,
    storage: undefined,
  }));
  const interfaces = innerLaw.interfaces?.map((each, k) => {
    const next = (k + 1) % links.length;
    return each.rule === 'viscous' && links[k].storage !== links[next].storage
      ? { ...each, match: matchOf(maps[k], maps[next]) }
      : each;
  });

  const inner = {
    law: { ...innerLaw, interfaces },
    domain: mapEnds(domain, (end, side) =>
      end.flowSign ? end : { ...end, signal: storedSignal(end.signal, maps[side && maps.length - 1]) },
    ),
    data: storedData(data, maps, places),
  };

  const mapAt = (x: number): StorageMap => maps[linkNumberAt(setup, x)];
  const hasSeam = domain.kind === 'periodic' && maps.length > 1;
  const first = firstRanges(setup).map(
    (range, k): Interval =>
      extent(Float64Array.from(range, (u) => Math.min(Math.max(u, maps[k].outer[0]), maps[k].outer[1]))),
  );
  const guess = riseOf(maps, first);
  const innerBudget = (budget: Budget): Budget =>
    budget.stretched(1 / guess.mean).part(INNER_SHARE * Math.max(guess.least, guess.mean / REFINEMENT));

  /** For each link, in u. */
  const rangesOf = ({ profile, accuracy }: Outcome): Interval[] =>
    maps.map((map, k) => {
      const { low = Number.NaN, high = Number.NaN } =
        (maps.length === 1 && accuracy?.invariants.states) || {};
      const own =
        maps.length === 1
          ? profile
          : profile.restrict([places[k - 1] ?? profile.x[0] - 1, places[k] ?? profile.span[1] + 1]);
      const [left, right] = [
        own.left.subarray(Number(k > 0)),
        own.right.subarray(0, k < places.length ? -1 : undefined),
      ];
      const states = [...extent(left, right), low, high].filter(Number.isFinite).map(map.toUser);
      return extent(Float64Array.from([...states, ...(maps.length > 1 ? first[k] : [])]));
    });

  const outerProfile = (
    { profile }: Outcome,
    height: number,
    { least, mean }: Rise,
    budget: Budget,
    job: Job,
  ): ReturnType<typeof refitted> => {
    const changes = maps.map((map) => ({
      at: map.toOuter,
      atAll: map.allToOuter,
      atLimit: map.toUser,
      corners: map.corners?.[1],
    }));
    if (maps.length === 1 && maps[0].isLinear && !profile.flux)
      return { profile: profile.map(maps[0].toUser), error: proved(0) };
    const back = withStates({ kind: 'profile', domain: profile.span, profile }, changes, places);
    if (back.kind === 'profile') return { profile: back.profile, error: proved(0) };
    const isSmooth = profile.shapes !== undefined || (!profile.isLines && profile.x.length <= FEW_ARCS);
    // Where m' is tiny, round-off in w is noise in u that no halving resolves, so a narrow panel may keep more of it.
    const enough = (width: number): number =>
      Number.EPSILON *
      height *
      (1 + (Math.min(mean / least, MOST_NOISE) * lengthOf(domain)) / (NARROW * width));
    return refitted(back, isSmooth, budget, job, enough);
  };

  const answer: Transform['answer'] = (solve, budget, job) => {
    // Where two runs will be compared, the first is the coarser.
    let part = innerBudget(budget).part(guess.least < guess.mean / REFINEMENT ** 2 ? REFINEMENT : 1);
    let earlier: { profile: Profile; size: number } | undefined;
    const warned = job.warnings.length;
    for (;;) {
      job.warnings.length = warned;
      const solved = solve(part);
      const outcome = hasSeam ? { ...solved, profile: withoutSeam(solved.profile) } : solved;
      const { accuracy, profile: stored } = outcome;
      const ranges = rangesOf(outcome);
      const [low, high] = extent(Float64Array.from(ranges.flat()));
      const [size, rise] = [lengthOf(domain) * (high - low), riseOf(maps, ranges)];
      const tolerance =
        accuracy?.tolerance && (data.kind === 'bases' ? accuracy.tolerance : budget.tolerance(size));
      const { profile, error: back } = outerProfile(
        outcome,
        Math.max(-low, high),
        rise,
        linesBudget(budget, tolerance ?? (stored.flux && budget.tolerance(size)), size, LINES_SHARE),
        job,
      );
      const { left, right } = profile;
      if (hasSeam) [left[0], right[right.length - 1]] = [left[left.length - 1], right[0]];
      const shocks = outcome.shocks
        .map((shock) => ({
          ...shock,
          left: mapAt(shock.x).toUser(shock.left),
          right: mapAt(shock.x).toUser(shock.right),
        }))
        .filter((shock) => Math.abs(shock.left - shock.right) > ROUND_OFF * (high - low));
      const result = { ...outcome, profile, shocks, bases: undefined };
      if (!accuracy) return result;

      const span = extent(stored.x, Float64Array.from(domain.interval));
      const [length, inW] = [span[1] - span[0], accuracy.error.size];
      const isRoundOff = inW <= ROUND_OFF * size * rise.mean;
      let error: ErrorSize = { ...accuracy.error, size: errorBound(rise, inW, length) };
      const allowed = (1 - LINES_SHARE) * budget.share * (tolerance || Infinity);
      if (error.size > allowed && (isRoundOff || (earlier && inW <= (2 * earlier.size) / REFINEMENT))) {
        const distance = isRoundOff ? 0 : profile.distance(earlier?.profile ?? profile, span, job.workspace);
        const likely = SAFETY * (distance + inW / rise.mean + spreadError(stored, mapAt, inW));
        if (likely < error.size) error = { ...error, ...estimated(likely) };
      }
      const isLast =
        error.size <= allowed ||
        isRoundOff ||
        error.obstacle ||
        (earlier && inW > 0.9 * earlier.size && inW > part.share * (accuracy.tolerance as number));
      if (isLast)
        return {
          ...result,
          accuracy: {
            ...accuracy,
            tolerance,
            error: sumOfErrors(error, back, proved(roundOffIn(profile, 0).error)),
          },
        };
      const wanted = Math.max(0.8 * allowed * rise.least, inW / REFINEMENT);
      part = part.part(Math.min(0.8, wanted / (part.share * (accuracy.tolerance as number))));
      earlier = { profile, size: inW };
    }
  };

  return { ...identity(inner), innerBudget, answer, toState: (w, x) => mapAt(x).toUser(w) };
}
