// Plain first-order finite volumes, which share no code with the library.

/** On the unit square, for a flux that rises. The flow through a face is the change of ψ along it. A well is a corner. */
export function volumes2d({ f, fastest, stream, initial, wells = [] }, n, time) {
  const psi = (i, j) => stream(i / n, j / n);
  const faces = [];
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) {
      if (i > 0) faces.push([j * n + i - 1, j * n + i, psi(i, j + 1) - psi(i, j)]);
      if (j > 0) faces.push([(j - 1) * n + i, j * n + i, psi(i, j) - psi(i + 1, j)]);
    }
  }
  const [from, to, rates] = [
    (a, b, q) => (q > 0 ? a : b),
    (a, b, q) => (q > 0 ? b : a),
    (_a, _b, q) => Math.abs(q),
  ].map((pick) => Float64Array.from(faces, (face) => pick(...face)));
  const drains = new Float64Array(n * n);
  for (const [k, cell] of from.entries()) drains[cell] += rates[k];
  const steps = Math.ceil((time * fastest * drains.reduce((a, b) => Math.max(a, b)) * n * n) / 0.95);
  const ratio = (time * n * n) / steps;
  const u = new Float64Array(n * n).map((_, k) =>
    initial(((k % n) + 0.5) / n, (Math.floor(k / n) + 0.5) / n),
  );
  const flows = new Float64Array(n * n);
  for (let step = 0; step < steps; step++) {
    for (let k = 0; k < u.length; k++) flows[k] = ratio * f(u[k]);
    for (let k = 0; k < rates.length; k++) {
      u[from[k]] -= rates[k] * flows[from[k]];
      u[to[k]] += rates[k] * flows[from[k]];
    }
    for (const { cell, rate, state } of wells)
      u[cell(n)] += rate * (rate > 0 ? ratio * f(state) : flows[cell(n)]);
  }
  return u;
}

/** Lax–Friedrichs with a fixed speed, for a pair. The ends copy their neighbours, or wrap. */
export function volumesOfPair({ flux, fastest, initial, domain: [a, b], isPeriodic }, n, time) {
  const width = (b - a) / n;
  const x = Array.from({ length: n }, (_, k) => a + (k + 0.5) * width);
  const steps = Math.ceil((time * fastest) / (0.95 * width));
  const at = (k) => (isPeriodic ? (k + n) % n : Math.min(Math.max(k, 0), n - 1));
  let states = x.map(initial);
  for (let step = 0; step < steps; step++) {
    const flows = states.map(([u, v]) => flux(u, v));
    states = states.map((own, k, all) =>
      own.map((value, j) => {
        const change =
          flows[at(k - 1)][j] -
          flows[at(k + 1)][j] +
          fastest * (all[at(k - 1)][j] - 2 * value + all[at(k + 1)][j]);
        return value + (time / steps / width / 2) * change;
      }),
    );
  }
  return { x, states, width };
}
