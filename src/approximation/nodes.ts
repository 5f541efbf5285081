// The data at nodes: about n equal cells, with every break of the data among them.

import type { Break } from '../enclosure/breaks';
import type { Flux } from '../flux/flux';
import { saveExpression } from '../formula/serialize';
import type { Column } from '../kernels/kernels';
import type { Workspace } from '../kernels/workspace';
import type { FunctionData } from '../problem/data';
import type { Profile } from '../solution/profile';
import { evenSegments, type Segment } from './segments';
import { type States, sampledRange } from './states';

/** A jump is several nodes at one position. */
export interface Nodes {
  readonly positions: Column;
  readonly states: Column;
  readonly count: number;
}

export function statesOfNodes({ positions, states, count }: Nodes, workspace: Workspace): States {
  const [low, high] = sampledRange(states, count, (index) => positions.view()[index], workspace);
  return { low, high, first: states.view()[0], last: states.view()[count - 1] };
}

export function statesOfProfile(profile: Profile): States {
  const [low, high] = profile.range;
  const [first, last] = profile.outerStates;
  return { low, high, first, last };
}

/** A function at the ends of the segments' cells. */
export function sampleSegments(
  data: FunctionData,
  segments: readonly Segment[],
  workspace: Workspace,
): Nodes {
  const positions = workspace.allocate(segments.reduce((sum, { cells }) => sum + cells + 2, 2));
  const states = workspace.allocate(positions.length);
  const marks: [number, Break][] = [];
  let count = 0;
  for (const { from, to, cells, end } of segments) {
    workspace.fillUniform(positions.from(count), from, (to - from) / cells, cells);
    count += cells;
    if (end === undefined) continue;
    marks.push([count, end]);
    const extra = end.left === end.right ? 0 : 2;
    positions.view().fill(to, count, count + extra);
    count += extra;
  }
  positions.view()[count++] = data.domain[1];
  data.sample(positions, count, states, workspace);

  // The middle node of a jump holds the reference state, the only one in its fan that lasts.
  const values = states.view();
  for (const [index, { left, right }] of marks)
    values.set(left === right ? [left] : [left, left, right], index);
  const reference = (values[0] + values[count - 1]) / 2;
  for (const [index, { left, right }] of marks)
    if ((left - reference) * (right - reference) < 0) values[index + 1] = reference;
  return { positions, states, count };
}

export function sampleFunction(data: FunctionData, n: number, workspace: Workspace): Nodes {
  return sampleSegments(data, evenSegments(data.structure(n, workspace), data.domain, n), workspace);
}

/** Whether a profile's pieces are already arcs of `flux`, and so are exact data for it. */
export function areArcsOf(profile: Profile, flux: Flux): boolean {
  if (!flux.isCurved) return profile.flux === undefined;
  const identity = ({ speed }: Flux): string => JSON.stringify(saveExpression(speed));
  return profile.flux !== undefined && identity(profile.flux) === identity(flux);
}

/** `n` may be 0, which keeps the pieces as they are. */
export function refinePieces(profile: Profile, n: number, reference: number, workspace: Workspace): Nodes {
  const [a, b] = profile.span;
  const positions = workspace.allocate(n + 5 * profile.x.length);
  const states = workspace.allocate(positions.length);
  const count = workspace.scoped(() =>
    workspace.kernels.refinePieces(
      ...profile.upload(workspace),
      n && n / (b - a),
      reference,
      positions.handle,
      states.handle,
    ),
  );
  return { positions, states, count };
}
