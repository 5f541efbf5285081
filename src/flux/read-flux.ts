import { checkChoice, checkedCallback, checkFields, type Fields, invalid, isRecord } from '../core/checks';
import type { Interval } from '../core/types';
import type { Expression } from '../formula/expression';
import type { Parameters } from '../formula/parameters';
import { parseFormula } from '../formula/parse';
import { CATALOGUE, type Entry } from './catalogue';
import { readCurves } from './curves';
import { formulaModel } from './formula-model';
import { ALL_STATES, type FluxModel } from './model';
import { functionModel } from './tabulate';

const NAMES = [...CATALOGUE.keys()];
/** A density, a saturation or a concentration. */
export const STATE_NAMES = ['rho', 'S', 'c'];

/** The states that the user allows, among a model's own. */
function within(given: Interval, own: Interval = ALL_STATES): Interval {
  const states: Interval = [Math.max(given[0], own[0]), Math.min(given[1], own[1])];
  if (states[0] < states[1]) return states;
  throw invalid('states', `a range that overlaps the model's own, from ${own[0]} to ${own[1]}`, given);
}

/** Outside the states it is NaN, and the user's function is not called. */
function readCallback(name: string, value: unknown, [least, most]: Interval): (u: number) => number {
  if (typeof value !== 'function') throw invalid(name, 'a function', value);
  const callback = checkedCallback(name, value as (u: number) => unknown);
  return (u) => (u < least || u > most ? Number.NaN : callback(u));
}

/** A batch usually has one flux, and a road a few: one for each number of lanes. */
const MOST_KEPT = 8;
const kept = new Map<string, FluxModel>();

/** A model never changes, so those last used are kept with their analyses. `key` must say all that defines one. */
function modelFor(key: string, read: () => FluxModel): FluxModel {
  const model = kept.get(key) ?? read();
  kept.delete(key);
  kept.set(key, model);
  if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value as string);
  return model;
}

/** A constant comes from the flux's own field, else from `parameters`, else from its default. */
function readNamed(fields: Fields, parameters: Parameters, given: Interval): FluxModel {
  const entry = CATALOGUE.get(checkChoice('flux.name', fields.name, NAMES)) as Entry;
  const table = entry.table && fields[entry.table.field];
  const wanted = Object.entries(entry.constants).filter(
    ([key]) => table === undefined || !entry.table?.replaces.includes(key),
  );
  checkFields('flux', fields, [
    'name',
    ...wanted.map(([key]) => key),
    ...(entry.table ? [entry.table.field] : []),
  ]);
  const constants = wanted.map(([key, [fallback, check]]) => {
    const value = fields[key] === undefined ? (parameters.use(key) ?? fallback) : fields[key];
    return [key, check(`flux.${key}`, value)];
  });
  const read = (): FluxModel => {
    const { f, states } = entry.define(Object.fromEntries(constants), table);
    return formulaModel(f, within(given, states));
  };
  return table === undefined ? modelFor(`${given} ${constants}:${fields.name}`, read) : read();
}

/** A formula in the state, and in `x` as its second input if `mayUseX`. */
function parseInState(
  name: string,
  text: string,
  parameters: Parameters,
  mayUseX: boolean = false,
): Expression {
  return parseFormula(text, {
    name,
    variables: mayUseX ? ['u', 'x'] : ['u'],
    parameters,
    aliases: STATE_NAMES,
    alternatives: name === 'flux' ? NAMES : [],
  });
}

/** A flux formula that names x, in u and x. */
export function fluxInPlace(flux: unknown, parameters: Parameters): Expression | undefined {
  return typeof flux === 'string' && /(?<![A-Za-z_])x\b/.test(flux)
    ? parseInState('flux', flux, parameters, true)
    : undefined;
}

/** A function of the state, as a formula, a JS function, or a table with this column. Undefined if it is none of them. */
export function readCurve(
  name: string,
  value: unknown,
  column: string,
  parameters: Parameters,
  given: Interval,
): FluxModel | undefined {
  if (typeof value === 'function')
    return { ...functionModel(readCallback(name, value, given)), states: given };
  if (typeof value === 'string') return formulaModel(parseInState(name, value, parameters), given);
  if (!(isRecord(value) && 'u' in value)) return undefined;
  const { curves, states } = readCurves(name, value, 'u', [column]);
  return formulaModel(curves[0], within(given, states));
}

export function readFlux(flux: unknown, parameters: Parameters, states: Interval = ALL_STATES): FluxModel {
  const name = typeof flux === 'string' ? flux.trim().toLowerCase() : '';
  if (CATALOGUE.has(name)) return readNamed({ name }, parameters, states);
  if (isRecord(flux) && 'name' in flux) return readNamed(flux, parameters, states);
  if (isRecord(flux) && typeof flux.f === 'function') {
    const { f, derivative } = checkFields('flux', flux, ['f', 'derivative']);
    const slope = derivative === undefined ? undefined : readCallback('flux.derivative', derivative, states);
    return { ...functionModel(readCallback('flux.f', f, states), slope), states };
  }
  if (typeof flux === 'string' && parameters.names.length === 0)
    return modelFor(`${states} text:${flux}`, () =>
      formulaModel(parseInState('flux', flux, parameters), states),
    );
  const model = readCurve('flux', flux, 'f', parameters, states);
  if (model) return model;
  throw invalid(
    'flux',
    'a catalogue name, a formula in u, { name, …constants }, a table { u, f }, a function or { f, derivative }',
    flux,
  );
}
