// The flags that state a problem and its options, for every command that solves one.
import { type Command, Option } from 'commander';
import { VALUE_KINDS } from '../core/arrays';
import { checkChoice, type Fields, isRecord } from '../core/checks';
import { describe } from '../core/text';
import type { ValueKind } from '../core/types';
import { readJson } from '../io/json';
import { fileError } from '../io/text';
import { formulaOrJson, parseInterval, parseNumber } from '../io/typed';
import { METHOD_NAMES } from '../methods/registry';
import type { Options, Problem } from '../problem/types';
import { addBoundaryFlags, type BoundaryFlags, boundaryFiles, boundaryFrom } from './boundary-flags';
import { nameOf, readInput } from './files';
import { addFluxFlags, type FluxFlags, fluxFrom } from './flux-flags';
import type { Inputs } from './inputs';
import { addLawFlags, type LawFlags, lawFiles, lawFrom, storageFrom } from './law-flags';
import { addRecordFlags, type RecordFiles, type RecordFlags, readRecords } from './record-flags';
import { optional, usageError } from './usage';

export interface ProblemFlags extends FluxFlags, LawFlags, BoundaryFlags, RecordFlags {
  readonly initial?: string;
  readonly initialFile?: string;
  readonly values?: string;
  readonly domain?: string;
  readonly backend?: string;
}

export interface MethodFlags {
  readonly tolerance?: string;
  readonly method?: string;
  readonly n?: string;
  readonly backend?: string;
  readonly generateCode?: boolean;
  readonly timeIndex?: string;
  readonly cfl?: string;
  readonly until?: string;
}

export const PROBLEM_ARGUMENT = [
  '[problem.json]',
  'a problem file, or - for standard input; flags replace its fields',
] as const;

export function addProblemFlags(
  command: Command,
  valuesHelp: string = 'where a bare array lies: averages, points or nodes',
): Command {
  addFluxFlags(command.optionsGroup('Problem:'))
    .option('--initial <data>', 'a number or a formula in x, or any other form as JSON')
    .addOption(
      new Option('--initial-file <file>', 'a table of x and u, an array, or a saved .json').conflicts(
        'initial',
      ),
    )
    .option('--values <kind>', valuesHelp)
    .option('--domain <a,b>', 'where the data is given');
  addLawFlags(command.optionsGroup('The law, m(u)_t + r(t) a(x) f(u)_x = s + ν u_xx:'));
  addBoundaryFlags(command.optionsGroup('Boundaries:'));
  return addRecordFlags(command.optionsGroup('Tables over time:'))
    .optionsGroup('Method:')
    .option('--backend <name>', 'auto (the default), wasm or ts');
}

export function addMethodFlags(command: Command): Command {
  return command
    .optionsGroup('Method:')
    .option('--method <name>', `auto (the default), ${METHOD_NAMES.join(', ')}`)
    .option('--tolerance <error>', 'the L1 error allowed')
    .option('-n, --n <count>', 'the number of base functions, levels or cells')
    .option('--generate-code', 'let the ts backend compile its hot programs to JS')
    .option('--time-index <t0>', "Kim's t0, for s-sum and s-sum-signed")
    .option('--cfl <number>', 'the CFL number of a grid scheme')
    .option('--until <time>', 'the time for which signals must last; by default the last one asked');
}

export function valuesFrom({ values }: ProblemFlags): ValueKind | undefined {
  return optional('--values', values, (flag, text) => checkChoice(flag, text, VALUE_KINDS));
}

const recordFiles = (flags: ProblemFlags): RecordFiles => [...boundaryFiles(flags), ...lawFiles(flags)];

/** Every file that the problem is read from. */
export function problemPaths(path: string | undefined, flags: ProblemFlags): (string | undefined)[] {
  return [
    path,
    flags.initialFile,
    flags.fluxFile,
    flags.relperm,
    flags.storageFile,
    ...recordFiles(flags).map((file) => file.path),
  ];
}

export function titleOf({ flux, storage, source, initial }: Problem, { initialFile }: ProblemFlags): string {
  const parts = [
    typeof flux === 'string' && `flux ${flux}`,
    typeof storage === 'string' && `storage ${storage}`,
    source !== undefined && `source ${source}`,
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

/** The library checks every field, so they are only gathered here. With `isShared`, `--values` is meant for other files too. */
export async function problemFrom(
  path: string | undefined,
  flags: ProblemFlags,
  inputs: Inputs,
  isShared: boolean = false,
): Promise<Problem> {
  const problem = { ...(path === undefined ? {} : readProblemFile(path)) };
  const [{ initialFile }, values] = [flags, valuesFrom(flags)];
  if (values !== undefined && initialFile === undefined && !isShared)
    throw usageError('--values is given, but no array is read. Add --initial-file, or leave it out.');
  const domain = optional('--domain', flags.domain, parseInterval);
  // The files are read in the order in which --columns looks for its own.
  const given = {
    initial:
      initialFile === undefined
        ? optional('--initial', flags.initial, formulaOrJson)
        : await inputs.field(initialFile, ({ initialData }) =>
            initialData(values, domain ?? problem.domain, isShared),
          ),
    ...(await fluxFrom(flags, inputs, problem)),
    storage: await storageFrom(flags, inputs),
    domain,
  };
  const records = await readRecords(recordFiles(flags), flags, inputs);
  const rest = { boundary: boundaryFrom(flags, records, problem.boundary), ...lawFrom(flags, records) };
  for (const [field, value] of Object.entries({ ...given, ...rest }))
    if (value !== undefined) problem[field] = value;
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
    generateCode: flags.generateCode,
    n: optional('--n', flags.n, parseNumber),
    tolerance: optional('--tolerance', flags.tolerance, parseNumber),
    until:
      optional('--until', flags.until, parseNumber) ?? times.reduce((last, time) => Math.max(last, time)),
    cfl: optional('--cfl', flags.cfl, parseNumber),
    timeIndex: optional('--time-index', flags.timeIndex, parseNumber),
  };
}
