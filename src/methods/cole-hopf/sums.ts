// The solution at any places, from a source. Places are grouped into fixed blocks, each of which has one rule: a place
// d from the centre only multiplies the weight of the node at the offset η by exp(dη/σ²). The blocks do not depend on
// which places are asked.
import { greater, lesser } from '../../../assembly/scalar/numbers';
import { RUN_STEP } from '../../../assembly/scalar/runs';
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

/**
 * Replaces places by their states, and fills `potentials` if it is given. Returns the second array, or else the first. `step` may
 * give the spacing of equally spaced places.
 */
export type Sums = (places: Float64Array, potentials?: Float64Array, step?: number) => Float64Array;

/** A rule as the kernels take it. At d from the centre, the state is `state` + `slope` × d + the nodes' mean. */
type Loaded = [
  nodes: Float64Array,
  peak: number,
  potential: number,
  /** Whether a weight may be tilted by multiplying it. */
  isNarrow: boolean,
  state: number,
  slope: number,
];

/**
 * The variables in which places are asked and states are given. `innerOf` takes a place into the frame. A state gains
 * `reference`, and is kept between the next two.
 */
export type View = readonly [innerOf: (x: number) => number, reference: number, low: number, high: number];

const FRAME: View = [(x) => x, 0, -Infinity, Infinity];

export function sumsOf(
  heat: Heat,
  source: Source,
  time: number,
  view: View = FRAME,
  carriesPotential: boolean = false,
): Sums {
  const [innerOf, reference, least, most] = view;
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
    const isNarrow = 2 * half * far < MOST_POWER * variance;
    const isUniform = isNarrow && source.spacing;
    for (let at = 0; at < nodes.length; at += 3) {
      nodes[at + 1] = isByParts ? -nodes[at + 2] / turn : nodes[at + 1] - state;
      if (isUniform) nodes[at + 1] *= nodes[at] = Math.exp(-nodes[at]);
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
      isNarrow,
      carriesPotential ? state + potential : state,
      isByParts ? 1 / turn : 0,
    ];
    kept.set(center, loaded);
    return loaded;
  };

  return (places, wanted, step = 0) => {
    const potentials = strength < NEARLY_LINEAR ? undefined : wanted;
    if (wanted !== potentials) {
      wanted?.set(places);
      sumsOf(heat, source, time, [innerOf, 0, -Infinity, Infinity], true)(wanted as Float64Array);
    }
    withWorkspace(heat.backend, (workspace) => {
      const { kernels } = workspace;
      const [column, means, totals] = [0, 1, 2].map(() => workspace.allocate(places.length + RUN_STEP));
      column.view().set(places);
      /** Answers for the run of places that are in one block, and returns where it ends. */
      const sumFrom = (start: number): number => {
        const inner = innerOf(places[start]);
        const center = (2 * Math.floor(inner / (2 * half)) + 1) * half;
        const origin = center + (places[start] - inner);
        const [nodes, peak, potential, isNarrow, state, slope] = kept.get(center) ?? load(center);
        const spacing = isNarrow ? source.spacing : undefined;
        const [loaded, scratch] = [
          workspace.upload(nodes).handle,
          workspace.allocate(2 * nodes.length).handle,
        ];
        const run = column.from(start).handle;
        const count = kernels.openRun(
          run,
          places.length - start,
          origin,
          half,
          (spacing ?? 1) / variance,
          means.handle,
        );
        (spacing ? kernels.sumPowers : kernels.sumExponentials)(
          loaded,
          nodes.length / 3,
          means.handle,
          totals.handle,
          count,
          isNarrow ? step / variance : 0,
          scratch,
        );
        kernels.closeRun(run, count, origin, reference + state, slope, least, most, means.handle);
        if (potentials)
          totals
            .view()
            .subarray(0, count)
            .forEach((total, k) => {
              const offset = places[start + k] - origin;
              const logarithm = spacing ? Math.log(total) + (offset * nodes[2]) / variance : total;
              potentials[start + k] =
                potential +
                ((offset - peak) ** 2 / variance + Math.log(2 * Math.PI * variance) - 2 * logarithm) /
                  (2 * lift);
            });
        return start + count;
      };
      for (let start = 0; start < places.length; ) start = workspace.scoped(() => sumFrom(start));
      places.set(column.view().subarray(0, places.length));
    });
    return wanted ?? places;
  };
}
