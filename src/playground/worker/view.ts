import { brief, grouped } from '../../core/text';
import type { Solution } from '../../solution/solution';
import type { Picture, Size } from '../scene';

/** A scene, made ready to be drawn at any time. */
export interface View {
  frame(time: number, profile: Size, flux: Size): Picture;
  diagram?(size: Size): string;
  csv(time: number): string;
}

const SHOCKS_LISTED = 40;

export function listed({ shocks }: Pick<Solution, 'shocks'>): Pick<Picture, 'shocks' | 'shockCount'> {
  return { shocks: shocks.slice(0, SHOCKS_LISTED), shockCount: shocks.length };
}

export function factsOf({
  stats,
  errorEstimate,
  errorKind,
}: Pick<Solution, 'stats' | 'errorEstimate' | 'errorKind'>): [string, string][] {
  return [
    ['Method', `${stats.method}, n = ${grouped(stats.n)}`],
    [
      'Solved in',
      `${brief(Math.max(stats.ms.total, 0.1), 2)} ms on ${stats.backend === 'wasm' ? 'WASM' : 'TypeScript'}`,
    ],
    [
      'L1 error',
      errorEstimate === undefined
        ? 'not estimated'
        : `${errorKind === 'bound' ? 'at most' : 'about'} ${errorEstimate.toExponential(1)}`,
    ],
  ];
}
