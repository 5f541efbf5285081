import { uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { findRoot } from '../../core/roots';
import { samplerOf } from '../../problem/samplers';
import type { Curve, Front, Timeline } from './timeline';

/** Under a coefficient a characteristic bends, and is given as this many straight lines. */
const CURVED_STEPS = 64;

/** How far inside the nearest shock's feet a foot lies. It passes 0 when its characteristic is swallowed. */
function depthOf(foot: number, fronts: readonly Front[], period: number): number {
  return fronts.reduce((deepest, { feet: [from, to] }) => {
    const y = period ? foot - period * Math.round((foot - (from + to) / 2) / period) : foot;
    return Math.max(deepest, Math.min(y - from, to - y));
  }, -Infinity);
}

export function characteristics(timeline: Timeline, until: number, count: number, cut: boolean): Curve[] {
  const { setup, period, request, survey } = timeline;
  if (setup.viscosity > 0) {
    throw new ShockfrontError(
      'method-unsuitable',
      `viscosity is ${setup.viscosity}, and a viscous law has no characteristics. Set it to 0 for those of the inviscid law.`,
    );
  }
  const initial = survey && samplerOf(survey.data);
  const [least, most] = setup.model.states;
  const known = new Map<number, Front[]>();
  const frontsAt = (time: number): Front[] => {
    if (!known.has(time)) known.set(time, timeline.frontsAt(time));
    return known.get(time) as Front[];
  };
  const edges = uniformEdges(...request.domain, count);

  return Array.from(edges.subarray(1), (edge, k) => {
    const foot = timeline.toInner((edges[k] + edge) / 2);
    const state = Math.min(Math.max(initial?.valueAt(foot) ?? 0, least), most);
    const flux = survey?.states.some((other) => other !== survey.states[0])
      ? survey.flux
      : setup.model.on([state, state + 1e-3 * (Math.abs(state) || 1)]);
    const depth = (time: number): number => depthOf(foot, frontsAt(time), period);
    // A contact swallows nothing.
    const isCut = cut && until > 0 && flux.curvature !== 0 && depth(until) > 0;
    const end = isCut ? findRoot(depth, 0, -Infinity, until, depth(until), 1e-10 * until) : until;
    const t = uniformEdges(0, end, request.map ? CURVED_STEPS : 1);
    request.onProgress?.((k + 1) / count);
    return { t, x: timeline.toOuter(t.map((time) => foot + time * flux.speedAt(state))) };
  });
}
