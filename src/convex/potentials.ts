// The potential at the sources of characteristics: the mass, above the reference state, left of each.
import { blockColumns, type Rows } from '../approximation/blocks';
import type { Program } from '../formula/compile';
import type { Column } from '../kernels/kernels';
import { CHUNK, type Workspace } from '../kernels/workspace';

/** Sums the masses of blocks of cells. The program gives them from the first two columns, at a cell's start and at its end. */
export class Potentials {
  /** The sum so far, and its round-off. */
  readonly carry: Column;
  private readonly sums: Column;
  private readonly findMasses: (size: number, places: Column, states: Column) => void;
  private readonly workspace: Workspace;

  constructor(masses: Program, cells: number, workspace: Workspace) {
    const pass = workspace.load(masses);
    [this.sums] = blockColumns(1, cells, workspace);
    this.carry = workspace.copy([0, 0]);
    this.findMasses = (size, places, states) =>
      pass(size, [places, places.from(1), states, states.from(1)], [this.sums.from(1)]);
    this.workspace = workspace;
  }

  /** The potentials of the next block: its third column, if it has one. After a block that was left out, they are off by a constant. */
  of([places, states, given]: readonly Column[], size: number): Column {
    if (given) return given;
    const { sums, carry } = this;
    this.findMasses(size, places, states);
    sums.view()[0] = carry.view()[0];
    this.workspace.kernels.accumulate(sums.from(1).handle, size, carry.handle);
    return sums;
  }
}

/** The rows, with their potentials as a third column. Blocks start at multiples of CHUNK, and must first be read in order. */
export function withPotentials(masses: Program, rows: Rows): Rows {
  const carries = [0, 0];
  return {
    cells: rows.cells,
    open: (workspace) => {
      const read = rows.open(workspace);
      const potentials = new Potentials(masses, rows.cells, workspace);
      return (start, size) => {
        const [places, states] = read(start, size);
        const at = (2 * start) / CHUNK;
        potentials.carry.view().set(carries.slice(at, at + 2));
        const sums = potentials.of([places, states], size);
        [carries[at + 2], carries[at + 3]] = potentials.carry.view();
        return [places, states, sums];
      };
    },
  };
}
