// The user's own bases, which need no discretising.
import { BASE_SIZE } from '../../assembly/scalar/bases';
import { refinePieces, statesOfProfile } from '../approximation/nodes';
import { settleStates } from '../approximation/states';
import { extent } from '../core/arrays';
import { ShockfrontError } from '../core/errors';
import type { Oriented } from '../flux/analysis';
import type { Sign } from '../flux/flux';
import type { FluxModel } from '../flux/model';
import type { Job } from '../kernels/job';
import type { Workspace } from '../kernels/workspace';
import type { Base, BasesData } from '../problem/data';
import { arePointMasses, pointMasses } from '../problem/masses';
import type { Setup } from '../problem/setup';
import { Profile } from '../solution/profile';
import { lineChain } from './arcs';
import { chainSummation } from './chain';
import { requireConvex } from './frame';
import { greatestRun, heightFor, recipeFor } from './heights';
import { spreadMasses } from './point-masses';
import { constantSummation, type Summation } from './swept';

/** The S-sum at time 0. The kernel wants positive bases and a convex flux, so it works in a mirror. */
function sumBases(
  oriented: Oriented,
  bases: readonly Base[],
  side: Sign,
  height: number,
  workspace: Workspace,
): Profile {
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
    return direction === 1
      ? new Profile(x, behind, ahead, oriented.flux)
      : new Profile(x, ahead, behind, oriented.flux);
  });
}

function basesSummation(model: FluxModel, bases: readonly Base[], job: Job): Summation {
  const { workspace } = job;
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
  const oriented = requireConvex(model, side === 1 ? [0, height] : [height, 0]);
  const profile = sumBases(oriented, bases, side, height, workspace);

  // The sum is made of arcs, so the second-order sweep carries it forward exactly (Theorem 3.6).
  const states = settleStates(statesOfProfile(profile), model);
  const nodes = refinePieces(profile, 0, 0, workspace);
  const chain = lineChain({ oriented, states, seen: states, nodes, span: profile.span });
  return chainSummation({ ...chain, isBounded: true }, job, (swept, time) => ({
    ...swept,
    bases: recipeFor(oriented, side, youngest === oldest ? youngest + time : undefined),
  }));
}

export function exactBasesSummation(setup: Setup<BasesData>, job: Job): Summation {
  const { law, domain, data } = setup;
  const arePoints: boolean = arePointMasses(data);
  const bases = arePoints ? pointMasses(data, domain) : data.bases.filter(({ mass }) => mass !== 0);
  if (bases.length === 0) return constantSummation(data.domain[0], 0);
  if (arePoints) return (time, later) => spreadMasses(setup, bases, time, later);
  if (domain.kind === 'periodic') {
    throw new ShockfrontError(
      'method-unsuitable',
      'initial has bases, which are summed on the line, but boundary is "periodic". Solve on the line at time 0, and give that solution as initial.',
    );
  }
  return basesSummation(law.flux, bases, job);
}
