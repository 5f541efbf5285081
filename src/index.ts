export { type ErrorCode, ShockfrontError } from './core/errors';
export type { Warning } from './core/types';
export type { Curve } from './evolution/history/timeline';
export { type Evolution, prepare } from './evolution/prepare';
export { solve } from './evolution/solve';
export type { Options, Problem } from './problem/types';
export type { SolutionData } from './solution/saved';
export { Solution } from './solution/solution';
export type { Shock } from './solution/state';
