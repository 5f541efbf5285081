// What each part of a query's result takes of the JS heap, with the work that leads to it. All were measured in V8.

import { checkSize } from '../../core/checks';
import { LIMITS } from '../../core/limits';
import { checkHeap } from '../../core/memory';

const BYTES = { curve: 800, particle: 2500, time: 32, shock: 350 };

export function checkCurves(count: number): void {
  checkHeap(BYTES.curve * count, 'Ask for fewer curves.');
}

/** On all the curves that bend. Each takes 16 bytes. */
export function checkPoints(count: number): void {
  checkSize('The number of points on that many curves', Math.round(count), 2 * LIMITS.size);
}

export function checkParticles(count: number): void {
  checkHeap(BYTES.particle * count, 'Ask for fewer starts.');
}

/** For times that must be sorted, or whose places are listed one by one. */
export function checkTimeCount(count: number): void {
  checkHeap(BYTES.time * count, 'Ask for fewer times.');
}

/** For the shocks at all the times from which paths are linked. Their number is known only as they are found. */
export function checkListedShocks(count: number): void {
  checkHeap(BYTES.shock * count, 'Ask for an earlier time, or use data with fewer shocks.');
}
