// Random problems with a source, and a finite-volume oracle for them that shares no code with the package.

const FLUXES = [
  { text: 'u^2/2', f: (u) => (u * u) / 2, speed: (u) => u, sonic: 0, low: -1, high: 1 },
  { text: 'u*(1 - u)', f: (u) => u * (1 - u), speed: (u) => 1 - 2 * u, sonic: 0.5, low: 0, high: 1 },
  {
    text: 'exp(u) - u',
    f: (u) => Math.exp(u) - u,
    speed: (u) => Math.exp(u) - 1,
    sonic: 0,
    low: -1,
    high: 1,
  },
  { text: '-exp(-u)', f: (u) => -Math.exp(-u), speed: (u) => Math.exp(-u), low: 0, high: 1 },
  { text: '-0.7*u', f: (u) => -0.7 * u, speed: () => -0.7, low: -1, high: 1 },
];

/** The formula as a function of u, x and t. */
const compiled = (text) =>
  new Function(
    'u',
    'x',
    't',
    `const { sin, cos, exp, abs, PI: pi } = Math; return ${text.replaceAll('^', '**')};`,
  );

export function randomProblem(random) {
  const number = (from, to) => `(${(from + (to - from) * random()).toFixed(3)})`;
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const flux = pick(FLUXES);
  const state = () => number(flux.low, flux.high);
  const shape = (x) =>
    pick([
      state,
      () => `${state()} + ${number(0.1, 0.5)}*sin(${pick([2, 4, 3])}*pi*${x} + ${number(0, 6)})`,
      () => `${x} < ${number(0.1, 0.5)} ? ${state()} : ${x} < ${number(0.5, 0.9)} ? ${state()} : ${state()}`,
      () => `${state()} + ${number(-0.6, 0.6)}*exp(-${number(20, 400)}*(${x} - ${number(0.2, 0.8)})^2)`,
      () => `${state()} + ${number(-1, 1)}*abs(${x} - ${number(0.2, 0.8)})`,
    ])();
  const term = () =>
    pick([
      () => `${number(-2, 0.5)}*u`,
      () => `${number(-1, 1)}*sin(2*pi*x + ${number(0, 6)})`,
      () => `${number(-1, 1)}*cos(${number(1, 9)}*t)`,
      () => `${number(-1, 1)}*x*u`,
      () => `${number(-1, 1)}*(x > ${number(0.1, 0.5)})*(x < ${number(0.5, 0.9)})`,
      () => `${number(-1, 1)}*(t < ${number(0.1, 0.6)})`,
      () => `${number(-4, 4)}*exp(-900*(x - ${number(0.2, 0.8)})^2)`,
      () => `${number(-1, 1)}*sin(3*u + 2*pi*x - t)`,
      () => `${number(1, 8)}*(${state()} - u^3)`,
    ])();
  const side = () => pick([() => 'open', () => shape('t'), () => shape('t')])();
  const source = random() < 0.5 ? term() : `${term()} + ${term()}`;
  const problem = {
    flux: flux.text,
    initial: shape('x'),
    domain: [0, 1],
    source,
    boundary: pick([() => 'line', () => 'periodic', () => ({ left: side(), right: side() })])(),
    ...(random() < 0.2 && { rate: pick(['1 + 0.8*sin(5*t)', 't < 0.3 ? 1.5 : t < 0.5 ? 0 : 1']) }),
  };
  const given = random() < 0.15 ? { ...problem, source: compiled(source) } : problem;
  return { problem, given, flux, time: Number((0.2 + 1.2 * random()).toFixed(2)) };
}

/** Cell averages by Godunov's flux with minmod slopes and Heun's rule. On the line the cells cover a wider window. */
export function finiteVolumes({ problem, flux: { f, speed, sonic }, time }, cellsPerUnit) {
  const { boundary } = problem;
  const [from, to] = boundary === 'line' ? [-3, 4] : [0, 1];
  const [n, dx] = [(to - from) * cellsPerUnit, 1 / cellsPerUnit];
  const [initial, source, rate] = [problem.initial, problem.source, problem.rate ?? '1'].map(compiled);
  const sides = [boundary.left, boundary.right].map((text) => text && text !== 'open' && compiled(text));
  const places = Float64Array.from({ length: n }, (_, k) => Math.min(Math.max(from + (k + 0.5) * dx, 0), 1));
  const godunov = (p, q) => {
    const middle = (sonic - p) * (sonic - q) < 0 ? sonic : p;
    return (p < q ? Math.min : Math.max)(f(p), f(q), f(middle));
  };
  const euler = (u, t, dt) => {
    const at = (k) => u[boundary === 'periodic' ? (k + n) % n : Math.min(Math.max(k, 0), n - 1)];
    const half = (k) => {
      const [p, q] = [at(k) - at(k - 1), at(k + 1) - at(k)];
      return p * q > 0 ? (Math.abs(p) < Math.abs(q) ? p : q) / 2 : 0;
    };
    const flowAt = (k) =>
      godunov(
        k === 0 && sides[0] ? sides[0](0, 0, t) : at(k - 1) + half(k - 1),
        k === n && sides[1] ? sides[1](0, 0, t) : at(k) - half(k),
      );
    const factor = (rate(0, 0, t) * dt) / dx;
    let flow = flowAt(0);
    return u.map((value, k) => {
      const before = flow;
      flow = flowAt(k + 1);
      return value - factor * (flow - before) + dt * source(value, places[k], t);
    });
  };
  let u = places.map((x) => initial(0, x, 0));
  for (let t = 0; t < time; ) {
    const outer = sides.map((side) => (side ? Math.abs(speed(side(0, 0, t))) : 0));
    const fastest = u.reduce((most, value) => Math.max(most, Math.abs(speed(value))), Math.max(1, ...outer));
    const dt = Math.min(time - t, ((problem.rate ? 0.25 : 0.45) * dx) / fastest);
    const later = euler(euler(u, t, dt), t + dt, dt);
    u = u.map((value, k) => (value + later[k]) / 2);
    t += dt;
  }
  return { edges: Float64Array.from({ length: n + 1 }, (_, k) => from + k * dx), averages: u };
}

export function distanceFromCells(solution, { edges, averages }) {
  return solution
    .cellAverages(edges)
    .reduce((sum, u, k) => sum + Math.abs(u - averages[k]) * (edges[k + 1] - edges[k]), 0);
}
