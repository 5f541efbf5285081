// A sweep must know the data's range before its first block. Finding that by a pass of its own would sample everything twice,
// so a large mesh is read only where a coarse look at the data suggests an extreme. The sweep then checks every block. If
// the survey proves wrong, the work starts again with a full one.
import { blockColumns, copyRows, eachBlock, held, type Rows } from '../approximation/blocks';
import type { Samples } from '../approximation/nodes';
import { narrowPanels } from '../approximation/segments';
import type { Seen, States } from '../approximation/states';
import { extent } from '../core/arrays';
import { once } from '../core/once';
import type { Flux, Sign } from '../flux/flux';
import { compile } from '../formula/compile';
import { clamp, input, multiply } from '../formula/expression';
import type { Job } from '../kernels/job';
import type { Column } from '../kernels/kernels';
import { inChunks, type Workspace } from '../kernels/workspace';
import type { DensityData } from '../problem/data';
import { samplerOf } from '../problem/samplers';
import type { Setup } from '../problem/setup';
import type { Summation } from './swept';

/** A mesh up to this size stays near the cache as a whole, and is surveyed in full. */
const SMALL_MESH = 2 ** 17;
/** The parts of the coarse look. It and the few parts that are then read cost about 1% of a million cells. */
const PARTS = 2048;

/** What a partial survey found does not hold for the whole mesh. */
export class Misjudged extends Error {}

/** The data at the ends of PARTS equal parts of its domain, and the parts that are worth reading. */
export interface Glance {
  readonly places: Float64Array;
  readonly values: Float64Array;
  readonly parts: Set<number>;
}

function glanceAt(data: DensityData, n: number, workspace: Workspace): Glance | undefined {
  const [a, b] = data.domain;
  const [places, values] = workspace.scoped(() => {
    const columns = blockColumns(2, PARTS, workspace);
    workspace.fillUniform(columns[0], a, (b - a) / PARTS, PARTS);
    columns[0].view()[PARTS] = b;
    samplerOf(data).sample(columns[0], PARTS + 1, columns[1], workspace);
    return columns.map((column) => column.view().slice(0, PARTS + 1));
  });
  const parts = new Set([0, PARTS - 1]);
  const mark = (x: number): void => {
    for (const side of [-0.5, 0.5]) parts.add(Math.floor((PARTS * (x - a)) / (b - a) + side));
  };
  if (data.kind === 'profile') data.profile.x.forEach(mark);
  else {
    const structure = data.structure(n, workspace);
    for (const { x } of structure.breaks) mark(x);
    for (const { from, to } of narrowPanels(structure, (2 * (b - a)) / PARTS)) [from, to].forEach(mark);
  }
  extent(values).forEach((extreme, side) => {
    const sign = 2 * side - 1;
    mark(places[values.indexOf(extreme)] ?? a);
    // Between samples, a smooth peak rises by less than their second difference.
    for (let k = 1; k < PARTS; k++) {
      const before = sign * (values[k] - values[k - 1]);
      const after = sign * (values[k] - values[k + 1]);
      if (before >= 0 && after >= 0 && before + after > sign * (extreme - values[k])) mark(places[k]);
    }
  });
  // Rough data would be read almost in full, and more than once.
  return parts.size > PARTS / 4 ? undefined : { places, values, parts };
}

/** The speed at each place of a glance. */
export function speedsOf({ values }: Glance, flux: Flux, workspace: Workspace): Float64Array {
  return workspace.scoped(() => {
    const outputs = blockColumns(2, PARTS, workspace);
    workspace.run(flux.buffer, PARTS + 1, [workspace.upload(values)], outputs);
    return outputs[0].view().slice(0, PARTS + 1);
  });
}

/** About the most of a mesh's nodes that can be in the answer at once: those on slopes whose characteristics have not crossed. */
export function standingShare(glance: Glance, flux: Flux, time: number, workspace: Workspace): number {
  const { places, values, parts } = glance;
  const speeds = speedsOf(glance, flux, workspace);
  let standing = parts.size;
  for (let k = 0, last = 0; k <= PARTS; k++) {
    const place = places[k] + time * speeds[k];
    if (k > 0 && !(place < last) && values[k] !== values[k - 1]) standing++;
    last = place;
  }
  return Math.min(1, standing / PARTS);
}

/** Visits the cells that a glance has chosen, or without one all of them. */
export function survey(
  rows: Rows,
  { cellAt }: Samples,
  glance: Glance | undefined,
  workspace: Workspace,
  visit: (columns: readonly Column[], size: number) => void,
): void {
  if (!glance) {
    eachBlock(rows, workspace, visit);
    return;
  }
  workspace.scoped(() => {
    const read = rows.open(workspace);
    for (const part of [...glance.parts].sort((p, q) => p - q)) {
      if (part < 0 || part >= PARTS) continue;
      const from = part && Math.min(cellAt(glance.places[part]), rows.cells - 1);
      const to = part === PARTS - 1 ? rows.cells : Math.min(cellAt(glance.places[part + 1]) + 1, rows.cells);
      inChunks(to - from, (start, size) => visit(read(from + start, size), size));
    }
  });
}

/** Finds the range of a mesh of `count` columns, and gives its rows for further passes. */
export function surveyRange(
  samples: Samples,
  count: number,
  glance: Glance | undefined,
  workspace: Workspace,
): [Rows, States] {
  const rows = glance ? samples : held(samples, count, workspace);
  if (rows === samples) survey(rows, samples, glance, workspace, () => {});
  // No sweep would follow to check it.
  if (glance && samples.seen.low === samples.seen.high) throw new Misjudged();
  return [rows, { ...samples.seen }];
}

/** The summation that `build` makes, from a glance at the data where that is safe and saves time. A period's mean needs every cell. */
export function surveyed(
  { data, domain }: Setup<DensityData>,
  n: number,
  job: Job,
  build: (glance: Glance | undefined, job: Job) => Summation,
): Summation {
  if (n <= SMALL_MESH || domain.kind === 'periodic') return build(undefined, job);
  const orElse = <Result>(work: () => Result, instead: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      if (error instanceof Misjudged) return instead();
      throw error;
    }
  };
  const summation = orElse(
    () => build(glanceAt(data, n, job.workspace), job),
    () => build(undefined, job),
  );
  // A plan that is kept has read every block already.
  if (job.isKept) return summation;
  return (time, later) =>
    orElse(
      () => summation(time, later),
      () => build(undefined, later)(time, later),
    );
}

export interface Framing {
  /** The states that have been read, and what a partial survey took them to be. */
  readonly seen: Seen;
  readonly assumed?: States;
  /** Those to which they are held, with the values that the first and the last node get. */
  readonly states: States;
  readonly sign: Sign;
}

/** The rows with their states held to a range and mirrored. */
export function framed(rows: Rows, { seen, assumed, states, sign }: Framing): Rows {
  const { cells } = rows;
  const { low, high, first, last } = states;
  const program = once(() => compile(multiply(sign, clamp(input(0), low, high))));
  // The last bits of a flat peak or of a plateau may rise anywhere.
  const slack = 8 * Number.EPSILON * Math.max(-low, high);
  return {
    cells,
    open: (workspace) => {
      const read = rows.open(workspace);
      const own = blockColumns(2, cells, workspace);
      return (start, size) => {
        const columns = read(start, size);
        if (assumed && (seen.low < assumed.low - slack || seen.high > assumed.high + slack))
          throw new Misjudged();
        const isChanged = sign < 0 || seen.low < low || seen.high > high;
        if (!isChanged && start > 0 && start + size < cells) return columns;
        const [places, ...rest] = columns;
        rest.forEach((column, k) => {
          if (isChanged) workspace.run(program(), size + 1 - k, [column], [own[k]]);
          else copyRows(column, size + 1 - k, own[k]);
        });
        if (start === 0) own[0].view()[0] = sign * first;
        if (start + size === cells) own[0].view()[size] = sign * last;
        return [places, ...own.slice(0, rest.length)];
      };
    },
  };
}
