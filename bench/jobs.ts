// What a worker can be asked to time, and the figures that it replies with.
import type { Options } from 'shockfront';
import type { CaseName, PlaneName } from './cases';
import type { DiffusionName } from './diffusion-cases';
import type { DigitsName } from './digits-cases';
import type { SmallName } from './small-cases';
import type { ViscousName } from './viscous-cases';

export type Backend = 'wasm' | 'ts';

export interface Requests {
  sines: object;
  solve: { name: CaseName; options: Options };
  digits: { name: DigitsName };
  grid: { name: CaseName; options: Options & { n: number } };
  diffusion: { name: DiffusionName; options: Options };
  viscous: { name: ViscousName };
  small: { name: SmallName };
  frames: { order: 'rising' | 'falling' | 'fresh' };
  plane: { name: PlaneName; when: 'early' | 'late'; n: number };
  pool: { count: number; workers: number };
  start: { script: 'empty' | 'first' | 'command'; environment: 'as it is' | 'empty' };
}

export type Job<Kind extends keyof Requests = keyof Requests> = {
  [Each in Kind]: { kind: Each } & Requests[Each];
}[Kind];

/** `total` is the time of the whole job, in milliseconds. */
export type Figures = Record<string, number>;

/** A job that `--against` times in both builds. */
export interface Trial {
  readonly title: string;
  readonly job: Job;
  /** Whether the time of `sample` is compared too. */
  readonly hasSample?: boolean;
  /** How many times as fast as the first release it must be. */
  readonly gain?: number;
  /** The same for `sample`. */
  readonly sampleGain?: number;
}
