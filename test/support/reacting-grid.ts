// m(u)_t + r(t) f(u)_x = s + ν u_xx between two ends, by central finite volumes and the explicit midpoint rule. It shares nothing with
// the library.

/**
 * The cells' u, and the mass that has passed each edge. `stateOf` inverts m. An end gives the whole flux before the rate, from the
 * time and the state there; the left one also gets what has passed it, and by when.
 * `longest` is the longest step, and no step crosses one of the `stops`.
 */
export function reactingGrid(
  { f, m = (u) => u, stateOf = (w) => w, rate = () => 1, source = () => 0, viscosity, initial, ends, stops },
  cells,
  longest,
) {
  const width = 1 / cells;
  const centres = Float64Array.from({ length: cells }, (_, k) => (k + 0.5) * width);
  const w = centres.map((x) => m(initial(x)));
  const [half, u] = [w.slice(), w.slice()];
  const [flows, passed] = [new Float64Array(cells + 1), new Float64Array(cells + 1)];
  let clock = 0;
  const move = (from, into, time, step) => {
    const r = rate(time);
    for (let k = 0; k < cells; k++) u[k] = stateOf(from[k]);
    for (let k = 1; k < cells; k++)
      flows[k] = r * f((u[k - 1] + u[k]) / 2) - (viscosity * (u[k] - u[k - 1])) / width;
    flows[0] = r * ends[0](time, (3 * u[0] - u[1]) / 2, passed[0], clock);
    flows[cells] = r * ends[1](time, (3 * u[cells - 1] - u[cells - 2]) / 2);
    for (let k = 0; k < cells; k++)
      into[k] = w[k] + step * ((flows[k] - flows[k + 1]) / width + source(u[k], centres[k], time));
  };
  let now = 0;
  for (const stop of stops) {
    const steps = Math.ceil((stop - now) / longest);
    const step = (stop - now) / steps;
    for (let k = 0; k < steps; k++) {
      clock = now + k * step;
      move(w, half, now + (k + 1e-6) * step, step / 2);
      move(half, w, now + (k + 0.5) * step, step);
      for (let edge = 0; edge <= cells; edge++) passed[edge] += step * flows[edge];
    }
    now = stop;
  }
  return { centres, u: w.map(stateOf), passed };
}
