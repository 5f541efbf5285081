import { tickStep, ticks } from 'd3-array';
import type { Interval } from '../core/types';

export type Scale = 'linear' | 'log';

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

function linearAxis([from, to]: Interval, count: number): Axis {
  const label = labeller(tickStep(from, to, count), Math.max(-from, to));
  return {
    ticks: ticks(from, to, count).map((value) => ({ value, label: label(value) })),
    fraction: (value) => (value - from) / (to - from),
  };
}

/** Ticks at powers of ten, and over a short range at 2 and 5 times them too. */
function logAxis(range: Interval, count: number): Axis {
  const [from, to] = range.map(Math.log10);
  const stride = Math.ceil((to - from) / (1.5 * count));
  const isPlain = from > -3.5 && to < 4.5;
  const marks: Axis['ticks'][number][] = [];
  for (let power = stride * Math.floor(from / stride); power <= to; power += stride) {
    for (const factor of to - from < 2.2 ? [1, 2, 5] : [1]) {
      const value = Number(`${factor}e${power}`);
      if (value >= range[0] && value <= range[1])
        marks.push({ value, label: isPlain ? String(value) : `${factor}e${power}`.replace('-', '−') });
    }
  }
  return {
    ticks: marks.length > 1 ? marks : linearAxis(range, count / 2).ticks,
    fraction: (value) => (value > 0 ? (Math.log10(value) - from) / (to - from) : Number.NaN),
  };
}

export function axisOf(range: Interval, count: number, scale: Scale = 'linear'): Axis {
  return (scale === 'log' ? logAxis : linearAxis)(range, Math.max(2, count));
}

/** A range with some air around it, and some height even where the values are all alike. */
export function padded([low, high]: Interval, scale: Scale = 'linear'): Interval {
  if (scale === 'log') {
    const [from, to] = padded([Math.log10(low), Math.log10(high)]);
    return [10 ** from, 10 ** to];
  }
  const margin = high - low > 1e-13 * Math.max(-low, high) ? 0.06 * (high - low) : Math.abs(high) / 2 || 1;
  return [low - margin, high + margin];
}
