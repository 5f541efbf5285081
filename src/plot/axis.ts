import { tickStep, ticks } from 'd3-array';
import type { Interval } from '../core/types';

export interface Axis {
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
  /** The position of a value, from 0 to 1. */
  fraction(value: number): number;
}

/** Labels with just the digits that tell neighbouring ticks apart. */
function labeller(step: number, largest: number): (value: number) => string {
  const place = Math.floor(Math.log10(step) + 1e-9);
  const digits = Math.min(16, Math.max(0, Math.floor(Math.log10(largest) + 1e-9) - place));
  const isPlain = largest >= 1e-3 && (largest < 1e6 || digits > 3);
  return (value) => {
    if (value === 0) return '0';
    const label = isPlain
      ? value.toFixed(Math.min(20, Math.max(0, -place)))
      : value.toExponential(digits).replace(/\.?0*e\+?/, 'e');
    return label.replaceAll('-', '−');
  };
}

export function linearAxis([from, to]: Interval, count: number): Axis {
  const label = labeller(tickStep(from, to, count), Math.max(-from, to));
  return {
    ticks: ticks(from, to, count).map((value) => ({ value, label: label(value) })),
    fraction: (value) => (value - from) / (to - from),
  };
}

/** A range with some air around it, and some height even where the values are all alike. */
export function padded([low, high]: Interval): Interval {
  const margin = high - low > 1e-13 * Math.max(-low, high) ? 0.06 * (high - low) : Math.abs(high) / 2 || 1;
  return [low - margin, high + margin];
}
