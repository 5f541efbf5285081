// At any time s > 0, φ is a blend of Gaussians, which the trapezoid rule convolves to full relative precision on a
// coarse uniform grid. Such a grid is a level. There is one for each power of two, and a time t takes that whose s lies in
// (t/4, t/2]. So the data is integrated once, onto a level, and each later level comes from the one before.
import { clamp, lesser } from '../../../assembly/scalar/numbers';
import { extent } from '../../core/arrays';
import { boundsOf, type Heat, type Source } from './heat';
import { sumsOf } from './sums';

/**
 * The first level, from which the later ones come, has a node for every 4 of the data's pieces up to 256 nodes, and for every 32
 * beyond. One that is finer costs less from the data than through the levels before it.
 */
const firstNodesFor = (pieces: number): number => Math.max(Math.min(pieces / 4, 256), pieces / 32);
/** A level with this many nodes more than four times the first's costs more than it saves. */
const MOST_NODES = 768;

/** The level at `time`, with `cells` equal cells. */
function levelOf(
  heat: Heat,
  source: Source,
  time: number,
  start: number,
  end: number,
  cells: number,
): Source {
  const { period, outer } = heat;
  const spacing = (end - start) / cells;
  const potentials = new Float64Array(cells + 1);
  const states = potentials.map((_, j) => start + j * spacing);
  sumsOf(heat, source, time)(states, potentials, spacing);
  // These two go on for ever, where even round-off would add up.
  if (!period) [states[0], states[cells]] = outer;
  const range = extent(states);

  const rules: Source['rules'] = ([before, after, lift, bend, tilt, depth, , carriesPotential]) => {
    const nodes = new Float64Array(3 * Math.ceil((before + after) / spacing));
    return (center) => {
      // First each node within reach gets its potential, its state and its place from the centre.
      const lowest = Math.ceil((center - before - start) / spacing);
      let least = Infinity;
      let best = 0;
      for (let at = 0, j = lowest; at < nodes.length; at += 3, j++) {
        const stored = (period ? j - cells * Math.floor(j / cells) : clamp(j, 0, cells)) | 0;
        const place = start - center + j * spacing;
        const potential = potentials[stored] + (j - stored) * spacing * outer[j < 0 ? 0 : 1];
        const exponent = lift * potential + bend * place * place;
        if (exponent < least) {
          least = exponent;
          best = at;
        }
        nodes[at] = potential;
        nodes[at + 1] = states[stored];
        nodes[at + 2] = place;
      }
      const [potential, peak, logarithm] = [nodes[best], nodes[best + 2], Math.log(spacing)];
      let [first, last] = [best, best];
      for (let at = 0; at < nodes.length; at += 3) {
        const rise = nodes[at] - potential;
        const offset = ((at - best) / 3) * spacing;
        const exponent = lift * rise + bend * offset * (offset + 2 * peak);
        if (exponent - tilt * Math.abs(offset) < depth) {
          first = lesser(first, at);
          last = at;
        }
        nodes[at] = exponent - logarithm;
        if (carriesPotential) nodes[at + 1] = rise;
        nodes[at + 2] = offset;
      }
      return [nodes.slice(first, last + 3), peak, potential];
    };
  };
  // The round-off of a node's potential and of its place moves about that much mass.
  const blur = heat.potentialAt(time) + Math.max(-range[0], range[1]) * Math.max(-start, end);
  return { time, range, spacing, rules, noise: Math.max(source.noise, (Number.EPSILON * cells * blur) / 8) };
}

/**
 * The source for each time, which follows from the problem alone, whatever was asked before. It is the data itself where a
 * level would be too large, or noisier than `allowed`.
 */
export function sourcesOf(
  heat: Heat,
  data: Source,
  pieces: number,
  allowed: number,
): (time: number) => Source {
  const fine = firstNodesFor(pieces);
  const levels = new Map<number, Source>();
  const levelAt = (time: number): Source => {
    let level = levels.get(time);
    if (level === undefined) {
      const [start, end] = boundsOf(heat, data, time);
      // The trapezoid rule is off by 2 exp(−2π²σ²/h²), where σ² is at least νs.
      const cells = Math.ceil(
        ((end - start) / Math.PI) * Math.sqrt(heat.cutoffAt(4 * time) / (2 * heat.viscosity * time)),
      );
      if (!(cells < MOST_NODES + 4 * fine)) return data;
      level = levelOf(heat, cells < fine ? levelAt(time / 2) : data, time, start, end, cells);
      levels.set(time, level);
    }
    return level.noise > allowed ? data : level;
  };
  // The logarithm may round up, where the rule's margin covers an ulp.
  return (time) => levelAt(2 ** (Math.floor(Math.log2(time)) - 1));
}
