// The solution at any places, from a source. Places are grouped into fixed blocks, each of which has one rule: a place
// d from the centre only multiplies the weight of the node at the offset η by exp(dη/σ²). So a value depends on its
// place alone, and not on what else is asked.
import type { Interval } from '../../core/types';
import type { Workspace } from '../../kernels/workspace';
import { deviationOf, type Heat, potentialOf, type Rule, reachOf, type Source } from './heat';

/** A block's width, in deviations. A wider one shares its rule among more places, but needs more nodes. */
const BLOCK_WIDTH = 6;
/** Weights that differ by up to e^300 for the tilt, and as much again for their own exponents, stay within doubles. */
const MOST_TILT = 300;
/** The numbers in the rules that are kept, for places that are asked again. */
const MOST_KEPT = 1e6;
/** Where E owes less than this to the potential, its logarithm has fewer digits of it than the heat equation alone. */
const NEARLY_LINEAR = 1e-8;

/** A rule as the kernels take it. At d from the centre, the state is `state` + `slope` × d + the nodes' mean. */
interface Loaded extends Rule {
  readonly state: number;
  readonly slope: number;
}

export class Sums {
  private readonly heat: Heat;
  private readonly source: Source;
  private readonly time: number;
  private readonly deviation: number;
  private readonly reach: Interval;
  private readonly carriesPotential: boolean;
  private readonly kept = new Map<number, Loaded>();
  private size: number = 0;

  constructor(heat: Heat, source: Source, time: number, carriesPotential: boolean = false) {
    [this.heat, this.source, this.time, this.carriesPotential] = [heat, source, time, carriesPotential];
    this.deviation = deviationOf(heat, time - source.time);
    const [before, after] = reachOf(heat, source, time).map(
      (far) => far + (BLOCK_WIDTH / 2) * this.deviation,
    );
    this.reach = [before, after];
  }

  /** Replaces places by their states. */
  evaluate(places: Float64Array, workspace: Workspace, potentials?: Float64Array): void {
    const { heat, deviation, source, time } = this;
    const { curvature, viscosity } = heat;
    if (potentials && Math.abs(curvature) * potentialOf(heat, time) < NEARLY_LINEAR * viscosity) {
      potentials.set(places);
      new Sums(heat, source, time, true).evaluate(potentials, workspace);
      potentials = undefined;
    }
    const [width, variance] = [BLOCK_WIDTH * deviation, deviation ** 2];
    const [means, totals] = [0, 1].map(() => workspace.allocate(places.length + 3));
    for (let start = 0, end = 0; start < places.length; start = end) {
      const block = Math.floor(places[start] / width);
      const center = (block + 0.5) * width;
      const { nodes, peak, potential, spacing, state, slope } =
        this.kept.get(block) ?? this.load(block, center);
      workspace.scoped(() => {
        const [loaded, scratch] = [workspace.copy(nodes).handle, workspace.allocate(nodes.length).handle];
        const values = means.view();
        const factor = (spacing ?? 1) / variance;
        let count = 0;
        do values[count] = (places[start + count++] - center) * factor;
        while (start + count < places.length && Math.floor(places[start + count] / width) === block);
        end = start + count;
        values.fill(0, count, count + 3);
        const sum = spacing ? workspace.kernels.sumPowers : workspace.kernels.sumExponentials;
        sum(loaded, nodes.length / 3, means.handle, totals.handle, count, scratch);
        for (let k = 0, sums = totals.view(); potentials && k < count; k++) {
          const offset = places[start + k] - center;
          const logarithm = spacing ? Math.log(sums[k]) + (offset * nodes[2]) / variance : sums[k];
          const exponent =
            (offset - peak) ** 2 / (2 * variance) - logarithm + Math.log(Math.sqrt(2 * Math.PI) * deviation);
          potentials[start + k] = potential + (2 * viscosity * exponent) / curvature;
        }
        for (let k = 0; k < count; k++)
          places[start + k] = state + (slope * (places[start + k] - center) + values[k]);
      });
    }
  }

  private load(block: number, center: number): Loaded {
    const { heat, source, time, deviation, reach, carriesPotential } = this;
    const [half, lift, bend] = [
      (BLOCK_WIDTH / 2) * deviation,
      heat.curvature / (2 * heat.viscosity),
      0.5 / deviation ** 2,
    ];
    const cutoff = heat.cutoffAt(time);
    // A peak at a jump in the data is narrow, and another of the same height outweighs it by about this root.
    const depth = cutoff + Math.log1p(Math.abs(lift) * potentialOf(heat, time)) / 2;
    const rule = source.ruleFor({ center, half, reach, lift, bend, cutoff, depth, carriesPotential });
    const { nodes, peak, potential } = rule;
    let [low, high, first, last] = [Infinity, -Infinity, Infinity, -Infinity];
    for (let at = 0; at < nodes.length; at += 3) {
      if (nodes[at + 1] < low) low = nodes[at + 1];
      if (nodes[at + 1] > high) high = nodes[at + 1];
      if (nodes[at + 2] < first) first = nodes[at + 2];
      if (nodes[at + 2] > last) last = nodes[at + 2];
    }
    // By parts, u is also the mean of (x − y)/κτ. The weights' round-off counts less in the form whose terms differ less,
    // and in a fan this one lets no earlier error spread.
    const turn = heat.curvature * (time - source.time);
    const isByParts = !carriesPotential && (8 * Math.abs(turn) * (high - low) > last - first || rule.hasMass);
    const state = isByParts ? -peak / turn : (low + high) / 2;
    const spacing = 2 * bend * half * (last - first) < MOST_TILT ? rule.spacing : undefined;
    for (let at = 0; at < nodes.length; at += 3) {
      nodes[at + 1] = isByParts ? -nodes[at + 2] / turn : nodes[at + 1] - state;
      if (spacing) nodes[at + 1] *= nodes[at] = Math.exp(-nodes[at]);
    }
    const loaded = {
      nodes,
      peak,
      potential,
      spacing,
      state: state + (carriesPotential ? potential : 0),
      slope: isByParts ? 1 / turn : 0,
    };
    this.size += nodes.length;
    if (this.size > MOST_KEPT) {
      this.kept.clear();
      this.size = 0;
    }
    this.kept.set(block, loaded);
    return loaded;
  }
}
