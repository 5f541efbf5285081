// Settles what depends on the shape of the flux: each interface's rule, and whether a flow of 0 is a wall.

import { extent, uniformEdges } from '../core/arrays';
import { ShockfrontError } from '../core/errors';
import type { Interval } from '../core/types';
import { inflowBranch } from '../flux/inflow';
import { type FluxModel, reversedModel } from '../flux/model';
import { hasLocalMinimum, isMonotone } from '../flux/monotone';
import type { InitialData } from '../problem/data';
import { samplerOf } from '../problem/samplers';
import {
  type BoundaryCondition,
  endsOf,
  linksOf,
  mapEnds,
  type PlacedLink,
  type Setup,
} from '../problem/setup';
import { identity, type Transform } from './transform';

/** The data only says at what scale the flux is searched, so a few samples do. */
export function roughRange(data: InitialData, { interval, flux: { states } }: PlacedLink): Interval {
  const samples = uniformEdges(...interval, 32).subarray(1, -1);
  const values = data.kind === 'bases' ? samples.fill(0) : samples.map(samplerOf(data).valueAt);
  return extent(values.map((u) => Math.min(Math.max(Number.isFinite(u) ? u : 0, states[0]), states[1])));
}

/**
 * A flow of 0 that stands for no one state is a wall. Conversely, a wall from which every wave runs inward is that flow:
 * a source can then be carried along characteristics, which know no walls.
 */
function withWall(
  { law, data }: Setup,
  end: BoundaryCondition,
  side: number,
  link: PlacedLink,
): BoundaryCondition {
  if (!end.flowSign || !end.signal.isConstant || samplerOf(end.signal.upTo(1)).valueAt(0) !== 0) return end;
  const [inward, near] = [1 - 2 * side, roughRange(data, link)];
  const isFlow =
    end.kind === undefined ||
    (end.kind === 'wall' && law.source && !law.viscosity && isMonotone(link.flux, inward, near));
  if (!isFlow) return end;
  try {
    inflowBranch(end.signal.name, link.flux, inward, [0, 0], near);
    return { ...end, kind: undefined };
  } catch (error) {
    if (!(error instanceof ShockfrontError)) throw error;
    return { ...end, kind: 'wall' };
  }
}

export function withJunctionRules(setup: Setup): Transform | undefined {
  const { law, domain, data } = setup;
  if (!law.interfaces && !endsOf(domain).some((end) => end?.flowSign)) return undefined;
  const links = linksOf(setup);
  const known = new Map<FluxModel, boolean>();
  const interfaces = law.interfaces?.map((each, k) => {
    const hasMinimum = (link: PlacedLink): boolean => {
      const { flux } = link;
      if (!known.has(flux))
        known.set(
          flux,
          hasLocalMinimum(each.flowSign > 0 ? flux : reversedModel(flux), roughRange(data, link)),
        );
      return known.get(flux) as boolean;
    };
    return {
      ...each,
      rule:
        each.rule ?? ([links[k], links[k + 1] ?? links[0]].some(hasMinimum) ? 'viscous' : 'demand-supply'),
    };
  });
  const walled = mapEnds(domain, (end, side) => withWall(setup, end, side, links[side && links.length - 1]));
  return identity({ law: { ...law, interfaces }, domain: walled, data });
}
