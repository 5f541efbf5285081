export interface Stroke {
  readonly color: string;
  readonly dashes?: string;
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart. The dashes serve in print. */
const DISTINCT: readonly Stroke[] = [
  { color: '#0072b2' },
  { color: '#d55e00', dashes: '9 3' },
  { color: '#009e73', dashes: '4 2.5' },
  { color: '#cc79a7', dashes: '10 3 2 3' },
  { color: '#e69f00', dashes: '2 2.5' },
  { color: '#56b4e9', dashes: '14 4' },
];

/** For more curves than that, a ramp that darkens steadily from the first to the last. */
function ramp(fraction: number): Stroke {
  const stops = [
    [236, 178, 54],
    [42, 157, 143],
    [24, 42, 112],
  ];
  const index = Math.min(1, Math.floor(2 * fraction));
  const channels = stops[index].map((from, k) =>
    Math.round(from + (2 * fraction - index) * (stops[index + 1][k] - from)),
  );
  return { color: `rgb(${channels.join(',')})` };
}

/** The last curve is the one of most interest, so it is the solid one. */
export function strokesFor(count: number): Stroke[] {
  return count <= DISTINCT.length
    ? DISTINCT.slice(0, count).reverse()
    : Array.from({ length: count }, (_, k) => ramp(k / (count - 1)));
}
