// A point mass is a fan from 0 to a state higher than any that survives, and a jump in the potential.
import { ShockfrontError } from '../../core/errors';
import type { Base, BasesData, InitialData } from '../../problem/data';
import type { Setup } from '../../problem/read-problem';
import { reduce } from '../../solution/periodic';
import { cutChain, evolveChain } from '../convex/chain';
import { createFrame, requireConvex } from '../convex/frame';
import { statesOfPieces } from '../convex/nodes';
import { closePeriod } from '../convex/periodic';
import { settleStates } from '../convex/states';
import type { Job, Outcome } from '../method';
import { greatestRun, heightFor, recipeFor } from './heights';

export function arePointMasses(data: InitialData): data is BasesData & { readonly points: true } {
  return data.kind === 'bases' && data.bases.every(({ timeIndex }) => timeIndex === 0);
}

/** The masses, sorted, within [a, b) if periodic, and with those at one place joined. */
export function pointMasses({ bases, domain }: BasesData, periodic: boolean): Base[] {
  const joined = new Map<number, Base>();
  for (const base of bases) {
    const reduced = periodic ? reduce(base.center, domain)[1] : base.center;
    const center = periodic && reduced === domain[1] ? domain[0] : reduced;
    joined.set(center, { ...base, center, mass: base.mass + (joined.get(center)?.mass ?? 0) });
  }
  return [...joined.values()].filter(({ mass }) => mass !== 0).sort((a, b) => a.center - b.center);
}

export function checkSpread(age: number): void {
  if (age === 0)
    throw new ShockfrontError(
      'invalid-input',
      'time is 0, where a point mass is infinitely high. Use a time greater than 0.',
    );
}

export function spreadMasses(
  { model, data, periodic }: Setup,
  masses: readonly Base[],
  time: number,
  job: Job,
): Outcome {
  checkSpread(time);
  const [a, b] = periodic ? data.domain : [masses[0].center, masses[masses.length - 1].center];
  const mean = periodic ? masses.reduce((sum, { mass }) => sum + mass, 0) / (b - a) : 0;
  const [low, high] = ([-1, 1] as const).map((side) => {
    const mass = greatestRun(periodic ? [...masses, ...masses] : masses, side);
    return mass > 0
      ? side *
          Math.max(...[0, mean].map((ground) => side * heightFor(model, (1.001 * mass) / time, side, ground)))
      : 0;
  });
  const oriented = requireConvex(model, [low, high], job.workspace);
  const frame = createFrame(oriented, { low, high, first: mean, last: mean });

  const nodes: [position: number, state: number, mass: number][] = [[a, 0, 0]];
  let total = 0;
  for (const { center, mass } of masses) {
    const next = total + frame.sign * mass;
    nodes.push(
      [center, 0, total],
      [center, frame.sign * mass > 0 ? frame.high : frame.low, Math.min(total, next)],
      [center, 0, next],
    );
    total = next;
  }
  nodes.push([b, 0, total]);
  const column = (value: (node: (typeof nodes)[number]) => number) => job.workspace.copy(nodes.map(value));
  const line = {
    frame,
    positions: column(([position]) => position),
    states: column(([, state]) => state),
    potentials: column(([position, , mass]) => mass - frame.reference * (position - a)),
    count: nodes.length,
  };
  const chain = periodic ? cutChain(line, job.workspace) : line;
  const outcome = evolveChain(chain, time, job);
  // This refuses a fan that reaches beyond the states of the flux's model.
  settleStates(statesOfPieces(outcome.pieces), model);
  const bases = low < 0 && high > 0 ? undefined : recipeFor(oriented, high > 0 ? 1 : -1, time);
  return closePeriod({ ...outcome, bases }, chain.frame, time);
}
