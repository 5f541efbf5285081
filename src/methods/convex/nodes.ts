// Nodes for the second-order method: about n equal cells, with every break of the data among them.
import { extent } from '../../core/arrays';
import { ShockfrontError } from '../../core/errors';
import { grouped } from '../../core/text';
import type { Interval } from '../../core/types';
import type { Flux } from '../../flux/flux';
import { saveExpression } from '../../formula/serialize';
import type { Column } from '../../kernels/kernels';
import type { Workspace } from '../../kernels/workspace';
import type { Break, FunctionData } from '../../problem/data';
import { outerStates, type Pieces, spanOf, uploadPieces } from '../../solution/pieces';
import { type States, sampledRange } from './states';

/** A jump is several nodes at one position. */
export interface Nodes {
  readonly positions: Column;
  readonly states: Column;
  readonly count: number;
}

/** The most equal cells that doubles can tell apart. */
export function mostCells([a, b]: Interval): number {
  return Math.floor((b - a) / (64 * Number.EPSILON * Math.max(-a, b)));
}

export function checkResolution([a, b]: Interval, n: number): void {
  const most = mostCells([a, b]);
  if (n <= most) return;
  throw new ShockfrontError(
    'limit-exceeded',
    `n is ${grouped(n)}, but doubles can tell only ${grouped(most)} cells apart on [${a}, ${b}]. Use a smaller n, or move the origin nearer.`,
  );
}

export function statesOfNodes({ positions, states, count }: Nodes, workspace: Workspace): States {
  const [low, high] = sampledRange(states, count, (index) => positions.view()[index], workspace);
  return { low, high, first: states.view()[0], last: states.view()[count - 1] };
}

export function statesOfPieces(pieces: Pieces): States {
  const [low, high] = extent(pieces.left, pieces.right);
  const [first, last] = outerStates(pieces);
  return { low, high, first, last };
}

export function sampleFunction(data: FunctionData, n: number, workspace: Workspace): Nodes {
  const [a, b] = data.domain;
  const breaks = data.breaks(n, workspace);
  const positions = workspace.allocate(n + 4 * breaks.length + 3);
  const states = workspace.allocate(positions.length);
  const marks: [number, Break][] = [];
  let count = 0;
  let start = a;
  const fillTo = (end: number): void => {
    const cells = end > start ? Math.max(1, Math.ceil((n * (end - start)) / (b - a) - 1e-6)) : 0;
    workspace.fillUniform(positions.from(count), start, (end - start) / cells, cells);
    count += cells;
    start = end;
  };
  for (const mark of breaks) {
    fillTo(mark.x);
    marks.push([count, mark]);
    const extra = mark.left === mark.right ? 0 : 2;
    positions.view().fill(mark.x, count, count + extra);
    count += extra;
  }
  fillTo(b);
  positions.view()[count++] = b;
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

/** Whether pieces are already arcs of `flux`, and so are exact data for it. */
export function areArcsOf(pieces: Pieces, flux: Flux): boolean {
  if (!flux.isCurved) return !pieces.flux.isCurved;
  const identity = ({ speed }: Flux): string => JSON.stringify(saveExpression(speed));
  return pieces.flux.isCurved && identity(pieces.flux) === identity(flux);
}

/** `n` may be 0, which keeps the pieces as they are. */
export function refinePieces(pieces: Pieces, n: number, reference: number, workspace: Workspace): Nodes {
  const [a, b] = spanOf(pieces);
  const positions = workspace.allocate(n + 5 * pieces.x.length);
  const states = workspace.allocate(positions.length);
  const count = workspace.scoped(() =>
    workspace.kernels.refinePieces(
      ...uploadPieces(pieces, workspace),
      n && n / (b - a),
      reference,
      positions.handle,
      states.handle,
    ),
  );
  return { positions, states, count };
}
