// A point mass is a fan from 0 to a state higher than any that survives, and a jump in the potential.
import { rowsOf } from '../approximation/blocks';
import { statesOfProfile } from '../approximation/nodes';
import { settleStates } from '../approximation/states';
import { ShockfrontError } from '../core/errors';
import type { Job } from '../kernels/job';
import type { Base } from '../problem/data';
import type { Setup } from '../problem/setup';
import { cutChain, evolveChain, openChain } from './chain';
import { createFrame, requireConvex } from './frame';
import { greatestRun, heightFor, recipeFor } from './heights';
import { closePeriod } from './periodic';
import type { Swept } from './swept';

export function checkSpread(age: number): void {
  if (age === 0)
    throw new ShockfrontError(
      'invalid-input',
      'time is 0, where a point mass is infinitely high. Use a time greater than 0.',
    );
}

export function spreadMasses(
  { law: { flux: model }, domain }: Setup,
  masses: readonly Base[],
  time: number,
  job: Job,
): Swept {
  checkSpread(time);
  const periodic = domain.kind === 'periodic';
  const [a, b] = periodic ? domain.interval : [masses[0].center, masses[masses.length - 1].center];
  const mean = periodic ? masses.reduce((sum, { mass }) => sum + mass, 0) / (b - a) : 0;
  const [low, high] = ([-1, 1] as const).map((side) => {
    const mass = greatestRun(periodic ? [...masses, ...masses] : masses, side);
    return mass > 0
      ? side *
          Math.max(...[0, mean].map((ground) => side * heightFor(model, (1.001 * mass) / time, side, ground)))
      : 0;
  });
  const oriented = requireConvex(model, [low, high]);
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
  const rows = rowsOf(
    [
      column(([position]) => position),
      column(([, state]) => state),
      column(([position, , mass]) => mass - frame.reference * (position - a)),
    ],
    nodes.length - 1,
  );
  const chain = periodic ? cutChain(frame, rows, [a, b], job.workspace) : openChain(frame, rows, [a, b]);
  const swept = evolveChain({ ...chain, isBounded: true }, time, job);
  // This refuses a fan that reaches beyond the states of the flux's model.
  settleStates(statesOfProfile(swept.profile), model);
  const bases = low < 0 && high > 0 ? undefined : recipeFor(oriented, high > 0 ? 1 : -1, time);
  return closePeriod({ ...swept, bases }, chain.frame, time);
}
