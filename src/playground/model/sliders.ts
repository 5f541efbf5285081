// The numbers in the fields that can be dragged. A slider only rewrites its own number in a field's text.
import { brief } from '../../core/text';
import { roundAbove } from '../rounding';
import type { Draft } from './draft';
import type { Field } from './fields';
import { NUMERAL, PARAMETERS } from './formats';

export interface Slider {
  readonly key: string;
  readonly label: string;
  readonly field: string;
  readonly value: number;
  /** The field's text with another value. */
  textWith(value: number): string;
}

/** More would crowd out the pictures. */
const MOST_SLIDERS = 12;

function slidersIn({ id, format, slider }: Field, text: string): Slider[] {
  if (slider === undefined) return [];
  const pattern =
    format === PARAMETERS ? /(?<=^|,)\s*([^=\s,]+)\s*=\s*([^\s,]+)(?=\s*(,|$))/dg : /^\s*()(\S+)\s*$/dg;
  return [...text.matchAll(pattern)].flatMap(({ 1: name, 2: numeral, indices }) => {
    const [from, to] = indices?.[2] ?? [];
    if (!NUMERAL.test(numeral) || !Number.isFinite(Number(numeral))) return [];
    return {
      key: name ? `${id}-${name}` : id,
      label: `${name} ${slider}`.trim(),
      field: id,
      value: Number(numeral),
      textWith: (value: number) => text.slice(0, from) + numeralOf(value) + text.slice(to),
    };
  });
}

export function numeralOf(value: number): string {
  return value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : String(value);
}

export function slidersOf({ texts }: Draft, fields: readonly Field[]): Slider[] {
  const all = fields.flatMap((field) => slidersIn(field, texts[field.id] ?? ''));
  // Of two parameters with one name, the later is in force.
  return [...new Map(all.map((slider) => [slider.key, slider])).values()].slice(0, MOST_SLIDERS);
}

/** The round values that a slider offers, in order, with its present one among them. */
export function stopsOf({ key, value }: Slider): number[] {
  const reach = /^interface\d+-(exit|priority)$/.test(key) ? 1 : 2 * Math.abs(value) || 1;
  const step = roundAbove(reach / 100);
  const stops =
    key === 'viscosity' && value > 0
      ? // A layer's width is in proportion to it, so it is worth seeing over several powers of ten.
        Array.from({ length: 61 }, (_, k) =>
          Number(brief(10 ** (Math.round(Math.log10(value)) + k / 20 - 2), 2)),
        )
      : Array.from({ length: Math.ceil(reach / step) + 1 }, (_, k) =>
          Number(brief((value < 0 ? -k : k) * step)),
        );
  return [...new Set([value, ...stops])].sort((a, b) => a - b);
}
