// Kernels that improve a mesh.
import { EPSILON, greater, lesser } from './numbers';

/** With compensation. */
export function sumOf(terms: F64Buffer, count: i32): f64 {
  let sum: f64 = 0;
  let lost: f64 = 0;
  for (let i = 0; i < count; i++) {
    let term = terms[i];
    // Each compensated step waits for the last, so it takes four terms where it can.
    if (i + 3 < count) {
      term = term + terms[i + 1] + (terms[i + 2] + terms[i + 3]);
      i += 3;
    }
    term -= lost;
    const total = sum + term;
    lost = total - sum - term;
    sum = total;
  }
  return sum;
}

/**
 * Chooses into how many parts to split each cell, so that the errors sum to `target` with the fewest
 * nodes. A cell in k parts has 1/k² of its error, so k goes as error^⅓; `roots` holds those cube roots.
 * No part is narrower than `narrowest` or 64 ulps, and k is at most `most`. Returns the new number of cells.
 */
export function planSplits(
  ys: F64Buffer,
  roots: F64Buffer,
  cells: i32,
  target: f64,
  narrowest: f64,
  most: f64,
  splits: F64Buffer,
): f64 {
  // This factor is enough, if k could be any real number. Rounding k up leaves room for a smaller one.
  let high = Math.sqrt(sumOf(roots, cells) / target);
  let low: f64 = 0;
  for (let round = 0; round < 7; round++) {
    const factor = 0.5 * (low + high);
    let error: f64 = 0;
    for (let i = 0; i < cells; i++) {
      const root = roots[i];
      const parts = greater(Math.ceil(factor * root), 1);
      error += (root * root * root) / (parts * parts);
    }
    if (error > target) low = factor;
    else high = factor;
  }
  let total: f64 = 0;
  for (let i = 0; i < cells; i++) {
    const least = greater(narrowest, 64 * EPSILON * greater(-ys[i], ys[i + 1]));
    const room = lesser(Math.floor((ys[i + 1] - ys[i]) / least), most);
    splits[i] = greater(lesser(Math.ceil(high * roots[i]), room), 1);
    total += splits[i];
  }
  return total;
}

/** Splits each cell equally. New nodes get the state NaN, to be sampled. */
export function splitCells(
  ys: F64Buffer,
  states: F64Buffer,
  splits: F64Buffer,
  cells: i32,
  newYs: F64Buffer,
  newStates: F64Buffer,
): void {
  let nodes: i32 = 0;
  for (let i = 0; i < cells; i++) {
    const step = (ys[i + 1] - ys[i]) / splits[i];
    newYs[nodes] = ys[i];
    newStates[nodes++] = states[i];
    for (let part: f64 = 1; part < splits[i]; part++) {
      newYs[nodes] = ys[i] + part * step;
      newStates[nodes++] = NaN;
    }
  }
  newYs[nodes] = ys[cells];
  newStates[nodes] = states[cells];
}

/** How far a node can move without passing a neighbour's state. It is 0 at extrema, plateaus and jumps. */
function leeway(xs: F64Buffer, lefts: F64Buffer, rights: F64Buffer, node: i32, before: f64): f64 {
  const rise = lefts[node] - before;
  const nextRise = lefts[node + 1] - rights[node];
  const isSmooth = lefts[node] === rights[node] && xs[node - 1] < xs[node] && xs[node] < xs[node + 1];
  return isSmooth && rise * nextRise > 0 ? lesser(Math.abs(rise), Math.abs(nextRise)) : 0;
}

/** The mass that `nudgeStates` adds for a share of 1. */
export function nudgeCapacity(xs: F64Buffer, lefts: F64Buffer, rights: F64Buffer, count: i32): f64 {
  let capacity: f64 = 0;
  for (let node = 1; node < count - 1; node++) {
    capacity += 0.5 * leeway(xs, lefts, rights, node, rights[node - 1]) * (xs[node + 1] - xs[node - 1]);
  }
  return capacity;
}

/**
 * Adds mass by moving each inner state a `share` of the way toward a neighbour's. Below a half, that keeps the bounds
 * and the variation. `lefts` and `rights` may be one buffer.
 */
export function nudgeStates(
  xs: F64Buffer,
  lefts: F64Buffer,
  rights: F64Buffer,
  count: i32,
  share: f64,
): void {
  let before = rights[0];
  for (let node = 1; node < count - 1; node++) {
    const step = share * leeway(xs, lefts, rights, node, before);
    before = rights[node];
    lefts[node] += step;
    rights[node] = before + step;
  }
}
