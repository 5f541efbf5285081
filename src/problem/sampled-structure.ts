// The jumps of a function that can only be sampled. One that falls between two samples, and is undone there, is missed.
import { extent } from '../core/arrays';
import { bracketJump, simplest } from '../core/brackets';
import { finiteOnly, NotFinite } from '../core/errors';
import type { Interval } from '../core/types';
import type { Break } from '../enclosure/breaks';
import type { Workspace } from '../kernels/workspace';
import type { FunctionData, Sampler } from './data';

/** The least and the most cells of the search. */
const [LEAST_CELLS, MOST_CELLS] = [4096, 65_536];
/** A jump below this fraction of the range is not looked for: it could not be told from a steep slope. */
const LEAST_JUMP = 1e-7;

function bracketJumps(sampler: Sampler, domain: Interval, cells: number, workspace: Workspace): Interval[] {
  const [a, b] = domain;
  const [points, values] = workspace.scoped(() => {
    const columns = [workspace.allocate(cells + 1), workspace.allocate(cells + 1)];
    workspace.fillUniform(columns[0], a, (b - a) / cells, cells);
    columns[0].view()[cells] = b;
    sampler.sample(columns[0], cells + 1, columns[1], workspace);
    return columns.map((column) => column.view().slice());
  });
  const [low, high] = extent(values);
  const least = LEAST_JUMP * (high - low) + 64 * Number.EPSILON * Math.max(-low, high);
  const valueAt = finiteOnly(sampler.valueAt);
  const brackets: Interval[] = [];
  for (let i = 0; i < cells; i++) {
    const change = values[i + 1] - values[i];
    const before = i > 0 ? values[i] - values[i - 1] : values[2] - values[1];
    const after = i < cells - 1 ? values[i + 2] - values[i + 1] : before;
    const median = Math.max(Math.min(before, after), Math.min(change, Math.max(before, after)));
    if (!(Math.abs(change - median) > least)) continue;
    const bracket = bracketJump(
      valueAt,
      [points[i], points[i + 1]],
      domain,
      median / (points[i + 1] - points[i]),
    );
    if (bracket) brackets.push(bracket);
  }
  return brackets;
}

/** The value at one side of a jump. `step` leads away from it. A value that grows toward the jump, and dwarfs the rest, is a pole's. */
function valueBeside({ valueAt }: Sampler, [a, b]: Interval, x: number, step: number): number {
  const value = finiteOnly(valueAt)(x);
  const sizeAt = (steps: number): number => Math.abs(valueAt(Math.min(Math.max(x + steps * step, a), b)));
  const near = sizeAt(1e3);
  const isGrowing = Math.abs(value) > 4 * near && near > 4 * sizeAt(1e6) && sizeAt(1e6) > 0;
  const dwarfs = (other: number): boolean => !(Math.abs(value) < 100 * Math.abs(valueAt(other)));
  if (isGrowing && [0.13, 0.38, 0.62, 0.87].every((share) => dwarfs(a + share * (b - a))))
    throw new NotFinite(x, 'unbounded');
  return value;
}

/** Brackets within a few ulps of each other are one break, as at the single point where sign(x) is 0. */
function breaksIn(sampler: Sampler, domain: Interval, brackets: readonly Interval[]): Break[] {
  const [a, b] = domain;
  const near = 64 * Number.EPSILON * Math.max(-a, b);
  const breaks: Break[] = [];
  for (let first = 0, last = 0; first < brackets.length; first = ++last) {
    while (last + 1 < brackets.length && brackets[last + 1][0] - brackets[last][1] <= near) last++;
    const [low, high] = [brackets[first][0], brackets[last][1]];
    const x = low - a <= near ? a : b - high <= near ? b : simplest(low, high);
    breaks.push({
      x,
      left: valueBeside(sampler, domain, x === a ? a : low, low - high),
      right: valueBeside(sampler, domain, x === b ? b : high, high - low),
    });
  }
  return breaks;
}

/** It keeps the last search, which each finer fit asks for again. */
export function sampledStructure(sampler: Sampler, domain: Interval): FunctionData['structure'] {
  let last: { cells: number; breaks: Break[] } | undefined;
  return (wanted, workspace) => {
    const cells = Math.min(Math.max(wanted, LEAST_CELLS), MOST_CELLS);
    if (last?.cells !== cells)
      last = { cells, breaks: breaksIn(sampler, domain, bracketJumps(sampler, domain, cells, workspace)) };
    return { breaks: last.breaks, panels: [], knots: [] };
  };
}
