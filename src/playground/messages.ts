// What the page asks of its workers, and what they answer.
import type { Fields } from '../core/checks';
import type { Raster } from '../core/reports';
import type { BackendName, Interval, Warning } from '../core/types';
import type { Shock, Stats } from '../solution/state';
import type { State } from './model/draft';
import type { Scene } from './scene';

export interface Size {
  readonly width: number;
  readonly height: number;
  readonly theme: 'light' | 'dark';
}

/** The ranges of x and of u. */
export interface Axes {
  readonly window: Interval;
  readonly range: Interval;
}

export interface Samples {
  readonly x: readonly number[];
  readonly u: readonly number[];
}

export interface FrameRequest {
  readonly time: number;
  readonly place?: readonly number[];
  readonly large: Size;
  readonly small: Size;
  /** What the user is moving. Speed then counts for more than accuracy. */
  readonly motion?: 'time' | 'parameter';
  /** Axes to keep while a parameter moves. */
  readonly axes?: Axes;
}

export type Fact = readonly [name: string, value: string];

export interface Frame {
  readonly time: number;
  /** It stands in for the frame that the fields ask for, until the motion ends. */
  readonly isRough: boolean;
  readonly profile: string;
  readonly flux?: string;
  readonly axes: Axes;
  /** The round places that the pointer can reach, with each curve's values there. */
  readonly places: Float64Array;
  readonly curves: readonly { readonly name: string; readonly u: Float64Array; readonly atPlace?: number }[];
  readonly raster?: Raster;
  /** At time 0: what a stroke is drawn over, and the states that it may take. */
  readonly canvas?: { readonly data: Samples; readonly domain: Interval; readonly states: Interval };
  readonly shocks: readonly Shock[];
  /** Stands for the shocks that are not listed. */
  readonly shockNote: string;
  readonly facts: readonly Fact[];
  readonly warnings: readonly Warning[];
  /** By field: what is wrong there, though the rest could be drawn. */
  readonly remarks: Readonly<Record<string, string>>;
}

export interface Diagram {
  readonly svg: string;
  /** How it departs from the problem. */
  readonly note: string;
}

export interface TimeRecord {
  readonly svg: string;

  readonly csv: string;
}

export interface Lap extends Pick<Stats, 'method' | 'n'> {
  /** The mean time of one solve. */
  readonly ms: number;
  /** The host forbids the code that the TypeScript backend would generate. */
  readonly hadToInterpret: boolean;
  readonly values: Float64Array;
}

/** What a file may leave in doubt. All but the time have the names of the command's flags. */
export const DOUBTS = ['columns', 'variable', 'decimal', 'values', 'time'] as const;
export type Doubt = (typeof DOUBTS)[number];

export interface DroppedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly answers: Readonly<Partial<Record<Doubt, string>>>;
  /** That of the problem on the page, if it can be read. */
  readonly domain?: unknown;
}

export interface OpenedData {
  readonly initial: Fields;
  readonly domain?: readonly number[];
  /** What was read, and what was not. */
  readonly summary: string;
  readonly doubt?: Doubt;
}

/** A file holds a whole state, a problem alone, or initial data. */
export type Opened = { readonly state: State } | { readonly problem: Fields } | OpenedData;

export type Progress = (fraction: number) => void;

/** What a worker can do. All but `read` are about its present scene. */
export interface Services {
  frame(request: FrameRequest): Frame;
  diagram(request: { size: Size; axes: Axes } & Pick<Scene, 'diagram' | 'trajectories'>): Diagram;
  record(request: { size: Size; x: number; column: string }): TimeRecord;
  csv(time: number): string;
  /** The parameters that nothing uses. */
  unused(_: undefined): readonly string[];
  /** Solves again and again, for at least `ms`. */
  lap(request: { time: number; backend: BackendName; ms: number }): Lap;
  read(file: DroppedFile): Promise<Opened>;
}

export interface Call {
  /** Sent only when it has changed. */
  readonly scene?: Scene;
  readonly service: keyof Services;
  readonly argument: unknown;
}

export type Report =
  | { readonly progress: number }
  | { readonly result: unknown }
  | { readonly failure: string; readonly isFatal?: boolean };
