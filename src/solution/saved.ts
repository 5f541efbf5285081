// The stored form of a solution. Every version that was ever written must stay readable.
import {
  checkArray,
  checkChoice,
  checkFinite,
  checkIncreasing,
  checkInterval,
  checkNotNegative,
  checkNumbers,
  type Fields,
  invalid,
  isRecord,
} from '../core/checks';
import { ShockfrontError } from '../core/errors';
import type { ErrorKind, MethodName, Warning } from '../core/types';
import { Flux } from '../flux/flux';
import { restoreExpression, saveExpression } from '../formula/serialize';
import type { BasesRecipe } from './bases';
import { Profile } from './profile';
import type { Shock, SolutionState, Stats } from './state';

const FORMAT = 'shockfront-solution';
const VERSION = 1;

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

export function saveSolution({
  time,
  profile,
  shocks,
  window,
  extent,
  domain,
  errorEstimate,
  errorKind,
  warnings,
  stats,
  bases,
}: SolutionState): SolutionData {
  return {
    format: FORMAT,
    version: VERSION,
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
    x: Array.from(profile.x),
    left: Array.from(profile.left),
    right: Array.from(profile.right),
  };
}

function record(name: string, value: unknown): Fields {
  if (!isRecord(value)) throw invalid(name, 'an object', value);
  return value;
}

function text(name: string, value: unknown): string {
  if (typeof value !== 'string') throw invalid(name, 'a string', value);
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

function restoreProfile(data: Fields): Profile {
  const [x, left, right] = ['x', 'left', 'right'].map((key) =>
    checkNumbers(`data.${key}`, data[key]).slice(),
  );
  if (x.length === 0 || left.length !== x.length || right.length !== x.length) {
    throw invalid('The lengths of data.x, data.left and data.right', 'equal and not 0', [
      x.length,
      left.length,
      right.length,
    ]);
  }
  checkIncreasing('data.x', x, 'allowed');
  return new Profile(x, left, right, optional('data.flux', data.flux, restoreFlux));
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
    method: text('data.stats.method', stats.method) as MethodName,
    backend: checkChoice('data.stats.backend', stats.backend, ['wasm', 'ts']),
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
  if (typeof data.version === 'number' && data.version > VERSION) {
    throw new ShockfrontError(
      'invalid-input',
      `data has format version ${data.version}, and this release reads up to version ${VERSION}. Upgrade shockfront.`,
    );
  }
  if (data.version !== VERSION) throw invalid('data.version', String(VERSION), data.version);
  const errorEstimate = optional('data.errorEstimate', data.errorEstimate, checkNotNegative);
  return {
    time: checkNotNegative('data.time', data.time),
    profile: restoreProfile(data),
    shocks: list<Shock>('data.shocks', data.shocks, (name, shock) => ({
      kind: checkChoice(`${name}.kind`, shock.kind, ['shock', 'contact']),
      ...numbers(name, shock, ['x', 'left', 'right', 'speed']),
    })),
    window: checkInterval('data.window', data.window),
    extent: checkChoice('data.boundary', data.boundary, ['line', 'periodic', 'bounded']),
    domain: optional('data.domain', data.domain ?? null, checkInterval),
    errorEstimate,
    // A file without the kind was written before any error was proved.
    errorKind:
      errorEstimate === undefined
        ? undefined
        : checkChoice<ErrorKind>('data.errorKind', data.errorKind ?? 'estimate', ['bound', 'estimate']),
    warnings: list<Warning>('data.warnings', data.warnings, (name, { code, message }) => ({
      code: text(`${name}.code`, code),
      message: text(`${name}.message`, message),
    })),
    stats: restoreStats(record('data.stats', data.stats)),
    bases: optional('data.bases', data.bases, restoreBases),
  };
}
