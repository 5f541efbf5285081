// A quadtree that proves, once for all streamlines, from where a step can meet no narrow feature.
import { type Box, partsOf, SQUARE } from './boxes';

/** The most cells across the grid that answers for whole steps. Finer ones cost more to prove than they save. */
const MOST_CELLS = 128;
/** Below the grid, the tree goes on only while this few boxes are in doubt: round wells, which many streamlines share, and not along curves. */
const FEW = 256;
/** Nearer than this to a well no streamline comes. */
const LEAST_WIDTH = 2e-6;

interface Node {
  readonly box: Box;
  /** The longest step that is proved safe from it. */
  step: number;
  parts?: readonly Node[];
}

export class Clearance {
  private readonly cells: number;
  /** For each cell of the grid, the least node that holds it. */
  private readonly grid: Node[];

  /** `clears` says whether every `step` from a box is safe, and may be asked `budget` times. The longest step is 1/n. */
  constructor(n: number, budget: number, clears: (box: Box, step: number) => boolean) {
    this.cells = Math.min(2 ** Math.floor(Math.log2(n)), MOST_CELLS);
    let level: Node[] = [{ box: SQUARE, step: 0 }];
    this.grid = new Array(this.cells ** 2).fill(level[0]);
    for (let width = 1, left = budget; level.length > 0 && level.length <= left; width /= 2) {
      left -= level.length;
      const isInGrid = width * this.cells >= 1;
      const step = isInGrid ? 1 / n : Math.min(width, 1 / n);
      for (const node of level) {
        if (clears(node.box, step)) node.step = step;
        if (isInGrid) this.enter(node);
      }
      const inDoubt = level.filter((node) => node.step === 0);
      if (width * this.cells <= 1 && (inDoubt.length > FEW || width < LEAST_WIDTH)) break;
      level = inDoubt.flatMap((node) => {
        node.parts = partsOf(node.box).map((box) => ({ box, step: 0 }));
        return node.parts;
      });
    }
  }

  /** The longest step from a place that is proved safe. It may be 0. */
  stepFrom(p: number, q: number): number {
    const { cells } = this;
    const i = Math.max(0, Math.min(cells - 1, Math.floor(p * cells)));
    const j = Math.max(0, Math.min(cells - 1, Math.floor(q * cells)));
    let node = this.grid[j * cells + i];
    while (node.parts) {
      const last = node.parts[3].box;
      node = node.parts[(p < last.p ? 0 : 1) + (q < last.q ? 0 : 2)];
    }
    return node.step;
  }

  private enter(node: Node): void {
    const [{ p, q, width }, { cells }] = [node.box, this];
    for (let j = q * cells; j < (q + width) * cells; j++)
      this.grid.fill(node, (j + p) * cells, (j + p + width) * cells);
  }
}
