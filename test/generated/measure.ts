// A lower bound for a solution's L1 error. On any cell, |its mass − the exact mass| is no more than the error there.
import {
  ascending,
  clamp,
  EPS,
  evenly,
  extentOf,
  gauss,
  inverseOf,
  RULE,
  reachOf,
  variationOf,
} from './numerics';
import { typicalSpeed } from './problems/fluxes';

/** A potential takes a handful of operations on each side, and each may lose an ulp or two of its terms. */
const ULPS = 16;

function thinned(values, count) {
  if (values.length <= count) return Array.from(values);
  return Array.from({ length: count }, (_, k) => values[Math.floor((k * values.length) / count)]);
}

/** The domain, or on the line every place that the solution or the oracle says a wave has reached. */
function spanAndLandings(solution, { extent, domain, toY, length, coefficient }, oracle) {
  const landings = thinned(ascending(oracle?.landings ?? []), coefficient.isConstant ? 60 : 20);
  if (extent !== 'line') {
    const wrapped =
      extent === 'periodic' ? landings.map((y) => y - length * Math.floor(y / length)) : landings;
    return [domain, wrapped.map(inverseOf(toY, domain))];
  }
  const [from, to] = extentOf([...solution.window, ...domain]);
  // A coefficient may not be valid behind the domain, and infinite slopes send waves out of all bounds.
  const bounds = [coefficient.isRightward ? from : from - (to - from), to + (to - from)];
  const places = landings.map(inverseOf(toY, bounds));
  // A little beyond the window, to take in a shock on its edge.
  const margin = coefficient.isRightward ? 0 : 1e-3 * (to - from);
  return [extentOf([from - margin, to + 1e-3 * (to - from), ...places]), places];
}

/** Edges that see the shocks, the features and the solution's own pieces: every piece in thirds, if they are few. */
export function partition(solution, model, oracle) {
  const [[from, to], landings] = spanAndLandings(solution, model, oracle);
  const count = oracle?.points ?? 8;
  const { mesh } = solution;
  const starts = thinned(
    Array.from({ length: mesh.length - 1 }, (_, k) => k),
    Math.floor(count / 5),
  );
  // A chord's error changes sign near these shares of its piece.
  const inside = starts.flatMap((k) =>
    [0, 0.21, 0.79].map((share) => mesh[k] + share * (mesh[k + 1] - mesh[k])),
  );
  const shocks = thinned(solution.shocks, Math.floor(count / 10)).map(({ x }) => x);
  const even = evenly([from, to], Math.ceil(count / 8));
  return ascending(
    [...even, ...thinned(landings, count >> 2), ...inside, ...shocks].map((x) => clamp(x, from, to)),
  );
}

/** Cuts between which the solution is one piece, and Gauss's rule gives the closed form of ∫dx/|a|. */
function cutsFor(solution, { coefficient: { speedAt, toY, marks }, length }, edges) {
  const [from, to] = [edges[0], edges.at(-1)];
  const given = ascending([...edges, ...[...solution.mesh, ...marks].filter((x) => x > from && x < to)]);
  const cuts = [from];
  const cover = (p, q) => {
    const [y, z, middle] = [toY(p), toY(q), (p + q) / 2];
    const noise =
      ULPS *
      EPS *
      (length + Math.abs(y) + Math.abs(z) + reachOf([from, to]) / Math.min(speedAt(p), speedAt(q)));
    if (Math.abs(gauss((x) => 1 / speedAt(x), p, q) - (z - y)) > noise && middle > p && middle < q) {
      cover(p, middle);
      cover(middle, q);
    } else cuts.push(q);
  };
  for (let k = 1; k < given.length; k++) cover(given[k - 1], given[k]);
  return cuts;
}

/** For each cell, the solution's ∫u/|a| dx, or that of `model.stored`, and the least |a|. */
export function cellsOf(solution, model, edges) {
  const { coefficient, stored } = model;
  const { speedAt } = coefficient;
  if (coefficient.isConstant && !stored)
    return edges
      .slice(1)
      .map((to, k) => ({ mass: solution.integral(edges[k], to) / speedAt(to), slowest: speedAt(to) }));
  const cuts = cutsFor(solution, model, edges);
  const places = new Float64Array(RULE.length * (cuts.length - 1)).map((_, j) => {
    const k = Math.floor(j / RULE.length);
    return cuts[k] + RULE[j % RULE.length].place * (cuts[k + 1] - cuts[k]);
  });
  const values = solution.sample(places);
  const cells = edges.slice(1).map(() => ({ mass: 0, slowest: Infinity }));
  for (let k = 0, cell = 0; k < cuts.length - 1; k++) {
    if (cuts[k] >= edges[cell + 1]) cell++;
    let [mass, slowest] = [0, Math.min(speedAt(cuts[k]), speedAt(cuts[k + 1]))];
    for (let j = 0; j < RULE.length; j++) {
      const speed = speedAt(places[RULE.length * k + j]);
      const u = values[RULE.length * k + j];
      mass += (RULE[j].weight * (stored?.(u, (cuts[k] + cuts[k + 1]) / 2) ?? u)) / speed;
      slowest = Math.min(slowest, speed);
    }
    cells[cell].mass += mass * (cuts[k + 1] - cuts[k]);
    cells[cell].slowest = Math.min(cells[cell].slowest, slowest);
  }
  return cells;
}

/** How far round-off may move a potential: the oracle's, or the sum of the solution's cells. */
export function roundOffOf(solution, model, edges, cells) {
  const { law, mass, time, domain, toY, length, coefficient, masses, flux } = model;
  const values = solution.sample(edges);
  const slowest = Math.min(...cells.map((cell) => cell.slowest));
  const placed = Math.max(
    ...edges.map((x, k) => Math.abs(values[k]) * (Math.abs(x) / slowest + Math.abs(toY(x)))),
  );
  if (masses)
    return ULPS * EPS * (placed + model.scale + reachOf(extentOf(values)) * Math.abs(flux.drift) * time);
  const size = reachOf(law.range);
  const flows = reachOf(extentOf(evenly(law.range, 16).map(law.f))) + size * typicalSpeed(law.f, law.range);
  const reach = reachOf(domain) / Math.min(slowest, coefficient.speedAt(domain[0])) + length;
  return ULPS * EPS * (placed + reach * (size + variationOf(mass.nodes)) + time * flows);
}

/**
 * The greatest sum, over cells between any of the edges, of what the masses miss beyond the oracle's doubt.
 * `blur` is the least error that could have shown.
 */
export function leastError(cells, potentials, roundOff) {
  // Each miss stands alone, so that one point whose bracket never closed does not swamp the later ones.
  const misses = [0 - potentials[0].value];
  let total = 0;
  for (const [k, { mass }] of cells.entries()) {
    total += mass;
    misses.push(total - potentials[k + 1].value);
  }
  const best = [0];
  for (let to = 1; to < misses.length; to++) {
    let most = best[to - 1];
    let slowest = Infinity;
    for (let from = to - 1; from >= 0; from--) {
      slowest = Math.min(slowest, cells[from].slowest);
      const doubt = (1 + 8 * EPS) * (potentials[from].doubt + potentials[to].doubt) + 2 * roundOff;
      most = Math.max(most, best[from] + slowest * (Math.abs(misses[to] - misses[from]) - doubt));
    }
    best.push(most);
  }
  const blurs = cells
    .map(({ slowest }, k) => 2 * slowest * (potentials[k].doubt + roundOff))
    .sort((p, q) => p - q);
  return { error: best.at(-1), blur: blurs[blurs.length >> 1] };
}
