// At any time s > 0, φ is a blend of Gaussians, which the trapezoid rule convolves to full relative precision on a
// coarse uniform grid. So the data is integrated only once, onto such a grid. Each later power of two comes from the
// one before, and a time t takes the level whose s lies in (t/4, t/2].
import { extent } from '../../core/arrays';
import type { Interval } from '../../core/types';
import type { Workspace } from '../../kernels/workspace';
import { type Block, boundsOf, type Heat, potentialOf, type Rule, type Source } from './heat';
import { Sums } from './sums';

/** The first level has up to this many nodes across the data, or one for this many of its pieces if that is more. */
const [FIRST_NODES, PIECES_FOR_NODE] = [256, 32];
/** A level that would be this many times as large as the first costs more than the data's own pieces do. */
const MOST_GROWTH = 4;

class Level implements Source {
  readonly time: number;
  readonly range: Interval;
  private readonly heat: Heat;
  private readonly start: number;
  private readonly spacing: number;
  private readonly states: Float64Array;
  private readonly potentials: Float64Array;

  constructor(
    heat: Heat,
    source: Source,
    time: number,
    [from, to]: Interval,
    cells: number,
    workspace: Workspace,
  ) {
    [this.heat, this.time, this.start, this.spacing] = [heat, time, from, (to - from) / cells];
    this.potentials = new Float64Array(heat.period ? cells : cells + 1);
    this.states = this.potentials.map((_, j) => from + j * this.spacing);
    workspace.scoped(() => new Sums(heat, source, time).evaluate(this.states, workspace, this.potentials));
    this.range = extent(this.states);
  }

  ruleFor({ center, half, reach, lift, bend, depth, carriesPotential }: Block): Rule {
    const { start, spacing, states } = this;
    let first = Math.ceil((center - reach[0] - start) / spacing);
    let last = Math.floor((center + reach[1] - start) / spacing);
    let [least, best] = [Infinity, first];
    for (let j = first; j <= last; j++) {
      const exponent = lift * this.potentialAt(j) + bend * (start - center + j * spacing) ** 2;
      if (exponent < least) {
        least = exponent;
        best = j;
      }
    }
    const [peak, potential] = [start - center + best * spacing, this.potentialAt(best)];
    const exponentAt = (j: number): number =>
      lift * (this.potentialAt(j) - potential) +
      bend * (j - best) * spacing * ((j - best) * spacing + 2 * peak);
    const tilt = 2 * bend * half * spacing;
    while (exponentAt(first) - tilt * (best - first) > depth) first++;
    while (exponentAt(last) - tilt * (last - best) > depth) last--;
    const nodes: number[] = [];
    const logarithm = Math.log(spacing);
    for (let j = first; j <= last; j++)
      nodes.push(
        exponentAt(j) - logarithm,
        carriesPotential ? this.potentialAt(j) - potential : states[this.nearest(j)],
        (j - best) * spacing,
      );
    return { nodes, peak, potential, spacing };
  }

  /** The stored node that stands for the j-th. */
  private nearest(j: number): number {
    const count = this.states.length;
    if (j >= 0 && j < count) return j;
    return this.heat.period ? j - count * Math.floor(j / count) : j < 0 ? 0 : count - 1;
  }

  private potentialAt(j: number): number {
    const k = this.nearest(j);
    return this.potentials[k] + (j - k) * this.spacing * this.heat.outer[j < 0 ? 0 : 1];
  }
}

/** A source, and the L1 error that the round-off of its nodes' potentials and places may have left in it. */
export type Rung = readonly [source: Source, noise: number];

/**
 * The source for each time. The levels follow from the problem alone, whatever is asked. Before the first, and after the
 * last that is neither too large nor noisier than `allowed`, it is the data itself.
 */
export function ladderOf(
  heat: Heat,
  data: Source,
  pieces: number,
  allowed: number,
): (time: number, workspace: Workspace) => Rung {
  // The rule is off by 2 exp(−2π²σ²/h²), where σ² is at least νs.
  const spacingAt = (time: number): number =>
    Math.PI * Math.sqrt((2 * heat.viscosity * time) / heat.cutoffAt(4 * time));
  const most = Math.max(FIRST_NODES, pieces / PIECES_FOR_NODE);
  const finest = (heat.span[1] - heat.span[0]) / most;
  const first =
    2 ** Math.ceil(Math.log2(((finest / Math.PI) ** 2 * heat.cutoffAt(0)) / (2 * heat.viscosity)));
  const rungs: Rung[] = [];
  return (time, workspace) => {
    for (let k = 0, s = first; 2 * s <= time; k++, s *= 2) {
      if (k === rungs.length) {
        const [source, before] = rungs[k - 1] ?? [data, 0];
        const [from, to] = boundsOf(heat, data, s);
        const cells = Math.ceil((to - from) / spacingAt(s));
        if (!(cells <= MOST_GROWTH * most)) break;
        const level = new Level(heat, source, s, [from, to], cells, workspace);
        const height = Math.max(-level.range[0], level.range[1]);
        const noise = Number.EPSILON * cells * (potentialOf(heat, s) + height * Math.max(-from, to));
        rungs.push([level, Math.max(before, noise / 8)]);
      }
      if (rungs[k][1] > allowed) break;
      if (4 * s > time) return rungs[k];
    }
    return [data, 0];
  };
}
