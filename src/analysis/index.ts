export type { Convergence, Run, Stability } from '../core/reports';
export { type ConvergeOptions, converge } from './converge';
export { stability } from './stability';
export { type Verification, type VerifyOptions, verify } from './verify';
