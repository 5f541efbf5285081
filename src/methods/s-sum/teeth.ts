// Kim's saw-tooth (§4.2): through each node, a similarity profile with the time index t0.
import { blockColumns, eachBlock, held, type Rows, type Stream, streamOf } from '../../approximation/blocks';
import type { Cells } from '../../approximation/cells';
import type { Frame } from '../../convex/frame';
import { cutAt, visitPeriod } from '../../convex/periodic';
import { withPotentials } from '../../convex/potentials';
import { type Glance, Misjudged, speedsOf, survey } from '../../convex/survey';
import type { Sources } from '../../convex/sweep';
import { ShockfrontError } from '../../core/errors';
import { brief } from '../../core/text';
import type { Interval } from '../../core/types';
import { meanExpression, relativeSpeedExpression } from '../../flux/arcs';
import { compile, type Program } from '../../formula/compile';
import {
  abs,
  add,
  clamp,
  divide,
  type Expression,
  input,
  less,
  multiply,
  select,
  subtract,
} from '../../formula/expression';
import type { Column } from '../../kernels/kernels';
import type { Workspace } from '../../kernels/workspace';

export interface Teeth extends Sources {
  /** The cells, in order, in which the data has a shock. */
  readonly jumpCells: readonly number[];
  readonly timeIndex: number;
  /** Blocks of cells, with each tooth's centre (4.9), each cell's mean m/Δc, and in a period each tooth's potential at its centre. */
  readonly stream: Stream;
  /** The number, in the domain, of the first cell. */
  readonly firstCell: number;
  /** The last tooth's potential, where that is not the sum of the masses. */
  readonly lastPotential?: number;
}

/** The default t0 is half the largest that a survey allows. If the survey was partial, it stands up to this share of the true one. */
const SAFE_SHARE = 0.75;

/** The arcs through the cells' ends, and the formulas of the passes that read them. */
export interface CellArcs {
  /** The edges, the values or else their speeds, the averages, and perhaps each arc's mean. */
  readonly rows: Rows;
  /** A node's speed in the frame, from its entry in the second column. */
  readonly speedOf: (entry: Expression) => Expression;
  /** Of the inputs that `inputsOf` gives. */
  readonly arcMean: Expression;
}

const inputsOf = ([, entries, averages, arcMeans = averages]: readonly Column[]): Column[] => [
  entries,
  entries.from(1),
  averages,
  arcMeans,
];

/** Straight arcs cost less to work out than to store. */
export function arcsOfCells(
  { flux, reference }: Frame,
  cells: Rows,
  isHeld: boolean,
  workspace: Workspace,
): CellArcs {
  const speedOf = (u: Expression): Expression => relativeSpeedExpression(flux, u, reference);
  const arcMean = meanExpression(flux, input(0), input(1), 0);
  if (!flux.isCurved) return { rows: cells, speedOf, arcMean };
  const [both, speed] = [compile(arcMean, speedOf(input(0))), compile(speedOf(input(0)))];
  const rows: Rows = {
    cells: cells.cells,
    open: (later) => {
      const [read, findBoth] = [cells.open(later), later.load(both)];
      const [arcMeans, speeds] = blockColumns(2, cells.cells, later);
      return (start, size) => {
        const [edges, values, averages] = read(start, size);
        findBoth(size, [values, values.from(1)], [arcMeans, speeds]);
        later.run(speed, 1, [values.from(size)], [speeds.from(size)]);
        return [edges, speeds, averages, arcMeans];
      };
    },
  };
  return { rows: isHeld ? held(rows, 4, workspace) : rows, speedOf: (entry) => entry, arcMean: input(3) };
}

/**
 * h/t0 at the largest t0 that a cell allows, as a fraction: Kim's (4.6). The centres stay in order while t0 Δf' < h. A cell
 * whose mean is off its arc's mean allows less, or its tooth would pass the floor or the ceiling.
 */
function steepness(
  { low, high }: Frame,
  { speedOf, arcMean }: CellArcs,
): [rise: Expression, above: Expression, below: Expression] {
  const wall = select(less(arcMean, input(2)), high, low);
  return [
    subtract(speedOf(input(1)), speedOf(input(0))),
    abs(subtract(wall, arcMean)),
    abs(subtract(wall, input(2))),
  ];
}

/** The largest t0 that keeps the centres in order and the masses positive, over the cells' width. */
export function largestIndex(
  frame: Frame,
  arcs: CellArcs,
  cells: Cells,
  glance: Glance | undefined,
  workspace: Workspace,
): number {
  if (glance) {
    const speeds = speedsOf(glance, frame.userFlux, workspace);
    let steepest = 0;
    for (let k = 1; k + 1 < speeds.length; k++)
      if (speeds[k + 1] - speeds[k] > speeds[steepest + 1] - speeds[steepest]) steepest = k;
    glance.parts.add(steepest);
  }
  const [rise, above, below] = steepness(frame, arcs);
  return workspace.scoped(() => {
    const findRates = workspace.load(compile(multiply(rise, divide(above, below))));
    const [rates] = blockColumns(1, cells.cells, workspace);
    let most = 0;
    survey(arcs.rows, cells, glance, workspace, (columns, size) => {
      findRates(size, inputsOf(columns), [rates]);
      most = Math.max(most, workspace.range(rates, size).high);
    });
    return 1 / most;
  });
}

/** `wanted` is the user's t0; `usual` caps the default. `share` is the most of the true largest that t0 may prove to be, if that is not known. */
export function chooseIndex(
  largest: number,
  wanted: number | undefined,
  usual: number,
  isSure: boolean,
): { timeIndex: number; share?: number } {
  if (wanted !== undefined && wanted > 0 && wanted >= largest) {
    if (!isSure) throw new Misjudged();
    throw new ShockfrontError(
      'invalid-input',
      `timeIndex is ${wanted}, but the data rises too steeply for that: Kim's condition (4.6) needs less than ${brief(largest)}. Use a smaller one, or leave it out.`,
    );
  }
  const timeIndex = wanted ?? Math.min(largest / 2, usual);
  return { timeIndex, share: isSure || timeIndex === 0 ? undefined : wanted ? 1 : SAFE_SHARE };
}

/** The rows of `Teeth.stream`, in the domain's order. A cell that is too steep gets the mean NaN, which the merge finds unless they are kept. */
export function teethRows(
  frame: Frame,
  arcs: CellArcs,
  step: number,
  { timeIndex, share }: ReturnType<typeof chooseIndex>,
  isKept?: boolean,
): Rows {
  const { rows, speedOf, arcMean } = arcs;
  const [rise, above, below] = steepness(frame, arcs);
  // Kim's mass (4.10) over Δc, written with local differences alone.
  const crowding = multiply(timeIndex / step, rise);
  const exact =
    timeIndex === 0 ? input(2) : add(arcMean, divide(subtract(input(2), arcMean), subtract(1, crowding)));
  const mean = clamp(exact, frame.low, frame.high);
  const programs = [
    subtract(input(0), multiply(timeIndex, speedOf(input(1)))),
    share ? select(less(multiply(share, below), multiply(crowding, above)), Number.NaN, mean) : mean,
  ].map((expression) => compile(expression));
  return {
    cells: rows.cells,
    open: (workspace) => {
      const read = rows.open(workspace);
      const [findCenters, findMeans] = programs.map((program) => workspace.load(program));
      const own = blockColumns(2, rows.cells, workspace);
      const [centers, means] = own;
      return (start, size) => {
        const columns = read(start, size);
        findCenters(size + 1, columns, [centers]);
        findMeans(size, inputsOf(columns), [means]);
        if (share && isKept && !workspace.range(means, size).allFinite) throw new Misjudged();
        return own;
      };
    },
  };
}

/** A cell's mass, for `Potentials`. */
export function massesOf({ reference }: Frame): Program {
  return compile(multiply(subtract(input(1), input(0)), subtract(input(2), reference)));
}

export function openTeeth(
  frame: Frame,
  rows: Rows,
  [a, b]: Interval,
  timeIndex: number,
  jumpCells: readonly number[],
): Teeth {
  const { cells } = rows;
  const { flux, reference, speed, first, last } = frame;
  const lag = (u: number): number =>
    timeIndex * (flux.curvature ? flux.curvature * (u - reference) : flux.speedAt(u) - speed);
  return {
    frame,
    timeIndex,
    jumpCells,
    stream: streamOf(rows),
    span: [a - lag(first), b - lag(last)],
    potential: 0,
    count: cells + 1,
    firstCell: 0,
  };
}

/** Opens a period at the tooth whose potential is least. That tooth is never overtaken. */
export function cutTeeth(
  frame: Frame,
  given: Rows,
  domain: Interval,
  timeIndex: number,
  jumpCells: readonly number[],
  workspace: Workspace,
): Teeth {
  const rows = held(withPotentials(massesOf(frame), given), 3, workspace);
  let [first, center, potential] = [0, 0, Infinity];
  eachBlock(rows, workspace, ([centers, , potentials], size, start) => {
    const { low } = workspace.range(potentials, size);
    if (!(low < potential)) return;
    const row = potentials.view().indexOf(low);
    [first, center, potential] = [start + row, centers.view()[row], low];
  });
  const [n, period] = [rows.cells, domain[1] - domain[0]];
  return {
    frame: cutAt(frame, domain, center, potential),
    timeIndex,
    jumpCells: jumpCells.map((cell) => (cell + n - first) % n).sort((p, q) => p - q),
    stream: (later, visit) => visitPeriod(rows, first, period, later, visit),
    span: [center, center + period],
    potential,
    lastPotential: potential,
    count: n + 1,
    firstCell: first,
  };
}
