// The solution at any places, from a source. Places are grouped into fixed blocks, each of which has one rule: a place
// d from the centre only multiplies the weight of the node at the offset η by exp(dη/σ²). The blocks do not depend on
// which places are asked.
import { greater, lesser } from '../../../assembly/scalar/numbers';
import { withWorkspace } from '../../kernels/backends';
import { type Heat, reachOf, type Source } from './heat';

/** Half a block's width, in deviations. A wider block shares its rule among more places, but needs more nodes. */
const HALF_WIDTH = 4;
/** A block that holds a shock has two peaks, and needs every node that lies within its tilt of them. That is kept below this. */
const MOST_TILT = 1000;
/** Weights that differ by up to e^300 for the tilt, and as much again for their own exponents, stay within doubles. */
const MOST_POWER = 300;
/** The most bytes in the rules that are kept, for places that are asked again. */
const MOST_KEPT = 1e7;
/** Where E owes less than this to the potential, the logarithm of φ has fewer digits of it than the heat equation alone. */
const NEARLY_LINEAR = 1e-8;

/** Replaces places by their states, and fills `potentials` if it is given. */
export type Sums = (places: Float64Array, potentials?: Float64Array) => void;

/** A rule as the kernels take it. At d from the centre, the state is `state` + `slope` × d + the nodes' mean. */
type Loaded = [
  nodes: Float64Array,
  peak: number,
  potential: number,
  spacing: number | undefined,
  state: number,
  slope: number,
];

export function sumsOf(heat: Heat, source: Source, time: number, carriesPotential: boolean = false): Sums {
  const turn = heat.curvature * (time - source.time);
  const variance = 2 * heat.viscosity * (time - source.time);
  const lift = heat.curvature / (2 * heat.viscosity);
  const [before, after] = reachOf(heat, source, time);
  const half = Math.min(HALF_WIDTH * Math.sqrt(variance), (MOST_TILT * variance) / (before + after));
  const cutoff = heat.cutoffAt(time);
  const strength = Math.abs(lift) * heat.potentialAt(time);
  // A peak at a jump in the data is narrow, and another of the same height outweighs it by about the root of the strength.
  const depth = cutoff + Math.log1p(strength) / 2;
  const ruleAt = source.rules([
    before + half,
    after + half,
    lift,
    0.5 / variance,
    half / variance,
    depth,
    cutoff,
    carriesPotential,
  ]);
  const kept = new Map<number, Loaded>();
  let size = 0;

  const load = (center: number): Loaded => {
    const [nodes, peak, potential] = ruleAt(center);
    let low = Infinity;
    let high = -Infinity;
    let far = 0;
    for (let at = 0; at < nodes.length; at += 3) {
      low = lesser(low, nodes[at + 1]);
      high = greater(high, nodes[at + 1]);
      far = greater(far, Math.abs(nodes[at + 2]));
    }
    // By parts, u is also the mean of (x − y)/κτ. The weights' round-off counts less in the form whose terms differ less,
    // and in a fan this one lets no earlier error spread.
    const isByParts = !carriesPotential && !(4 * Math.abs(turn) * (high - low) < far);
    const state = isByParts ? -peak / turn : (low + high) / 2;
    const spacing = 2 * half * far < MOST_POWER * variance ? source.spacing : undefined;
    for (let at = 0; at < nodes.length; at += 3) {
      nodes[at + 1] = isByParts ? -nodes[at + 2] / turn : nodes[at + 1] - state;
      if (spacing) nodes[at + 1] *= nodes[at] = Math.exp(-nodes[at]);
    }
    size += nodes.buffer.byteLength;
    if (size > MOST_KEPT) {
      kept.clear();
      size = 0;
    }
    const loaded: Loaded = [
      nodes,
      peak,
      potential,
      spacing,
      carriesPotential ? state + potential : state,
      isByParts ? 1 / turn : 0,
    ];
    kept.set(center, loaded);
    return loaded;
  };

  return (places, wanted) => {
    const potentials = strength < NEARLY_LINEAR ? undefined : wanted;
    if (wanted !== potentials) {
      wanted?.set(places);
      sumsOf(heat, source, time, true)(wanted as Float64Array);
    }
    withWorkspace(heat.backend, (workspace) => {
      const [means, totals] = [0, 1].map(() => workspace.allocate(places.length + 3));
      /** Answers for the run of places that are in one block, and returns where it ends. */
      const sumFrom = (start: number): number => {
        const center = (2 * Math.floor(places[start] / (2 * half)) + 1) * half;
        const [nodes, peak, potential, spacing, state, slope] = kept.get(center) ?? load(center);
        const [loaded, scratch] = [workspace.upload(nodes).handle, workspace.allocate(nodes.length).handle];
        const [values, sums] = [means.view(), totals.view()];
        const factor = (spacing ?? 1) / variance;
        let count = 0;
        do values[count] = (places[start + count++] - center) * factor;
        while (start + count < places.length && Math.abs(places[start + count] - center) < half);
        // The kernels take several places at once, and garbage might be slow.
        values.fill(0, count, count + 3);
        const sum = spacing ? workspace.kernels.sumPowers : workspace.kernels.sumExponentials;
        sum(loaded, nodes.length / 3, means.handle, totals.handle, count, scratch);
        for (let k = 0; k < count; k++) {
          const offset = places[start + k] - center;
          places[start + k] = state + (slope * offset + values[k]);
          if (!potentials) continue;
          const logarithm = spacing ? Math.log(sums[k]) + (offset * nodes[2]) / variance : sums[k];
          potentials[start + k] =
            potential +
            ((offset - peak) ** 2 / variance + Math.log(2 * Math.PI * variance) - 2 * logarithm) / (2 * lift);
        }
        return start + count;
      };
      for (let start = 0; start < places.length; ) start = workspace.scoped(() => sumFrom(start));
    });
  };
}
