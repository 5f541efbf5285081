// What a run of the command is, and how its outputs are read.
import { expect } from 'vitest';
import { csvNumbers } from '../support/command';
import { expectNear } from '../support/expectations';

export interface Outcome {
  readonly stdout: string;
  /** Standard output, as JSON Lines. */
  readonly json: () => ReturnType<typeof JSON.parse>[];
  readonly read: (name: string) => Buffer;
}

export interface CommandRun {
  /** The arguments, which split at spaces. */
  readonly line: string;
  readonly files?: Readonly<Record<string, string>>;
  readonly input?: string;
  readonly status?: number;
  readonly check: (outcome: Outcome) => void;
}

export function expectAllNear(found: ArrayLike<number>, expected: readonly number[], allowed = 1e-4): void {
  expect(found.length).toBe(expected.length);
  for (const [k, value] of expected.entries()) expectNear(found[k], value, allowed);
}

export const jsonLines = (text: string | Buffer) =>
  String(text)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

export function expectCsv(text: string | Buffer, header: string, rows: number[][], allowed?: number): void {
  expect(String(text).split('\n')[0]).toBe(header);
  expectAllNear(csvNumbers(text).flat(), rows.flat(), allowed);
}

export function expectNpy(bytes: Buffer, shape: string, values: readonly number[]): void {
  const start = 10 + bytes.readUInt16LE(8);
  expect(bytes.toString('latin1', 0, start)).toContain(`'shape': (${shape})`);
  expectAllNear(new Float64Array(Uint8Array.from(bytes.subarray(start)).buffer), values);
}

export const PLOT = '--plot p.svg --title Mine --theme dark';

/** Checks the picture that `PLOT` asks for. */
export function expectPlot({ read }: Outcome): void {
  const svg = String(read('p.svg'));
  expect(svg).toMatch(/^<svg.*>Mine<.*<\/svg>\s*$/s);
  const [, red] = /<rect[^>]* fill="#(\w\w)/.exec(svg) ?? [];
  expect(Number.parseInt(red, 16), 'a dark background').toBeLessThan(128);
}
