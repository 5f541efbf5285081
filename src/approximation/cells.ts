// The data on a uniform mesh: its value at each node and its mean over each cell.

import { extent, joined, uniformEdges } from '../core/arrays';
import { finiteOnly } from '../core/errors';
import { meanOver } from '../core/quadrature';
import type { Break } from '../enclosure/breaks';
import type { Structure } from '../enclosure/structure';
import { compile } from '../formula/compile';
import { add, input, multiply, subtract } from '../formula/expression';
import type { Column } from '../kernels/kernels';
import { inChunks, type Workspace } from '../kernels/workspace';
import type { DensityData, FunctionData, StoredData } from '../problem/data';
import { samplerOf } from '../problem/samplers';
import { statesOfProfile } from './nodes';
import { narrowPanels } from './segments';
import { type States, sampledRange } from './states';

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
const BLOCK_CELLS = 16_384;

type CellColumns = Omit<Cells, 'states' | 'jumps'>;

/** Boole's and Simpson's rules reach about seven digits on a panel of this many cells. A narrower one is cut into as many parts. */
const PANEL_CELLS = 16;

/** Where a cell must be cut for quadrature, in order: at each break, and within each narrow feature. */
function cutsOf(structure: Structure, width: number): Float64Array {
  const parts = narrowPanels(structure, PANEL_CELLS * width).flatMap(({ from, to }) =>
    Array.from(uniformEdges(from, to, PANEL_CELLS)),
  );
  return joined(
    structure.breaks.map(({ x }) => x),
    parts,
  ).sort();
}

/** The means of the cells that hold or touch a cut, where those rules fall short. */
function cutMeans(data: FunctionData, places: Float64Array, edges: Column, n: number): Map<number, number> {
  const valueAt = finiteOnly(data.valueAt);
  const [a, b] = data.domain;
  const cuts = new Map<number, number[]>();
  for (const x of places) {
    const place = (n * (x - a)) / (b - a);
    for (let cell = Math.max(0, Math.floor(place - 0.01)); cell <= Math.min(n - 1, place + 0.01); cell++) {
      if (!cuts.has(cell)) cuts.set(cell, []);
      cuts.get(cell)?.push(x);
    }
  }
  const means = new Map<number, number>();
  for (const [cell, inside] of cuts) {
    const [from, to] = edges.view().subarray(cell, cell + 2);
    const ends = [from, ...inside.filter((x) => from < x && x < to), to];
    const parts = ends
      .slice(1)
      .map((end, k) => ((end - ends[k]) / (to - from)) * meanOver(valueAt, ends[k], end));
    means.set(
      cell,
      parts.reduce((sum, part) => sum + part),
    );
  }
  return means;
}

/** Fills the mesh, a block at a time so that each stays in the cache. Returns the ends of the ranges seen. */
function sampleBlocks(data: FunctionData, mesh: CellColumns, n: number, workspace: Workspace): number[] {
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
    BLOCK_CELLS,
  );
  return ranges;
}

function functionCells(data: FunctionData, mesh: CellColumns, n: number, workspace: Workspace): Cells {
  const { edges, values, averages } = mesh;
  const structure = data.structure(n, workspace);
  const { breaks } = structure;
  const ranges = workspace.scoped(() => sampleBlocks(data, mesh, n, workspace));
  const means = cutMeans(data, cutsOf(structure, (data.domain[1] - data.domain[0]) / n), edges, n);
  for (const [cell, mean] of means) averages.view()[cell] = mean;

  const limits = breaks.flatMap(({ left, right }) => [left, right]);
  const [low, high] = extent(Float64Array.from([...ranges, ...limits, ...means.values()]));
  return { ...mesh, jumps: breaks, states: { low, high, first: values.view()[0], last: values.view()[n] } };
}

function profileCells(data: StoredData, mesh: CellColumns, n: number, workspace: Workspace): Cells {
  const {
    profile,
    domain: [a, b],
  } = data;
  workspace.fillUniform(mesh.edges, a, (b - a) / n, n);
  mesh.edges.view()[n] = b;
  samplerOf(data).sample(mesh.edges, n + 1, mesh.values, workspace);
  workspace.scoped(() => {
    const query = profile.averages(workspace);
    inChunks(n, (start, size) => query(mesh.edges.from(start), size, mesh.averages.from(start)));
  });
  const { x, left, right } = profile;
  const jumps: Break[] = [];
  for (let k = 0; k < x.length; k++)
    if (left[k] !== right[k]) jumps.push({ x: x[k], left: left[k], right: right[k] });
  return { ...mesh, jumps, states: statesOfProfile(profile) };
}

export function sampleCells(data: DensityData, n: number, workspace: Workspace): Cells {
  const mesh = {
    edges: workspace.allocate(n + 1),
    values: workspace.allocate(n + 1),
    averages: workspace.allocate(n),
  };
  return data.kind === 'function'
    ? functionCells(data, mesh, n, workspace)
    : profileCells(data, mesh, n, workspace);
}
