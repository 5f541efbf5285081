// Finds where function data jumps or has a kink, to round-off.
import { extent } from '../core/arrays';
import { bracketChanges, simplest, splitBracket } from '../core/brackets';
import type { Interval } from '../core/types';
import type { Workspace } from '../kernels/workspace';
import { type Break, DataNotFinite, type Sampler } from './data';

type Profile = Sampler & { readonly domain: Interval };

const BRANCH_SCAN = 16_384;
/** A jump below this fraction of the data's range is not looked for in an opaque function. */
const LEAST_JUMP = 1e-7;

function scan(
  sampler: Sampler,
  [a, b]: Interval,
  cells: number,
  workspace: Workspace,
): [Float64Array, Float64Array] {
  return workspace.scoped(() => {
    const [points, values] = [workspace.allocate(cells + 1), workspace.allocate(cells + 1)];
    workspace.fillUniform(points, a, (b - a) / cells, cells);
    points.view()[cells] = b;
    sampler.sample(points, cells + 1, values, workspace);
    return [points.view().slice(), values.view().slice()];
  });
}

/** Follows the part of a cell's change that `slope` does not explain. A jump keeps it; a ramp loses it. */
function bracketJump(data: Profile, cell: Interval, ends: Interval, slope: number): Interval | undefined {
  let [low, high] = cell;
  let [lowValue, highValue] = ends;
  const least = Math.abs(highValue - lowValue - slope * (high - low)) / 4;
  for (
    let middle = splitBracket(low, high, data.domain);
    middle !== undefined;
    middle = splitBracket(low, high, data.domain)
  ) {
    const value = data.valueAt(middle);
    if (!Number.isFinite(value)) throw new DataNotFinite(middle, value);
    const before = Math.abs(value - lowValue - slope * (middle - low));
    const after = Math.abs(highValue - value - slope * (high - middle));
    if (Math.max(before, after) < least) return undefined;
    if (before > after) [high, highValue] = [middle, value];
    else [low, lowValue] = [middle, value];
  }
  return [low, high];
}

function bracketJumps(data: Profile, cells: number, workspace: Workspace): Interval[] {
  const [points, values] = scan(data, data.domain, cells, workspace);
  const [low, high] = extent(values);
  const least = LEAST_JUMP * (high - low) + 64 * Number.EPSILON * Math.max(-low, high);
  const brackets: Interval[] = [];
  for (let i = 0; i < cells; i++) {
    const change = values[i + 1] - values[i];
    const before = i > 0 ? values[i] - values[i - 1] : values[2] - values[1];
    const after = i < cells - 1 ? values[i + 2] - values[i + 1] : before;
    const median = Math.max(Math.min(before, after), Math.min(change, Math.max(before, after)));
    if (!(Math.abs(change - median) > least)) continue;
    const bracket = bracketJump(
      data,
      [points[i], points[i + 1]],
      [values[i], values[i + 1]],
      median / (points[i + 1] - points[i]),
    );
    if (bracket) brackets.push(bracket);
  }
  return brackets;
}

/** The value at one side of a break. `step` leads away from the break. */
function limitAt(data: Profile, x: number, step: number): number {
  const value = data.valueAt(x);
  if (!Number.isFinite(value)) throw new DataNotFinite(x, value);
  const [a, b] = data.domain;
  const sizeAt = (steps: number): number =>
    Math.abs(data.valueAt(Math.min(Math.max(x + steps * step, a), b)));
  const near = sizeAt(1e3);
  const isGrowing = Math.abs(value) > 4 * near && near > 4 * sizeAt(1e6) && sizeAt(1e6) > 0;
  const dwarfs = (other: number): boolean => !(Math.abs(value) < 100 * Math.abs(data.valueAt(other)));
  if (isGrowing && [0.13, 0.38, 0.62, 0.87].every((share) => dwarfs(a + share * (b - a))))
    throw new DataNotFinite(x, 'unbounded');
  return value;
}

/** Brackets within a few ulps of each other are one break, as at the single point where sign(x) is 0. */
function breaksIn(data: Profile, brackets: readonly Interval[]): Break[] {
  const [a, b] = data.domain;
  const near = 64 * Number.EPSILON * Math.max(-a, b);
  const breaks: Break[] = [];
  for (let first = 0, last = 0; first < brackets.length; first = ++last) {
    while (last + 1 < brackets.length && brackets[last + 1][0] - brackets[last][1] <= near) last++;
    const [low, high] = [brackets[first][0], brackets[last][1]];
    const x = low - a <= near ? a : b - high <= near ? b : simplest(low, brackets[first][1], high);
    breaks.push({
      x,
      left: limitAt(data, x === a ? a : low, low - high),
      right: limitAt(data, x === b ? b : high, high - low),
    });
  }
  return breaks;
}

/** The breaks, left to right: where a formula's `signature` changes, or else where samples jump. */
export function findBreaks(
  data: Profile,
  signature: Sampler | undefined,
  cells: number,
  workspace: Workspace,
): Break[] {
  const known =
    signature && bracketChanges(...scan(signature, data.domain, BRANCH_SCAN, workspace), signature.valueAt);
  return breaksIn(data, known ?? bracketJumps(data, Math.min(Math.max(cells, 4096), 65_536), workspace));
}
