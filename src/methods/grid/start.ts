// Any initial data as the averages over the domain's cells.
import { gather } from '../../approximation/blocks';
import { sampleCells } from '../../approximation/cells';
import { checkResolution } from '../../approximation/segments';
import { conform, type States, settleStates } from '../../approximation/states';
import { exactBasesSummation } from '../../convex/exact-bases';
import { joined, uniformEdges } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import type { FluxModel } from '../../flux/model';
import { type Job, quietJob } from '../../kernels/job';
import { clampToFlux } from '../../problem/clamp';
import type { DensityData } from '../../problem/data';
import { arePointMasses, pointMasses } from '../../problem/masses';
import { asFunction, callbackSampler } from '../../problem/samplers';
import { lengthOf, linksOf, type PlacedLink, type Setup } from '../../problem/setup';
import { Profile } from '../../solution/profile';

/** A link, with the range of u on it and the means of m(u) over its cells. */
export interface Start extends PlacedLink {
  readonly averages: Float64Array;
  readonly width: number;
  readonly states: States;
}

/** A point mass fills its cell, or is shared by the two whose edge it lies on. Bases are summed. */
export function asProfile(setup: Setup, n: number, job: Job): DensityData {
  const { data, domain } = setup;
  if (data.kind !== 'bases') return data;
  const [a, b] = data.domain;
  const outside = (name: string): ShockfrontError =>
    new ShockfrontError(
      'out-of-range',
      `${name} reaches outside the domain [${a}, ${b}], which holds a grid's initial data. Widen the domain.`,
    );
  if (!(arePointMasses(data) as boolean)) {
    const { profile } = exactBasesSummation({ ...setup, data }, quietJob(job.workspace))(0, job);
    if (profile.x[0] < a || profile.x[profile.x.length - 1] > b) throw outside('The sum of the bases');
    return { kind: 'profile', domain: data.domain, profile: profile.restrict(data.domain) };
  }
  const values = new Float64Array(n);
  for (const { center, mass, name } of pointMasses(data, domain)) {
    if (center < a || center > b) throw outside(name);
    const place = (n * (center - a)) / (b - a);
    for (const cell of [Math.floor(place - 1e-9), Math.floor(place + 1e-9)])
      values[domain.kind === 'periodic' ? (cell + n) % n : Math.min(Math.max(cell, 0), n - 1)] +=
        (n * mass) / (2 * (b - a));
  }
  const profile = Profile.steps(uniformEdges(a, b, n), values);
  profile.left[0] = profile.right[n] = 0;
  return { kind: 'profile', domain: data.domain, profile };
}

/** m(u) in the place of u. */
function stored(data: DensityData, { valueAt: massOf }: FluxModel): DensityData {
  const own = asFunction(data);
  return {
    ...callbackSampler('storage', (x) => massOf(own.valueAt(x))),
    kind: 'function',
    origin: 'callback',
    domain: own.domain,
    structure: own.structure,
  };
}

/** The least n at which each link has a cell. */
export function leastCells(setup: Setup): number {
  const shortest = Math.min(...linksOf(setup).map(({ interval: [from, to] }) => to - from));
  return Math.ceil((lengthOf(setup.domain) / shortest) * (1 - 1e-12));
}

/** The links share the n cells by their lengths, so that each interface is an edge. */
export function startsOf(setup: Setup<DensityData>, n: number, { workspace, warnings }: Job): Start[] {
  const { data, domain, law } = setup;
  const [a, b] = data.domain;
  checkResolution(data.domain, n);
  return linksOf(setup).map((link) => {
    const { flux, storage, interval } = link;
    const [from, to] = interval.map((x) => (n * (x - a)) / (b - a));
    const count = Math.round(to) - Math.round(from);
    // A much narrower cell would shorten every step.
    if (count === 0 || to - from < 0.5)
      throw new ShockfrontError(
        'out-of-range',
        `n = ${n} leaves no cell between two of the interfaces, or between one and an end. Use n = ${leastCells(setup)} or more.`,
      );
    const part: DensityData = !law.interfaces
      ? data
      : data.kind === 'profile'
        ? { ...data, domain: interval, profile: data.profile.restrict(interval) }
        : { ...data, domain: interval };
    return workspace.scoped(() => {
      const cells = sampleCells(part, count, workspace);
      const [, , averages] = gather(cells, 3, workspace);
      let raw: States = cells.seen;
      if (law.interfaces) {
        // A value at an interface may be the other side's. Only the line has states beyond its ends.
        const own = averages.view().slice(0, count);
        const first = domain.kind === 'line' && from === 0 ? raw.first : own[0];
        const last = domain.kind === 'line' && interval[1] === b ? raw.last : own[count - 1];
        const steps = Profile.steps(uniformEdges(0, 1, count + 2), joined([first], own, [last]));
        const { range, outerStates } = clampToFlux('initial', steps, flux, warnings);
        raw = { low: range[0], high: range[1], first: outerStates[0], last: outerStates[1] };
      }
      const states = settleStates(raw, flux);
      conform(averages, count, cells.seen, states, workspace);
      const masses = storage
        ? gather(sampleCells(stored(part, storage), count, workspace), 3, workspace)[2]
        : averages;
      return {
        ...link,
        averages: masses.view().slice(0, count),
        width: (interval[1] - interval[0]) / count,
        states,
      };
    });
  });
}
