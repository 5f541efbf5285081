// A link's fronts as cells, which is how a source acts on them and how they are smoothed. Cell k has the state
// `states[k]` from `edges[k]` to `edges[k + 1]`, and `marks[k]` says what its left edge is.
import { clamp, greater, lesser, readInteger } from '../numbers';
import { addFan, speedFrom } from './fans';
import { LEVEL_COUNT, levelState } from './polygon';
import {
  ABSORBED,
  addFront,
  BIRTH_X,
  continuePath,
  expectHeirs,
  FLUXES,
  isJump,
  LEFT,
  NEIGHBOURS,
  neighbour,
  PATH,
  PERIOD,
  positionAt,
  RIGHT,
  STATES,
  TOP,
  WEAK,
  wallOn,
} from './track';

/** The mark of a real jump is its path. This is that of any other edge. */
const STEP: f64 = -1;

/** Returns the number of cells. A period's first cell starts at its first front, or at `start` if it has none. */
export function listCells(
  track: F64Buffer,
  link: i32,
  time: f64,
  start: f64,
  edges: F64Buffer,
  states: F64Buffer,
  marks: F64Buffer,
): i32 {
  const end = wallOn(link, RIGHT);
  const period = track[PERIOD];
  let front = neighbour(track, link, RIGHT);
  let count: i32 = period > 0 && front !== end ? 0 : 1;
  let x = period === 0 ? track[link + BIRTH_X] : count === 0 ? positionAt(track, front, time) : start;
  const last = period === 0 ? track[end + BIRTH_X] : x + period;
  edges[0] = x;
  states[0] = track[link + STATES + RIGHT];
  marks[0] = STEP;
  for (; front !== end; front = neighbour(track, front, RIGHT)) {
    x = clamp(positionAt(track, front, time), x, last);
    edges[count] = x;
    states[count] = track[front + STATES + RIGHT];
    marks[count] = isJump(track, front) ? track[front + PATH] : STEP;
    count++;
  }
  edges[count] = last;
  return count;
}

/** The level at or below a state, by a walk from a level near it. */
function levelBelow(polygon: F64Buffer, u: f64, near: i32): i32 {
  let level = near;
  while (level > 0 && levelState(polygon, level) > u) level--;
  while (level + 2 < readInteger(polygon, LEVEL_COUNT) && levelState(polygon, level + 1) <= u) level++;
  return level;
}

/**
 * Joins neighbouring cells into their mean, where that moves less than `area` of mass and their states differ by less than `height`
 * and than a quarter of a level. The two end cells stay as they are, since they feed open ends. No cell is made to hold two of the
 * `places`: it would lose what the source has just made of it, at every step. Returns the number of cells left.
 */
export function joinCells(
  polygon: F64Buffer,
  edges: F64Buffer,
  states: F64Buffer,
  marks: F64Buffer,
  count: i32,
  places: F64Buffer,
  area: f64,
  height: f64,
): i32 {
  let last: i32 = 0;
  let level: i32 = 0;
  let next: i32 = 0;
  for (let k = 1; k < count; k++) {
    while (places[next] <= edges[last]) next++;
    const behind = edges[k] - edges[last];
    const ahead = edges[k + 1] - edges[k];
    const rise = states[k] - states[last];
    const share = ahead / (behind + ahead);
    let joins =
      last > 0 &&
      k + 1 < count &&
      marks[k] < 0 &&
      places[next + 1] >= edges[k + 1] &&
      Math.abs(rise) < height &&
      Math.abs(rise) * share * behind < area;
    if (joins) {
      level = levelBelow(polygon, states[k], level);
      joins = 4 * Math.abs(rise) < levelState(polygon, level + 1) - levelState(polygon, level);
    }
    if (joins) states[last] += share * rise;
    else {
      last++;
      edges[last] = edges[k];
      states[last] = states[k];
      marks[last] = marks[k];
    }
  }
  edges[last + 1] = edges[count];
  return last + 1;
}

/**
 * Cuts each cell that holds two or more of the increasing `places` at all of them. The lists end with an infinite place, and the cells
 * move from the index `start` to the lists' beginning. Returns the number of cells.
 */
export function cutCells(
  edges: F64Buffer,
  states: F64Buffer,
  marks: F64Buffer,
  start: i32,
  count: i32,
  places: F64Buffer,
): i32 {
  let made: i32 = 0;
  let next: i32 = 0;
  for (let k = start; k < start + count; k++) {
    const u = states[k];
    const end = edges[k + 1];
    edges[made] = edges[k];
    marks[made] = marks[k];
    states[made] = u;
    while (places[next] <= edges[made]) next++;
    made++;
    if (!(places[next] < end && places[next + 1] < end)) continue;
    for (; places[next] < end; next++) {
      if (places[next] === edges[made - 1]) continue;
      edges[made] = places[next];
      marks[made] = STEP;
      states[made++] = u;
    }
  }
  edges[made] = edges[start + count];
  return made;
}

/** The places at which the cells take the source: their centres, brought into [a, b]. The line's outer cells are first cut off there. */
export function centreCells(
  edges: F64Buffer,
  count: i32,
  a: f64,
  b: f64,
  period: f64,
  centres: F64Buffer,
): void {
  if (edges[0] === -Infinity) edges[0] = lesser(a, edges[1]);
  if (edges[count] === Infinity) edges[count] = greater(b, edges[count - 1]);
  for (let k = 0; k < count; k++) {
    const x = 0.5 * (edges[k] + edges[k + 1]);
    centres[k] = x > b && period > 0 ? x - period : clamp(x, a, b);
  }
}

/** Writes the least and the greatest of the states, the mass that they have gained, and the largest change of one. */
export function tallyCells(
  edges: F64Buffer,
  old: F64Buffer,
  states: F64Buffer,
  count: i32,
  tally: F64Buffer,
): void {
  let low = states[0];
  let high = low;
  let gain: f64 = 0;
  let largest: f64 = 0;
  for (let k = 0; k < count; k++) {
    const change = states[k] - old[k];
    gain += change * (edges[k + 1] - edges[k]);
    largest = greater(largest, Math.abs(change));
    low = lesser(low, states[k]);
    high = greater(high, states[k]);
  }
  tally[0] = low;
  tally[1] = high;
  tally[2] = gain;
  tally[3] = largest;
}

/** Empties a link's list, and gives its walls this state and flux inside. The fronts' records are not freed. */
export function openLink(track: F64Buffer, link: i32, u: f64, f: f64): void {
  for (let side = LEFT; side <= RIGHT; side++) {
    const wall = wallOn(link, side);
    track[wall + NEIGHBOURS + 1 - side] = wallOn(link, 1 - side);
    track[wall + STATES + 1 - side] = u;
    track[wall + FLUXES + 1 - side] = f;
    track[wall + ABSORBED + side] = 0;
  }
}

/**
 * Appends fronts for the edges from `start`, until they pass `top`, and returns where to go on. `values` are the cells' fluxes, and
 * `kinks` counts the flux's kinks up to each level. A step stays one front unless it has grown across a kink or over two levels.
 */
export function addCells(
  track: F64Buffer,
  link: i32,
  polygon: F64Buffer,
  flux: F64Buffer,
  kinks: F64Buffer,
  edges: F64Buffer,
  states: F64Buffer,
  values: F64Buffer,
  marks: F64Buffer,
  start: i32,
  count: i32,
  top: f64,
): i32 {
  const wall = wallOn(link, RIGHT);
  let level = levelBelow(polygon, track[wall + STATES + LEFT], 0);
  let k = start;
  for (; k < count && track[TOP] <= top; k++) {
    const u = states[k];
    const f = values[k];
    const rise = Math.abs(u - track[wall + STATES + LEFT]);
    if (rise === 0) continue;
    const near = neighbour(track, wall, LEFT);
    const before = level;
    level = levelBelow(polygon, u, level);
    expectHeirs(track, wall, marks[k] < 0 ? Infinity : 0.5 * rise);
    if (
      marks[k] < 0 &&
      level - before < 3 &&
      before - level < 3 &&
      kinks[level] === kinks[before] &&
      rise <= track[WEAK]
    )
      addFront(track, near, RIGHT, u, f, edges[k], speedFrom(track, polygon, flux, near, RIGHT, u, f), 0);
    else addFan(track, polygon, flux, near, RIGHT, u, f, edges[k], false);
    if (marks[k] >= 0) continuePath(track, marks[k], near, wall);
    track[wall + STATES + LEFT] = u;
    track[wall + FLUXES + LEFT] = f;
  }
  return k;
}
