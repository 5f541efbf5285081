import { checkFields, checkInterval, checkNotNegative, type Fields, isRecord } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import type { Extent, Interval, Warning } from '../core/types';
import { type FluxModel, reversedModel } from '../flux/model';
import { readFlux } from '../flux/read-flux';
import { Parameters } from '../formula/parameters';
import { readBoundary, type Sides, withFlowSign } from './boundary';
import { innerData } from './change-variable';
import { CoordinateMap, readCoefficient } from './coefficient';
import type { InitialData } from './data';
import { readInitial } from './read-initial';

/** The law that a method solves, which has no coefficient. It shares no array with the user. */
export interface Setup<Data extends InitialData = InitialData> {
  readonly model: FluxModel;
  readonly data: Data;
  readonly periodic: boolean;
  /** Present on a bounded domain. */
  readonly sides?: Sides;
  readonly viscosity: number;
}

/** A problem that has passed every check that needs no sampling of its data. */
export interface CheckedProblem {
  readonly setup: Setup;
  readonly domain: Interval;
  readonly extent: Extent;
  /** With a coefficient, `setup` is in this map's inner variable. */
  readonly map?: CoordinateMap;
}

const FIELDS = ['flux', 'initial', 'domain', 'boundary', 'parameters', 'coefficient', 'viscosity'];

/** A problem file may name its schema, for an editor's sake. */
export function checkProblem(problem: unknown, fields: readonly string[]): Fields {
  return checkFields('problem', isRecord(problem) ? { ...problem, $schema: undefined } : problem, fields);
}

export function readProblem(problem: unknown, warnings: Warning[]): CheckedProblem {
  const fields = checkProblem(problem, FIELDS);
  const parameters = new Parameters(fields.parameters);
  const { extent, sides } = readBoundary(fields.boundary ?? 'line', parameters);
  const periodic = extent === 'periodic';
  const viscosity = checkNotNegative('viscosity', fields.viscosity === undefined ? 0 : fields.viscosity);
  const given = fields.domain === undefined ? undefined : checkInterval('domain', fields.domain);
  if (extent !== 'line' && given === undefined) {
    throw new ShockfrontError(
      'invalid-input',
      periodic
        ? 'domain is missing, and boundary is "periodic". Give one period as domain: [a, b].'
        : 'domain is missing, and boundary has two sides. Give their places as domain: [a, b].',
    );
  }
  const model = readFlux(fields.flux, parameters);
  const data = readInitial(fields.initial, { domain: given, extent, parameters, warnings });
  const coefficient =
    fields.coefficient === undefined ? undefined : readCoefficient(fields.coefficient, parameters);
  parameters.checkAllUsed();
  const { domain } = data;
  if (coefficient === undefined)
    return { setup: { model, data, periodic, sides, viscosity }, domain, extent };

  if (viscosity > 0) {
    throw new ShockfrontError(
      'method-unsuitable',
      `viscosity is ${viscosity}, and no method serves it together with a coefficient. Leave out one of the two.`,
    );
  }
  const map = new CoordinateMap(coefficient, domain, periodic);
  return {
    setup: {
      model: map.sign === 1 ? model : reversedModel(model),
      data: innerData(data, map),
      periodic,
      sides: sides && withFlowSign(sides, map.sign),
      viscosity,
    },
    domain,
    extent,
    map,
  };
}
