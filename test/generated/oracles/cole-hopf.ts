// The viscous potential under drift × u + κu²/2, as the logarithm of a heat kernel's integral.
import { cellAt, evenly, RULE } from '../numerics';

/** Beyond 9 deviations the kernel is under 1e-17. */
const DEVIATIONS = 9;

/** The potential at time 0, at any distance y from the domain's start. */
export function initialPotential({ mass, outer, extent, length, domain }) {
  const edges = mass.nodes.map(({ x }) => x - domain[0]);
  return (y) => {
    const periods = extent === 'periodic' ? Math.floor(y / length) : 0;
    const z = y - periods * length;
    if (z <= 0) return periods * mass.total + outer[0] * z;
    if (z >= length) return (periods + 1) * mass.total + outer[1] * (z - length);
    const k = cellAt(edges, z);
    const share = (z - edges[k]) / (edges[k + 1] - edges[k]);
    return periods * mass.total + mass.between(mass.nodes[k], mass.nodes[k + 1], share).sum;
  };
}

export function coleHopfOracle(model) {
  const { mass, extent, length, time, law, domain, flux, viscosity } = model;
  const { drift, curvature } = flux;
  const [low, high] = law.range;
  const edges = mass.nodes.map(({ x }) => x - domain[0]);
  const initial = initialPotential(model);
  const deviation = Math.sqrt(2 * viscosity * time);
  const speeds = [law.df(low), law.df(high)];
  const [behind, ahead] = [Math.max(...speeds), Math.min(...speeds)].map(
    (speed, k) => -time * speed + (2 * k - 1) * DEVIATIONS * deviation,
  );
  // On such a cell the exponent changes by about 1 near the weight's peaks, and the rule errs by under 1e-11.
  const step = Math.min(deviation / 2, (2 * viscosity) / Math.abs(curvature * (high - low)));
  const copies = new Map();
  // The rule's points on the k-th copy of the domain, with the initial potential at each.
  const copyOf = (k) => {
    if (copies.has(k)) return copies.get(k);
    const own = extent === 'periodic' || k === 0 ? edges : [];
    const cuts = [...evenly([0, length], Math.ceil(length / step)), ...own].sort((p, q) => p - q);
    const points = [];
    for (let j = 1; j < cuts.length; j++) {
      const width = cuts[j] - cuts[j - 1];
      for (const { place, weight } of width > 0 ? RULE : []) {
        const z = k * length + cuts[j - 1] + place * width;
        points.push({ z, weight: weight * width, potential: initial(z) });
      }
    }
    copies.set(k, points);
    return points;
  };
  const potentialAt = (y) => {
    let [least, sum] = [Infinity, 0];
    for (let k = Math.floor((y + behind) / length); k * length < y + ahead; k++) {
      for (const { z, weight, potential } of copyOf(k)) {
        if (z < y + behind || z > y + ahead) continue;
        const exponent = (curvature * potential + (y - drift * time - z) ** 2 / (2 * time)) / (2 * viscosity);
        if (exponent < least) [least, sum] = [exponent, sum * Math.exp(exponent - least)];
        sum += weight * Math.exp(least - exponent);
      }
    }
    const unit = (2 * viscosity) / curvature;
    // A hundred times the rule's error.
    return { value: unit * (least - Math.log(sum / deviation)), doubt: 1e-9 * Math.abs(unit) };
  };
  return { potentialAt, landings: [], points: edges.length > 1000 ? 20 : 60 };
}
