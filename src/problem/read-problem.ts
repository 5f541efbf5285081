import {
  checkedCallback,
  checkFields,
  checkFinite,
  checkInterval,
  checkNotNegative,
  checkOptional,
  type Fields,
  invalid,
  isRecord,
} from '../core/checks';
import { ShockfrontError } from '../core/errors';
import type { Warning } from '../core/types';
import type { FluxModel } from '../flux/model';
import { readFlux } from '../flux/read-flux';
import { constant } from '../formula/expression';
import { Parameters } from '../formula/parameters';
import { parseFormula } from '../formula/parse';
import { readBoundary } from './boundary';
import { clampToFlux } from './clamp';
import { readInitial } from './read-initial';
import { asFunction, formulaSampler } from './samplers';
import type { Coefficient, Setup } from './setup';
import type { Cleaner } from './signal';

const FIELDS = ['flux', 'initial', 'domain', 'boundary', 'parameters', 'coefficient', 'viscosity'];

/** A problem file may name its schema, for an editor's sake. */
export function checkProblem(problem: unknown, fields: readonly string[]): Fields {
  return checkFields('problem', isRecord(problem) ? { ...problem, $schema: undefined } : problem, fields);
}

function readCoefficient(value: unknown, parameters: Parameters): Coefficient {
  if (typeof value === 'function')
    return { valueAt: checkedCallback('coefficient', value as (x: number) => unknown), sign: 1 };
  if (typeof value !== 'string' && typeof value !== 'number')
    throw invalid('coefficient', 'a number, a formula in x or a function', value);
  const formula =
    typeof value === 'number'
      ? constant(checkFinite('coefficient', value))
      : parseFormula(value, { name: 'coefficient', variables: ['x'], parameters });
  return { valueAt: formulaSampler(formula).valueAt, formula, sign: 1 };
}

let last: { text: unknown; model: FluxModel } | undefined;

/** A batch usually has one flux. A model never changes, so the last that a text alone defined is used again, with its analysis. */
function fluxOfProblem({ flux, parameters: given }: Fields, parameters: Parameters): FluxModel {
  if (typeof flux !== 'string' || given !== undefined) return readFlux(flux, parameters);
  if (last?.text !== flux) last = { text: flux, model: readFlux(flux, parameters) };
  return last.model;
}

/** Makes every check that needs no analysis of the data. */
export function readProblem(problem: unknown, warnings: Warning[]): Setup {
  const fields = checkProblem(problem, FIELDS);
  const parameters = new Parameters(fields.parameters);
  const flux = fluxOfProblem(fields, parameters);
  const clean: Cleaner = (name, table) => clampToFlux(name, table, flux, warnings);
  const boundary = readBoundary(fields.boundary ?? 'line', parameters, clean);
  const viscosity = checkNotNegative('viscosity', fields.viscosity === undefined ? 0 : fields.viscosity);
  const given = checkOptional(fields, 'domain', checkInterval);
  if (boundary.kind !== 'line' && given === undefined) {
    throw new ShockfrontError(
      'invalid-input',
      boundary.kind === 'periodic'
        ? 'domain is missing, and boundary is "periodic". Give one period as domain: [a, b].'
        : 'domain is missing, and boundary has two sides. Give their places as domain: [a, b].',
    );
  }
  const data = readInitial(fields.initial, { domain: given, extent: boundary.kind, parameters, warnings });
  const coefficient = checkOptional(fields, 'coefficient', (_, value) => readCoefficient(value, parameters));
  parameters.checkAllUsed();
  const cleaned = data.kind === 'profile' ? { ...data, profile: clean('initial', data.profile) } : data;
  return {
    law: { flux, viscosity, coefficient },
    domain: { ...boundary, interval: data.domain },
    // To a method that does not know polynomial pieces, they are a function like any other.
    data: cleaned.kind === 'profile' && cleaned.profile.shapes ? asFunction(cleaned) : cleaned,
  };
}
