import { clamp } from '../../../assembly/scalar/numbers';
import { centresOf, uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { findRoot } from '../../core/roots';
import type { Curve } from '../../core/types';
import { fluxNear } from '../../flux/model';
import { linkAt } from '../../problem/places';
import { samplerOf } from '../../problem/samplers';
import { fillGaps } from './fans';
import { outerCurves } from './outer-curves';
import { type Part, PathIndex, type Ray } from './path-index';
import { checkCurves, checkPoints } from './result-sizes';
import { innerShockPaths } from './shock-paths';
import type { Front, Timeline } from './timeline';
import { type Characteristic, tracerOf } from './tracer';

/** Relative to the domain. */
const BIRTH_REACH = 1e-6;
/**
 * To find where one curve ends takes about twenty solutions, and the shocks' paths take about a thousand. So curves are cut one by one,
 * which is more exact, only if they are few, or up to so many curves × pieces. A solution costs `OVERHEAD` pieces besides its own.
 */
const [FEW, MOST_ONE_BY_ONE, OVERHEAD] = [50, 2e5, 200];
/** The times whose shocks are kept for the next curve's search. */
const MOST_KNOWN = 256;

/** How far inside the nearest shock's feet a foot lies. It passes 0 when its characteristic is swallowed. */
function depthOf(foot: number, fronts: readonly Front[], period: number): number {
  return fronts.reduce((deepest, { feet: [from, to] }) => {
    const y = period ? foot - period * Math.round((foot - (from + to) / 2) / period) : foot;
    return Math.max(deepest, Math.min(y - from, to - y));
  }, -Infinity);
}

/** When a ray first crosses a part of a path or, in a period, one of its repeats. */
function crossingTime(
  { foot, speed }: Ray,
  { path: { t, x }, first, last }: Part,
  period: number,
  length: number,
): number {
  const gapAt = (k: number): number => foot + speed * t[k] - x[k];
  const slack = 1e-12 * (length + Math.abs(foot) + Math.abs(speed) * t[t.length - 1]);
  // The gap's bounds. A foot that lies on a jump has the state to its left.
  const above = period ? period * Math.ceil((gapAt(0) - slack) / period) : gapAt(0) <= slack ? 0 : Infinity;
  const below = period ? above - period : above === 0 ? -Infinity : 0;
  // Characteristics focus at a birth, where the path's small error may put one on its wrong side.
  if (t[0] > 0 && Math.min(above - gapAt(0), gapAt(0) - below) < BIRTH_REACH * length) return t[0];
  for (let k = first + 1; k <= last; k++) {
    const bound = gapAt(k) > above + slack ? above : gapAt(k) < below - slack ? below : undefined;
    if (bound !== undefined)
      return t[k - 1] + Math.max(0, (bound - gapAt(k - 1)) / (gapAt(k) - gapAt(k - 1))) * (t[k] - t[k - 1]);
  }
  return Infinity;
}

export function characteristics(
  timeline: Timeline,
  userUntil: number,
  count: number,
  cut: boolean,
  fans: boolean,
): Curve[] {
  const { setup, period, request, survey } = timeline;
  const until = request.transform.clock?.at(userUntil) ?? userUntil;
  if (setup.law.viscosity > 0) {
    throw new ShockfrontError(
      'method-unsuitable',
      `viscosity is ${setup.law.viscosity}, and a viscous law has no characteristics. Set it to 0 for those of the inviscid law.`,
    );
  }
  checkCurves(count);
  const initial = survey && samplerOf(survey.data);

  const [a, b] = setup.data.domain;
  const isCut = cut && until > 0;
  const isOneByOne =
    isCut &&
    !timeline.history &&
    (count <= FEW || count * (timeline.outcomeAt(until).n + OVERHEAD) <= MOST_ONE_BY_ONE);
  const hasPaths = isCut && (fans || !isOneByOne);
  const paths = new PathIndex(hasPaths ? innerShockPaths(timeline, until) : [], period);
  const tracer = tracerOf(timeline, until, paths);
  const known = new Map<number, Front[]>();
  const frontsAt = (time: number): Front[] => {
    const fronts = known.get(time) ?? timeline.frontsAt(time);
    if (known.size < MOST_KNOWN || time === until) known.set(time, fronts);
    return fronts;
  };
  const isVaried = survey?.states.some((other) => other !== survey.states[0]);
  const edges = uniformEdges(...request.setup.domain.interval, count);

  const plainRay = (foot: number, state: number): Ray => {
    const flux = survey && isVaried ? survey.flux : fluxNear(setup.law.flux, state);
    const speed = flux.speedAt(state);
    const depth = (time: number): number => depthOf(foot, frontsAt(time), period);
    let end = Number.isFinite(speed) ? until : 0;
    if (timeline.isBounded && speed !== 0) end = Math.min(end, ((speed > 0 ? b : a) - foot) / speed);
    const ray = { foot, speed, start: 0, end };
    if (!isOneByOne)
      paths.along(ray, 0, BIRTH_REACH * (b - a), (part) => {
        ray.end = Math.min(ray.end, crossingTime(ray, part, period, b - a));
      });
    // A contact swallows nothing.
    else if (flux.curvature !== 0 && depth(until) > 0)
      ray.end = findRoot(depth, 0, -Infinity, until, depth(until), 1e-10 * until);
    return ray;
  };
  let points = 0;
  const rays = Array.from(centresOf(edges), (centre, k): Characteristic => {
    const foot = timeline.toInner(centre);
    const state = clamp(initial?.valueAt(foot) ?? 0, ...linkAt(setup, foot).flux.states);
    const ray: Characteristic = timeline.isPlainLaw
      ? plainRay(foot, state)
      : tracer.through(foot, state, 0, tracer.speedAt(foot, state), 0);
    points += ray.path?.t.length ?? 0;
    if (ray.path) checkPoints((points * count) / (k + 1));
    request.onProgress?.((k + 1) / count);
    return ray;
  });
  const more = fans && until > 0 ? fillGaps(timeline, until, rays, tracer, (b - a) / count) : [];
  return outerCurves(
    request,
    rays.concat(more).map(({ foot, speed, start, end, path }) => {
      if (path) return path;
      const t = Float64Array.of(start, end);
      return { t, x: Float64Array.of(foot + (start && start * speed), foot + (end && end * speed)) };
    }),
    userUntil,
  );
}
