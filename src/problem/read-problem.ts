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
import { constant } from '../formula/expression';
import { Parameters } from '../formula/parameters';
import { parseFormula } from '../formula/parse';
import { extentOf, readEnds } from './boundary';
import { clampToFlux } from './clamp';
import { readInitial } from './read-initial';
import { readInterfaces } from './read-interfaces';
import { readMedium } from './read-link';
import { asFunction, formulaSampler } from './samplers';
import type { Coefficient, Domain, Setup } from './setup';
import { type Cleaner, NOT_NEGATIVE, readLimitedSignal } from './signal';

const FIELDS = [
  'flux',
  'initial',
  'domain',
  'boundary',
  'parameters',
  'coefficient',
  'viscosity',
  'storage',
  'source',
  'rate',
  'states',
  'interfaces',
];

/** A problem file may name its schema, for an editor's sake, and may hold the playground's state. */
export function checkProblem(problem: unknown, fields: readonly string[]): Fields {
  return checkFields(
    'problem',
    isRecord(problem) ? { ...problem, $schema: undefined, playground: undefined } : problem,
    fields,
  );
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

/** Makes every check that needs no analysis of the data. */
export function readProblem(problem: unknown, warnings: Warning[]): Setup {
  const fields = checkProblem(problem, FIELDS);
  const parameters = new Parameters(fields.parameters);
  const first = readMedium(fields, parameters);
  const kind = extentOf(fields.boundary ?? 'line');
  const viscosity = checkNotNegative('viscosity', fields.viscosity === undefined ? 0 : fields.viscosity);
  const given = checkOptional(fields, 'domain', checkInterval);
  if (kind !== 'line' && given === undefined) {
    throw new ShockfrontError(
      'invalid-input',
      kind === 'periodic'
        ? 'domain is missing, and boundary is "periodic". Give one period as domain: [a, b].'
        : 'domain is missing, and boundary has two sides. Give their places as domain: [a, b].',
    );
  }
  const data = readInitial(fields.initial, { domain: given, extent: kind, parameters, warnings });
  const interval = data.domain;
  const { link, interfaces, scopes } = readInterfaces(fields.interfaces, first, kind, interval);
  const cleanerOn =
    (side: number): Cleaner =>
    (name, table) =>
      clampToFlux(name, table, ((side && interfaces?.at(-1)) || link).flux, warnings);
  const domain: Domain =
    kind === 'bounded'
      ? { kind, interval, ends: readEnds(fields.boundary as Fields, parameters, cleanerOn) }
      : { kind, interval };
  const coefficient = checkOptional(fields, 'coefficient', (_, value) => readCoefficient(value, parameters));
  const rate = checkOptional(fields, 'rate', (name, value) =>
    readLimitedSignal(name, value, parameters, NOT_NEGATIVE),
  );
  for (const scope of [parameters, ...scopes]) scope.checkAllUsed();
  // With interfaces, each link clamps its own part.
  const cleaned =
    data.kind === 'profile' && !interfaces
      ? { ...data, profile: cleanerOn(0)('initial', data.profile) }
      : data;
  return {
    law: { ...link, viscosity, coefficient, rate, interfaces },
    domain,
    // To a method that does not know polynomial pieces, they are a function like any other.
    data: cleaned.kind === 'profile' && cleaned.profile.shapes ? asFunction(cleaned) : cleaned,
  };
}
