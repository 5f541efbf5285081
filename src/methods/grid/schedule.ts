// Writes down one time step as operations on whole fields, and lays it out for the kernels.
import * as at from '../../../assembly/scalar/grid';
import { BLOCK, FUSED, PORTS, REGISTER_COUNT } from '../../../assembly/scalar/program';
import { compile, type Program } from '../../formula/compile';
import { type Expression, input } from '../../formula/expression';
import type { Column } from '../../kernels/kernels';
import type { Workspace } from '../../kernels/workspace';

/** A number for each cell or face: the offset of the first, from the first field. Adding 1 gives the next one's. */
export type Field = number;

/** Room on each side for the ghosts, a shift, and rounding up to whole vectors. */
const PADDING = 24;

/** An operation's numbers, given where the fields and the programs lie. */
type Operation = (fields: number, programs: readonly number[]) => number[];

export class Schedule {
  /** The cell averages. */
  readonly state: Field = 0;
  private readonly cells: number;
  private readonly stride: number;
  private readonly operations: Operation[] = [];
  private readonly programs: Program[] = [];
  private readonly spare: Field[] = [];
  private readonly lent: Field[] = [];
  private fieldCount: number = 1;

  constructor(cells: number) {
    this.cells = cells;
    this.stride = 8 * Math.ceil(cells / 8) + 2 * PADDING;
  }

  /** A field that lasts for the whole step. */
  keep(): Field {
    return this.stride * this.fieldCount++;
  }

  /** Makes a field from `map` last for the whole step. */
  hold(field: Field): void {
    this.lent.splice(this.lent.indexOf(field), 1);
  }

  /** Lets the other fields that `map` has made so far be used again. */
  recycle(): void {
    this.spare.push(...this.lent.splice(0));
  }

  /** Applies up to four expressions to up to four fields. Only a lone output may go `into` an input. */
  map(
    inputs: readonly Field[],
    body: (...values: Expression[]) => Expression[],
    into: readonly Field[] = [],
  ): Field[] {
    const expressions = body(...inputs.map((_, k) => input(k)));
    const outputs = expressions.map((_, k) => into[k] ?? this.lend());
    const index = this.programs.push(compile(...expressions)) - 1;
    const count = 8 * Math.ceil((this.cells + 2 * at.GHOST_CELLS) / 8);
    const ports = [inputs, outputs].flatMap((fields) =>
      Array.from({ length: PORTS }, (_, k) => fields[k] ?? 0),
    );
    this.operations.push((fields, programs) => [
      at.MAP,
      programs[index],
      count,
      ...ports.map((field) => fields + field - at.GHOST_CELLS),
    ]);
    return outputs;
  }

  fillGhosts(field: Field): void {
    this.operations.push((fields) => [at.FILL_GHOSTS, fields + field]);
  }

  closeEnds(fluxes: Field | undefined, weight: number): void {
    this.operations.push((fields) => [at.CLOSE_ENDS, fluxes === undefined ? 0 : fields + fluxes, weight]);
  }

  updateQuadratic(sonic: number, ratio: number): void {
    this.operations.push((fields) => [at.QUADRATIC_UPDATE, fields + this.state, sonic, ratio]);
  }

  /** The grid, and where in it the cell averages start. `extrema` are pairs of u and f. */
  layOut(
    isPeriodic: boolean,
    extrema: readonly number[],
    steps: number,
    workspace: Workspace,
  ): { grid: Column; start: number } {
    const schedule = at.EXTREMA + extrema.length;
    const offsets = [schedule + at.OPERATION_SIZE * this.operations.length];
    for (const { length } of this.programs) offsets.push(offsets[offsets.length - 1] + length);
    const scratch = 8 * Math.ceil(offsets[this.programs.length] / 8);
    const start =
      scratch + BLOCK * Math.max(0, ...this.programs.map((program) => program[REGISTER_COUNT])) + PADDING;
    const grid = workspace.allocate(start + this.stride * this.fieldCount);
    const view = grid.view().fill(0);
    view.set([this.cells, Number(isPeriodic), schedule, offsets[0], scratch, schedule], at.CELLS);
    view.set(extrema, at.EXTREMA);
    for (const [k, operation] of this.operations.entries())
      view.set(operation(start, offsets), schedule + at.OPERATION_SIZE * k);
    for (const [k, program] of this.programs.entries()) {
      view.set(program, offsets[k]);
      view[offsets[k] + FUSED] = workspace.fuser(program)(steps * this.cells);
    }
    return { grid, start };
  }

  private lend(): Field {
    const field = this.spare.pop() ?? this.keep();
    this.lent.push(field);
    return field;
  }
}
