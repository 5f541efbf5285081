// Signed bases as the kernel takes them, and their sum as pieces.

import * as at from '../../../assembly/scalar/signed';
import { checkShockCount, type Swept } from '../../convex/swept';
import { countUpTo } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import type { Interval } from '../../core/types';
import type { FluxAnalysis } from '../../flux/analysis';
import type { Flux, Sign } from '../../flux/flux';
import { type FluxModel, shownState } from '../../flux/model';
import type { Job } from '../../kernels/job';
import type { Column } from '../../kernels/kernels';
import { CHUNK, type Workspace } from '../../kernels/workspace';
import { Profile } from '../../solution/profile';

/** A flux with one inflection, and the mirror in x in which its speed is least there. */
export interface Inflected {
  readonly analysis: FluxAnalysis;
  readonly userFlux: Flux;
  readonly flux: Flux;
  readonly direction: Sign;
  readonly ground: number;
  readonly range: Interval;
}

/** Undefined if the flux has no inflection on this range. */
export function inflectionOf(model: FluxModel, states: Interval): Inflected | undefined {
  const analysis = model.on(states);
  const { sidedFlux: userFlux, range, intervals } = analysis;
  if (intervals.length === 1) return undefined;
  const [below, above] = intervals;
  const isSmooth = below.speeds[1] === above.speeds[0] && Number.isFinite(below.speeds[0] + above.speeds[1]);
  if (intervals.length > 2 || below.curvature * above.curvature !== -1 || !isSmooth) {
    throw new ShockfrontError(
      'method-unsuitable',
      `"s-sum-signed" needs a smooth flux with one inflection on the data's range, ${shownState(model, range[0])} to ${shownState(model, range[1])}, but this one changes its shape at u = ${intervals
        .slice(1, 5)
        .map(({ from }) => shownState(model, from))
        .join(', ')}. Use "front-tracking" or "auto".`,
    );
  }
  const direction = above.curvature as Sign;
  return { analysis, userFlux, flux: userFlux.mirrored(1, direction), direction, ground: below.to, range };
}

/**
 * Centres and levels are in the mirror, and run downstream. Each base takes the sign of its mass, the rise to the
 * next level. The first and the last have no end unless the outer states are the ground.
 */
export function tableOf(
  { flux, ground, range }: Inflected,
  centers: Float64Array,
  levels: Float64Array,
  [upstream, downstream]: Interval,
  workspace: Workspace,
): Column {
  const table = workspace.allocate(at.SIGNED_SIZE * centers.length);
  const view = table.view();
  const speeds = new Map([ground, ...range, upstream, downstream].map((u) => [u, flux.speedAt(u)]));
  centers.forEach((center, k) => {
    const base = at.SIGNED_SIZE * k;
    const near = k === 0 ? upstream : ground;
    const mass = near === ground ? levels[k + 1] - levels[k] : near - ground;
    const far = k + 1 === centers.length ? downstream : mass === 0 ? ground : range[Number(mass > 0)];
    view[base + at.CENTER] = center;
    view[base + at.LEVEL] = levels[k];
    view[base + at.NEAR] = near;
    view[base + at.FAR] = far;
    view[base + at.NEAR_SPEED] = speeds.get(near) as number;
    view[base + at.FAR_SPEED] = speeds.get(far) as number;
  });
  return table;
}

/** Where this many bases in a row have been swallowed, there is a shock. One may go where the sign changes. */
const LEAST_SWALLOWED = 2;

/** `shocksBefore` lists, in order, the bases just upstream of which the data has a shock. Without it, every jump is one. */
export function signedSum(
  { userFlux, flux, direction, ground }: Inflected,
  table: Column,
  age: number,
  shocksBefore: readonly number[] | undefined,
  { workspace, progress }: Job,
): Swept {
  return workspace.scoped(() => {
    const last = table.length - at.SIGNED_SIZE;
    const sum = workspace.allocate(at.SUM_STACK + (2 * table.length) / at.SIGNED_SIZE);
    const buffer = workspace.upload(flux.buffer).handle;
    const view = sum.view().fill(0, 0, at.SUM_STACK);
    view[at.SUM_AGE] = age;
    view[at.SUM_GROUND] = ground;
    view[at.SUM_GROUND_FLUX] = flux.valueAt(ground);
    view[at.SUM_TOP] = at.SUM_STACK;
    view.set([last, Infinity], at.SUM_STACK);
    for (let end = last; end > 0; end -= at.SIGNED_SIZE * CHUNK) {
      workspace.kernels.addSignedBases(
        buffer,
        table.handle,
        sum.handle,
        Math.max(0, end - at.SIGNED_SIZE * CHUNK),
        end,
      );
      progress(1 - end / last);
    }
    const kept = (sum.view()[at.SUM_TOP] - at.SUM_STACK) / 2 + 1;
    const columns = [0, 1, 2, 3].map(() => workspace.allocate(3 * kept));
    const [xs, lefts, rights, owned] = columns.map(({ handle }) => handle);
    const count = workspace.kernels.drawSignedSum(buffer, table.handle, sum.handle, xs, lefts, rights, owned);
    if (count === 0)
      return { profile: Profile.constant(0, ground), flux: userFlux, shockNodes: [], pieces: 0 };
    const [x, behind, ahead, owners] = columns.map((column) => column.view().slice(0, count));
    const isShock = (node: number): boolean => {
      const [from, to] = [owners[node - 1] ?? 0, owners[node]];
      if (shocksBefore === undefined || to - from > LEAST_SWALLOWED) return true;
      return to > from && countUpTo(shocksBefore, to) > countUpTo(shocksBefore, from);
    };
    const shockNodes: number[] = [];
    for (let node = 0; node < count; node++) if (isShock(node)) checkShockCount(shockNodes.push(node));
    if (direction === 1)
      return {
        profile: new Profile(x, behind, ahead, userFlux),
        flux: userFlux,
        shockNodes,
        pieces: kept,
      };
    const profile = new Profile(
      x.map((place) => 0 - place).reverse(),
      ahead.reverse(),
      behind.reverse(),
      userFlux,
    );
    return {
      profile,
      flux: userFlux,
      shockNodes: shockNodes.map((node) => count - 1 - node).reverse(),
      pieces: kept,
    };
  });
}
