// Point masses and the user's own bases, which need no discretising.
import { BASE_SIZE } from '../../../assembly/scalar/bases';
import { extent } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import type { Sign } from '../../flux/flux';
import { type FluxModel, fluxNotFinite } from '../../flux/model';
import type { Workspace } from '../../kernels/workspace';
import type { Base, BasesData } from '../../problem/data';
import type { Setup } from '../../problem/read-problem';
import type { BasesRecipe } from '../../solution/bases';
import type { Pieces } from '../../solution/pieces';
import { chainPlan, constantPlan, evolveChain } from '../convex/chain';
import { createFrame, type Oriented, requireConvex } from '../convex/frame';
import { refinePieces, statesOfPieces } from '../convex/nodes';
import { conform, settleStates } from '../convex/states';
import type { Job, Outcome, Plan } from '../method';

/**
 * A state, on the given side of 0, up to which a base of time index 1 holds at least `mass`.
 * That mass is u f'(u) − f(u) + f(0), which is at least the second difference used here.
 */
function heightFor(model: FluxModel, mass: number, side: Sign): number {
  const origin = model.valueAt(0);
  if (!Number.isFinite(origin)) throw fluxNotFinite(0, origin);
  const holds = (height: number): number => {
    const value = model.valueAt(height);
    const bend = Math.abs(value - 2 * model.valueAt(height / 2) + origin);
    return bend > 1e-13 * (Math.abs(value) + Math.abs(origin)) || !Number.isFinite(bend) ? bend : 0;
  };
  // From below, so that the flux is never asked about states far beyond those that occur.
  for (let height = side * 2 ** -120; Math.abs(height) < 1e150; height *= 1.25) {
    const held = holds(height);
    if (!Number.isFinite(held)) throw fluxNotFinite(height, model.valueAt(height));
    if (held >= mass) return height;
  }
  throw new ShockfrontError(
    'method-unsuitable',
    'initial has point masses or bases, but the flux is linear or bends too little to spread them. Give the data as a profile.',
  );
}

function checkStates(model: FluxModel, pieces: Pieces): void {
  settleStates(statesOfPieces(pieces), model);
}

function recipeFor({ flux, sign }: Oriented, side: Sign, timeIndex?: number): BasesRecipe {
  return { flux, ground: 0, direction: side === sign ? 1 : -1, timeIndex };
}

/** The greatest mass of the given sign in any run of neighbours: the most that one fan can gather. */
function greatestRun(masses: readonly Base[], side: Sign): number {
  let run = 0;
  let greatest = 0;
  for (const { mass } of masses) {
    run = Math.max(0, run + side * mass);
    greatest = Math.max(greatest, run);
  }
  return greatest;
}

/** A point mass is a fan from 0 to a state higher than any that survives, and a jump in the potential. */
function spreadMasses(model: FluxModel, masses: readonly Base[], time: number, job: Job): Outcome {
  if (time === 0) {
    throw new ShockfrontError(
      'invalid-input',
      'time is 0, where a point mass is infinitely high. Use a time greater than 0.',
    );
  }
  const [low, high] = ([-1, 1] as const).map((side) => {
    const mass = greatestRun(masses, side);
    return mass > 0 ? heightFor(model, (1.001 * mass) / time, side) : 0;
  });
  const oriented = requireConvex(model, [low, high], job.workspace);
  const frame = createFrame(oriented, { low, high, first: 0, last: 0 });
  const columns = [0, 1, 2].map(() => new Float64Array(3 * masses.length));
  let potential = 0;
  masses.forEach(({ center, mass }, k) => {
    const next = potential + frame.sign * mass;
    columns[0].fill(center, 3 * k, 3 * k + 3);
    columns[1][3 * k + 1] = frame.sign * mass > 0 ? frame.high : frame.low;
    columns[2].set([potential, Math.min(potential, next), next], 3 * k);
    potential = next;
  });
  const outcome = evolveChain(
    frame,
    columns.map((values) => job.workspace.upload(values)),
    3 * masses.length,
    time,
    job,
  );
  checkStates(model, outcome.pieces);
  return low < 0 && high > 0 ? outcome : { ...outcome, bases: recipeFor(oriented, high > 0 ? 1 : -1, time) };
}

/** The S-sum at time 0. The kernel wants positive bases and a convex flux, so it works in a mirror. */
function sumBases(
  oriented: Oriented,
  bases: readonly Base[],
  side: Sign,
  height: number,
  workspace: Workspace,
): Pieces {
  const direction = side === oriented.sign ? 1 : -1;
  const flux = oriented.flux.mirrored(side, direction);
  const rest = flux.speedAt(0);
  const sorted = bases
    .map((base) => ({ ...base, foot: direction * base.center + base.timeIndex * rest }))
    .sort((a, b) => a.foot - b.foot || a.timeIndex - b.timeIndex);
  const table = new Float64Array(BASE_SIZE * (sorted.length + 1));
  let total = 0;
  let reach = -Infinity;
  sorted.forEach(({ foot, timeIndex, mass }, k) => {
    table.set([foot, timeIndex, total], BASE_SIZE * k);
    total += side * mass;
    reach = Math.max(reach, foot + 2 * timeIndex * (flux.speedAt(side * height) - rest));
  });
  table.set([reach, 1, total], BASE_SIZE * sorted.length);

  return workspace.scoped(() => {
    const [stack, ...nodes] = [0, 1, 2, 3].map(() => workspace.allocate(2 * sorted.length + 2));
    const [xs, lefts, rights] = nodes.map(({ handle }) => handle);
    const count = workspace.kernels.sumBases(
      workspace.upload(flux.buffer).handle,
      workspace.upload(table).handle,
      sorted.length,
      side * height,
      stack.handle,
      xs,
      lefts,
      rights,
    );
    if (count < 0) {
      const { name, center, timeIndex } = sorted[-1 - count];
      throw new ShockfrontError(
        'invalid-input',
        `${name} (center ${center}, timeIndex ${timeIndex}) breaks Kim's condition (3.13): it sinks below a steeper base ahead of it ` +
          'before it has placed its mass. Give it a smaller timeIndex or mass, or move it further away.',
      );
    }
    const [x, behind, ahead] = nodes.map((column, k) => {
      const values = column
        .view()
        .slice(0, count)
        .map((value) => (k === 0 ? direction : side) * value + 0);
      return direction === 1 ? values : values.reverse();
    });
    return {
      x,
      left: direction === 1 ? behind : ahead,
      right: direction === 1 ? ahead : behind,
      flux: oriented.flux,
    };
  });
}

function basesPlan(model: FluxModel, bases: readonly Base[], workspace: Workspace): Plan {
  const side = bases[0].mass > 0 ? 1 : -1;
  const odd = bases.find(({ mass, timeIndex }) => side * mass < 0 || timeIndex === 0);
  if (odd !== undefined) {
    const problem =
      odd.timeIndex === 0
        ? 'has timeIndex 0, but others do not'
        : `has mass ${odd.mass}, but others have the opposite sign`;
    throw new ShockfrontError(
      'invalid-input',
      `${odd.name} ${problem}. An S-sum takes bases of one sign with positive time indexes, or else { masses }.`,
    );
  }
  const [youngest, oldest] = extent(Float64Array.from(bases, ({ timeIndex }) => timeIndex));
  const height = heightFor(model, (1.001 * greatestRun(bases, side)) / youngest, side);
  const oriented = requireConvex(model, side === 1 ? [0, height] : [height, 0], workspace);
  const pieces = sumBases(oriented, bases, side, height, workspace);
  checkStates(model, pieces);

  // The sum is made of arcs, so the second-order sweep carries it forward exactly (Theorem 3.6).
  const states = statesOfPieces(pieces);
  const frame = createFrame(oriented, states);
  const nodes = refinePieces(pieces, 0, 0, workspace);
  conform(nodes.states, nodes.count, states, states, frame.sign, workspace);
  const plan = chainPlan(frame, nodes.positions, nodes.states, nodes.count, workspace);
  return {
    ...plan,
    evolve: (columns, time, job) => ({
      ...plan.evolve(columns, time, job),
      bases: recipeFor(oriented, side, youngest === oldest ? youngest + time : undefined),
    }),
  };
}

/** Masses at one place are one mass. */
function joinMasses(masses: readonly Base[]): Base[] {
  const joined = new Map<number, Base>();
  for (const base of masses)
    joined.set(base.center, { ...base, mass: base.mass + (joined.get(base.center)?.mass ?? 0) });
  return [...joined.values()];
}

export function exactBasesPlan({ model, data }: Setup<BasesData>, workspace: Workspace): Plan {
  const arePoints = data.bases.every(({ timeIndex }) => timeIndex === 0);
  const bases = (arePoints ? joinMasses(data.bases) : data.bases).filter(({ mass }) => mass !== 0);
  if (bases.length === 0) return constantPlan(data.domain[0], 0);
  return arePoints
    ? { columns: [], evolve: (_, time, job) => spreadMasses(model, bases, time, job) }
    : basesPlan(model, bases, workspace);
}
