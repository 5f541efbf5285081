// Where the nodes of a first mesh go, so that no feature of a function falls between them.
import { ShockfrontError } from '../core/errors';
import { LIMITS } from '../core/limits';
import { grouped } from '../core/text';
import type { Interval } from '../core/types';
import type { Break } from '../enclosure/breaks';
import type { Panel } from '../enclosure/panels';
import type { Structure } from '../enclosure/structure';

/** The most equal cells that doubles can tell apart. */
export function mostCells([a, b]: Interval): number {
  return Math.floor((b - a) / (64 * Number.EPSILON * Math.max(-a, b)));
}

export function checkResolution([a, b]: Interval, n: number): void {
  const most = mostCells([a, b]);
  if (n <= most) return;
  throw new ShockfrontError(
    'limit-exceeded',
    `n is ${grouped(n)}, but doubles can tell only ${grouped(most)} cells apart on [${a}, ${b}]. Use a smaller n, or move the origin nearer.`,
  );
}

/** An interval that is cut into equal cells. It may have no width and no cells, where breaks lie at one place. */
export interface Segment {
  readonly from: number;
  readonly to: number;
  readonly cells: number;
  readonly end?: Break;
  /** The panel that it lies in, if that sets its cells. */
  readonly panel?: Panel;
}

/**
 * On a panel cut into k cells, a function is within this × `disc`/k⁴ of the cubic through each cell's ends and probes.
 * Cauchy's estimate bounds the fourth derivative by 4! × 16 `disc`/width⁴, and the nodal polynomial stays below 1/80.
 */
const CUBIC_REMAINDER = 0.2;
/** The most that a feature may hide between nodes, relative to the range, however loose the tolerance. It takes about ten cells a panel. */
const MOST_HIDDEN = 1e-4;
/** A mesh of a given size ignores ripples lower than this share of the range, as in the tails of a Gaussian. */
const LEAST_FEATURE = 1e-9;
/** A feature wider than one part in this many of the domain is plain to see, and a mesh of a given size gets no extra nodes for it. */
const NARROW = 1024;
/** The cells that all panels together may ask for. It leaves the larger part of the limit on nodes to refinement. */
const MOST_PANEL_CELLS = LIMITS.adaptiveNodes / 4;

/** Up to this many panels, it costs little to resolve the narrowest as well as the widest. */
const MANY_PANELS = 256;

function heightOf({ range }: Structure): number {
  return range ? range.taken[1] - range.taken[0] : 0;
}

/** `cellsIn` says how many cells each of the `panels` needs. */
function segmentsBetween(
  { breaks }: Structure,
  [a, b]: Interval,
  n: number,
  panels: readonly Panel[],
  cellsIn: (panel: Panel) => number,
  knots: readonly number[],
): Segment[] {
  const wanted = panels.map(cellsIn);
  const thinning = Math.min(1, MOST_PANEL_CELLS / wanted.reduce((sum, cells) => sum + cells, 0));
  const places = [...knots];
  for (const { from, to } of panels) places.push(from, to);
  places.sort((p, q) => p - q);
  const segments: Segment[] = [];
  let [from, nextPlace, nextPanel] = [a, 0, 0];
  const reach = (to: number, end?: Break): void => {
    const middle = 0.5 * from + 0.5 * to;
    while (panels[nextPanel]?.to < middle) nextPanel++;
    const panel = panels[nextPanel]?.from <= middle ? panels[nextPanel] : undefined;
    const own =
      panel && panel.to > panel.from
        ? (thinning * wanted[nextPanel] * (to - from)) / (panel.to - panel.from)
        : 0;
    const cells = Math.ceil(
      Math.max((n * (to - from)) / (b - a), Math.min(own, mostCells([from, to]))) - 1e-6,
    );
    segments.push({ from, to, cells: to > from ? Math.max(1, cells) : 0, end, panel });
    from = to;
  };
  for (const end of [...breaks, undefined]) {
    const stop = end?.x ?? b;
    for (; nextPlace < places.length && places[nextPlace] < stop; nextPlace++) {
      const place = places[nextPlace];
      if (place > from && mostCells([from, place]) >= 1 && mostCells([place, stop]) >= 1) reach(place);
    }
    reach(stop, end);
  }
  return segments;
}

function cellsWithin({ disc, spread }: Panel, hidden: number, height: number): number {
  // A disc far above the range marks a panel that was accepted for being negligible.
  return spread <= hidden || !(disc <= 256 * height)
    ? 1
    : Math.ceil(((CUBIC_REMAINDER * disc) / hidden) ** 0.25);
}

/** The panels that hold a feature, and are narrower than `width`. */
export function narrowPanels(structure: Structure, width: number): Panel[] {
  const least = LEAST_FEATURE * heightOf(structure);
  return structure.panels.filter(({ from, to, spread }) => to - from < width && spread > least);
}

/** About `n` equal cells between the breaks, and more only for a feature that is narrower than a cell. */
export function evenSegments(structure: Structure, domain: Interval, n: number): Segment[] {
  const panels = narrowPanels(structure, (domain[1] - domain[0]) / Math.max(n, NARROW));
  const hidden = MOST_HIDDEN * heightOf(structure);
  return segmentsBetween(
    structure,
    domain,
    n,
    panels,
    (panel) => cellsWithin(panel, hidden, heightOf(structure)),
    [],
  );
}

/** At least `n` cells, each within one panel, on which the function is within `hidden` of a cubic. */
export function provedSegments(structure: Structure, domain: Interval, n: number, hidden: number): Segment[] {
  const height = heightOf(structure);
  const { panels, knots } = structure;
  const cellsIn = (panel: Panel): number => {
    // Among very many panels, a narrow one may hide as much in L1 as an average one.
    const weight =
      panels.length > MANY_PANELS ? (domain[1] - domain[0]) / panels.length / (panel.to - panel.from) : 1;
    const allowed = Math.max(hidden * Math.max(1, weight), Number.EPSILON * height);
    return cellsWithin(panel, Math.min(allowed, MOST_HIDDEN * height), height);
  };
  return segmentsBetween(structure, domain, n, panels, cellsIn, knots);
}

/** A bound on the L1 error that the probes of `measureMesh` cannot see, in these cells or any finer ones. */
export function remainderOf(segments: readonly Segment[]): number {
  return segments.reduce((sum, { from, to, cells, panel }) => {
    if (panel === undefined || cells === 0) return sum;
    const share = (to - from) / cells / (panel.to - panel.from);
    // Where no disc serves, the function still stays within its spread of any chord.
    return sum + (to - from) * Math.min(panel.spread, CUBIC_REMAINDER * panel.disc * share ** 4);
  }, 0);
}
