// Bornemann's step A: refine a mesh until the arcs through its nodes meet a tolerance in L1.
import { Op } from '../../assembly/scalar/operations';
import { TIGHTEST } from '../core/brackets';
import { LIMITS } from '../core/limits';
import { grouped } from '../core/text';
import { compile, type Program } from '../formula/compile';
import { apply, input, select } from '../formula/expression';
import type { Job } from '../kernels/job';
import type { Column } from '../kernels/kernels';
import type { Workspace } from '../kernels/workspace';
import type { Sampler } from '../problem/data';
import { type Budget, PRECISION } from './budget';
import { type ErrorSize, estimated } from './error';
import { type ArcsFor, type Measure, measureMesh } from './measure';
import type { Nodes } from './nodes';

/** The most parts for one cell in one round: an estimate on a coarse cell is not trusted further. */
const MOST_PARTS = 2048;
const MOST_ROUNDS = 40;
/** The effort spent on finding out what could be met, once a tolerance cannot. */
const [TRIAL_CELLS, TRIAL_ROUNDS] = [200_000, 6];

export interface Mesh {
  readonly positions: Float64Array;
  readonly states: Float64Array;
}

export interface Goal<Arcs> {
  readonly arcsFor: ArcsFor<Arcs>;
  readonly budget: Budget;
  readonly mostNodes?: number;
}

export interface FittedMesh<Arcs> extends Mesh, Pick<Measure<Arcs>, 'arcs' | 'sampled' | 'mean'> {
  readonly masses: Float64Array;
  readonly error: ErrorSize;
  /** The data's length × its range. */
  readonly size: number;
}

export function meshOf({ positions, states, count }: Nodes): Mesh {
  return { positions: positions.view().slice(0, count), states: states.view().slice(0, count) };
}

/** With a spare slot, for closing a period. */
export function nodesOf(mesh: Mesh, workspace: Workspace): Nodes {
  const count = mesh.positions.length;
  const [positions, states] = [workspace.allocate(count + 1), workspace.allocate(count + 1)];
  positions.view().set(mesh.positions);
  states.view().set(mesh.states);
  return { positions, states, count };
}

let compiled: Record<'cubeRoot' | 'fillGaps', Program> | undefined;

function programs(): NonNullable<typeof compiled> {
  const [old, sampled] = [input(0), input(1)];
  compiled ??= {
    cubeRoot: compile(apply(Op.Cbrt, old)),
    fillGaps: compile(select(apply(Op.Equal, old, old), old, sampled)),
  };
  return compiled;
}

/** One round's findings. */
interface Round<Arcs> {
  readonly fitted: FittedMesh<Arcs>;
  /** N² × the error that N well-placed cells would leave, if the data is smooth. */
  readonly difficulty: number;
  /** The error that the data's own round-off leaves. */
  readonly floor: number;
  /** Absent if no finer mesh was asked for, or none can be had. */
  readonly finer?: Mesh;
}

/** Splits the cells, given the cube roots of their errors. */
function refine(
  data: Sampler,
  nodes: Nodes,
  roots: Column,
  target: number,
  workspace: Workspace,
): Mesh | undefined {
  const { kernels } = workspace;
  const cells = nodes.count - 1;
  const length = nodes.positions.view()[cells] - nodes.positions.view()[0];
  const splits = workspace.allocate(cells);
  const count =
    1 +
    kernels.planSplits(
      nodes.positions.handle,
      roots.handle,
      cells,
      target,
      TIGHTEST * length,
      MOST_PARTS,
      splits.handle,
    );
  if (count === nodes.count || count > LIMITS.size) return undefined;

  const [positions, states, sampled] = [0, 1, 2].map(() => workspace.allocate(count));
  kernels.splitCells(
    nodes.positions.handle,
    nodes.states.handle,
    splits.handle,
    cells,
    positions.handle,
    states.handle,
  );
  data.sample(positions, count, sampled, workspace);
  workspace.run(programs().fillGaps, count, [states, sampled], [states]);
  return meshOf({ positions, states, count });
}

/** Measures a mesh. If it is not enough, refines it toward the error that `aim` returns, if any. */
function runRound<Arcs>(
  data: Sampler,
  mesh: Mesh,
  goal: Goal<Arcs>,
  aim: (allowed: number, difficulty: number, floor: number) => number | undefined,
  workspace: Workspace,
): Round<Arcs> & { isMet: boolean } {
  return workspace.scoped(() => {
    const [a, b] = [mesh.positions[0], mesh.positions[mesh.positions.length - 1]];
    const nodes = nodesOf(mesh, workspace);
    const cells = nodes.count - 1;
    const { arcs, sampled, errors, error, masses, mean } = measureMesh(data, nodes, goal.arcsFor, workspace);
    const size = (b - a) * (sampled.high - sampled.low);
    const floor =
      4 *
      Number.EPSILON *
      (Math.max(-sampled.low, sampled.high) * (b - a) + (sampled.high - sampled.low) * Math.max(-a, b));
    const allowed = Math.max(goal.budget.allowed(size), goal.budget.isPromise ? 0 : floor);
    const isMet = error <= allowed;
    mesh.states.set(nodes.states.view().subarray(0, nodes.count));
    const fitted = {
      ...mesh,
      arcs,
      sampled,
      mean,
      error: estimated(error),
      size,
      masses: masses.view().slice(0, nodes.count),
    };
    if (isMet) return { fitted, isMet, floor, difficulty: 0 };

    workspace.run(programs().cubeRoot, cells, [errors], [errors]);
    const difficulty = workspace.kernels.sumOf(errors.handle, cells) ** 3;
    const target = aim(allowed, difficulty, floor);
    return {
      fitted,
      isMet,
      floor,
      difficulty,
      finer: target === undefined ? undefined : refine(data, nodes, errors, target, workspace),
    };
  });
}

/**
 * The best mesh that a bounded effort finds, and the least error within reach. If a trial mesh does as well as
 * predicted, the data is smooth and the prediction extends to the size limit.
 */
function bestEffort<Arcs>(
  data: Sampler,
  start: Mesh,
  failed: Round<Arcs>,
  goal: Goal<Arcs>,
  workspace: Workspace,
): { best: FittedMesh<Arcs>; least: number } {
  let [mesh, best, predicted] = [start, failed.fitted, 0];
  for (let round = 0; round < TRIAL_ROUNDS && mesh.positions.length < 4 * TRIAL_CELLS; round++) {
    const expected = predicted;
    const aim = (_: number, difficulty: number): number => {
      predicted = Math.max(difficulty / TRIAL_CELLS ** 2, 64 * failed.floor);
      return predicted;
    };
    const { fitted, finer, difficulty } = runRound(data, mesh, goal, aim, workspace);
    if (fitted.error.size < best.error.size) best = fitted;
    if (round === 1 && fitted.error.size < 1.5 * expected)
      return { best, least: Math.min(best.error.size, (2 * difficulty) / LIMITS.adaptiveNodes ** 2) };
    if (finer === undefined) break;
    mesh = finer;
  }
  return { best, least: best.error.size };
}

/** Meets the budget, or refuses a promise. A missed aim gives the best mesh found, whose error names the obstacle. */
export function fitMesh<Arcs>(
  data: Sampler,
  start: Mesh,
  goal: Goal<Arcs>,
  { workspace, progress }: Job,
): FittedMesh<Arcs> {
  const { budget, mostNodes = LIMITS.adaptiveNodes } = goal;
  let mesh = start;
  for (let round = 0, work = 0; ; round++) {
    const aim = (allowed: number, difficulty: number, floor: number): number | undefined => {
      // Each round leaves more slack, for the cusps and jumps that shrink slower than predicted.
      const target = allowed * 0.9 ** Math.min(round + 1, 4);
      const isAffordable = difficulty / target <= mostNodes ** 2 && work <= 2 * mostNodes;
      return allowed >= floor && round < MOST_ROUNDS && isAffordable ? target : undefined;
    };
    const result = runRound(data, mesh, goal, aim, workspace);
    const { fitted, isMet, finer, floor } = result;
    if (isMet) return fitted;
    if (finer === undefined) {
      const obstacle =
        budget.allowed(fitted.size) < floor
          ? PRECISION
          : `the data is too rough, or needs more than ${grouped(mostNodes)} nodes`;
      const { best, least } = bestEffort(data, start, result, goal, workspace);
      if (budget.isPromise) throw budget.unreachable(fitted.size, obstacle, 1.5 * Math.max(least, 8 * floor));
      return { ...best, error: { ...best.error, obstacle } };
    }
    mesh = finer;
    work += mesh.positions.length;
    progress(1 - 0.7 ** (round + 1));
  }
}
