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

function functionCells(data: FunctionData, mesh: Mesh, n: number, workspace: Workspace): Cells {
  const { edges, values, averages } = mesh;
  const [a, b] = data.domain;
  const step = (b - a) / n;
  const breaks = data.breaks(n, workspace);
  data.sample(edges, n + 1, values, workspace);
  const ranges = sampledRange(values, n + 1, (index) => edges.view()[index], workspace);
  const sampleWithin = (fraction: number, out: Column): Column => {
    workspace.fillUniform(out, a + fraction * step, step, n);
    data.sample(out, n, out, workspace);
    ranges.push(...sampledRange(out, n, (index) => a + (index + fraction) * step, workspace));
    return out;
  };
  sampleWithin(0.5, averages);
  // Both rules add a correction to the middle value, so that constant data stays exactly constant.
  const [left, right, middle, inner] = [0, 1, 2, 3].map(input);
  const bend = add(subtract(left, middle), subtract(right, middle));
  const inputs = [values, values.from(1), averages];
  if (n > COARSE) workspace.run(compile(add(multiply(1 / 6, bend), middle)), n, inputs, [averages]);
  else {
    const quarters = [0.25, 0.75].map((fraction) => sampleWithin(fraction, workspace.allocate(n)));
    workspace.run(compile(bend), n, [...quarters, averages], [quarters[0]]);
    const boole = add(add(multiply(7 / 90, bend), multiply(32 / 90, inner)), middle);
    workspace.run(compile(boole), n, [...inputs, quarters[0]], [averages]);
  }
  const means = brokenMeans(data, breaks, edges, n);
  for (const [cell, mean] of means) averages.view()[cell] = mean;

  const limits = breaks.flatMap(({ left, right }) => [left, right]);
  const [low, high] = extent(Float64Array.from([...ranges, ...limits, ...means.values()]));
  return { ...mesh, jumps: breaks, states: { low, high, first: values.view()[0], last: values.view()[n] } };
}

function piecesCells(data: PiecesData, mesh: Mesh, n: number, workspace: Workspace): Cells {
  const { pieces } = data;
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
  const [a, b] = data.domain;
  const mesh = {
    edges: workspace.allocate(n + 1),
    values: workspace.allocate(n + 1),
    averages: workspace.allocate(n),
  };
  workspace.fillUniform(mesh.edges, a, (b - a) / n, n);
  mesh.edges.view()[n] = b;
  return data.kind === 'function'
    ? functionCells(data, mesh, n, workspace)
    : piecesCells(data, mesh, n, workspace);
}
