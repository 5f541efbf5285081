// The potential U, with U_y = u, by branch and bound over every characteristic that may reach a point.
//
// One that leaves (y0, t0) with the state u offers U(y0, t0) + u (y − y0) − (t − t0) f(u). For a convex flux the
// least offer is the potential (Lax and Hopf), and for any flux so is the least offer of falling data (Hopf,
// Osher). A concave flux and rising data take the greatest.
import { cellAt, EPS, extentOf, reachOf } from '../numerics';

/** A search that has not closed by then reports the gap that is left. */
const [MOST_ROUNDS, MOST_ARCS] = [160, 20_000];

/** The least and greatest slope of the flux between two states. */
export function slopeBounds({ slopes }) {
  const states = slopes.map(({ x }) => x);
  return (u, v, atU, atV) => {
    const low = Math.min(u, v);
    const high = Math.max(u, v);
    let least = Math.min(atU, atV);
    let most = Math.max(atU, atV);
    for (let k = cellAt(states, low) + 1; states[k] < high; k++) {
      least = Math.min(least, slopes[k].u);
      most = Math.max(most, slopes[k].u);
    }
    return { least, most };
  };
}

/**
 * `curves` carry the data: each is { nodes, between, footOf }, where footOf(node) is { y, start, u, potential }.
 * `sense` is 1 for the least offer, and −1 for the greatest. `search` brackets sense × the best offer at y, which
 * is Infinity where no characteristic arrives. `landings` are where the nodes' characteristics end.
 */
export function searchOver(curves, law, sense, time) {
  const bounds = slopeBounds(law);
  const pointOf = (curve, node) => {
    const { y, start, u, potential } = curve.footOf(node);
    return { node, y, age: time - start, u, potential, flow: law.f(u), speed: law.df(u) };
  };
  // Between two points on which u is monotone, the characteristics end in [from, to], and offer within `gap` of p's.
  const arcOf = (curve, p, q) => {
    const { least, most } = bounds(p.u, q.u, p.speed, q.speed);
    const from = Math.min(p.y, q.y) + Math.min(p.age * least, q.age * least);
    const to = Math.max(p.y, q.y) + Math.max(p.age * most, q.age * most);
    const gap =
      Math.abs(q.u - p.u) * (to - from + Math.abs(q.y - p.y)) + Math.abs((q.age - p.age) * (q.flow - p.flow));
    return { curve, p, q, from, to, gap, halves: undefined };
  };
  const halvesOf = (arc) => {
    const { curve, p, q } = arc;
    const middle = pointOf(curve, curve.between(p.node, q.node, 0.5));
    return [arcOf(curve, p, middle), arcOf(curve, middle, q)];
  };
  const arcs = curves.flatMap((curve) => {
    const points = curve.nodes.map((node) => pointOf(curve, node));
    return points.slice(1).map((q, k) => arcOf(curve, points[k], q));
  });
  const reach = reachOf(extentOf(arcs.map(({ p }) => p.y)));

  const search = (y, accuracy) => {
    // Neighbouring arcs must not both lose y to round-off.
    const pad = 4 * EPS * (Math.abs(y) + reach);
    const holds = (arc) => arc.from <= y + pad && arc.to >= y - pad;
    const offerOf = ({ p }) => sense * (p.potential + p.u * (y - p.y) - p.age * p.flow);
    let alive = arcs.filter(holds);
    let ceiling = Infinity;
    for (let round = 0; ; round++) {
      for (const arc of alive) ceiling = Math.min(ceiling, offerOf(arc) + arc.gap);
      let floor = ceiling;
      let isOpen = false;
      const next = [];
      for (const arc of alive) {
        const least = offerOf(arc) - arc.gap;
        floor = Math.min(floor, least);
        if (least > ceiling) continue;
        if (least >= ceiling - accuracy || Math.abs(arc.q.u - arc.p.u) <= EPS * Math.abs(arc.p.u))
          next.push(arc);
        else {
          isOpen = true;
          arc.halves ??= halvesOf(arc);
          for (const half of arc.halves) if (holds(half)) next.push(half);
        }
      }
      if (!isOpen || round === MOST_ROUNDS || next.length > MOST_ARCS) return { floor, ceiling };
      alive = next;
    }
  };
  return { search, landings: arcs.flatMap(({ from, to }) => [from, to]), size: arcs.length };
}
