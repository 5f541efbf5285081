const ROWS = { short: [2, 12], medium: [12, 200], long: [200, 10_000], longest: [10_000, 10_000] };

/** A bijection of 32-bit words in which every bit of the input reaches every bit of the output. */
function scramble(word) {
  let z = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
  return (z ^ (z >>> 16)) >>> 0;
}

/** Three digits, so that a printed problem can be read. */
export const tidy = (value) => Number(value.toPrecision(3));

/** Draws that depend on the seed and the index alone. */
export function randomFor(seed, index) {
  const key = scramble(scramble(seed) + index);
  let count = 0;
  const unit = () => scramble(key ^ scramble(++count + seed)) / 2 ** 32;
  const random = {
    unit,
    chance: (probability) => unit() < probability,
    sign: () => (unit() < 0.5 ? -1 : 1),
    between: (low, high) => tidy(low + unit() * (high - low)),
    /** Even in the logarithm. */
    decades: (low, high) => tidy(low * (high / low) ** unit()),
    whole: (low, high) => low + Math.floor(unit() * (high - low + 1)),
    pick: (items) => items[Math.floor(unit() * items.length)],
    /** A key of { key: weight }. */
    weighted(weights) {
      const entries = Object.entries(weights);
      let left = unit() * entries.reduce((sum, [, weight]) => sum + weight, 0);
      for (const [name, weight] of entries) {
        left -= weight;
        if (left < 0) return name;
      }
    },
  };
  return { ...random, rows: rowsFrom(random) };
}

/** Gives the lengths of one problem's tables. At most one is long, since the costs of long tables multiply. */
function rowsFrom(random) {
  let isSpent = false;
  return () => {
    const size = random.weighted({ short: 62, medium: 33, long: isSpent ? 0 : 3, longest: isSpent ? 0 : 1 });
    isSpent ||= size.startsWith('long');
    return Math.round(random.decades(...ROWS[size]));
  };
}
