import { checkChoice, checkFields, invalid, isRecord } from '../core/checks';
import type { Parameters } from '../formula/parameters';
import type { BoundaryCondition, Ends } from './setup';
import { type Cleaner, readSignal } from './signal';

function readEnd(
  name: string,
  side: unknown,
  parameters: Parameters,
  clean: Cleaner,
): BoundaryCondition | undefined {
  if (side === undefined || side === 'open') return undefined;
  if (!(isRecord(side) && 'flow' in side))
    return { signal: readSignal(name, side, parameters, ['open'], clean) };
  return {
    signal: readSignal(`${name}.flow`, checkFields(name, side, ['flow']).flow, parameters),
    flowSign: 1,
  };
}

/** `clean` is applied to each table of states. */
export function readBoundary(
  boundary: unknown,
  parameters: Parameters,
  clean: Cleaner,
): { kind: 'line' | 'periodic' } | { kind: 'bounded'; ends: Ends } {
  if (typeof boundary === 'string') return { kind: checkChoice('boundary', boundary, ['line', 'periodic']) };
  if (!isRecord(boundary)) throw invalid('boundary', '"line", "periodic" or { left, right }', boundary);
  checkFields('boundary', boundary, ['left', 'right']);
  return {
    kind: 'bounded',
    ends: ['left', 'right'].map((key) => readEnd(`boundary.${key}`, boundary[key], parameters, clean)),
  };
}
