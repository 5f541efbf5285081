/**
 * A root of `f` between two points at which it has opposite signs, to within `tolerance`. False position
 * with the Illinois step; it bisects where a value is infinite, and every fourth step for safety.
 */
export function findRoot(
  f: (x: number) => number,
  from: number,
  atFrom: number,
  to: number,
  atTo: number,
  tolerance: number,
): number {
  let [kept, atKept, newest, atNewest] = [from, atFrom, to, atTo];
  if (atFrom === 0) return from;
  for (let round = 1; round < 300 && atNewest !== 0 && Math.abs(newest - kept) > tolerance; round++) {
    let fraction = atNewest / (atNewest - atKept);
    if (!(fraction > 0 && fraction < 1) || round % 4 === 0) fraction = 0.5;
    // A step of at least half the tolerance closes the bracket once the root is found.
    const x = newest + Math.max(fraction, tolerance / (2 * Math.abs(kept - newest))) * (kept - newest);
    if (x === newest || x === kept) return x;
    const value = f(x);
    if (value > 0 === atNewest > 0) atKept /= 2;
    else [kept, atKept] = [newest, atNewest];
    [newest, atNewest] = [x, value];
  }
  return newest;
}
