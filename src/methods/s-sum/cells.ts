// The data on a uniform mesh: its value at each node and its mean over each cell.
import { extent } from '../../core/arrays';
import { meanOver } from '../../core/quadrature';
import { compile } from '../../formula/compile';
import { add, input, multiply, subtract } from '../../formula/expression';
import type { Column } from '../../kernels/kernels';
import { inChunks, type Workspace } from '../../kernels/workspace';
import {
  type Break,
  DataNotFinite,
  type FunctionData,
  type PiecesData,
  type ProfileData,
} from '../../problem/data';
import { samplerOf } from '../../problem/samplers';
import { averageQuery } from '../../solution/sample';
import { statesOfPieces } from '../convex/nodes';
import { type States, sampledRange } from '../convex/states';

export interface Cells {
  readonly edges: Column;
  readonly values: Column;
  readonly averages: Column;
  readonly states: States;
  /** Where the data jumps. */
  readonly jumps: readonly Break[];
}

/** On up to this many cells Simpson's rule is short of round-off, and Boole's costs next to nothing. */
const COARSE = 10_000;
/** The cells that are sampled at a time. It is above COARSE. */
const STRETCH = 16_384;

type Mesh = Omit<Cells, 'states' | 'jumps'>;

function gaussMean(data: FunctionData, from: number, to: number): number {
  const finiteValue = (x: number): number => {
    const value = data.valueAt(x);
    if (!Number.isFinite(value)) throw new DataNotFinite(x, value);
    return value;
  };
  return meanOver(finiteValue, from, to);
}

/** The means of the cells that hold or touch a break, where those rules are only first order. */
function brokenMeans(
  data: FunctionData,
  breaks: readonly Break[],
  edges: Column,
  n: number,
): Map<number, number> {
  const [a, b] = data.domain;
  const cuts = new Map<number, number[]>();
  for (const { x } of breaks) {
    const place = (n * (x - a)) / (b - a);
    for (let cell = Math.max(0, Math.floor(place - 0.01)); cell <= Math.min(n - 1, place + 0.01); cell++) {
      if (!cuts.has(cell)) cuts.set(cell, []);
      cuts.get(cell)?.push(x);
    }
  }
  const means = new Map<number, number>();
  for (const [cell, places] of cuts) {
    const [from, to] = edges.view().subarray(cell, cell + 2);
    const ends = [from, ...places.filter((x) => from < x && x < to), to];
    const parts = ends
      .slice(1)
      .map((end, k) => ((end - ends[k]) / (to - from)) * gaussMean(data, ends[k], end));
    means.set(
      cell,
      parts.reduce((sum, part) => sum + part),
    );
  }
  return means;
}

/** Fills the mesh, a stretch at a time so that each stays in the cache. Returns the ends of the ranges seen. */
function sampleStretches(data: FunctionData, mesh: Mesh, n: number, workspace: Workspace): number[] {
  const [a, b] = data.domain;
  const step = (b - a) / n;
  // Both rules add a correction to the middle value, so that constant data stays exactly constant.
  const [left, right, middle, inner] = [0, 1, 2, 3].map(input);
  const bend = add(subtract(left, middle), subtract(right, middle));
  const boole = add(add(multiply(7 / 90, bend), multiply(32 / 90, inner)), middle);
  const rule = workspace.load(compile(n > COARSE ? add(multiply(1 / 6, bend), middle) : boole));
  const ranges: number[] = [];
  inChunks(
    n,
    (start, size) => {
      const [edges, values, averages] = [mesh.edges, mesh.values, mesh.averages].map((column) =>
        column.from(start),
      );
      const sample = (fraction: number, count: number, points: Column, out: Column): Column => {
        workspace.fillUniform(points, a + fraction * step, step, count, start);
        if (start + count > n) points.view()[size] = b;
        data.sample(points, count, out, workspace);
        ranges.push(
          ...sampledRange(
            out,
            count,
            (index) => Math.min(a + (start + index + fraction) * step, b),
            workspace,
          ),
        );
        return out;
      };
      sample(0, size + 1, edges, values);
      const inputs = [values, values.from(1), sample(0.5, size, averages, averages)];
      if (n <= COARSE) {
        const quarters = [0.25, 0.75].map((fraction) => {
          const column = workspace.allocate(n);
          return sample(fraction, n, column, column);
        });
        workspace.run(compile(bend), n, [...quarters, averages], [quarters[0]]);
        inputs.push(quarters[0]);
      }
      rule(size, inputs, [averages]);
    },
    STRETCH,
  );
  return ranges;
}

function functionCells(data: FunctionData, mesh: Mesh, n: number, workspace: Workspace): Cells {
  const { edges, values, averages } = mesh;
  const breaks = data.breaks(n, workspace);
  const ranges = workspace.scoped(() => sampleStretches(data, mesh, n, workspace));
  const means = brokenMeans(data, breaks, edges, n);
  for (const [cell, mean] of means) averages.view()[cell] = mean;

  const limits = breaks.flatMap(({ left, right }) => [left, right]);
  const [low, high] = extent(Float64Array.from([...ranges, ...limits, ...means.values()]));
  return { ...mesh, jumps: breaks, states: { low, high, first: values.view()[0], last: values.view()[n] } };
}

function piecesCells(data: PiecesData, mesh: Mesh, n: number, workspace: Workspace): Cells {
  const {
    pieces,
    domain: [a, b],
  } = data;
  workspace.fillUniform(mesh.edges, a, (b - a) / n, n);
  mesh.edges.view()[n] = b;
  samplerOf(data).sample(mesh.edges, n + 1, mesh.values, workspace);
  workspace.scoped(() => {
    const query = averageQuery(pieces, workspace);
    inChunks(n, (start, size) => query(mesh.edges.from(start), size, mesh.averages.from(start)));
  });
  const { x, left, right } = pieces;
  const jumps: Break[] = [];
  for (let k = 0; k < x.length; k++)
    if (left[k] !== right[k]) jumps.push({ x: x[k], left: left[k], right: right[k] });
  return { ...mesh, jumps, states: statesOfPieces(pieces) };
}

export function sampleCells(data: ProfileData, n: number, workspace: Workspace): Cells {
  const mesh = {
    edges: workspace.allocate(n + 1),
    values: workspace.allocate(n + 1),
    averages: workspace.allocate(n),
  };
  return data.kind === 'function'
    ? functionCells(data, mesh, n, workspace)
    : piecesCells(data, mesh, n, workspace);
}
