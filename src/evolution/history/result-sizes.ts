// What each part of a query's result takes of the JS heap, with the work that leads to it. All were measured in V8.
import { checkHeap } from '../../core/memory';

const BYTES = { curve: 800, particle: 2500, time: 32 };

export function checkCurves(count: number): void {
  checkHeap(BYTES.curve * count, 'Ask for fewer curves.');
}

export function checkParticles(count: number): void {
  checkHeap(BYTES.particle * count, 'Ask for fewer starts.');
}

/** For times that must be sorted, or whose places are listed one by one. */
export function checkTimeCount(count: number): void {
  checkHeap(BYTES.time * count, 'Ask for fewer times.');
}
