// Writes down one time step as operations on whole fields, and lays it out for the kernels.
import * as at from '../../../assembly/scalar/grid';
import { Op } from '../../../assembly/scalar/operations';
import {
  BLOCK,
  CONSTANT_COUNT,
  FUSED,
  PORTS,
  REGISTER_COUNT,
  REGISTERS,
} from '../../../assembly/scalar/program';
import { compile, type Program } from '../../formula/compile';
import { constant, type Expression, input } from '../../formula/expression';
import type { Column } from '../../kernels/kernels';
import type { Workspace } from '../../kernels/workspace';

/** A number for each cell or face: the offset of the first in the grid. Adding 1 gives the next one's. */
export type Field = number;

/** Room on each side for the ghosts, a shift, and rounding up to whole vectors. */
const PADDING = 24;

/** Constants that stand for the step's rate and its time, and that no formula holds. */
const MARKS = [1.234567e-301, 7.654321e-301];

/** The rate for 0 and the time for 1: a constant that the kernel sets anew in each step. The copy keeps it from being folded. */
export const variable = (index: number): Expression => ({
  op: Op.Copy,
  args: [constant(MARKS[index])],
  value: 0,
});

/** A grid's buffer, before it is allocated. */
export class Draft {
  /** Where each variable must be set. */
  readonly slots: number[][] = [[at.RATE], []];
  private readonly parts: [offset: number, values: ArrayLike<number>][] = [];
  private readonly workspace: Workspace;
  private size: number = 8 * Math.ceil(at.HEADER_SIZE / 8);
  private registers: number = 0;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  reserve(length: number): number {
    const offset = this.size;
    this.size += 8 * Math.ceil(length / 8);
    return offset;
  }

  set(values: ArrayLike<number>, offset: number = this.reserve(values.length)): number {
    this.parts.push([offset, values]);
    return offset;
  }

  /** A program that will run on this many elements. */
  load(program: Program, elements: number): number {
    const offset = this.set(program);
    for (let k = REGISTERS + 2 * PORTS, end = k + program[CONSTANT_COUNT]; k < end; k++)
      this.slots[MARKS.indexOf(program[k])]?.push(offset + k);
    this.set([this.workspace.fuser(program)(elements)], offset + FUSED);
    this.registers = Math.max(this.registers, program[REGISTER_COUNT]);
    return offset;
  }

  /** `spare` is a grid that is done with. Memory is a stack, so one that is too short is lost, and the next has room to grow. */
  layOut(operations: readonly number[][], stepTime: number, spare?: Column): Column {
    const start = this.reserve(at.OPERATION_SIZE * operations.length);
    for (const [k, operation] of operations.entries()) this.set(operation, start + at.OPERATION_SIZE * k);
    const end = start + at.OPERATION_SIZE * operations.length;
    this.set([start, end, this.reserve(BLOCK * this.registers), stepTime, 1], at.SCHEDULE);
    const grid =
      spare && spare.length >= this.size ? spare : this.workspace.allocate(this.size * (spare ? 2 : 1));
    const view = grid.view().fill(0, 0, this.size);
    for (const [offset, values] of this.parts) view.set(values, offset);
    return grid;
  }
}

/** What a link does after the junctions have seen `field`. The first phase follows no junctions. */
export interface Phase {
  readonly operations: number[][];
  readonly field?: Field;
  readonly weight?: number;
}

/** One link's part of a time step. */
export class Schedule {
  /** The cell averages of what is conserved. */
  readonly state: Field;
  /** The offsets of the link's record and of its flux's program. */
  readonly link: number;
  readonly flux: number;
  readonly isPolygon: boolean;
  readonly phases: Phase[] = [{ operations: [] }];
  private readonly draft: Draft;
  private readonly cells: number;
  private readonly steps: number;
  private readonly spare: Field[] = [];
  private readonly lent: Field[] = [];

  constructor(draft: Draft, record: readonly number[], flux: Program, steps: number) {
    this.draft = draft;
    this.cells = record[at.CELLS];
    this.steps = steps;
    this.isPolygon = record[at.POLYGON] > 0;
    this.link = draft.set(record);
    this.flux = draft.set(flux);
    this.state = this.keep();
  }

  /** A field that lasts for the whole step, and from one to the next. */
  keep(values: ArrayLike<number> = []): Field {
    return this.draft.set(values, this.draft.reserve(this.cells + 2 * PADDING) + PADDING);
  }

  /** Makes a field from `map` last for the whole step. */
  hold(field: Field): void {
    this.lent.splice(this.lent.indexOf(field), 1);
  }

  /** Lets the other fields that `map` has made so far be used again. */
  recycle(): void {
    this.spare.push(...this.lent.splice(0));
  }

  /** Applies up to four expressions to up to four fields. Only the last output may go `into` an input. */
  map(
    inputs: readonly Field[],
    body: (...values: Expression[]) => Expression[],
    into: readonly Field[] = [],
  ): Field[] {
    const expressions = body(...inputs.map((_, k) => input(k)));
    const outputs = expressions.map((_, k) => into[k] ?? this.lend());
    const program = this.draft.load(compile(...expressions), this.steps * this.cells);
    const count = 8 * Math.ceil((this.cells + 2 * at.GHOST_CELLS) / 8);
    const ports = [inputs, outputs].flatMap((fields) =>
      Array.from({ length: PORTS }, (_, k) => (fields[k] ?? this.state) - at.GHOST_CELLS),
    );
    this.add(at.MAP, program, count, ...ports);
    return outputs;
  }

  /** Starts a stage, whose share of the step is `weight`. */
  fillGhosts(field: Field, weight: number): void {
    this.phases.push({ field, weight, operations: [[at.FILL_GHOSTS, this.link, field, this.flux]] });
  }

  /** `fluxes` is 0 for a scheme that has none. */
  closeEnds(fluxes: Field, weight: number): void {
    this.add(at.CLOSE_ENDS, this.link, fluxes, weight);
  }

  update(ratio: number, sonic: number, halfCurvature: number): void {
    this.add(at.UPDATE, this.link, this.state, ratio, sonic, halfCurvature);
  }

  private add(...operation: number[]): void {
    this.phases[this.phases.length - 1].operations.push(operation);
  }

  private lend(): Field {
    const field = this.spare.pop() ?? this.keep();
    this.lent.push(field);
    return field;
  }
}
