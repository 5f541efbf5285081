// The user's own bases, which need no discretising.
import { BASE_SIZE } from '../../../assembly/scalar/bases';
import { extent } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import type { Sign } from '../../flux/flux';
import type { FluxModel } from '../../flux/model';
import type { Workspace } from '../../kernels/workspace';
import type { Base, BasesData } from '../../problem/data';
import type { Setup } from '../../problem/read-problem';
import type { Pieces } from '../../solution/pieces';
import { lineChain } from '../convex/arcs-plan';
import { chainPlan, constantPlan } from '../convex/chain';
import { type Oriented, requireConvex } from '../convex/frame';
import { refinePieces, statesOfPieces } from '../convex/nodes';
import { settleStates } from '../convex/states';
import type { Plan } from '../method';
import { greatestRun, heightFor, recipeFor } from './heights';
import { arePointMasses, pointMasses, spreadMasses } from './point-masses';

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

  // The sum is made of arcs, so the second-order sweep carries it forward exactly (Theorem 3.6).
  const states = settleStates(statesOfPieces(pieces), model);
  const plan = chainPlan(lineChain(oriented, states, refinePieces(pieces, 0, 0, workspace), workspace));
  return {
    ...plan,
    evolve: (columns, time, job) => ({
      ...plan.evolve(columns, time, job),
      bases: recipeFor(oriented, side, youngest === oldest ? youngest + time : undefined),
    }),
  };
}

export function exactBasesPlan(setup: Setup<BasesData>, workspace: Workspace): Plan {
  const { model, data, periodic } = setup;
  const arePoints: boolean = arePointMasses(data);
  const bases = arePoints ? pointMasses(data, periodic) : data.bases.filter(({ mass }) => mass !== 0);
  if (bases.length === 0) return constantPlan(data.domain[0], 0);
  if (arePoints) return { columns: [], evolve: (_, time, job) => spreadMasses(setup, bases, time, job) };
  if (periodic) {
    throw new ShockfrontError(
      'method-unsuitable',
      'initial has bases, which are summed on the line, but boundary is "periodic". Solve on the line at time 0, and give that solution as initial.',
    );
  }
  return basesPlan(model, bases, workspace);
}
