// Closes in on the places in a rectangle that enclosures cannot clear, by quartering it.
import type { Enclosure } from '../../enclosure/enclosure';
import type { Term } from '../../enclosure/term';
import type { Rectangle } from './fields';

/** A part of the unit square, from its least corner. It may be a line. */
export interface Box {
  readonly p: number;
  readonly q: number;
  readonly width: number;
  readonly height: number;
}

export const SQUARE: Box = { p: 0, q: 0, width: 1, height: 1 };
/** Where a box is sampled, as shares of its sides: off every lattice on which a well or a kink might lie. */
export const OFF_LATTICE = [0.382, 0.5858] as const;
/** The boxes of each size that are quartered. A curve fills any number, and this many cost a few milliseconds in all. */
const MOST_BOXES = 32;

export function encloseBox(formula: Enclosure, area: Rectangle, { p, q, width, height }: Box): Term {
  return formula.over(area.x(p), area.x(p + width), [area.y(q), area.y(q + height)]);
}

export function sampleOf({ p, q, width, height }: Box): [number, number] {
  return [p + OFF_LATTICE[0] * width, q + OFF_LATTICE[1] * height];
}

/** The quarters of a box, or the halves of a line. */
export function partsOf(box: Box): Box[] {
  const [width, height] = [box.width / 2, box.height / 2];
  const parts: Box[] = [];
  for (let j = 0; j <= Math.sign(height); j++)
    for (let i = 0; i <= Math.sign(width); i++)
      parts.push({ p: box.p + i * width, q: box.q + j * height, width, height });
  return parts;
}

/** The sides of the square that reaches `radius` from a place, as far as they lie in the domain. */
export function sidesAround(p: number, q: number, radius: number): Box[] {
  const [left, bottom] = [Math.max(0, p - radius), Math.max(0, q - radius)];
  const [width, height] = [Math.min(1, p + radius) - left, Math.min(1, q + radius) - bottom];
  return [-radius, radius]
    .flatMap((offset) => [
      { p: p + offset, q: bottom, width: 0, height },
      { p: left, q: q + offset, width, height: 0 },
    ])
    .filter((side) => Math.min(side.p, side.q, 1 - side.p, 1 - side.q) >= 0);
}

/**
 * Follows the boxes that are suspect down to the finest, and returns those. A box shares its weight among its suspect parts, and
 * the heaviest are followed, so that a long curve does not crowd out a spot.
 */
export function closeIn(area: Rectangle, start: Box, isSuspect: (box: Box) => boolean): Box[] {
  let suspects = isSuspect(start) ? [{ box: start, weight: 1 }] : [];
  for (let size = Math.max(start.width, start.height); size > area.finest && suspects.length > 0; size /= 2) {
    const next: typeof suspects = [];
    for (const { box, weight } of suspects) {
      const parts = partsOf(box).filter(isSuspect);
      for (const part of parts) next.push({ box: part, weight: weight / parts.length });
    }
    suspects = next.sort((a, b) => b.weight - a.weight).slice(0, MOST_BOXES);
  }
  return suspects.map(({ box }) => box);
}
