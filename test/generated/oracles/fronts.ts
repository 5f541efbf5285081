// Plain front tracking (Dafermos) for any flux and data, with its own error bounded.
//
// It solves exactly a problem with a polygonal flux and step data. By the comparison principle, its potential is
// off by no more than the time × the flux's greatest error, plus the greatest error in the data's potential.
import { ascending, cellAt, clamp, evenly, extentOf } from '../numerics';
import { slopeBounds } from './characteristics';

/** Each of the two errors, as a share of its natural size. It gives some hundreds of levels and steps. */
const FINENESS = 3e-6;
/** Past these the oracle would cost more than a hundred solves. */
const [MOST_LEVELS, MOST_COPIES] = [2500, 6];

/** Steps { from, mean } with the curve's integral, and how far their integrals part in between. */
function stepsOf({ nodes, between }, placeOf, densityOf, allowed) {
  const steps = [];
  let error = 0;
  const cover = (p, q) => {
    const [from, width] = [placeOf(p), placeOf(q) - placeOf(p)];
    const [low, high] = extentOf([densityOf(p), densityOf(q)]);
    const gap = (width * (high - low)) / 4;
    if (gap > allowed) {
      const middle = between(p, q, 0.5);
      cover(p, middle);
      cover(middle, q);
    } else if (width > 0) {
      error = Math.max(error, gap);
      const mean = clamp((q.sum - p.sum) / width, low, high);
      if (mean !== steps.at(-1)?.mean) steps.push({ from, mean });
    }
  };
  for (let k = 1; k < nodes.length; k++) cover(nodes[k - 1], nodes[k]);
  return { steps, error };
}

/** Adds states until each chord is within `allowed` of the flux. */
function levelsThrough(states, law, allowed) {
  const bounds = slopeBounds(law);
  const levels = [states[0]];
  let error = 0;
  const cover = (u, v) => {
    // Just inside, so that a kink at either end does not count.
    const [p, q] = [u + 1e-9 * (v - u), v - 1e-9 * (v - u)];
    const { least, most } = bounds(p, q, law.df(p), law.df(q));
    const edges = Math.abs(law.f(p) - law.f(u)) + Math.abs(law.f(v) - law.f(q));
    const bend = ((v - u) * (most - least)) / 4 + edges;
    const gap = least >= 0 || most <= 0 ? Math.min(bend, Math.abs(law.f(v) - law.f(u)) + edges) : bend;
    const middle = (u + v) / 2;
    if (gap > allowed && middle > u && middle < v && levels.length <= MOST_LEVELS) {
      cover(u, middle);
      cover(middle, v);
    } else {
      error = Math.max(error, gap);
      levels.push(v);
    }
  };
  for (let k = 1; k < states.length; k++) cover(states[k - 1], states[k]);
  return { levels, error };
}

/** Events by time. Few are pending at once, so a sorted list serves. */
function agenda(end) {
  const events = [];
  return {
    add(time, act) {
      if (!(time < end)) return;
      let [low, high] = [0, events.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (events[middle].time > time) low = middle + 1;
        else high = middle;
      }
      events.splice(low, 0, { time, act });
    },
    run() {
      for (let event = events.pop(); event; event = events.pop()) event.act(event.time);
    },
  };
}

/**
 * `steps` are { from, level }. `walls`, if given, are { y, steps } at each end, with `from` a time; a wall without
 * steps only lets waves out. Returns the last steps, of which the first runs from −∞.
 */
function track(levels, flows, steps, walls, time) {
  const events = agenda(time);
  const speedOf = (i, j) => (flows[j] - flows[i]) / (levels[j] - levels[i]);
  // A front holds the level to its right. The two ends of the list stand still.
  const head = { level: steps[0].level, origin: walls?.[0].y ?? -Infinity, speed: 0 };
  const tail = { origin: walls?.[1].y ?? Infinity, speed: 0, before: head };
  head.next = tail;
  const outside = [];

  const hull = new Int32Array(levels.length);
  const fanOf = (from, to) => {
    let size = 0;
    for (let k = from, step = to < from ? -1 : 1; k !== to + step; k += step) {
      while (size > 1 && speedOf(hull[size - 2], hull[size - 1]) >= speedOf(hull[size - 1], k)) size--;
      hull[size++] = k;
    }
    const fan = [];
    for (let k = 1; k < size; k++)
      fan.push({ left: hull[k - 1], level: hull[k], speed: speedOf(hull[k - 1], hull[k]) });
    return fan;
  };
  const insert = (before, after, fan, y, now) => {
    for (let gone = before.next; gone !== after; gone = gone.next) gone.isGone = true;
    let last = before;
    for (const { level, speed } of fan) {
      last.next = { level, speed, origin: y - speed * now, before: last, next: after, isGone: false };
      last = last.next;
    }
    [last.next, after.before] = [after, last];
    watch(before, now);
    if (last !== before) watch(last, now);
  };
  const enterLeft = (after, inside, now) => {
    const fan = fanOf(outside[0] ?? inside, inside).filter(({ speed }) => speed > 0);
    head.level = fan[0]?.left ?? inside;
    insert(head, after, fan, head.origin, now);
  };
  const enterRight = (before, now) => {
    const fan = fanOf(before.level, outside[1] ?? before.level).filter(({ speed }) => speed < 0);
    insert(before, tail, fan, tail.origin, now);
  };
  function watch(p, since) {
    const q = p.next;
    if (!(p.speed > q.speed)) return;
    events.add(Math.max(since, (q.origin - p.origin) / (p.speed - q.speed)), (now) => {
      if (p.isGone || p.next !== q) return;
      if (p === head) enterLeft(q.next, q.level, now);
      else if (q === tail) enterRight(p.before, now);
      else {
        // The slower front knows its place better.
        const { origin, speed } = Math.abs(p.speed) < Math.abs(q.speed) ? p : q;
        insert(p.before, q.next, fanOf(p.before.level, q.level), origin + speed * now, now);
      }
    });
  }

  for (const { from, level } of steps.slice(1))
    insert(tail.before, tail, fanOf(tail.before.level, level), from, 0);
  for (const [end, wall] of (walls ?? []).entries()) {
    // One change at a time, so that they keep their order.
    const schedule = (k) =>
      events.add(wall.steps?.[k]?.from, (now) => {
        outside[end] = wall.steps[k].level;
        if (end === 0) enterLeft(head.next, head.level, now);
        else enterRight(tail.before, now);
        schedule(k + 1);
      });
    schedule(0);
  }
  events.run();
  const last = [{ from: -Infinity, level: head.level }];
  for (let front = head.next; front !== tail; front = front.next)
    last.push({ from: Math.max(last.at(-1).from, front.origin + front.speed * time), level: front.level });
  return last;
}

/** The integral of steps from y = 0, summed outward so that a far front costs near ones no digits. */
function integralOf(steps, levels) {
  const edges = [...steps.map(({ from }) => from), Infinity];
  const home = cellAt(edges, 0);
  const anchors = steps.map((_, k) => (k === home ? 0 : edges[k > home ? k : k + 1]));
  const sums = steps.map(() => 0);
  const within = (k, y) => sums[k] + levels[steps[k].level] * (y - anchors[k]);
  for (let k = home + 1; k < steps.length; k++) sums[k] = within(k - 1, anchors[k]);
  for (let k = home - 1; k >= 0; k--) sums[k] = within(k + 1, anchors[k]);
  return (y) => within(cellAt(edges, y), y);
}

/** The steps that each end feeds in, as states. An inlet's keep its flow; other ends have steps already. */
function feedsOf({ inlet, ends, law }, allowed) {
  if (!inlet) {
    const toSteps = ({ signal, toState }) =>
      signal.nodes.filter((_, k) => k % 2 === 0).map(({ x, u }) => ({ from: x, mean: toState(u) }));
    return { feeds: ends.map(toSteps), error: 0 };
  }
  const flowOf = ({ u }) => law.f(inlet.toState(u));
  const { steps, error } = stepsOf(inlet.flow, ({ x }) => x, flowOf, allowed);
  const feed = steps.map(({ from, mean }) => ({ from, mean: inlet.stateOfFlow(mean) }));
  return { feeds: inlet.end === 0 ? [feed, undefined] : [undefined, feed], error };
}

/** Undefined where it would cost too much. */
export function frontOracle(model) {
  const { law, mass, outer, extent, toY, length, time } = model;
  if (mass.nodes.length > MOST_LEVELS || law.kinks.length > MOST_LEVELS) return undefined;
  const [lowest, highest] = extentOf(evenly(law.range, 16).map(law.f));
  const allowed = FINENESS * Math.max(length * (law.range[1] - law.range[0]), time * (highest - lowest));
  const data = stepsOf(
    mass,
    ({ x }) => toY(x),
    ({ u }) => u,
    allowed,
  );
  const { feeds, error: fed } = feedsOf(model, allowed);
  let steps = data.steps;
  if (extent === 'line') steps = [{ mean: outer[0] }, ...steps, { from: length, mean: outer[1] }];
  const means = [steps, ...feeds].flatMap((list) => list?.map(({ mean }) => mean) ?? []);
  const { levels, error: bend } = levelsThrough(ascending([...means, ...law.kinks]), law, allowed / time);
  if (levels.length > MOST_LEVELS) return undefined;
  const flows = levels.map(law.f);
  if (extent === 'periodic') {
    const speeds = flows.slice(1).map((flow, k) => (flow - flows[k]) / (levels[k + 1] - levels[k]));
    const [slowest, fastest] = extentOf(
      speeds.filter((_, k) => levels[k + 1] - levels[k] > 1e-9 * (levels.at(-1) - levels[0])),
    );
    const [first, last] = [Math.floor((-time * fastest) / length), Math.ceil((-time * slowest) / length)];
    if (!(last - first < MOST_COPIES)) return undefined;
    steps = Array.from({ length: last - first + 1 }, (_, k) =>
      data.steps.map(({ from, mean }) => ({ from: from + (first + k) * length, mean })),
    ).flat();
  }
  const indices = new Map(levels.map((level, k) => [level, k]));
  const onLevels = (list) => list?.map(({ from, mean }) => ({ from, level: indices.get(mean) }));
  const walls =
    extent === 'bounded' ? [0, length].map((y, end) => ({ y, steps: onLevels(feeds[end]) })) : undefined;
  const last = track(levels, flows, onLevels(steps), walls, time);
  const integral = integralOf(last, levels);
  const doubt = Math.max(data.error, fed) + time * bend;
  return {
    potentialAt: (y) => ({ value: integral(y), doubt }),
    landings: last.slice(1).map(({ from }) => from),
    points: 200,
  };
}
