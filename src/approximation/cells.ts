// The data on a uniform mesh: each node's place and value, and the mean over the cell that follows it.

import { countUpTo, extent, joined, uniformEdges } from '../core/arrays';
import { finiteOnly } from '../core/errors';
import { checkHeap } from '../core/memory';
import { meanOver } from '../core/quadrature';
import type { Interval } from '../core/types';
import type { Break } from '../enclosure/breaks';
import type { Panel } from '../enclosure/panels';
import type { Structure } from '../enclosure/structure';
import type { Column } from '../kernels/kernels';
import { CHUNK, inChunks, type Workspace } from '../kernels/workspace';
import type { DensityData, FunctionData, StoredData } from '../problem/data';
import { blockColumns, type Reader } from './blocks';
import { quadrature } from './cell-rules';
import { endStates, type Samples, statesOfProfile } from './nodes';
import { narrowPanels } from './segments';
import { sampledRange, widen } from './states';

export interface Cells extends Samples {
  /** Where the data jumps. */
  readonly jumps: readonly Break[];
}

/** On up to this many cells Simpson's rule is short of round-off, and Boole's costs next to nothing. */
const COARSE = 10_000;
/** The cubic through four nodes is off by at most 3 h⁴/128 × the fourth derivative, which Cauchy bounds by 384 `disc`/width⁴. */
const CUBIC_ERROR = 9;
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

/** The panels on which cells of this width need no sample inside them. */
function smoothPanels({ panels, range }: Structure, width: number): Panel[] {
  const roundOff = range ? (Number.EPSILON * Math.max(-range.taken[0], range.taken[1])) / 2 : 0;
  return panels.filter(({ from, to, disc }) => CUBIC_ERROR * disc * (width / (to - from)) ** 4 <= roundOff);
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
  const smooth = n > COARSE && data.formula ? smoothPanels(structure, step) : [];
  const smoothStarts = smooth.map(({ from }) => from);
  const { simpson, boole, bend, cubic } = quadrature();
  const open = (later: Workspace): Reader => {
    const [places, samples, averages, ...inner] = blockColumns(n > COARSE ? 4 : 5, n, later);
    // These two have room for the node before the block.
    const nearby = [0, 1, 2, 3].map((k) => samples.from(k));
    const columns = [places.from(1), nearby[1], averages];
    const [edges, values] = columns;
    const [rule, fromNodes] = [
      later.load(n > COARSE ? simpson : boole),
      smooth.length > 0 && later.load(cubic),
    ];
    const check = (found: Column, count: number, first: number): void =>
      widen(
        seen,
        sampledRange(found, count, (index) => Math.min(a + (first + index) * step, b), later),
      );
    const sampleInside = (start: number, size: number, fraction: number, out: Column): void => {
      later.fillUniform(out, a + fraction * step, step, size, start);
      data.sample(out, size, out, later);
      check(out, size, start + fraction);
    };
    return (start, size) => {
      const panel = smooth[countUpTo(smoothStarts, a + (start - 2) * step) - 1];
      if (fromNodes && panel && a + (start + size + 2) * step <= panel.to) {
        later.fillUniform(places, a, step, size + 3, start - 1);
        data.sample(places, size + 3, samples, later);
        check(values, size + 1, start);
        fromNodes(size, nearby, [inner[0], averages]);
        check(inner[0], size, start + 0.5);
      } else {
        fillEdges(edges, data.domain, n, start, size, later);
        data.sample(edges, size + 1, values, later);
        check(values, size + 1, start);
        sampleInside(start, size, 0.5, averages);
        if (n <= COARSE) {
          for (const k of [0, 1]) sampleInside(start, size, 0.25 + k / 2, inner[k]);
          later.run(bend, size, [...inner, averages], [inner[0]]);
        }
        rule(size, [values, nearby[2], averages, inner[0]], [averages]);
      }
      for (let k = countUpTo(cutCells, start - 1); cutCells[k] < start + size; k++)
        averages.view()[cutCells[k] - start] = means.get(cutCells[k]) as number;
      return columns;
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
