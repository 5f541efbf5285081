// Viscous Burgers by brute force: the Cole–Hopf integral at one place, with a fixed rule on many small cells.
// Data is { pieces, period }. A piece is { from, to, u, potential, steepness }, with both functions in closed form.

/** Gauss's rule with eight points, on [0, 1]. */
const RULE = [
  [0.1834346424956498, 0.362683783378362],
  [0.525532409916329, 0.3137066458778873],
  [0.7966664774136267, 0.2223810344533745],
  [0.9602898564975363, 0.1012285362903763],
].flatMap(([z, weight]) => [-z, z].map((place) => ({ place: (1 + place) / 2, weight: weight / 2 })));
/** Cells that lie this far above the least exponent are left out. */
const DEPTH = 50;

/** Straight pieces through [x, u] or, with a point mass there, [x, u, mass]. On the line the end values go on. */
export function linesThrough(points, isPeriodic = false) {
  const pieces = [];
  const constant = (from, to, at, state, total) =>
    pieces.push({ from, to, u: () => state, potential: (y) => total + state * (y - at), steepness: 0 });
  if (!isPeriodic) constant(-Infinity, points[0][0], ...points[0].slice(0, 2), 0);
  let total = 0;
  points.forEach(([from, state, mass = 0], k) => {
    total += mass;
    const [to, next] = points[k + 1] ?? [from];
    if (to === from) return;
    const [slope, start] = [(next - state) / (to - from), total];
    const potential = (y) => start + (y - from) * (state + (slope * (y - from)) / 2);
    pieces.push({ from, to, u: (y) => state + slope * (y - from), potential, steepness: Math.abs(slope) });
    total = potential(to);
  });
  if (!isPeriodic) constant(points.at(-1)[0], Infinity, ...points.at(-1).slice(0, 2), total);
  const masses = points.reduce((sum, [, , mass = 0]) => sum + Math.abs(mass), 0);
  return { pieces, isPeriodic, masses, height: Math.max(...points.map(([, state]) => Math.abs(state))) };
}

/** u(x) at one time. `height` bounds |u| in the data, and `masses` is the sum of the sizes of its point masses. */
export function heatOracle({ pieces, isPeriodic, height, masses = 0 }, viscosity, time) {
  const [a, b] = [pieces[0].from, pieces.at(-1).to];
  const mass = isPeriodic ? pieces.at(-1).potential(b) : 0;
  const deviation = Math.sqrt(2 * viscosity * time);
  const reach = 11 * deviation + (isPeriodic ? (b - a) / 2 : Infinity);
  const travel =
    11 * deviation + time * height + Math.sqrt(2 * time * masses) + (time * Math.abs(mass)) / (b - a);
  return (x) => {
    const [center, half] = reach < travel ? [x - (time * mass) / (b - a), reach] : [x, travel];
    const parts = [];
    const [first, last] = [-half, half].map((far) =>
      isPeriodic ? Math.floor((center + far - a) / (b - a)) : 0,
    );
    for (let turn = first; turn <= last; turn++) {
      const shift = turn && turn * (b - a);
      for (const piece of pieces) {
        const [from, to] = [
          Math.max(piece.from, center - half - shift),
          Math.min(piece.to, center + half - shift),
        ];
        if (from < to) parts.push({ piece, from, to, shift, added: turn * mass });
      }
    }
    let best = { exponent: Infinity };
    const rough = (part, y) => {
      const exponent =
        (part.piece.potential(y) + part.added + (x - part.shift - y) ** 2 / (2 * time)) / (2 * viscosity);
      if (exponent < best.exponent) best = { exponent, part, y };
      return exponent;
    };
    // On these cells the exponent lies less than 1 below its chord, and a sine is nearly a polynomial.
    const cells = [];
    for (const part of parts) {
      const { steepness } = part.piece;
      const density = Math.max(Math.sqrt(1 + time * steepness) / deviation, steepness && 16);
      const count = Math.ceil((part.to - part.from) * density);
      for (let k = 1, from = part.from, before = rough(part, from); k <= count; k++) {
        const to = k === count ? part.to : part.from + ((part.to - part.from) * k) / count;
        const after = rough(part, to);
        if (Math.min(before, after) < best.exponent + DEPTH) cells.push([part, from, to]);
        from = to;
        before = after;
      }
    }
    // Exponents are taken relative to the peak's, which may be millions.
    const peak = best;
    const [distance, level] = [peak.y - (x - peak.part.shift), peak.part.piece.potential(peak.y)];
    const sums = [0, 0, 0, 0, 0];
    const state = peak.part.piece.u(peak.y);
    while (cells.length > 0) {
      const [part, from, to] = cells.pop();
      const [before, after, middle] = [rough(part, from), rough(part, to), (from + to) / 2];
      if (Math.min(before, after) > peak.exponent + DEPTH) continue;
      if (Math.abs(after - before) > 2) {
        cells.push([part, from, middle], [part, middle, to]);
        continue;
      }
      for (const { place, weight } of RULE) {
        const y = from + place * (to - from);
        const offset = y - peak.y + (part.shift - peak.part.shift);
        const potential = part.piece.potential(y) - level + (part.added - peak.part.added);
        const exponent = (potential + (offset * (offset + 2 * distance)) / (2 * time)) / (2 * viscosity);
        const share = weight * (to - from) * Math.exp(-exponent);
        const [carried, byParts] = [part.piece.u(y) - state, -offset / time];
        sums[0] += share;
        sums[1] += share * carried;
        sums[2] += share * Math.abs(carried);
        sums[3] += share * byParts;
        sums[4] += share * Math.abs(byParts);
      }
    }
    // u is the mean of both u0(y) and (x − y)/t. The one with the smaller terms has the less round-off.
    const nearMass = masses > 0 && parts.length > 1;
    return nearMass || sums[4] < sums[2] ? sums[3] / sums[0] - distance / time : state + sums[1] / sums[0];
  };
}

/** A function that gives a solution's L1 distance from `exact`, by Gauss's rule between these edges. */
export function distanceFrom(exact, edges) {
  const sorted = Float64Array.from(new Set(edges)).sort();
  const points = Array.from(sorted.subarray(1)).flatMap((to, k) =>
    RULE.map(({ place, weight }) => {
      const x = sorted[k] + place * (to - sorted[k]);
      return { x, weight: weight * (to - sorted[k]), u: exact(x) };
    }),
  );
  return (solution) =>
    points.reduce((sum, { x, weight, u }) => sum + weight * Math.abs(solution.valueAt(x) - u), 0);
}
