// The data on a uniform mesh: each node's place and value, and the mean over the cell that follows it.

import { countUpTo, extent, joined, uniformEdges } from '../core/arrays';
import { finiteOnly } from '../core/errors';
import { checkHeap } from '../core/memory';
import { meanOver } from '../core/quadrature';
import type { Interval } from '../core/types';
import type { Break } from '../enclosure/breaks';
import type { Structure } from '../enclosure/structure';
import { compile, type Program } from '../formula/compile';
import { add, input, multiply, subtract } from '../formula/expression';
import type { Column } from '../kernels/kernels';
import { CHUNK, inChunks, type Workspace } from '../kernels/workspace';
import type { DensityData, FunctionData, StoredData } from '../problem/data';
import { blockColumns, type Reader } from './blocks';
import { endStates, type Samples, statesOfProfile } from './nodes';
import { narrowPanels } from './segments';
import { sampledRange, widen } from './states';

export interface Cells extends Samples {
  /** Where the data jumps. */
  readonly jumps: readonly Break[];
}

/** On up to this many cells Simpson's rule is short of round-off, and Boole's costs next to nothing. */
const COARSE = 10_000;
/** The heap that a jump takes, with the lists that are made of it. */
const JUMP_BYTES = 160;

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
function cutMeans(data: FunctionData, places: Float64Array, n: number): Map<number, number> {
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
    const [from, to] = [cell, cell + 1].map((node) => (node < n ? a + node * ((b - a) / n) : b));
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

let rules: Record<'simpson' | 'boole' | 'bend', Program> | undefined;

/** Both rules add a correction to the middle value, so that constant data stays exactly constant. */
function quadrature(): NonNullable<typeof rules> {
  const [left, right, middle, inner] = [0, 1, 2, 3].map(input);
  const bend = add(subtract(left, middle), subtract(right, middle));
  rules ??= {
    simpson: compile(add(multiply(1 / 6, bend), middle)),
    boole: compile(add(add(multiply(7 / 90, bend), multiply(32 / 90, inner)), middle)),
    bend: compile(bend),
  };
  return rules;
}

/** Writes the `size` + 1 edges of the cells from `start` on. */
function fillEdges(
  out: Column,
  [a, b]: Interval,
  n: number,
  start: number,
  size: number,
  workspace: Workspace,
): void {
  workspace.fillUniform(out, a, (b - a) / n, size + 1, start);
  if (start + size === n) out.view()[size] = b;
}

function functionCells(data: FunctionData, n: number, workspace: Workspace): Omit<Cells, 'cells' | 'cellAt'> {
  const [a, b] = data.domain;
  const step = (b - a) / n;
  const structure = data.structure(n, workspace);
  const { breaks } = structure;
  const seen = endStates(data, workspace);
  const means = cutMeans(data, cutsOf(structure, step), n);
  const cutCells = [...means.keys()].sort((p, q) => p - q);
  widen(
    seen,
    extent(Float64Array.from([...breaks.flatMap(({ left, right }) => [left, right]), ...means.values()])),
  );
  const { simpson, boole, bend } = quadrature();
  const open = (later: Workspace): Reader => {
    const [edges, values, averages, ...quarters] = blockColumns(n > COARSE ? 3 : 5, n, later);
    const rule = later.load(n > COARSE ? simpson : boole);
    return (start, size) => {
      const sample = (fraction: number, count: number, points: Column, out: Column): void => {
        if (fraction > 0) later.fillUniform(points, a + fraction * step, step, count, start);
        data.sample(points, count, out, later);
        widen(
          seen,
          sampledRange(out, count, (index) => Math.min(a + (start + index + fraction) * step, b), later),
        );
      };
      fillEdges(edges, data.domain, n, start, size, later);
      sample(0, size + 1, edges, values);
      sample(0.5, size, averages, averages);
      if (n <= COARSE) {
        for (const k of [0, 1]) sample(0.25 + k / 2, size, quarters[k], quarters[k]);
        later.run(bend, size, [...quarters, averages], [quarters[0]]);
      }
      rule(size, [values, values.from(1), averages, quarters[0]], [averages]);
      for (let k = countUpTo(cutCells, start - 1); cutCells[k] < start + size; k++)
        averages.view()[cutCells[k] - start] = means.get(cutCells[k]) as number;
      return [edges, values, averages];
    };
  };
  return { open, seen, jumps: breaks };
}

function profileCells({ profile, domain }: StoredData, n: number): Omit<Cells, 'cells' | 'cellAt'> {
  const { x, left, right } = profile;
  const jumps: Break[] = [];
  for (let k = 0; k < x.length; k++) {
    if (left[k] === right[k]) continue;
    if (jumps.push({ x: x[k], left: left[k], right: right[k] }) % CHUNK === 0)
      checkHeap(JUMP_BYTES * jumps.length);
  }
  const open = (workspace: Workspace): Reader => {
    const [edges, values, averages] = blockColumns(3, n, workspace);
    const [findValues, findAverages] = [profile.values(workspace), profile.averages(workspace)];
    return (start, size) => {
      fillEdges(edges, domain, n, start, size, workspace);
      inChunks(size + 1, (from, count) => findValues(edges.from(from), count, values.from(from)));
      findAverages(edges, size, averages);
      return [edges, values, averages];
    };
  };
  return { open, jumps, seen: statesOfProfile(profile) };
}

export function sampleCells(data: DensityData, n: number, workspace: Workspace): Cells {
  const [a, b] = data.domain;
  return {
    cells: n,
    cellAt: (x) => Math.floor((n * (x - a)) / (b - a)),
    ...(data.kind === 'function' ? functionCells(data, n, workspace) : profileCells(data, n)),
  };
}
