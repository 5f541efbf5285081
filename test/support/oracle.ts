// A brute-force Lax–Hopf minimum, which shares no code with the library.
//
// At each x it finds every characteristic that arrives there, and takes the one whose potential
// U0(y) + t (u f'(u) − f(u)) is least (greatest, for a concave flux). Nothing is merged or swept.

const GAUSS = [
  { place: 0.046910077030668, weight: 0.11846344252809454 },
  { place: 0.23076534494715845, weight: 0.23931433524968324 },
  { place: 0.5, weight: 0.28444444444444444 },
  { place: 0.7692346550528415, weight: 0.23931433524968324 },
  { place: 0.953089922969332, weight: 0.11846344252809454 },
];

export function gauss(f, from, to) {
  let sum = 0;
  for (const { place, weight } of GAUSS) sum += weight * f(from + place * (to - from));
  return sum * (to - from);
}

/** The last point of [low, high] at which `holds` is true, to round-off. */
export function bisect(holds, low, high) {
  for (let round = 0; round < 120; round++) {
    const middle = (low + high) / 2;
    if (middle === low || middle === high) break;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** The data as short segments, each a map from [0, 1] to (y, u, U0). A jump is a vertical segment. */
function segmentsOf({ u0, domain: [a, b], breaks = [], cells = 2000, outer = [u0(a), u0(b)] }) {
  const segments = [];
  let mass = 0;
  let state = outer[0];
  const jump = (y, to) => {
    const [from, potential] = [state, mass];
    if (from !== to)
      segments.push({ y: () => y, u: (z) => from + z * (to - from), potential: () => potential });
    state = to;
  };
  const ends = [...new Set([a, ...breaks, b])].sort((p, q) => p - q);
  for (let k = 1; k < ends.length; k++) {
    const [from, to] = [ends[k - 1], ends[k]];
    const inset = 5e-16 * Math.max(Math.abs(a), Math.abs(b));
    const inside = (y) => u0(Math.min(Math.max(y, from + inset), to - inset));
    jump(from, inside(from));
    const count = Math.ceil(cells * Math.max((to - from) / (b - a), 0.02));
    // Graded toward both ends, where the data may have a cusp.
    const node = (j) =>
      j === count
        ? to
        : from + (to - from) * Math.sin((Math.PI / 2) * Math.sin((Math.PI * j) / (2 * count)) ** 2) ** 2;
    for (let j = 0; j < count; j++) {
      const [start, end, before] = [node(j), node(j + 1), mass];
      const y = (z) => (z === 1 ? end : start + z * (end - start));
      segments.push({ y, u: (z) => inside(y(z)), potential: (z) => before + gauss(inside, start, y(z)) });
      mass += gauss(inside, start, end);
    }
    state = inside(to);
  }
  jump(b, outer[1]);
  return { segments, mass, outer };
}

/** `law` is { f, df, concave }; `data` is { u0, domain, breaks, cells, outer }. */
export function laxHopf({ f, df, concave = false }, data, t) {
  const [a, b] = data.domain;
  const { segments, mass, outer } = segmentsOf(data);
  const position = (segment, z) => segment.y(z) + t * df(segment.u(z));
  const [leftEnd, rightEnd] = [a + t * df(outer[0]), b + t * df(outer[1])];

  // Runs of segments that move forward, so that each can be searched by bisection.
  const runs = [];
  for (const segment of segments) {
    const [from, to] = [position(segment, 0), position(segment, 1)];
    const run = runs.at(-1);
    const slack = 1e-14 * (Math.abs(from) + Math.abs(a) + Math.abs(b));
    if (run && Math.abs(from - run.to) <= slack && to >= from - slack) {
      run.to = Math.max(run.to, to);
      run.parts.push({ segment, from, to, reach: run.to });
    } else if (to > from) runs.push({ from, to, parts: [{ segment, from, to, reach: to }] });
  }

  const best = (x) => {
    const arrivals = [];
    const slack = 1e-14 * (Math.abs(x) + Math.abs(a) + Math.abs(b));
    if (x <= leftEnd + slack)
      arrivals.push({ branch: -1, u: outer[0], before: () => outer[0] * (x - leftEnd) });
    if (x >= rightEnd - slack)
      arrivals.push({ branch: -2, u: outer[1], before: () => mass + outer[1] * (x - rightEnd) });
    runs.forEach(({ from, to, parts }, branch) => {
      if (x < from - slack || x > to + slack) return;
      let [low, high] = [0, parts.length - 1];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (parts[middle].reach < x) low = middle + 1;
        else high = middle;
      }
      const { segment, from: start, to: end } = parts[low];
      const z = solveIncreasing((z) => position(segment, z) - x, start - x, end - x);
      arrivals.push({ branch, u: segment.u(z), before: () => segment.potential(z) });
    });
    if (arrivals.length === 1) return arrivals[0];
    let found = { potential: Infinity };
    for (const { branch, u, before } of arrivals) {
      const potential = (concave ? -1 : 1) * (before() + t * (u * df(u) - f(u)));
      if (potential < found.potential) found = { branch, u, potential };
    }
    return found;
  };

  const ends = [a, b, leftEnd, rightEnd, ...runs.flatMap(({ from, to }) => [from, to])];
  const window = [Math.min(...ends) - 0.01 * (b - a), Math.max(...ends) + 0.01 * (b - a)];
  const seams = [];
  const search = (low, high) => {
    for (let from = low; best(from).branch !== best(high).branch && seams.length < 5000; ) {
      const { branch } = best(from);
      const x = bisect((x) => best(x).branch === branch, from, high);
      seams.push(x);
      from = Math.min(high, x + 4e-16 * (Math.abs(x) + b - a));
    }
  };
  search(...window);
  const step = (x) => 1e-13 * (Math.abs(x) + b - a);
  const shocks = seams
    .filter((x, k) => k === 0 || x - seams[k - 1] > step(x))
    .map((x) => ({ x, left: best(x - step(x)).u, right: best(x + step(x)).u }))
    .filter(
      ({ left, right }) => Math.abs(left - right) > 1e-3 * Math.max(Math.abs(left), Math.abs(right)) + 1e-6,
    );
  return { valueAt: (x) => best(x).u, seams, shocks, window };
}

/** The root in [0, 1] of an increasing function with these values at the ends, by the Illinois method. */
function solveIncreasing(f, atLow, atHigh) {
  let low = 0;
  let high = 1;
  let side = 0;
  if (atLow >= 0) return 0;
  if (atHigh <= 0) return 1;
  let z = 0;
  for (let round = 0; round < 200; round++) {
    const next = round % 8 === 7 ? (low + high) / 2 : low - (atLow * (high - low)) / (atHigh - atLow);
    const value = f(next);
    if (value === 0 || Math.abs(next - z) < 1e-15 * next) return next;
    z = next;
    if (value < 0) {
      if (side < 0) atHigh /= 2;
      low = z;
      atLow = value;
    } else {
      if (side > 0) atLow /= 2;
      high = z;
      atHigh = value;
    }
    side = value;
  }
  return z;
}

/** ∫|u − exact| by quadrature between the breakpoints of both. `exact` is { valueAt, seams, window }. */
export function l1Error(solution, exact, [from, to] = exact.window) {
  const fill = Array.from({ length: 401 }, (_, k) => from + ((to - from) * k) / 400);
  const cuts = Float64Array.from(
    [...fill, ...solution.mesh, ...(exact.seams ?? [])].filter((x) => x >= from && x <= to),
  ).sort();
  let sum = 0;
  for (let k = 1; k < cuts.length; k++) {
    if (cuts[k] > cuts[k - 1])
      sum += gauss((x) => Math.abs(solution.valueAt(x) - exact.valueAt(x)), cuts[k - 1], cuts[k]);
  }
  return sum;
}
