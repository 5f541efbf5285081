// The plain twins of assembly/simd/heat.ts.

export function sumExponentials(
  nodes: Float64Array,
  nodeCount: number,
  means: Float64Array,
  totals: Float64Array,
  count: number,
  _scratch: Float64Array,
): void {
  for (let place = 0; place < count; place++) {
    const tilt = means[place];
    let peak = -Infinity;
    let total = 0;
    let sum = 0;
    for (let at = 0; at < 3 * nodeCount; at += 3) {
      const exponent = tilt * nodes[at + 2] - nodes[at];
      if (exponent > peak) peak = exponent;
    }
    for (let at = 0; at < 3 * nodeCount; at += 3) {
      const weight = Math.exp(tilt * nodes[at + 2] - nodes[at] - peak);
      total += weight;
      sum += weight * nodes[at + 1];
    }
    means[place] = sum / total;
    totals[place] = peak + Math.log(total);
  }
}

export function sumPowers(
  nodes: Float64Array,
  nodeCount: number,
  means: Float64Array,
  totals: Float64Array,
  count: number,
): void {
  for (let place = 0; place < count; place++) {
    const ratio = Math.exp(means[place]);
    let total = 0;
    let sum = 0;
    for (let at = 3 * nodeCount - 3; at >= 0; at -= 3) {
      total = total * ratio + nodes[at];
      sum = sum * ratio + nodes[at + 1];
    }
    means[place] = sum / total;
    totals[place] = total;
  }
}
