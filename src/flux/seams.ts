// The states at which a flux may stop being smooth: its tables' rows and its formula's branches.
import { evaluate } from '../../assembly/scalar/program';
import { extent, uniformEdges } from '../core/arrays';
import { bracketChanges, simplest } from '../core/brackets';
import { ShockfrontError } from '../core/errors';
import { brief } from '../core/text';
import type { Interval } from '../core/types';
import { branchSignature } from '../formula/branches';
import { compile } from '../formula/compile';
import { postOrder } from '../formula/expression';
import { edgesOf } from '../formula/table';
import type { Flux } from './flux';
import { fluxJumps, fluxNotFinite } from './model';

const BRANCH_SCAN = 2048;

export function finiteValue(flux: Flux, u: number): number {
  const value = flux.valueAt(u);
  if (!Number.isFinite(value)) throw fluxNotFinite(u, value);
  return value;
}

export function tooRough([low, high]: Interval): ShockfrontError {
  return new ShockfrontError(
    'limit-exceeded',
    `flux turns too often between u = ${brief(low)} and ${brief(high)} to be resolved. Smooth it, or narrow the data's range.`,
  );
}

/** A jump or a pole keeps its size under a closer look; a steep slope does not. */
function checkContinuous(flux: Flux, [from, to]: Interval, [low, high]: Interval, size: number): void {
  const step = 1e-9 * (high - low) + 1e3 * (to - from);
  const places = [Math.max(low, from - step), from, to, Math.min(high, to + step)];
  const [before, left, right, after] = places.map((u) => finiteValue(flux, u));
  const u = simplest(from, to);
  const peak = Math.max(Math.abs(left), Math.abs(right));
  if (peak > 10 * Math.max(size, Math.min(Math.abs(before), Math.abs(after))))
    throw fluxNotFinite(u, 'unbounded');
  const roundOff = 1e-12 * Math.max(size, peak) + 8 * flux.noise;
  if (Math.abs(right - left) > Math.max(Math.abs(after - before) / 2, roundOff)) throw fluxJumps(u);
}

function branchPoints(flux: Flux, range: Interval): number[] {
  const signature = branchSignature(flux.f);
  if (signature === undefined) return [];
  const program = compile(signature);
  const markAt = (u: number): number => evaluate(program, 0, u);
  const points = uniformEdges(...range, BRANCH_SCAN);
  const brackets = bracketChanges(points, points.map(markAt), markAt);
  if (brackets === undefined) throw tooRough(range);
  const [least, most] = extent(uniformEdges(...range, 13).map((u) => finiteValue(flux, u)));
  for (const bracket of brackets) checkContinuous(flux, bracket, range, Math.max(-least, most));
  return brackets.map((bracket) => simplest(...bracket));
}

/** In order, with the range's two ends. Throws where the flux jumps or has a pole. */
export function seamsOf(flux: Flux, range: Interval): number[] {
  const [low, high] = range;
  const rows = postOrder([flux.f]).flatMap(({ table }) => (table ? Array.from(edgesOf(table)) : []));
  const seams = [low];
  const isApart = (a: number, b: number): boolean =>
    b - a > 32 * Number.EPSILON * Math.max(-a, b, 1e-3 * (high - low));
  for (const u of Float64Array.from([...rows, ...branchPoints(flux, range)]).sort()) {
    const last = seams.length - 1;
    if (!isApart(u, high)) break;
    if (isApart(seams[last], u)) seams.push(u);
    else if (last > 0) seams[last] = simplest(seams[last], u);
  }
  return [...seams, high];
}
