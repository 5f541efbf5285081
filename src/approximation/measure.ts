// How far the arcs through a mesh's nodes lie from the data, from two probes in each cell.
import { Op } from '../../assembly/scalar/operations';
import type { Flux } from '../flux/flux';
import { compile, type Program } from '../formula/compile';
import { abs, add, apply, input, multiply, subtract } from '../formula/expression';
import type { Column } from '../kernels/kernels';
import { CHUNK, inChunks, type Workspace } from '../kernels/workspace';
import type { Sampler } from '../problem/data';
import { arcPass } from '../solution/arc-pass';
import { type Nodes, statesOfNodes } from './nodes';
import { conform, type States, sampledRange } from './states';

/**
 * Off centre, unequal and irrational, so that no symmetry or period of the data hides from both.
 * Bornemann's single midpoint is blind to data that is odd about it.
 */
const PROBES = [0.276393202250021, Math.SQRT1_2];
/** The larger miss, times this and the width, is 1.55 times a parabola's error, and covers a jump anywhere. */
const SAFETY = 1.25;
/** A cubic that is 0 at a cell's ends, and at most 1 at both probes, has a mean size below 0.82: this share of the estimate. */
export const CUBIC_SHARE = 2 / 3;

/** The flux whose arcs join the nodes, and the range to which their states are held. */
export type ArcsFor<Arcs> = (sampled: States) => Arcs & { readonly flux: Flux; readonly states?: States };

export interface Measure<Arcs> {
  readonly arcs: ReturnType<ArcsFor<Arcs>>;
  readonly sampled: States;
  /** Each cell's estimate, and their sum. */
  readonly errors: Column;
  readonly error: number;
  /** The data's own mass, above its first state, left of each node. */
  readonly masses: Column;
  readonly mean: number;
}

/** The weight of a place in the rule that integrates cubics through 0, the probes and 1. */
function weightOf(place: number): number {
  const [p, q, r] = [0, ...PROBES, 1].filter((other) => other !== place);
  return (
    (1 / 4 - (p + q + r) / 3 + (p * q + q * r + r * p) / 2 - p * q * r) /
    ((place - p) * (place - q) * (place - r))
  );
}

let compiled: Record<'places' | 'miss' | 'rise' | 'perCell', Program> | undefined;

function programs(): NonNullable<typeof compiled> {
  const [a, b, c, d] = [0, 1, 2, 3].map(input);
  const weighted = [b, c, d].map((value, k) => multiply(weightOf([...PROBES, 1][k]), subtract(value, a)));
  compiled ??= {
    places: compile(...PROBES.map((fraction) => add(multiply(fraction, subtract(b, a)), a))),
    miss: compile(multiply(SAFETY, apply(Op.AtLeast, abs(subtract(a, b)), abs(subtract(c, d))))),
    rise: compile(weighted.reduce(add)),
    perCell: compile(multiply(subtract(b, a), c)),
  };
  return compiled;
}

export function measureMesh<Arcs>(
  data: Sampler,
  nodes: Nodes,
  arcsFor: ArcsFor<Arcs>,
  workspace: Workspace,
): Measure<Arcs> {
  const { positions, states, count } = nodes;
  const { places, miss, rise, perCell } = programs();
  const cells = count - 1;
  const ends = [positions, positions.from(1)];
  const [errors, masses, ...probes] = [0, 1, 2, 3].map(() => workspace.allocate(count));
  let sampled = statesOfNodes(nodes, workspace);
  workspace.run(places, cells, ends, probes);
  probes.forEach((values, k) => {
    data.sample(values, cells, values, workspace);
    const placeOf = (cell: number): number =>
      (1 - PROBES[k]) * positions.view()[cell] + PROBES[k] * positions.view()[cell + 1];
    const [low, high] = sampledRange(values, cells, placeOf, workspace);
    sampled = { ...sampled, low: Math.min(low, sampled.low), high: Math.max(high, sampled.high) };
  });
  const arcs = arcsFor(sampled);
  conform(states, count, sampled, arcs.states ?? sampled, workspace);

  workspace.scoped(() => {
    const [stateOnArc, findMiss] = [arcPass(arcs.flux, workspace), workspace.load(miss)];
    const [fractions, fitted] = [0, 1].map(() => PROBES.map(() => workspace.allocate(CHUNK)));
    for (const k of [0, 1]) fractions[k].view().fill(PROBES[k], 0, cells);
    inChunks(cells, (start, size) => {
      for (const k of [0, 1])
        stateOnArc(size, [states.from(start), states.from(start + 1), fractions[k]], [fitted[k]]);
      findMiss(
        size,
        [fitted[0], probes[0].from(start), fitted[1], probes[1].from(start)],
        [errors.from(start)],
      );
    });
    workspace.run(perCell, cells, [...ends, errors], [errors]);
    workspace.run(rise, cells, [states, ...probes, states.from(1)], [probes[0]]);
    const mass = multiply(subtract(input(1), input(0)), add(subtract(input(2), sampled.first), input(3)));
    workspace.accumulate(workspace.load(compile(mass)), cells, [...ends, states, probes[0]], masses);
  });
  const mean = sampled.first + masses.view()[cells] / (positions.view()[cells] - positions.view()[0]);
  return { arcs, sampled, errors, error: workspace.kernels.sumOf(errors.handle, cells), masses, mean };
}
