// The link transmission model, for the cases of lattice.ts, with each unit of length as a link. Without ramps the counts obey a
// problem of least paths whose corners are whole numbers, so it is exact. A ramp shares out the mean flows of a step, which may be
// wrong in a step where they change, so there the steps are short.
const STEPS_WITH_RAMPS = 360;
/** With ramps, the counts are taken to be right to the greatest flow × this many steps. */
const DOUBTFUL_STEPS = 4;

/** Demand and supply at a junction: the flows that leave the link upstream, enter from outside, and arrive downstream. */
export function shareOut(demand, supply, offered, priority, exit) {
  const entering = Math.min(offered, Math.max(priority * supply, supply - (1 - exit) * demand));
  const leaving = exit >= 1 ? demand : Math.min(demand, (supply - entering) / (1 - exit));
  return [leaving, entering, (1 - exit) * leaving + entering];
}

export function transmissionOracle({
  links,
  nodes,
  domain,
  extent,
  data,
  time,
  rate,
  coefficient,
  hasRamps,
}) {
  const steps = hasRamps ? STEPS_WITH_RAMPS : 1;
  // No wave comes back from this far along the line.
  const margin = extent === 'line' ? (rate ? 2 : 1) * time + 1 : 0;
  const edges = Array.from(
    { length: domain[1] - domain[0] + 2 * margin + 1 },
    (_, k) => domain[0] - margin + k,
  );
  const cells = edges.slice(1).map((to) => {
    const link = links.find((each) => to <= each.to) ?? links.at(-1);
    const mass = (link.storage?.m ?? Number)(data.at(to - 0.5));
    // What has come in and gone out, over the time in which a wave crosses it. Before time 0 that stands for the data.
    const [inLog, outLog] = link.delays.map((delay, side) =>
      new Float64Array(delay * steps).map(
        (_, k) => (side ? mass - link.jam : -mass) * (1 - (k + 1) / (delay * steps)),
      ),
    );
    return { link, mass, inLog, outLog, entered: 0, left: 0 };
  });
  const gates = edges.map((x) => ({
    priority: 1,
    ...(margin && domain.includes(x) ? {} : nodes.find((node) => node.x === x)),
    x,
    passed: 0,
    waiting: 0,
  }));
  const flows = coefficient.sign > 0 ? [cells, gates] : [cells.toReversed(), gates.toReversed()];
  const [road, doors] = flows;
  const isRing = extent === 'periodic';
  const [demands, supplies] = [0, 1].map(() => new Float64Array(road.length));
  const capped = ({ f, corners }, u, isDemand) =>
    f(isDemand ? Math.min(u, corners[1]) : Math.max(u, corners[1])) / steps;
  const history = [];
  for (let t = 0.5, tick = 0; t < time; t++) {
    const controls = doors.map(({ capacity, inflow, exit, signal }) => [
      (capacity?.at(t) ?? Infinity) / steps,
      (inflow?.at(t) ?? 0) / steps,
      exit?.at(t) ?? 0,
      signal?.at(t),
    ]);
    for (let count = steps * (rate?.at(t) ?? 1); count > 0; count--, tick++) {
      for (let k = 0; k < road.length; k++) {
        const { link, mass, inLog, outLog, entered, left } = road[k];
        demands[k] = Math.min(link.capacity / steps, mass + inLog[tick % inLog.length] - left);
        supplies[k] = Math.min(
          link.capacity / steps,
          link.jam - mass + outLog[tick % outLog.length] - entered,
        );
      }
      for (let k = isRing ? 1 : 0; k < doors.length; k++) {
        const [door, [capacity, inflow, exit, state]] = [doors[k], controls[k]];
        const next = isRing ? k % road.length : k;
        const [from, to] = [road[k - 1], road[next]];
        const outside = (cell) =>
          (margin ? data.at(door.x) : state) ?? (door.kind === 'outlet' || !from ? 0 : cell.link.range[1]);
        const demand = from ? demands[k - 1] : capped(to.link, outside(to), true);
        const supply = to ? supplies[next] : capped(from.link, outside(from), false);
        door.waiting += inflow;
        const [leaving, entering, arriving] = shareOut(
          Math.min(demand, capacity),
          supply,
          door.waiting,
          door.priority,
          exit,
        );
        door.waiting -= entering;
        // What has passed is counted on the left of a node.
        door.passed += (coefficient.sign > 0 ? from : !to) ? leaving : arriving;
        if (from) from.outLog[tick % from.outLog.length] = from.left += leaving;
        if (to) to.inLog[tick % to.inLog.length] = to.entered += arriving;
      }
    }
    history.push(
      nodes.map(({ x }) => {
        const { passed, waiting } = isRing && domain.includes(x) ? doors.at(-1) : gates[x - edges[0]];
        return { passed, waiting };
      }),
    );
  }
  const flow = Math.max(...links.map(({ capacity }) => capacity));
  const doubt = 1e-11 * flow * time + (hasRamps ? (DOUBTFUL_STEPS * flow) / steps : 0);
  let total = 0;
  const sums = [0, ...cells.map(({ mass, entered, left }) => (total += mass + entered - left))];
  return {
    kind: hasRamps ? 'link transmission, with ramps' : 'link transmission',
    edges,
    potentials: sums.map((value) => ({ value, doubt })),
    records: history.map((counts, k) => ({ time: k + 1, counts, doubt })),
  };
}
