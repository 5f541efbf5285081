import { checkChoice, checkFields, invalid, isRecord } from '../core/checks';
import type { Extent } from '../core/types';
import type { Sign } from '../flux/flux';
import type { Parameters } from '../formula/parameters';
import { readSignal, type SignalData } from './signal';

/** An end of the domain that is not open. */
export interface Drive {
  readonly signal: SignalData;
  /** Absent if the signal is a state. Otherwise this times the signal is f(u). */
  readonly flowSign?: Sign;
}

/** Left and right. An open end is undefined. */
export type Sides = readonly (Drive | undefined)[];

function readSide(name: string, side: unknown, parameters: Parameters): Drive | undefined {
  if (side === undefined || side === 'open') return undefined;
  if (!(isRecord(side) && 'flow' in side)) return { signal: readSignal(name, side, parameters, ['open']) };
  return {
    signal: readSignal(`${name}.flow`, checkFields(name, side, ['flow']).flow, parameters),
    flowSign: 1,
  };
}

export function readBoundary(boundary: unknown, parameters: Parameters): { extent: Extent; sides?: Sides } {
  if (typeof boundary === 'string')
    return { extent: checkChoice('boundary', boundary, ['line', 'periodic']) };
  if (!isRecord(boundary)) throw invalid('boundary', '"line", "periodic" or { left, right }', boundary);
  checkFields('boundary', boundary, ['left', 'right']);
  return {
    extent: 'bounded',
    sides: ['left', 'right'].map((key) => readSide(`boundary.${key}`, boundary[key], parameters)),
  };
}

/** For a law whose flux has been multiplied by `sign`. */
export function withFlowSign(sides: Sides, sign: Sign): Sides {
  return sides.map((drive) => (drive?.flowSign ? { ...drive, flowSign: sign } : drive));
}
