import type { Warning } from '../core/types';
import type { Key, Memo } from './memo';
import type { Workspace } from './workspace';

/** What a method works with during one phase. */
export interface Job {
  readonly workspace: Workspace;
  readonly warnings: Warning[];
  /** Reports the fraction of this phase that is done. It may call the user's code. */
  readonly progress: (fraction: number) => void;
  /** Whether the plan that is being made outlives the workspace, and so may hold none of its columns. */
  readonly isKept?: boolean;
  /** What earlier times of a prepared problem have left. */
  readonly memo?: Memo;
  /** Asks that the discrete data's mass be kept exactly, even at some cost in accuracy. */
  readonly keepsMass?: boolean;
}

/** A job that reports nothing, and whose plans are used only while its workspace lasts. */
export function quietJob(workspace: Workspace): Job {
  return { workspace, warnings: [], progress: () => {} };
}

/** What `make` gives, or gave for this key at an earlier time. `sizeOf` counts its numbers. */
export function recalled<Value>(
  { memo }: Job,
  key: Key,
  make: () => Value,
  sizeOf: (value: Value) => number,
): Value {
  return memo ? memo.recall(key, make, sizeOf) : make();
}
