import { checkChoice, checkedCallback, checkFields, type Fields, invalid, isRecord } from '../core/checks';
import type { Parameters } from '../formula/parameters';
import { parseFormula } from '../formula/parse';
import { CATALOGUE, type Entry } from './catalogue';
import { readCurves } from './curves';
import { formulaModel } from './formula-model';
import type { FluxModel } from './model';
import { functionModel } from './tabulate';

const NAMES = [...CATALOGUE.keys()];
/** A density, a saturation or a concentration. */
const STATE_NAMES = ['rho', 'S', 'c'];

function readCallback(name: string, value: unknown): (u: number) => number {
  if (typeof value !== 'function') throw invalid(name, 'a function', value);
  return checkedCallback(name, value as (u: number) => unknown);
}

/** A constant comes from the flux's own field, else from `parameters`, else from its default. */
function readNamed(fields: Fields, parameters: Parameters): FluxModel {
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
  const { f, states } = entry.define(Object.fromEntries(constants), table);
  return formulaModel(f, states);
}

export function readFlux(flux: unknown, parameters: Parameters): FluxModel {
  if (typeof flux === 'function') return functionModel(readCallback('flux', flux));
  if (typeof flux === 'string') {
    const name = flux.trim().toLowerCase();
    if (CATALOGUE.has(name)) return readNamed({ name }, parameters);
    return formulaModel(
      parseFormula(flux, {
        name: 'flux',
        variables: ['u'],
        parameters,
        aliases: STATE_NAMES,
        alternatives: NAMES,
      }),
    );
  }
  if (isRecord(flux) && 'name' in flux) return readNamed(flux, parameters);
  if (isRecord(flux) && typeof flux.f === 'function') {
    const { f, derivative } = checkFields('flux', flux, ['f', 'derivative']);
    return functionModel(
      readCallback('flux.f', f),
      derivative === undefined ? undefined : readCallback('flux.derivative', derivative),
    );
  }
  if (isRecord(flux) && 'u' in flux) {
    const { curves, states } = readCurves('flux', flux, 'u', ['f']);
    return formulaModel(curves[0], states);
  }
  throw invalid(
    'flux',
    'a catalogue name, a formula in u, { name, …constants }, a table { u, f }, a function or { f, derivative }',
    flux,
  );
}
