// The flags that state a problem and its options, for every command that solves one.
import { type Command, Option } from 'commander';
import { type Fields, isRecord } from '../core/checks';
import { describe } from '../core/text';
import { readJson } from '../io/json';
import { readSamples } from '../io/samples';
import { fileError } from '../io/text';
import { formulaOrJson, parseInterval, parseNumber } from '../io/typed';
import { METHOD_NAMES } from '../methods/registry';
import type { Options, Problem } from '../problem/types';
import { addBoundaryFlags, type BoundaryFlags, boundaryFrom, boundaryTables } from './boundary-flags';
import { nameOf, readInput } from './files';
import { addFluxFlags, type FluxFlags, fileReader, fluxFrom, fluxTables } from './flux-flags';
import { optional, usageError } from './usage';

export interface ProblemFlags extends FluxFlags, BoundaryFlags {
  readonly initial?: string;
  readonly initialFile?: string;
  readonly domain?: string;
  readonly coefficient?: string;
  readonly viscosity?: string;
  readonly backend?: string;
}

export interface MethodFlags {
  readonly tolerance?: string;
  readonly method?: string;
  readonly n?: string;
  readonly backend?: string;
  readonly timeIndex?: string;
  readonly cfl?: string;
  readonly until?: string;
}

export const PROBLEM_ARGUMENT = [
  '[problem.json]',
  'a problem file, or - for standard input; flags replace its fields',
] as const;

export function addProblemFlags(command: Command): Command {
  addFluxFlags(command.optionsGroup('Problem:'))
    .option('--initial <data>', 'a number or a formula in x, or any other form as JSON')
    .addOption(
      new Option('--initial-file <file>', 'a table of x and u, or a saved .json').conflicts('initial'),
    )
    .option('--domain <a,b>', 'where the data is given')
    .option('--coefficient <formula>', 'a(x) in u_t + a(x) f(u)_x = 0')
    .option('--viscosity <nu>', 'ν in u_t + f(u)_x = ν u_xx');
  return addBoundaryFlags(command.optionsGroup('Boundaries:'))
    .optionsGroup('Method:')
    .option('--backend <name>', 'auto (the default), wasm or ts');
}

export function addMethodFlags(command: Command): Command {
  return command
    .optionsGroup('Method:')
    .option('--method <name>', `auto (the default), ${METHOD_NAMES.join(', ')}`)
    .option('--tolerance <error>', 'the L1 error allowed')
    .option('-n, --n <count>', 'the number of base functions, levels or cells')
    .option('--time-index <t0>', "Kim's t0, for s-sum and s-sum-signed")
    .option('--cfl <number>', 'the CFL number of a grid scheme')
    .option('--until <time>', 'the time for which signals must last; by default the last one asked');
}

/** The tables that a problem's flags name, in the order in which `--columns` looks for its own. */
export function problemTables(flags: ProblemFlags): (string | undefined)[] {
  return [flags.initialFile, ...fluxTables(flags), ...boundaryTables(flags)];
}

/** Every file that the problem is read from. */
export function problemPaths(path: string | undefined, flags: ProblemFlags): (string | undefined)[] {
  return [path, flags.initialFile, flags.fluxFile, flags.relperm, ...boundaryTables(flags)];
}

export function titleOf({ flux, initial }: Problem, { initialFile }: ProblemFlags): string {
  const parts = [
    typeof flux === 'string' && `flux ${flux}`,
    typeof initial === 'string'
      ? `initial data ${initial}`
      : initialFile && `initial data from ${nameOf(initialFile)}`,
  ];
  return parts.filter(Boolean).join(', ');
}

function readProblemFile(path: string): Fields {
  const problem = readJson(nameOf(path), readInput(path));
  if (isRecord(problem)) return problem;
  throw fileError(
    nameOf(path),
    `a problem is an object with flux and initial, but this is ${describe(problem)}.`,
  );
}

/** The library checks every field, so they are only gathered here. */
export function problemFrom(path: string | undefined, flags: ProblemFlags): Problem {
  const problem = { ...(path === undefined ? {} : readProblemFile(path)) };
  const readFile = fileReader(flags, problemTables(flags));
  const given = {
    ...fluxFrom(flags, readFile, problem),
    initial: optional('--initial', flags.initial, formulaOrJson) ?? readFile(flags.initialFile, readSamples),
    domain: optional('--domain', flags.domain, parseInterval),
    boundary: boundaryFrom(flags, readFile, problem.boundary),
    coefficient: flags.coefficient,
    viscosity: optional('--viscosity', flags.viscosity, parseNumber),
  };
  for (const [field, value] of Object.entries(given)) if (value !== undefined) problem[field] = value;
  for (const field of 'model' in problem ? [] : ['flux', 'initial']) {
    if (problem[field] === undefined)
      throw usageError(
        `The problem has no ${field}. Give --${field}, --${field}-file, or a problem file with "${field}".`,
      );
  }
  return problem as unknown as Problem;
}

export function optionsFrom(flags: MethodFlags, times: readonly number[]): Options {
  return {
    method: flags.method as Options['method'],
    backend: flags.backend as Options['backend'],
    n: optional('--n', flags.n, parseNumber),
    tolerance: optional('--tolerance', flags.tolerance, parseNumber),
    until:
      optional('--until', flags.until, parseNumber) ?? times.reduce((last, time) => Math.max(last, time)),
    cfl: optional('--cfl', flags.cfl, parseNumber),
    timeIndex: optional('--time-index', flags.timeIndex, parseNumber),
  };
}
