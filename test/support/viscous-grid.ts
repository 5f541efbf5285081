// u_t + f(u)_x = ν u_xx by central finite volumes and the explicit midpoint rule. It shares nothing with the library.

/** The least f between two states that rise, and the greatest between two that fall. `turns` are f's extrema. */
function godunov(f, turns, left, right) {
  const values = [left, right, ...turns.filter((u) => (u - left) * (u - right) < 0)].map((u) => f(u));
  return left < right ? Math.min(...values) : Math.max(...values);
}

/**
 * The potential at the edges of `cells` equal cells, which is 0 at the left end at time 0. `massTo(x)` is the initial potential.
 * An end is undefined if it is open, or else { stateAt, isFlow }. No step crosses one of the `stops`, of which the last is the time.
 */
export function viscousPotentials(
  { f, fastest, turns = [], viscosity, domain: [a, b], massTo, ends, stops },
  cells,
) {
  const width = (b - a) / cells;
  const masses = Array.from({ length: cells + 1 }, (_, k) => massTo(a + k * width));
  const u = Float64Array.from({ length: cells }, (_, k) => (masses[k + 1] - masses[k]) / width);
  const [half, flows] = [u.slice(), new Float64Array(cells + 1)];
  const between = (left, right) => f((left + right) / 2) - (viscosity * (right - left)) / width;
  // `near` and `far` are the two cells at an end. A parabola through them gives the slope there, and a line the state.
  const through = (end, inward, near, far, time) => {
    if (end === undefined) return f((7 * near - far) / 6);
    const state = end.stateAt(time);
    if (!end.isFlow) return f(state) - (inward * viscosity * (7 * near - far - 6 * state)) / (2 * width);
    const inside = (3 * near - far) / 2;
    return inward > 0 ? godunov(f, turns, state, inside) : godunov(f, turns, inside, state);
  };
  const move = (from, into, time, step) => {
    for (let k = 1; k < cells; k++) flows[k] = between(from[k - 1], from[k]);
    flows[0] = ends ? through(ends[0], 1, from[0], from[1], time) : between(from[cells - 1], from[0]);
    flows[cells] = ends ? through(ends[1], -1, from[cells - 1], from[cells - 2], time) : flows[0];
    for (let k = 0; k < cells; k++) into[k] = u[k] + (step * (flows[k] - flows[k + 1])) / width;
  };
  const longest = 1 / (((ends ? 3.2 : 2.2) * viscosity) / width ** 2 + fastest / width);
  let [now, passed] = [0, 0];
  for (const stop of stops) {
    const steps = Math.ceil((stop - now) / longest);
    const step = (stop - now) / steps;
    for (let k = 0; k < steps; k++) {
      move(u, half, now + (k + 1e-6) * step, step / 2);
      move(half, u, now + (k + 0.5) * step, step);
      passed += step * flows[0];
    }
    now = stop;
  }
  const potentials = [-passed];
  for (const value of u) potentials.push(potentials.at(-1) + value * width);
  return potentials;
}
