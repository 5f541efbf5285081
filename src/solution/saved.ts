// The stored form of a solution. Every version that was ever written must stay readable.

import {
  checkArray,
  checkChoice,
  checkFinite,
  checkIncreasing,
  checkInterval,
  checkNotNegative,
  checkNumbers,
  checkText,
  type Fields,
  invalid,
  isRecord,
} from '../core/checks';
import { ShockfrontError } from '../core/errors';
import type { ErrorKind, MethodName, Warning } from '../core/types';
import { Flux } from '../flux/flux';
import { formulaModel } from '../flux/formula-model';
import type { FluxModel } from '../flux/model';
import type { Expression } from '../formula/expression';
import { restoreExpression, saveExpression } from '../formula/serialize';
import type { BasesRecipe } from './bases';
import { expressionsOf, type Measure } from './measure';
import { PolynomialProfile } from './polynomial-profile';
import { Profile } from './profile';
import { restoreShapes, savePolynomials } from './saved-polynomials';
import { checkSavable, refusingLongText } from './saved-size';
import type { Shock, SolutionState, Stats } from './state';

const FORMAT = 'shockfront-solution';
/** Version 2 has the same fields. It marks an answer that the fields of version 1 cannot hold within its tolerance. */
const LATEST = 2;

/** A solution as plain data, which survives `JSON.stringify` and `postMessage`. docs/formats.md describes it. */
export interface SolutionData {
  readonly format: 'shockfront-solution';
  readonly version: number;
  readonly time: number;
  readonly [field: string]: unknown;
}

export function saveFlux({ f, speed, noise, speedNoise, curvature }: Flux): Fields {
  return {
    f: saveExpression(f),
    speed: saveExpression(speed),
    noise,
    speedNoise,
    curvature: curvature ?? null,
  };
}

export function saveMeasure({ measure, profile, window }: SolutionState): Fields | undefined {
  if (measure === undefined) return undefined;
  const { storages, coefficient, known } = expressionsOf(measure, profile, window);
  const saved = (expression?: Expression): unknown => (expression ? saveExpression(expression) : null);
  return {
    interfaces: [...measure.places],
    storages: storages.map(saved),
    coefficient: saved(coefficient),
    knots: [...measure.knots()],
    known: known ? [...known] : null,
  };
}

/** `Array.from` would box every number, which takes three times the heap. */
function plain(values: Float64Array): number[] {
  const list = new Array<number>(values.length);
  for (let k = 0; k < values.length; k++) list[k] = values[k];
  return list;
}

export function saveSolution(state: SolutionState): SolutionData {
  const { time, shocks, window, extent, domain, errorKind, warnings, stats, bases } = state;
  const exact =
    state.profile instanceof PolynomialProfile ? savePolynomials(state.profile, state) : undefined;
  const [profile, { errorEstimate }] = [exact?.lines ?? state.profile, exact ?? state];
  checkSavable(profile);
  const data: SolutionData = {
    format: FORMAT,
    version: exact?.isCoarse ? 2 : 1,
    time,
    window: [...window],
    boundary: extent,
    domain: domain ? [...domain] : null,
    errorEstimate: errorEstimate ?? null,
    errorKind: errorKind ?? null,
    shocks: shocks.map((shock) => ({ ...shock })),
    warnings: warnings.map((warning) => ({ ...warning })),
    stats: { ...stats, ms: { ...stats.ms } },
    flux: profile.flux ? saveFlux(profile.flux) : null,
    bases: bases ? { ...bases, flux: saveFlux(bases.flux), timeIndex: bases.timeIndex ?? null } : null,
    x: plain(profile.x),
    left: plain(profile.left),
    right: plain(profile.right),
    ...(exact && { polynomials: exact.polynomials }),
    ...(state.measure && { mass: saveMeasure(state) }),
  };
  return refusingLongText(data, profile);
}

function record(name: string, value: unknown): Fields {
  if (!isRecord(value)) throw invalid(name, 'an object', value);
  return value;
}

function optional<Value>(
  name: string,
  value: unknown,
  read: (name: string, value: unknown) => Value,
): Value | undefined {
  return value === null ? undefined : read(name, value);
}

function list<Item>(name: string, value: unknown, read: (name: string, item: Fields) => Item): Item[] {
  return Array.from(checkArray(name, value, 'a list'), (item, i) =>
    read(`${name}[${i}]`, record(`${name}[${i}]`, item)),
  );
}

function numbers<Key extends string>(
  name: string,
  fields: Fields,
  keys: readonly Key[],
): Record<Key, number> {
  return Object.fromEntries(keys.map((key) => [key, checkFinite(`${name}.${key}`, fields[key])])) as Record<
    Key,
    number
  >;
}

export function restoreFlux(name: string, value: unknown): Flux {
  const { f, speed, noise, speedNoise, curvature } = record(name, value);
  return new Flux({
    f: restoreExpression(`${name}.f`, f),
    speed: restoreExpression(`${name}.speed`, speed),
    noise: checkNotNegative(`${name}.noise`, noise),
    speedNoise: checkNotNegative(`${name}.speedNoise`, speedNoise ?? 0),
    curvature: optional(`${name}.curvature`, curvature, checkFinite),
  });
}

export function restoreMeasure(name: string, value: unknown): Measure {
  const fields = record(name, value);
  const model = (key: string, saved: unknown): FluxModel | undefined =>
    optional(`${name}.${key}`, saved, (where) => formulaModel(restoreExpression(where, saved)));
  const [places, knots] = ['interfaces', 'knots'].map((key) => [
    ...checkIncreasing(`${name}.${key}`, checkNumbers(`${name}.${key}`, fields[key]), 'allowed'),
  ]);
  const storages = Array.from(checkArray(`${name}.storages`, fields.storages, 'a list'), (each, k) =>
    model(`storages[${k}]`, each),
  );
  if (storages.length !== places.length + 1)
    throw invalid(
      `The length of ${name}.storages`,
      `${places.length + 1}, one for each link`,
      storages.length,
    );
  return {
    places,
    storages,
    coefficient: model('coefficient', fields.coefficient),
    knots: () => knots,
    known: optional(`${name}.known`, fields.known, checkInterval),
  };
}

function restoreBreakpoints(name: string, fields: Fields): [Float64Array, Float64Array, Float64Array] {
  const [x, left, right] = ['x', 'left', 'right'].map((key) =>
    checkNumbers(`${name}.${key}`, fields[key]).slice(),
  );
  if (x.length === 0 || left.length !== x.length || right.length !== x.length) {
    throw invalid(`The lengths of ${name}.x, ${name}.left and ${name}.right`, 'equal and not 0', [
      x.length,
      left.length,
      right.length,
    ]);
  }
  return [checkIncreasing(`${name}.x`, x, 'allowed'), left, right];
}

/** The polynomial pieces if there are any, or else the lines or arcs. */
function restoreProfile(data: Fields): Pick<SolutionState, 'profile' | 'errorEstimate' | 'tolerance'> {
  const polynomials = optional('data.polynomials', data.polynomials ?? null, record);
  const [name, fields] = polynomials ? ['data.polynomials', polynomials] : ['data', data];
  const [x, left, right] = restoreBreakpoints(name, fields);
  return {
    profile: polynomials
      ? new PolynomialProfile(x, left, right, restoreShapes(name, fields, x.length - 1))
      : new Profile(x, left, right, optional('data.flux', data.flux, restoreFlux)),
    errorEstimate: optional(`${name}.errorEstimate`, fields.errorEstimate, checkNotNegative),
    tolerance: optional(`${name}.tolerance`, polynomials?.tolerance ?? null, checkNotNegative),
  };
}

function restoreBases(name: string, value: unknown): BasesRecipe {
  const { flux, ground, direction, timeIndex } = record(name, value);
  if (direction !== 1 && direction !== -1) throw invalid(`${name}.direction`, '1 or -1', direction);
  return {
    flux: restoreFlux(`${name}.flux`, flux),
    ground: checkFinite(`${name}.ground`, ground),
    direction,
    timeIndex: optional(`${name}.timeIndex`, timeIndex, checkNotNegative),
  };
}

function restoreStats(stats: Fields): Stats {
  return {
    method: checkText('data.stats.method', stats.method) as MethodName,
    backend: checkChoice('data.stats.backend', stats.backend, ['wasm', 'ts']),
    generatedCode: stats.generatedCode === true,
    ...numbers('data.stats', stats, ['n', 'pieces']),
    ms: numbers('data.stats.ms', record('data.stats.ms', stats.ms), [
      'discretize',
      'evolve',
      'display',
      'total',
    ]),
  };
}

export function isSavedSolution(value: unknown): value is SolutionData {
  return isRecord(value) && value.format === FORMAT;
}

export function restoreSolution(data: unknown): SolutionState {
  if (!isSavedSolution(data)) throw invalid('data', 'the result of toData()', data);
  if (typeof data.version === 'number' && data.version > LATEST) {
    throw new ShockfrontError(
      'invalid-input',
      `data has format version ${data.version}, and this release reads up to version ${LATEST}. Upgrade shockfront.`,
    );
  }
  if (data.version !== 1 && data.version !== 2) throw invalid('data.version', '1 or 2', data.version);
  const answer = restoreProfile(data);
  return {
    ...answer,
    time: checkNotNegative('data.time', data.time),
    shocks: list<Shock>('data.shocks', data.shocks, (name, shock) => ({
      kind: checkChoice(`${name}.kind`, shock.kind, ['shock', 'contact']),
      ...numbers(name, shock, ['x', 'left', 'right', 'speed']),
    })),
    window: checkInterval('data.window', data.window),
    extent: checkChoice('data.boundary', data.boundary, ['line', 'periodic', 'bounded']),
    domain: optional('data.domain', data.domain ?? null, checkInterval),
    // A file without the kind was written before any error was proved.
    errorKind:
      answer.errorEstimate === undefined
        ? undefined
        : checkChoice<ErrorKind>('data.errorKind', data.errorKind ?? 'estimate', ['bound', 'estimate']),
    warnings: list<Warning>('data.warnings', data.warnings, (name, { code, message }) => ({
      code: checkText(`${name}.code`, code),
      message: checkText(`${name}.message`, message),
    })),
    stats: restoreStats(record('data.stats', data.stats)),
    bases: optional('data.bases', data.bases, restoreBases),
    measure: optional('data.mass', data.mass ?? null, restoreMeasure),
  };
}
