// What the fields state, as plain data.
import type { Fields } from '../core/checks';

/** The library checks the problem and the options. */
export interface Scene {
  readonly problem: Fields;
  readonly options: Fields;
  /** The options of a second method, to draw over the first. */
  readonly overlay?: Fields;
  /** The end of the slider. */
  readonly until: number;
  /** How the x–t diagram is drawn, if not by characteristics. */
  readonly diagram?: 'map';
  readonly trajectories?: boolean;
  /** Where u is read and recorded: x, and in the plane y too. */
  readonly place?: readonly number[];
  /** The column of the record that is drawn, if not u. */
  readonly column?: string;
}

export const KINDS = ['scalar', 'plane', 'system'] as const;
export type Kind = (typeof KINDS)[number];

export function kindOf(problem: Fields): Kind {
  if ('model' in problem) return 'system';
  return Array.isArray(problem.domain) && Array.isArray(problem.domain[0]) ? 'plane' : 'scalar';
}
