// The rotational model. The length r of (u, v) obeys r_t + (r³)_x = 0, and each parcel of the mass ∫r dx keeps its direction.
import { countUpTo, extent, joined } from '../../core/arrays';
import { subdivide } from '../../core/subdivide';
import type { Interval } from '../../core/types';
import type { Evolution } from '../../evolution/prepare';
import { LEAST_STRENGTH } from '../../plan/jumps';
import { Profile } from '../../solution/profile';
import type { Polyline } from '../../solution/simplifier';
import type { Pair, PairOutcome } from './pair';

/** Samples of the length, with the vector at each. */
interface Polar extends Polyline {
  readonly vectors: readonly (readonly [number, number])[];
}

/** The mass up to each sample. */
function massesOf({ x, u }: Polyline): Float64Array {
  const masses = new Float64Array(x.length);
  for (let k = 1; k < x.length; k++) masses[k] = masses[k - 1] + ((x[k] - x[k - 1]) * (u[k - 1] + u[k])) / 2;
  return masses;
}

/** How far along a straight line of r, from `first` to `last`, a share of its mass lies. */
function fractionOf(share: number, first: number, last: number): number {
  return share <= 0
    ? 0
    : Math.min(
        1,
        (share * (first + last)) / (first + Math.sqrt(first * first + share * (last * last - first * first))),
      );
}

export function polarOf([u, v]: Pair, deviation: number): Polar {
  const [places, vectors]: [number[], [number, number][]] = [[], []];
  const budget = { samples: 4e6 };
  for (let k = 0; k < u.x.length; k++) {
    if (k > 0) {
      const at = (s: number): [number, number] => [
        u.right[k - 1] + s * (u.left[k] - u.right[k - 1]),
        v.right[k - 1] + s * (v.left[k] - v.right[k - 1]),
      ];
      const lengthAt = (s: number): number => Math.hypot(...at(s));
      subdivide(lengthAt, [lengthAt(0), lengthAt(1)], deviation, budget, (s) => {
        places.push(u.x[k - 1] + s * (u.x[k] - u.x[k - 1]));
        vectors.push(at(s));
      });
    }
    places.push(u.x[k], u.x[k]);
    vectors.push([u.left[k], v.left[k]], [u.right[k], v.right[k]]);
  }
  // sin π is not quite 0, and its direction means nothing.
  const lengths = Float64Array.from(vectors, (vector) => Math.hypot(...vector));
  const least = 1e-12 * extent(lengths)[1];
  return {
    x: Float64Array.from(places),
    u: lengths.map((length) => (length > least ? length : 0)),
    vectors: vectors.map((vector, k) => (lengths[k] > least ? vector : [0, 0])),
  };
}

/** The direction against the mass coordinate. */
class Directions {
  readonly masses: Float64Array;
  private readonly start: Polar;

  constructor(start: Polar) {
    this.start = start;
    this.masses = massesOf(start);
  }

  /** Its limit from one side. A vacuum holds no mass, so it is passed over. */
  at(mass: number, side: -1 | 1): number[] {
    const { masses, start } = this;
    const last = masses.length - 1;
    const isOuter = [
      mass < 0 || (mass === 0 && side < 0),
      mass > masses[last] || (mass === masses[last] && side > 0),
    ];
    const outer = isOuter[0] ? 0 : isOuter[1] ? last : -1;
    if (start.u[outer] > 0) return start.vectors[outer].map((part) => part / start.u[outer]);
    const inside = Math.min(Math.max(mass, 0), masses[last]);
    let k = countUpTo(masses, inside);
    while (k > 1 && masses[k - 1] === inside && inside > 0 && (side < 0 || inside === masses[last])) k--;
    if (k > last) return [0, 0];
    // A line that ends in a vacuum has its direction just inside.
    const s = Math.min(
      Math.max(
        fractionOf((inside - masses[k - 1]) / (masses[k] - masses[k - 1]), start.u[k - 1], start.u[k]),
        1e-12,
      ),
      1 - 1e-12,
    );
    const vector = start.vectors[k - 1].map((part, j) => part + s * (start.vectors[k][j] - part));
    return vector.map((part) => part / Math.hypot(...vector) || 0);
  }
}

/** Mends the small drift of `masses` at each vacuum, where a sliver too much would take the direction from its far side. */
function anchorAtVacuums(masses: Float64Array, r: Float64Array, vacuums: Float64Array): void {
  const least = 1e-12 * extent(r)[1];
  let [from, raw, anchor] = [0, masses[0], masses[0]];
  for (let k = 0; k < r.length && vacuums.length > 0; k++) {
    if (r[k] > least) continue;
    const [mass, above] = [masses[k], countUpTo(vacuums, masses[k])];
    const [low, high] = [vacuums[above - 1] ?? -Infinity, vacuums[above] ?? Infinity];
    const nearest = mass - low <= high - mass ? low : high;
    for (; from < k; from++)
      masses[from] =
        masses[from] === mass ? nearest : anchor + ((masses[from] - raw) / (mass - raw)) * (nearest - anchor);
    [raw, anchor, masses[k], from] = [mass, nearest, nearest, k + 1];
  }
  for (; from < r.length && raw !== anchor; from++) masses[from] = anchor + (masses[from] - raw);
}

/** Which limit of the direction holds at a place: that from below, that from above, or with 0 both. */
type Side = -1 | 0 | 1;

/**
 * The tip of a fan beside a vacuum holds less than an ulp of mass, so several places share one mass. A turn at that
 * mass belongs to the thinnest of them alone.
 */
function sidesOfTurns(x: Float64Array, r: Float64Array, masses: Float64Array): Side[] {
  const sides: Side[] = [];
  for (let first = 0, end = 0; first < x.length; first = end) {
    let thinnest = first;
    for (; end < x.length && (end === first || masses[end] === masses[first]); end++)
      if (r[end] < r[thinnest]) thinnest = end;
    for (let k = first; k < end; k++) sides.push(Math.sign(x[k] - x[thinnest]) as Side);
  }
  return sides;
}

/** By how much a period's errors in r grow in the directions: they change each parcel's speed, and so its place in the end. */
export function driftOf({ x, u, vectors }: Polar, time: number): number {
  const period = x[x.length - 1] - x[0];
  const turning = vectors.reduce((sum, [a, b], k) => {
    const [c, d] = vectors.at(k - 1) as readonly number[];
    return sum + (u[k] * (u.at(k - 1) as number) && Math.abs(Math.atan2(a * d - b * c, a * c + b * d)));
  }, 0);
  return Math.max(1, (time * turning * (massesOf({ x, u })[x.length - 1] / period) ** 2) / period);
}

/** Two periods, side by side. */
function twice({ x, u, vectors }: Polar): Polar {
  const period = x[x.length - 1] - x[0];
  return {
    x: joined(
      x,
      x.map((place) => place + period),
    ),
    u: joined(u, u),
    vectors: [...vectors, ...vectors],
  };
}

/** `evolution` is that of the length, whose lines here stay within `tolerance`. */
export function carryDirections(
  start: Polar,
  evolution: Evolution,
  time: number,
  isPeriodic: boolean,
  tolerance: number,
): PairOutcome {
  const solution = evolution.at(time);
  const [a, b] = [start.x[0], start.x[start.x.length - 1]];
  // Nothing moves left, and a parcel moves at r².
  const window: Interval = isPeriodic
    ? [a, b]
    : [a, Math.max(solution.window[1], b + 1.001 * time * start.u[start.u.length - 1] ** 2)];
  const { x, u: r } = solution.polyline(tolerance, window);
  const parent = isPeriodic ? twice(start) : start;
  const directions = new Directions(parent);
  const total = directions.masses[start.x.length - 1];
  const passed = isPeriodic ? evolution.throughput(a, [time])[0] : time * start.u[0] ** 3;
  const offset = isPeriodic ? (total - (passed % total)) % total || 0 : -passed;
  const masses = massesOf({ x, u: r }).map((mass) => mass + offset);
  anchorAtVacuums(
    masses,
    r,
    directions.masses.filter((_, k) => parent.u[k] === 0),
  );

  const [places, us, vs]: number[][] = [[], [], []];
  const jumps = [...solution.shocks] as PairOutcome['jumps'][number][];
  const emit = (place: number, length: number, mass: number, side: Side = 0): void => {
    const limits = [directions.at(mass, side || -1), directions.at(mass, side || 1)];
    const isTurn = Math.hypot(limits[0][0] - limits[1][0], limits[0][1] - limits[1][1]) > LEAST_STRENGTH;
    if (isTurn && length > 0) jumps.push({ kind: 'contact', x: place, speed: length ** 2 });
    for (const [cosine, sine] of isTurn ? limits : limits.slice(1)) {
      places.push(place);
      us.push(length * cosine + 0);
      vs.push(length * sine + 0);
    }
  };
  const parcels = directions.masses.filter((mass, k, all) => mass !== all[k - 1]);
  const sides = sidesOfTurns(x, r, masses);
  let next = countUpTo(parcels, offset);
  if (!isPeriodic) emit(a, start.u[0], offset - (total || 1));
  for (let k = 0; k < x.length; k++) {
    for (; k > 0 && parcels[next] <= masses[k]; next++) {
      if (parcels[next] === masses[k]) continue;
      const s = fractionOf((parcels[next] - masses[k - 1]) / (masses[k] - masses[k - 1]), r[k - 1], r[k]);
      emit(Math.min(x[k - 1] + s * (x[k] - x[k - 1]), x[k]), r[k - 1] + s * (r[k] - r[k - 1]), parcels[next]);
    }
    emit(x[k], r[k], masses[k], sides[k]);
  }
  if (!isPeriodic) emit(window[1], start.u[start.u.length - 1], Infinity);
  const [u, v] = [us, vs].map((values) =>
    Profile.samples(Float64Array.from(places), Float64Array.from(values)),
  );
  return { pair: [u, v], jumps };
}
