import type { Warning } from '../core/types';
import type { Column } from './kernels';
import type { Key, Memo } from './memo';
import type { Workspace } from './workspace';

/** A column from an earlier phase, in the present workspace. */
export type Kept = (workspace: Workspace) => Column;

/** What a method works with during one phase. */
export interface Job {
  readonly workspace: Workspace;
  readonly warnings: Warning[];
  /** Reports the fraction of this phase that is done. It may call the user's code. */
  readonly progress: (fraction: number) => void;
  /** Makes a column, as it stands now, last as long as the plan that is being made. */
  readonly keep: (column: Column) => Kept;
  /** What earlier times of a prepared problem have left. */
  readonly memo?: Memo;
  /** Asks that the discrete data's mass be kept exactly, even at some cost in accuracy. */
  readonly keepsMass?: boolean;
}

/** A job that reports nothing, and whose plans are used only while its workspace lasts. */
export function quietJob(workspace: Workspace): Job {
  return { workspace, warnings: [], progress: () => {}, keep: (column) => () => column };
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

/** `keep`, for a plan that outlives its workspace. Holding the column itself would keep the whole arena alive. */
export function keepCopy(column: Column): Kept {
  const values = column.view().slice();
  return (workspace) => workspace.upload(values);
}
