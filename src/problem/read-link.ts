// The flux, the storage and the source that are in force on part of the domain.
import { checkArray, type Fields, invalid } from '../core/checks';
import { restating, ShockfrontError } from '../core/errors';
import type { Interval } from '../core/types';
import { proveBreaks, smoothParts } from '../enclosure/breaks';
import { Enclosure } from '../enclosure/enclosure';
import { formulaModel } from '../flux/formula-model';
import { ALL_STATES, type FluxModel } from '../flux/model';
import { fluxInPlace, readCurve, readFlux } from '../flux/read-flux';
import { differentiate } from '../formula/differentiate';
import { type Expression, input, partsIn, substitute } from '../formula/expression';
import type { Parameters } from '../formula/parameters';
import type { Link } from './setup';
import { readSource } from './source';

/** The fields in force, from which links are made. There are several if the flux is a formula that jumps in x. */
export interface Medium {
  readonly fields: Fields;
  readonly parameters: Parameters;
  /** The link at a place that is not a jump. */
  linkAt(x: number): Link;
  /** Where the flux jumps, within a range. */
  jumpsIn(range: Interval): number[];
}

/** An end may be infinite, or null, which JSON writes for that. */
function readStates(value: unknown): Interval {
  const expected = 'two increasing numbers, [least, most]';
  const ends = Array.from(checkArray('states', value, expected), (end, side) =>
    end === null ? ALL_STATES[side] : end,
  );
  const [least, most] = ends;
  if (ends.length === 2 && typeof least === 'number' && typeof most === 'number' && least < most)
    return [least, most];
  throw invalid('states', expected, value);
}

function variesSmoothly(): ShockfrontError {
  return new ShockfrontError(
    'invalid-formula',
    `flux depends on x, and is not constant between jumps inside the domain. For a flux a(x) g(u), give g as flux, a as coefficient, and -a'(x) g(u) as source; or state the change as interfaces.`,
  );
}

/** The jumps of a part of the flux that depends on x alone. */
function jumpsOf(part: Enclosure, slope: Enclosure, range: Interval): number[] {
  const breaks = restating(variesSmoothly, () => proveBreaks(part, range));
  const isFlat = ([from, to]: Interval): boolean => {
    const { low, high } = slope.over(from, to);
    return low === 0 && high === 0;
  };
  if (!breaks || !smoothParts(breaks, range).every(isFlat)) throw variesSmoothly();
  return breaks.filter(({ left, right }) => left !== right).map(({ x }) => x);
}

export function readMedium(fields: Fields, parameters: Parameters): Medium {
  const given = fields.states === undefined ? ALL_STATES : readStates(fields.states);
  const storage = readCurve('storage', fields.storage, 'm', parameters, given);
  if (fields.storage !== undefined && !storage)
    throw invalid('storage', 'a formula in u, a function or a table { u, m }', fields.storage);
  const states = storage?.states ?? given;
  const formula = fluxInPlace(fields.flux, parameters);
  const confined = (model: FluxModel): FluxModel =>
    states === ALL_STATES ? model : { ...model, isConfined: true };
  const flux = formula ? undefined : confined(readFlux(fields.flux, parameters, states));
  const source = readSource(fields.source, parameters);
  return {
    fields,
    parameters,
    linkAt: (x) => ({
      flux: flux ?? confined(formulaModel(substitute(formula as Expression, input(0), x), states)),
      storage,
      source,
    }),
    jumpsIn: (range) =>
      (formula ? partsIn(formula, 1) : []).flatMap((part) => {
        const inX = substitute(part, 0, input(0));
        return jumpsOf(new Enclosure(inX), new Enclosure(differentiate(inX)), range);
      }),
  };
}
