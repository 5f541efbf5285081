// Hopf's formulas on the line, in a period, and behind an inlet.
import { clamp, EPS, evenly } from '../numerics';
import { searchOver } from './characteristics';

/**
 * The flux on its longest convex or concave stretch, continued along tangents. Two potentials part by no more
 * than the time × the greatest difference of their fluxes, which is `miss`.
 */
export function convexPart(law) {
  const { slopes } = law;
  let best = { width: -1 };
  for (const sense of [1, -1]) {
    for (let k = 1, first = 0; k < slopes.length; k++) {
      if (sense * (slopes[k].u - slopes[k - 1].u) < -8 * EPS * Math.abs(slopes[k].u)) first = k;
      const width = slopes[k].x - slopes[first].x;
      if (width > best.width) best = { width, sense, first, last: k };
    }
  }
  const kept = slopes.slice(best.first, best.last + 1);
  const [low, high] = [kept[0].x, kept.at(-1).x];
  if (kept.length === slopes.length) return { law, sense: best.sense, miss: 0 };
  const df = (u) => law.df(clamp(u, low, high));
  const f = (u) => law.f(clamp(u, low, high)) + (u < low || u > high ? df(u) * (u - clamp(u, low, high)) : 0);
  const outside = [
    ...evenly([law.range[0], low], 8),
    ...evenly([high, law.range[1]], 8),
    ...slopes.map(({ x }) => x),
  ];
  // Doubled, as the greatest difference may fall between these states.
  const miss = 2 * outside.reduce((most, u) => Math.max(most, Math.abs(f(u) - law.f(u))), 0);
  return { law: { ...law, f, df, slopes: kept }, sense: best.sense, miss };
}

function jumpAt(y, potential, from, to) {
  return {
    nodes: [from, to],
    between: (p, q, share) => p + share * (q - p),
    footOf: (u) => ({ y, start: 0, u, potential }),
  };
}

/** 1 if the states fall from left to right, −1 if they rise, and 0 if they do both. */
export function senseOfData({ mass, outer, inlet, extent }) {
  if (extent === 'periodic' || (inlet && !inlet.isConstant)) return 0;
  const states = [outer[0], ...mass.nodes.map(({ u }) => u), outer[1]];
  if (inlet) states[inlet.end === 0 ? 0 : states.length - 1] = inlet.toState(inlet.flow.nodes[0].u);
  return [1, -1].find((sense) => states.every((u, k) => k === 0 || sense * (u - states[k - 1]) <= 0)) ?? 0;
}

export function hopfOracle({ mass, outer, inlet, extent, toY, length, time }, law, sense, miss = 0) {
  const [first, last] = [mass.nodes[0].u, mass.nodes.at(-1).u];
  const curves = [{ ...mass, footOf: ({ x, u, sum }) => ({ y: toY(x), start: 0, u, potential: sum }) }];
  const corners = [
    { y: 0, potential: 0, inside: first },
    { y: length, potential: mass.total, inside: last },
  ];
  if (extent === 'periodic') curves.push(jumpAt(0, 0, last, first));
  if (extent === 'line')
    curves.push(...corners.map(({ y, potential, inside }, k) => jumpAt(y, potential, inside, outer[k])));
  if (inlet) {
    const { y, potential, inside } = corners[inlet.end];
    const footOf = ({ x, u, sum }) => ({ y, start: x, u: inlet.toState(u), potential: potential - sum });
    curves.push({ ...inlet.flow, footOf }, jumpAt(y, potential, inside, footOf(inlet.flow.nodes[0]).u));
  }
  const { search, landings, size } = searchOver(curves, law, sense, time);

  const bracketsAt = (y, accuracy) => {
    if (extent === 'periodic') {
      // The best foot is within a period of the mean state's, since a whole period's shift toward it gains.
      const home = Math.floor((y - time * law.df(mass.total / length)) / length);
      return [home - 1, home, home + 1].map((k) => {
        const { floor, ceiling } = search(y - k * length, accuracy);
        return { floor: floor + sense * k * mass.total, ceiling: ceiling + sense * k * mass.total };
      });
    }
    const brackets = [search(y, accuracy)];
    for (const [k, corner] of extent === 'line' ? corners.entries() : []) {
      const offer = sense * (corner.potential + outer[k] * (y - corner.y) - time * law.f(outer[k]));
      if ((2 * k - 1) * (y - corner.y - time * law.df(outer[k])) >= 0)
        brackets.push({ floor: offer, ceiling: offer });
    }
    return brackets;
  };
  const potentialAt = (y, accuracy) => {
    const brackets = bracketsAt(y, accuracy);
    const floor = Math.min(...brackets.map((bracket) => bracket.floor));
    const ceiling = Math.min(...brackets.map((bracket) => bracket.ceiling));
    return { value: (sense * (floor + ceiling)) / 2, doubt: (ceiling - floor) / 2 + time * miss };
  };
  // Each point looks once at every arc and at many rows of a rough table.
  return { potentialAt, landings, points: Math.round(clamp(1.5e5 / (size + law.slopes.length), 30, 200)) };
}
