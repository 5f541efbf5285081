// What the page shows, as plain data, and the messages between the page and its workers.
import type { Fields } from '../core/checks';
import type { Raster } from '../core/reports';
import type { Interval, ValueKind, Warning } from '../core/types';
import type { Shock, Stats } from '../solution/state';

/** All of the page's state but the time. The library checks the problem and the options. */
export interface Scene {
  readonly problem: Fields;
  readonly options: Fields;
  /** The options of a second method, to draw over the first. */
  readonly overlay?: Fields;
  /** The end of the slider. */
  readonly until: number;
  /** Whether the x–t diagram shows trajectories. */
  readonly trajectories?: boolean;
}

/** The fields of a problem that a file or a link may state, and the form does not show. */
export const FILE_FIELDS = ['storage', 'source', 'rate', 'states', 'interfaces'] as const;

export type Kind = 'scalar' | 'plane' | 'system';

export function kindOf({ problem }: Scene): Kind {
  return 'model' in problem
    ? 'system'
    : Array.isArray(problem.domain) && Array.isArray(problem.domain[0])
      ? 'plane'
      : 'scalar';
}

export interface Size {
  readonly width: number;
  readonly height: number;
  readonly theme: 'light' | 'dark';
}

export interface Picture {
  readonly time: number;
  readonly profile: string;
  readonly flux?: string;
  /** For reading values under the pointer. */
  readonly lines: readonly { readonly name: string; readonly x: Float64Array; readonly u: Float64Array }[];
  readonly raster?: Raster;
  /** Where data may be drawn. */
  readonly canvas?: { readonly domain: Interval; readonly states: Interval };
  readonly shocks: readonly Shock[];
  readonly shockCount: number;
  readonly facts: readonly (readonly [name: string, value: string])[];
  readonly warnings: readonly Warning[];
}

export interface Lap extends Pick<Stats, 'method' | 'n'> {
  readonly ms: number;
  readonly values: Float64Array;
}

export type Progress = (fraction: number) => void;

export interface DroppedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly columns?: string[];
  readonly variable?: string;
  readonly decimal?: '.' | ',';
  readonly values?: ValueKind;
}

export interface Opened {
  readonly problem: Fields;
  /** What was read, and what was not. */
  readonly summary: string;
}

/** What a worker can do with its present scene. */
export interface Services {
  frame(request: { time: number; profile: Size; flux: Size }): Picture;
  diagram(size: Size): string;
  csv(time: number): string;
  race(request: { time: number; backend: 'wasm' | 'ts' }): Lap;
  read(file: DroppedFile): Promise<Opened>;
}

export interface Call {
  /** Sent only when it has changed. */
  readonly scene?: Scene;
  readonly service: keyof Services;
  readonly argument: unknown;
}

export type Report =
  { readonly progress: number } | { readonly result: unknown } | { readonly failure: string };
