// Fills n × n points from a few times n streamlines. A point that has a streamline close by on each side takes
// the line between their values. Any other point seeds a streamline of its own.
import { solveAlong, type Transport } from './along';
import type { Streamline } from './streamline';

/** In the raster's spacing: how far apart the first streamlines are seeded, and how far from a point one still serves it. Tuned. */
const [SEPARATION, REACH] = [0.75, 1.75];
/** A streamline this close passes through the point. */
const THROUGH = 1e-6;
/** The steps' normals leave wedges between them outside a bend, which this overlap covers. */
const OVERLAP = 0.07;

/** For each point, the nearest streamline on one side: its distance, and its value there. */
interface Side {
  readonly distance: Float32Array;
  readonly value: Float64Array;
}

function spread(
  { p, q, flight }: Streamline,
  valueAt: (flight: number) => number,
  n: number,
  sides: readonly Side[],
): void {
  for (let k = 1; k < p.length; k++) {
    const [x, y] = [n * p[k - 1] - 0.5, n * q[k - 1] - 0.5];
    const [dx, dy] = [n * (p[k] - p[k - 1]), n * (q[k] - q[k - 1])];
    const length = Math.sqrt(dx * dx + dy * dy);
    const [lastColumn, lastRow] = [
      Math.min(n - 1, Math.max(x, x + dx) + REACH),
      Math.min(n - 1, Math.max(y, y + dy) + REACH),
    ];
    for (let j = Math.max(0, Math.ceil(Math.min(y, y + dy) - REACH)); j <= lastRow; j++) {
      for (let i = Math.max(0, Math.ceil(Math.min(x, x + dx) - REACH)); i <= lastColumn; i++) {
        const along = ((i - x) * dx + (j - y) * dy) / length;
        const across = ((i - x) * dy - (j - y) * dx) / length;
        const gap = Math.abs(across);
        const slack = OVERLAP * gap + THROUGH;
        const { distance, value } = sides[across > 0 ? 0 : 1];
        if (!(along >= -slack && along <= length + slack && gap < distance[j * n + i])) continue;
        distance[j * n + i] = gap;
        value[j * n + i] = valueAt(flight[k - 1] + (along / length) * (flight[k] - flight[k - 1]));
      }
    }
  }
}

export function fillRaster(
  trace: (p: number, q: number) => Streamline,
  law: Transport,
  progress: (fraction: number) => void,
): { u: Float64Array; streamlines: number } {
  const { n } = law;
  const [left, right] = [0, 1].map(
    (): Side => ({ distance: new Float32Array(n * n).fill(REACH), value: new Float64Array(n * n) }),
  );
  let streamlines = 0;
  // Asking for both sides at once would crowd the streamlines at the edge of what is covered so far.
  const passes = [
    (near: number): boolean => near > SEPARATION,
    (near: number, far: number): boolean => near >= THROUGH && far >= REACH,
  ];
  for (const [pass, needsOwn] of passes.entries()) {
    for (let k = 0; k < n * n; k++) {
      if (k % n === 0) progress((pass + k / (n * n)) / passes.length);
      if (
        !needsOwn(
          Math.min(left.distance[k], right.distance[k]),
          Math.max(left.distance[k], right.distance[k]),
        )
      )
        continue;
      const line = trace(((k % n) + 0.5) / n, (Math.floor(k / n) + 0.5) / n);
      const valueAt = solveAlong(line, law);
      spread(line, valueAt, n, [left, right]);
      [left.distance[k], left.value[k]] = [0, valueAt(0)];
      streamlines += Number(line.p.length > 1);
    }
  }
  const u = left.value.map((value, k) => {
    const [near, far] = [left.distance[k], right.distance[k]];
    return near < THROUGH
      ? value
      : far < THROUGH
        ? right.value[k]
        : value + (near / (near + far)) * (right.value[k] - value);
  });
  progress(1);
  return { u, streamlines };
}
