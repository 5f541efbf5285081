import { checkChoice, checkFields, type Fields, invalid, isRecord } from '../core/checks';
import type { Extent } from '../core/types';
import type { Parameters } from '../formula/parameters';
import type { BoundaryCondition, Ends } from './setup';
import { type Cleaner, constantSignal, NOT_NEGATIVE, readLimitedSignal, readSignal } from './signal';

function readEnd(
  name: string,
  side: unknown,
  parameters: Parameters,
  clean: Cleaner,
): BoundaryCondition | undefined {
  if (side === undefined || side === 'open') return undefined;
  if (side === 'wall') return { signal: constantSignal(name, 0), flowSign: 1, kind: 'wall' };
  const has = (key: string): boolean => isRecord(side) && side[key] !== undefined;
  if (has('capacity') && has('flow')) throw invalid(name, 'either { flow } or { capacity }', side);
  if (has('queue') && !has('flow')) throw invalid(name, '{ flow, queue }, with the flow that waits', side);
  if (has('capacity')) {
    const { capacity } = checkFields(name, side, ['capacity']);
    return {
      signal: readLimitedSignal(`${name}.capacity`, capacity, parameters, NOT_NEGATIVE),
      flowSign: 1,
      kind: 'capacity',
    };
  }
  if (!(isRecord(side) && 'flow' in side))
    return { signal: readSignal(name, side, parameters, ['open', 'wall'], clean) };
  const { flow, queue = false } = checkFields(name, side, ['flow', 'queue']);
  if (typeof queue !== 'boolean') throw invalid(`${name}.queue`, 'true or false', queue);
  return {
    signal: readSignal(`${name}.flow`, flow, parameters),
    flowSign: 1,
    kind: queue ? 'queue' : undefined,
  };
}

export function extentOf(boundary: unknown): Extent {
  if (typeof boundary === 'string') return checkChoice('boundary', boundary, ['line', 'periodic']);
  if (!isRecord(boundary)) throw invalid('boundary', '"line", "periodic" or { left, right }', boundary);
  checkFields('boundary', boundary, ['left', 'right']);
  return 'bounded';
}

/** `cleanerOn` gives what is applied to a table of states at that side. */
export function readEnds(
  boundary: Fields,
  parameters: Parameters,
  cleanerOn: (side: number) => Cleaner,
): Ends {
  return ['left', 'right'].map((key, side) =>
    readEnd(`boundary.${key}`, boundary[key], parameters, cleanerOn(side)),
  );
}
