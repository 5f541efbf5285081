// Fits a function to a budget, from a first mesh that its structure sets.

import type { Job } from '../kernels/job';
import type { Workspace } from '../kernels/workspace';
import type { DensityData, FunctionData } from '../problem/data';
import { type FittedMesh, fitMesh, type Goal, meshOf } from './fit-mesh';
import { CUBIC_SHARE } from './measure';
import { sampleSegments } from './nodes';
import { mostCells, provedSegments, remainderOf } from './segments';

/** The share of the budget for what the probes cannot see. It falls as the fourth power of the cells, so a small share is cheap. */
const HIDDEN_SHARE = 0.08;
/** A function without panels can only be sampled, and is first looked at this many times as closely. */
const BLIND_FACTOR = 2;

/** A formula that is too wild to enclose gets this many nodes, or about half a second, unless a tolerance asks for more. */
const WILD_NODES = 500_000;

/** Whether it is a formula that is too wild to enclose. */
export function isWild(data: DensityData, workspace: Workspace): boolean {
  return (
    data.kind === 'function' && data.origin === 'formula' && data.structure(0, workspace).range === undefined
  );
}

/** Fits a function, from a first mesh of at least `cells`. The error is a bound for straight lines through a proved formula. */
export function fitFunction<Arcs>(
  data: FunctionData,
  cells: number,
  goal: Goal<Arcs>,
  job: Job,
): FittedMesh<Arcs> {
  const { workspace } = job;
  const [a, b] = data.domain;
  const structure = data.structure(BLIND_FACTOR * cells, workspace);
  const { range, unseen } = structure;
  const first = Math.max(1, Math.min(range ? cells : BLIND_FACTOR * cells, mostCells(data.domain)));
  const allowed = range ? goal.budget.allowed((b - a) * (range.taken[1] - range.taken[0])) : 0;
  const segments = provedSegments(structure, data.domain, first, (HIDDEN_SHARE * allowed) / (b - a));
  const start = workspace.scoped(() => meshOf(sampleSegments(data, segments, workspace)));
  const mostNodes = isWild(data, workspace) && !goal.budget.isPromise ? WILD_NODES : undefined;
  const fitted = fitMesh(data, start, { ...goal, mostNodes }, job);
  const isProved = structure.isProved === true && !fitted.arcs.flux.isCurved;
  const size = (isProved ? CUBIC_SHARE : 1) * fitted.error.size + remainderOf(segments) + (unseen ?? 0);
  return { ...fitted, error: { ...fitted.error, size, isProved } };
}
