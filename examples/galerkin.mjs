// A discontinuous Galerkin solver of degree 4 for Burgers' equation, and its order of accuracy as `verify` measures it.
import { verify } from 'shockfront/analysis';

const [period, time] = [2 * Math.PI, 0.3];
const initial = (x) => 0.5 + Math.sin(x);
const flux = (u) => (u * u) / 2;
const godunov = (left, right) => Math.max(flux(Math.max(left, 0)), flux(Math.min(right, 0)));

// An element holds its values at the five Gauss points of [-1, 1].
const [inner, outer] = [-1, 1].map((sign) => Math.sqrt(5 + 2 * sign * Math.sqrt(10 / 7)) / 3);
const [heavy, light] = [1, -1].map((sign) => (322 + 13 * sign * Math.sqrt(70)) / 900);
const nodes = [-outer, -inner, 0, inner, outer];
const weights = [light, heavy, 128 / 225, heavy, light];
const size = nodes.length;

// Lagrange's polynomials: their values at the two ends, and their slopes at the nodes.
const product = (z, ...omitted) =>
  nodes.reduce((all, node, m) => (omitted.includes(m) ? all : all * (z - node)), 1);
const [atLeft, atRight] = [-1, 1].map((z) => nodes.map((node, j) => product(z, j) / product(node, j)));
const slopes = nodes.map((z, i) =>
  nodes.map((node, j) => (i === j ? 0 : product(z, i, j) / product(node, j))),
);

/** Σ row[j] × (values[start + j] − base). Taking a nearby value off first keeps the round-off small. */
function dot(row, values, start, base) {
  let sum = 0;
  for (let j = 0; j < size; j++) sum += row[j] * (values[start + j] - base);
  return sum;
}

/** du/dt, in the strong form. */
function rate(u, width) {
  const f = u.map(flux);
  const trace = (row, start) => u[start] + dot(row, u, start, u[start]);
  const result = new Float64Array(u.length);
  for (let start = 0; start < u.length; start += size) {
    const [before, after] = [(start + u.length - size) % u.length, (start + size) % u.length];
    const base = f[start];
    const entering =
      godunov(trace(atRight, before), trace(atLeft, start)) - base - dot(atLeft, f, start, base);
    const leaving =
      godunov(trace(atRight, start), trace(atLeft, after)) - base - dot(atRight, f, start, base);
    for (let i = 0; i < size; i++) {
      const lift = (atLeft[i] * entering - atRight[i] * leaving) / weights[i];
      result[start + i] = (2 / width) * (lift - dot(slopes[i], f, start, f[start + i]));
    }
  }
  return result;
}

function run(elements) {
  const width = period / elements;
  const x = Float64Array.from(
    { length: size * elements },
    (_, k) => width * (Math.floor(k / size) + (1 + nodes[k % size]) / 2),
  );
  const start = x.map(initial);
  // The classical Runge–Kutta method, with steps so short that its error does not show. Summing the changes apart
  // from the initial values loses less to round-off.
  const steps = 2 * elements;
  const dt = time / steps;
  let change = new Float64Array(x.length);
  const stage = (slope, share) =>
    rate(
      start.map((u, k) => u + (change[k] + share * dt * slope[k])),
      width,
    );
  for (let step = 0; step < steps; step++) {
    const a = stage(change, 0);
    const b = stage(a, 0.5);
    const c = stage(b, 0.5);
    const d = stage(c, 1);
    change = change.map((sum, k) => sum + (dt / 6) * (a[k] + 2 * b[k] + 2 * c[k] + d[k]));
  }
  return {
    name: `${elements} elements`,
    x,
    u: start.map((u, k) => u + change[k]),
    weights: x.map((_, k) => (width / 2) * weights[k % size]),
  };
}

const problem = { flux: 'burgers', initial: '0.5 + sin(x)', domain: [0, period], boundary: 'periodic' };
const { runs, verdict } = verify(problem, time, [40, 80, 160, 320, 640].map(run), {
  values: 'points',
  expectOrder: 5,
});

for (const { name, l1, order } of runs)
  console.log(
    `${name}: L1 error ${l1.toExponential(2)}${order === undefined ? '' : `, order ${order.toFixed(2)}`}`,
  );
console.log(`Verdict: ${verdict}`);
