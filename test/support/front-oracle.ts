// Plain front tracking (Dafermos), which shares no code with the library. Every state is a level, and each
// collision takes a whole convex hull. Also a plain Godunov scheme, for problems with boundaries.
import { bisect } from './oracle';

/** Levels that crowd toward each mark, where the data has an extremum or is constant. */
function levelsThrough(marks, count) {
  const span = marks.at(-1) - marks[0];
  const levels = marks.slice(1).flatMap((to, k) => {
    const parts = Math.ceil((count * (to - marks[k])) / span);
    const graded = (s) =>
      (s + 2 * Math.sin((Math.PI * s) / 2) ** 2) / 3 - Math.sin(2 * Math.PI * s) / (6 * Math.PI);
    return Array.from({ length: parts }, (_, j) => marks[k] + (to - marks[k]) * graded(j / parts));
  });
  return Float64Array.from([...levels, marks.at(-1)]);
}

function nearestLevel(levels, u) {
  let [low, high] = [0, levels.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (u > (levels[middle] + levels[middle + 1]) / 2) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** [x, level from there on], wherever the nearest level changes. */
function staircase(u0, [a, b], levels) {
  const levelAt = (x) => nearestLevel(levels, u0(x));
  const changes = [];
  const cells = 1 << 16;
  let level = levelAt(a);
  for (let k = 1, from = a; k <= cells; k++) {
    const to = a + ((b - a) * k) / cells;
    while (level !== levelAt(to)) {
      const x = bisect((y) => levelAt(y) === level, from, to);
      from = Math.min(to, x + 4e-16 * (b - a + Math.abs(x)));
      level = levelAt(from);
      changes.push([x, level]);
    }
    from = to;
  }
  return changes;
}

function push(heap, item) {
  let k = heap.length;
  for (; k > 0 && heap[(k - 1) >> 1].time > item.time; k = (k - 1) >> 1) heap[k] = heap[(k - 1) >> 1];
  heap[k] = item;
}

function pop(heap) {
  const [top, item] = [heap[0], heap.pop()];
  let k = 0;
  for (let child = 1; child < heap.length; k = child, child = 2 * k + 1) {
    if (heap[child + 1]?.time < heap[child].time) child++;
    if (heap[child].time >= item.time) break;
    heap[k] = heap[child];
  }
  if (heap.length > 0) heap[k] = item;
  return top;
}

/** Lines through the middles of one-level fronts, which are second order. Other fronts are jumps. */
function samplesOf(fronts, levels) {
  const joins = (p, q) => p && q && Math.abs(p.to - p.from) === 1 && q.to - q.from === p.to - p.from;
  const points = fronts.flatMap((front, k) => {
    const [from, to] = [levels[front.from], levels[front.to]];
    const [behind, ahead] = [joins(fronts[k - 1], front), joins(front, fronts[k + 1])];
    const middle = (from + to) / 2;
    return [
      [front.x, behind ? middle : from],
      [front.x, ahead ? middle : to],
    ];
  });
  let x = -Infinity;
  for (const point of points) x = point[0] = Math.max(x, point[0]);
  return { x: points.map(([place]) => place), u: points.map(([, u]) => u) };
}

/** The solution on the line, as samples. `marks` are the data's extrema and constant states, in order. */
export function trackFronts({ f, u0, domain, marks }, time, count) {
  const levels = levelsThrough(marks, count);
  const values = levels.map(f);
  const speedOf = (i, j) => (values[j] - values[i]) / (levels[j] - levels[i]);
  const hull = new Int32Array(levels.length);
  const heap = [];
  const head = { next: undefined };
  const watch = (p, now) => {
    const q = p.next;
    if (!q || !(p.speed > q.speed)) return;
    const meeting = Math.max(now, (q.origin - p.origin) / (p.speed - q.speed));
    if (meeting <= time) push(heap, { time: meeting, p, q });
  };
  const open = (before, after, from, to, x, now) => {
    let size = 0;
    for (let k = from, step = Math.sign(to - from) || 1; k !== to + step; k += step) {
      while (size > 1 && speedOf(hull[size - 2], hull[size - 1]) >= speedOf(hull[size - 1], k)) size--;
      hull[size++] = k;
    }
    let last = before;
    for (let k = 1; k < size; k++) {
      const speed = speedOf(hull[k - 1], hull[k]);
      last.next = { from: hull[k - 1], to: hull[k], speed, origin: x - speed * now, before: last };
      last = last.next;
    }
    last.next = after;
    if (after) after.before = last;
    watch(before, now);
    if (last !== before) watch(last, now);
    return last;
  };
  let [last, level] = [head, nearestLevel(levels, u0(domain[0]))];
  for (const [x, next] of staircase(u0, domain, levels))
    [last, level] = [open(last, undefined, level, next, x, 0), next];
  while (heap.length > 0) {
    const { time: now, p, q } = pop(heap);
    if (p.isGone || p.next !== q) continue;
    p.isGone = q.isGone = true;
    open(p.before, q.next, p.from, q.to, p.origin + p.speed * now, now);
  }
  const fronts = [];
  for (let front = head.next; front; front = front.next)
    fronts.push({ from: front.from, to: front.to, x: front.origin + front.speed * time });
  return samplesOf(fronts, levels);
}

/** Cell averages for a flux table, where `outside` gives the two outer states at a time, or undefined for an open end. */
export function godunov({ u, f }, averages, width, outside, time) {
  const flux = (state) => {
    const k = Math.max(
      1,
      u.findIndex((row) => row >= Math.min(state, u.at(-1))),
    );
    return f[k - 1] + ((state - u[k - 1]) / (u[k] - u[k - 1])) * (f[k] - f[k - 1]);
  };
  const between = (a, b) =>
    (a < b ? Math.min : Math.max)(flux(a), flux(b), ...f.filter((_, k) => (u[k] - a) * (u[k] - b) < 0));
  const fastest = Math.max(...u.slice(1).map((row, k) => Math.abs((f[k + 1] - f[k]) / (row - u[k]))));
  const steps = Math.ceil((time * fastest) / (0.9 * width)) || 1;
  let cells = Array.from(averages);
  for (let step = 0; step < steps; step++) {
    const [left = cells[0], right = cells.at(-1)] = outside((time * (step + 0.5)) / steps);
    const flows = [...cells, right].map((state, k) => between(cells[k - 1] ?? left, state));
    cells = cells.map((state, k) => state - (time / steps / width) * (flows[k + 1] - flows[k]));
  }
  return cells;
}
