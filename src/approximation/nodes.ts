// The data at nodes: about n equal cells, with every break of the data among them.

import { countUpTo } from '../core/arrays';
import type { Flux } from '../flux/flux';
import { saveExpression } from '../formula/serialize';
import type { Column } from '../kernels/kernels';
import type { Workspace } from '../kernels/workspace';
import type { FunctionData } from '../problem/data';
import type { Profile } from '../solution/profile';
import { blockColumns, gather, type Rows } from './blocks';
import { evenSegments, type Segment } from './segments';
import { type Seen, type States, sampledRange, widen } from './states';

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

/** A mesh whose states come to be known as it is read. */
export interface Samples extends Rows {
  readonly seen: Seen;
  /** The cell at a place, to within one. */
  cellAt(x: number): number;
}

/** The function at the domain's two ends. */
export function endStates(data: FunctionData, workspace: Workspace): Seen {
  return workspace.scoped(() => {
    const values = workspace.copy(data.domain);
    data.sample(values, 2, values, workspace);
    return { low: Infinity, high: -Infinity, first: values.view()[0], last: values.view()[1] };
  });
}

/** A function at the ends of the segments' cells. */
export function segmentSamples(
  data: FunctionData,
  segments: readonly Segment[],
  workspace: Workspace,
): Samples {
  const seen = endStates(data, workspace);
  // The number of each segment's first node. A jump takes two more, and the last node is on its own.
  const starts = [0];
  for (const { cells, end } of segments)
    starts.push(starts[starts.length - 1] + cells + (end && end.left !== end.right ? 2 : 0));
  const total = starts[segments.length];
  segments.forEach(({ cells, end }, k) => {
    if (end && starts[k] + cells === 0) seen.first = end.left;
    if (end && starts[k + 1] === total) seen.last = end.right;
  });
  const reference = (seen.first + seen.last) / 2;
  const places = segments.map(({ from }) => from);
  return {
    cells: total,
    seen,
    cellAt: (x) => {
      const k = Math.max(0, countUpTo(places, x) - 1);
      const { from, to, cells } = segments[k];
      return starts[k] + Math.floor(cells * ((x - from) / (to - from) || 0));
    },
    open: (later) => {
      const columns = blockColumns(2, total, later);
      const [positions, states] = columns;
      return (start, size) => {
        const marks: [row: number, state: number][] = [];
        // The break that ends an earlier segment may set this block's first state.
        for (let k = Math.max(0, countUpTo(starts, start - 1) - 1); starts[k] <= start + size; k++) {
          const { from, to, cells, end } = segments[k] ?? {
            from: data.domain[1],
            to: data.domain[1],
            cells: 1,
          };
          const row = starts[k] - start;
          const skipped = Math.max(0, -row);
          const count = Math.min(cells, size + 1 - row) - skipped;
          later.fillUniform(positions.from(row + skipped), from, (to - from) / cells, count, skipped);
          if (end === undefined) continue;
          const { left, right } = end;
          // The middle node of a jump holds the reference state, the only one in its fan that lasts.
          const middle = (left - reference) * (right - reference) < 0 ? reference : left;
          (left === right ? [left] : [left, middle, right]).forEach((state, offset) => {
            const at = row + cells + offset;
            if (at < 0 || at > size) return;
            positions.view()[at] = to;
            marks.push([at, state]);
          });
        }
        data.sample(positions, size + 1, states, later);
        for (const [at, state] of marks) states.view()[at] = state;
        widen(
          seen,
          sampledRange(states, size + 1, (index) => positions.view()[index], later),
        );
        return columns;
      };
    },
  };
}

export function gatherNodes(rows: Rows, workspace: Workspace): Nodes {
  const [positions, states] = gather(rows, 2, workspace);
  return { positions, states, count: rows.cells + 1 };
}

export function sampleSegments(
  data: FunctionData,
  segments: readonly Segment[],
  workspace: Workspace,
): Nodes {
  return gatherNodes(segmentSamples(data, segments, workspace), workspace);
}

export function sampleFunction(data: FunctionData, n: number, workspace: Workspace): Samples {
  return segmentSamples(data, evenSegments(data.structure(n, workspace), data.domain, n), workspace);
}

/** Whether a profile's pieces are already arcs of `flux`, and so are exact data for it. */
export function areArcsOf(profile: Profile, flux: Flux): boolean {
  if (!flux.isCurved) return profile.flux === undefined;
  const identity = ({ speed }: Flux): string => JSON.stringify(saveExpression(speed));
  return profile.flux !== undefined && identity(profile.flux) === identity(flux);
}

/** `n` may be 0, which keeps the pieces as they are. */
export function refinePieces(profile: Profile, n: number, reference: number, workspace: Workspace): Rows {
  const [a, b] = profile.span;
  const refiner = (later: Workspace, [ys, states]: readonly Column[]) => {
    const pieces = profile.upload(later);
    const cursor = later.copy([0, 0]);
    return (first: number, room: number): number => {
      if (first < cursor.view()[1]) cursor.view().fill(0);
      const settings = [n && n / (b - a), reference, cursor.handle, first, room] as const;
      return later.kernels.refinePieces(...pieces, ...settings, ys.handle, states.handle);
    };
  };
  const cells = workspace.scoped(() => refiner(workspace, blockColumns(2, 0, workspace))(0, 0)) - 1;
  return {
    cells,
    open: (later) => {
      const columns = blockColumns(2, cells, later);
      const refine = refiner(later, columns);
      return (start, size) => {
        refine(start, size + 1);
        return columns;
      };
    },
  };
}
