export type { Raster } from '../core/reports';
export { type Problem2d, type Solution2d, solve2d } from './plane/solve-2d';
export { type SystemProblem, type SystemSolution, solveSystem } from './systems/solve-system';
