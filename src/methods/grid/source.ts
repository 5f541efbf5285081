// The source on one link's cells, as Strang's splitting applies it between two steps of a scheme.
import { kuttaStep, sourceStep } from '../../approximation/source-step';
import type { Interval } from '../../core/types';
import { compile } from '../../formula/compile';
import {
  add,
  clamp,
  type Expression,
  fold,
  input,
  lessOrEqual,
  multiply,
  partsIn,
  select,
  substitute,
  subtract,
} from '../../formula/expression';
import type { Workspace } from '../../kernels/workspace';
import { formulaSource, PLACE, type Source, TIME } from '../../problem/source';
import type { Analysed } from './links';
import { type Field, type Schedule, variable } from './schedule';
import type { Start } from './start';

export interface CellSource {
  /** The range of m(u) on which the link has been analysed. */
  readonly range: Interval;
  /** Adds one whole step to a schedule, for a formula. The field that it gives is 0 in each cell that it has left to `apply`. */
  write(schedule: Schedule, stepTime: number): Field | undefined;
  /** Brings the cells through these times, by as many substeps as each needs, but for those that are `done`. Gives the range reached. */
  apply(values: Float64Array, times: readonly number[], done?: Float64Array): Interval;
}

/** The source of m(u). */
function inMass(source: Source, { storage }: Analysed): Source {
  if (!storage) return source;
  const { inverse } = storage;
  return source.formula
    ? formulaSource(substitute(source.formula, inverse.f, input(PLACE), input(TIME)))
    : { ...source, valueAt: (mass, x, t) => source.valueAt(inverse.valueAt(mass), x, t) };
}

/** A scheme's overshoot is kept as it is, and the source acts on the nearest state of the range, so that no mass is lost. */
export function cellSource(
  start: Start,
  link: Analysed,
  places: Float64Array,
  n: number,
  workspace: Workspace,
): CellSource {
  const source = inMass(start.source as Source, link);
  const [range, states, met] = [link.gridFlux.range, link.defined, link.met].map(
    (ends) =>
      ends.map((u) => (start.storage && Number.isFinite(u) ? start.storage.valueAt(u) : u)) as [
        number,
        number,
      ],
  );
  // It need only tell a stiff step from one whose error is far below the scheme's.
  const precision = (Math.max(-met[0], met[1]) || range[1] - range[0]) / Math.max(n, 100) ** 2;
  const step = sourceStep(source, states, workspace);
  const write: CellSource['write'] = (schedule, stepTime) => {
    const { formula } = source;
    if (!formula) return undefined;
    // The parts in x alone are worked out once, as far as a program has ports for them.
    const found = partsIn(formula, PLACE);
    const parts = found.length > 3 ? [input(PLACE)] : found;
    const fields = parts.map((part) =>
      workspace.scoped(() => {
        const [xs, out] = [workspace.upload(places), workspace.allocate(places.length)];
        workspace.run(compile(substitute(part, 0, input(0))), places.length, [xs], [out]);
        return schedule.keep(out.view().slice());
      }),
    );
    const [ported] = fold<Expression>([formula], (node, args) =>
      parts.includes(node) ? input([PLACE, 3, 4][parts.indexOf(node)]) : { ...node, args },
    );
    const [done] = schedule.map(
      [schedule.state, ...fields],
      (u) => {
        const held = clamp(u, ...range);
        const [next, error] = kuttaStep(ported, states, input(4), input(5)).map((each) =>
          substitute(each, held, input(1), source.uses(TIME) ? variable(1) : 0, stepTime, input(2), input(3)),
        );
        const isInside = multiply(lessOrEqual(range[0], next), lessOrEqual(next, range[1]));
        const isDone = multiply(lessOrEqual(error, precision), isInside);
        return [isDone, select(isDone, add(next, subtract(u, held)), u)];
      },
      [schedule.keep(), schedule.state],
    );
    return done;
  };
  const apply: CellSource['apply'] = (values, times, done) =>
    workspace.scoped(() => {
      const cells: number[] = [];
      for (let k = 0; k < values.length; k++) if (!done?.[k] && Number.isFinite(values[k])) cells.push(k);
      const held = cells.map((k) => Math.min(Math.max(values[k], range[0]), range[1]));
      const [column, xs] = [held, cells.map((k) => places[k])].map((each) => workspace.copy(each));
      for (let k = 1; k < times.length; k++)
        step(column, xs, cells.length, times[k - 1], times[k], precision);
      const next = column.view();
      for (let j = 0; j < cells.length; j++) values[cells[j]] = next[j] + (values[cells[j]] - held[j]);
      const { low, high } = workspace.range(column, cells.length);
      return [low, high];
    });
  return { range, write, apply };
}
